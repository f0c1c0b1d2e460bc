// The operations and variables for the keyboard and the screen, and for controlling the editor.
import { Unwind } from "../../src/errors/errors";
import { upcase } from "../../src/values/characters/letter-case";
import { FM, VM } from "../../src/values/marks";
import { isTrue } from "../../src/values/value";
import { quit } from "../actions/opening";
import { obeyCommand } from "../commands";
import { prompt } from "../prompt";
import { Cancelled } from "../refusal";
import { INSERT, UNBOUND } from "../strokes";
import type { Workbench } from "../workbench";
import { enquiry, type Operation, procedure } from "./declare";

/** Ends every extension that is running, and is no failure. */
export class StopExtensions extends Unwind {}

const MACRO_STATES = { none: 0, collecting: 1, executing: 2 };

function stop(): never {
  throw new StopExtensions();
}

function getKey({ input, extensions }: Workbench): number {
  const { action, count, text } = input.readStroke();
  extensions.lastKey = { count, character: action === INSERT ? text : "" };
  return typeof action === "number" ? action : UNBOUND;
}

function ask(sed: Workbench, label: string, offer?: string): string {
  try {
    return prompt(sed, `${label}: `, { offer });
  } catch (error) {
    if (error instanceof Cancelled) return "";
    throw error;
  }
}

function paint(sed: Workbench, mode = "0"): void {
  if (isTrue(mode)) sed.console.forgetScreen();
  sed.paint();
}

function bindKey(sed: Workbench, extension: string, sequence: string): boolean {
  const keymap = sed.keymap.bind(sequence, upcase(extension));
  if (keymap) sed.keymap = keymap;
  return keymap !== undefined;
}

export const userOperations: readonly Operation[] = [
  enquiry("%width", "The width of the screen", ({ state }) => state.size.columns),
  enquiry("%height", "Its depth, less the two status lines", ({ state }) => state.size.rows - 2),
  enquiry("get.key", "Reads a function's keys, and gives its token", getKey),
  enquiry(
    "%key.char",
    "The character, if that was .insert",
    ({ extensions }) => extensions.lastKey.character,
  ),
  enquiry("%prefix.count", "Its repeat count, or 1", ({ extensions }) => extensions.lastKey.count ?? 1),
  enquiry("%prefix.set", "Whether it had one", ({ extensions }) => extensions.lastKey.count !== undefined),
  enquiry("get.char", "Reads a key, and gives what it sent", ({ input }) => input.readCharacter()),
  enquiry("%key.ready", "Whether a key is waiting", ({ console }) => console.keyReady()),
  procedure("wait.input", "Waits for a key, and leaves it to be read", (sed) => sed.waitForKey()),
  enquiry("prompt text {default}", "Asks; a null string if cancelled", ask),
  procedure(
    "status.msg text",
    "Shows a message until another replaces it",
    (sed, text) => (sed.banner = text),
  ),
  procedure("paint {mode}", "Updates the screen; 1 repaints it all", paint),
  procedure("beep", "Sounds the bell", ({ console }) => console.beep()),
  enquiry("%macro.state", "0 none, 1 collecting, 2 executing", ({ input }) => MACRO_STATES[input.macroState]),
  enquiry("%key.bindings", "Each function's key sequences, a field each", ({ functions, keymap }) =>
    functions.map(({ number }) => keymap.sequencesOf(number).join(VM)).join(FM),
  ),
  enquiry("bind.key extension keys", "Binds keys; false if they are taken", bindKey),
  procedure(
    "bind.command extension name",
    "Makes an extension a command",
    ({ extensions }, extension, name) => extensions.commands.set(upcase(name), upcase(extension)),
  ),
  procedure("xeq command", "Runs a SED or TCL command", (sed, command) => obeyCommand(sed, command)),
  procedure("execute command", "The same, with no pause after it", (sed, command) =>
    obeyCommand(sed, command, { pause: false }),
  ),
  procedure("unload", "Reads all extensions afresh next time", ({ extensions }) => extensions.unload()),
  procedure("stop", "Ends every running extension", stop),
  procedure("quit {all}", "Quits this record, or if true all", (sed, all = "0") => {
    quit(sed, isTrue(all) ? "all" : "record");
    stop();
  }),
];
