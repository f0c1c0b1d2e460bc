// Reaches the rest of Fieldmark: TCL commands and the printer.
import { PrinterUnit } from "../../src/session/printing/printer-unit";
import { PrintMode } from "../../src/session/printing/settings";
import { upcase } from "../../src/values/characters/letter-case";
import { FM } from "../../src/values/marks";
import { refuse } from "../refusal";
import { regionOf, regionText } from "../state/editing";
import type { Workbench } from "../workbench";

/** Runs a TCL command on the ordinary screen. Whatever becomes of it, editing goes on. */
export function runCommand(sed: Workbench, command: string, { pause = true } = {}): void {
  const { commands, terminal } = sed.session;
  sed.keepUnsaved();
  sed.console.suspend(() => commands.execute(command, { trappingAborts: true }));
  if (!pause) return;
  terminal.write(`${terminal.display.column > 0 ? "\n" : ""}Press RETURN to resume editing.`);
  while (!sed.console.waitForKey() || sed.console.takeKey().name !== "enter");
  terminal.writeLine();
  terminal.flush();
}

/** Runs an action with its output kept off the screen, and gives the last line of that. */
export function lastLineOf({ session }: Workbench, action: () => void): string {
  const endCapture = session.terminal.capture();
  let output: string;
  try {
    action();
  } finally {
    output = endCapture();
  }
  return output.split(FM).findLast((line) => line.trim() !== "") ?? "";
}

export function captureCommand(sed: Workbench, command: string): { code: number; said: string } {
  let code = 0;
  const said = lastLineOf(
    sed,
    () => (code = sed.session.commands.execute(command, { trappingAborts: true })),
  );
  return { code, said };
}

/** Prints as unit 0 is set up to, without touching any job that the unit has under way. */
export function spool(sed: Workbench, options: string): void {
  const { buffer, session } = sed;
  const unit = new PrinterUnit(session, 0);
  Object.assign(unit.settings, session.printer.printer(0).settings);
  let [numbered, inRegion] = [false, false];
  for (const [word, printerName] of options.matchAll(/AT +(\S+)|\S+/gi)) {
    if (printerName) Object.assign(unit.settings, { printerName, mode: PrintMode.PRINTER });
    else if (upcase(word) === "LNUM") numbered = true;
    else if (upcase(word) === "REGION") inRegion = true;
    else refuse(`SPOOL takes LNUM, REGION and AT printer, not ${word}`);
  }
  const first = inRegion ? regionOf(buffer)[0].row + 1 : 1;
  const lines = inRegion ? regionText(buffer).replace(/\xfe$/, "").split(FM) : buffer.lines.toArray();
  lines.forEach((line, at) =>
    unit.writeLine(numbered ? `${`${first + at}`.padStart(4, "0")}: ${line}` : line),
  );
  sed.say(lastLineOf(sed, () => unit.endJob()) || `Spooled ${lines.length} lines`);
}
