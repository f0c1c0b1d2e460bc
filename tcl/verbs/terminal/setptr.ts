// SETPTR and PRINTER, which set up print units.
import { CommandError } from "../../../src/errors/command-error";
import { Status } from "../../../src/errors/status";
import { HIGHEST_PRINT_UNIT } from "../../../src/session/printing";
import { recordDestination } from "../../../src/session/printing/destinations";
import type { PrinterUnit } from "../../../src/session/printing/printer-unit";
import { defaultSettings, type PrinterSettings, PrintMode } from "../../../src/session/printing/settings";
import type { Session } from "../../../src/session/session";
import { confirm } from "../../../src/session/terminal/confirm";
import { upcase } from "../../../src/values/characters/letter-case";
import type { Scalar } from "../../../src/values/value";
import { type Arguments, verb } from "../../verb";
import {
  applyParameters,
  countOf,
  describeOptions,
  describeParameters,
  SIZES,
  splitParameters,
} from "./setptr-options";

export function printerNumbered({ printer }: Session, word: string): PrinterUnit {
  if (/^\d+$/.test(word) && Number(word) <= HIGHEST_PRINT_UNIT) return printer.printer(Number(word));
  throw new CommandError("Invalid print unit number");
}

const heldAs = (unit: number, { file, record }: PrinterSettings): string => `${file} ${record || `P${unit}`}`;

function destinationOf(unit: number, settings: PrinterSettings): string {
  const held = settings.path ? `File pathname ${settings.path}` : `Hold file: ${heldAs(unit, settings)}`;
  const printer = settings.printerName ? `Printer ${settings.printerName}` : "Default printer";
  const descriptions: Record<number, string> = {
    [PrintMode.DISPLAY]: "Display",
    [PrintMode.PRINTER]: printer,
    [PrintMode.HOLD_FILE]: held,
    [PrintMode.STANDARD_ERROR]: "Standard error",
    [PrintMode.AUXILIARY_PORT]: "Terminal auxiliary port",
    [PrintMode.HOLD_AND_PRINT]: `${held}, ${printer}`,
  };
  return descriptions[settings.mode] ?? "";
}

function showUnit(
  { terminal }: Session,
  unit: number,
  settings: PrinterSettings,
  more: Record<string, Scalar>,
) {
  const rows = {
    "Page width": settings.width,
    "Lines per page": settings.depth,
    "Top margin": settings.topMargin,
    "Bottom margin": settings.bottomMargin,
    ...more,
  };
  terminal.writeLine(`PRINT UNIT ${unit}`);
  for (const [label, value] of Object.entries(rows)) terminal.writeLine(`   ${label.padEnd(15)}: ${value}`);
}

/** As SETPTR shows a unit. */
function report(session: Session, unit: number, settings: PrinterSettings): void {
  showUnit(session, unit, settings, { Mode: `${settings.mode} (${destinationOf(unit, settings)})` });
  if (settings.numbered) session.terminal.writeLine(`${" ".repeat(22)}Using next suffix number`);
  const options = describeOptions(settings).filter((option) => !/^A[ST] /.test(option));
  if (options.length > 0) session.terminal.writeLine(`   ${options.join(", ")}`);
}

/** As PRINTER QUERY shows it. */
function query(session: Session, { number, settings }: PrinterUnit): void {
  const { leftMargin, mode, printerName, path, record } = settings;
  const rows: Record<string, Scalar> = { "Left margin": leftMargin, Mode: mode };
  if (mode === PrintMode.PRINTER) rows.Printer = printerName || "(Default)";
  else if (path || record) rows.Pathname = path || heldAs(number, settings);
  else rows.Target = heldAs(number, settings);
  showUnit(session, number, settings, rows);
}

function reportAll({ terminal, printer }: Session): void {
  const widths = [6, 6, 5, 5, 5];
  terminal.writeLine("Unit Width Depth Tmgn Bmgn Mode Options");
  for (const { number, settings } of new Set([
    printer.printer(0),
    ...printer.printers().filter((unit) => unit.defined),
  ])) {
    const sizes = SIZES.map((size, column) => `${settings[size]}`.padStart(widths[column]!)).join("");
    terminal.writeLine(`${`${number}`.padStart(4)}${sizes} ${describeOptions(settings).join(", ")}`);
  }
}

/** Removes a parameter that is just this word, and says whether there was one. */
function takeParameter(parameters: string[][], name: string): boolean {
  const at = parameters.findIndex((words) => words.length === 1 && upcase(words[0]!) === name);
  return at >= 0 && parameters.splice(at, 1).length > 0;
}

export const setptr = verb({
  name: "SETPTR",
  syntax:
    "SETPTR unit, width, depth, top.margin, bottom.margin, mode {, option ...} {, BRIEF}\n" +
    "SETPTR {unit}\nSETPTR {unit,} DISPLAY",
  doc: "Sets up a print unit, after asking unless told BRIEF. Mode 1 sends jobs to the print command (lp, or SPOOLER command), 3 to a record of $HOLD (AS id, AS NEXT {id}) or a file (AS PATHNAME path), 4 to standard error, 5 to the terminal's printer and 6 to both 3 and 1. Other options are AT printer, BANNER, COPIES, DUPLEX, FORM, INFORM, KEEP.OPEN, LANDSCAPE, LEFT.MARGIN, NEWLINE, NFMT, OPTIONS and PREFIX.",
  example: "SETPTR 0,132,60,0,0,3,AS REPORT,BRIEF",
  run({ session, args }) {
    if (args.takeKeyword("DISPLAY")) return reportAll(session);
    const [first = [], ...parameters] = splitParameters(args.rest());
    const unit = printerNumbered(session, first.join(" ") || "0");
    if (parameters.length === 0) return report(session, unit.number, unit.settings);
    if (takeParameter(parameters, "DISPLAY")) {
      return session.terminal.writeLine(`${unit.number},${describeParameters(unit.settings)}`);
    }
    const brief = takeParameter(parameters, "BRIEF");
    const settings = defaultSettings(session, 0);
    if (unit.defined) for (const size of SIZES) settings[size] = unit.settings[size];
    applyParameters(settings, parameters);
    if (!brief) {
      report(session, unit.number, settings);
      session.terminal.writeLine();
    }
    if (brief || confirm(session, "OK to set new parameters (Y/N)? ")) unit.redefine(settings);
  },
});

const PRINTER_SIZES = {
  WIDTH: "width",
  LINES: "depth",
  "TOP.MARGIN": "topMargin",
  "BOTTOM.MARGIN": "bottomMargin",
  "LEFT.MARGIN": "leftMargin",
} as const;

function takePrinterAction(session: Session, unit: PrinterUnit, args: Arguments): void {
  const redefine = (change: Partial<PrinterSettings>) => unit.redefine({ ...unit.settings, ...change });
  const size = Object.entries(PRINTER_SIZES).find(([name]) => args.takeKeyword(name))?.[1];
  if (size) redefine({ [size]: countOf(args.require("a number")) });
  else if (args.takeKeyword("QUERY")) query(session, unit);
  else if (args.takeKeyword("RESET")) redefine(defaultSettings(session, unit.number));
  else if (args.takeKeyword("KEEP.OPEN")) unit.settings.keepOpen = true;
  else if (args.takeKeyword("CLOSE")) redefine({ keepOpen: false });
  else if (args.takeKeyword("AT"))
    redefine({ mode: PrintMode.PRINTER, printerName: args.require("a printer") });
  else if (args.takeKeyword("FILE")) {
    const destination = recordDestination(session, args.require("a file name"), args.require("a record id"));
    if (!destination) throw new CommandError("File not found", Status.VNF);
    redefine(destination);
  } else args.expectEnd();
}

export const printer = verb({
  name: "PRINTER",
  syntax:
    "PRINTER {unit} {WIDTH n} {LINES n} {TOP.MARGIN n} {BOTTOM.MARGIN n} {LEFT.MARGIN n}\n" +
    "  {AT printer | FILE file id} {KEEP.OPEN | CLOSE} {RESET} {QUERY}",
  doc: "Changes some settings of a print unit, 0 by default, and leaves the rest. KEEP.OPEN makes one job of all that is printed until CLOSE. QUERY shows the settings.",
  example: "PRINTER 1 WIDTH 132 QUERY",
  run({ session, args }) {
    if (!args.peek()) throw new CommandError("Invalid print unit number");
    const unit = printerNumbered(session, `${args.takeNumber() ?? 0}`);
    while (args.peek()) takePrinterAction(session, unit, args);
  },
});
