// What can be typed after Esc X. Each command is declared once, with its help.
import { formatSource } from "../src/compiler/format-source";
import { timeAndDate } from "../src/session/conversions/convert";
import { upcase } from "../src/values/characters/letter-case";
import { FM } from "../src/values/marks";
import { compile, compileProgram, runProgram } from "./actions/compiling";
import { quit, releaseLock } from "./actions/opening";
import { runCommand, spool } from "./actions/system";
import { type Described, keyHelp, section, toggleHelp } from "./help";
import { demand } from "./prompt";
import { refuse } from "./refusal";
import { BINDINGS_FILE, parseTabInterval, SEARCH_MODE_WORDS } from "./settings";
import { expandTabs, insert, rewriteLines } from "./state/editing";
import { MAX_TAB_INTERVAL, setModes, toggleMode } from "./state/editor";
import { lineStart, move } from "./state/motion";
import { recordOf } from "./state/values";
import type { Workbench } from "./workbench";

interface Command extends Described {
  /** @param rest What follows the command's name. */
  run(sed: Workbench, rest: string): void;
}

const command = (syntax: string, doc: string, run: Command["run"]): Command => ({ syntax, doc, run });

function format(sed: Workbench): void {
  const { lines, unpaired } = formatSource(sed.buffer.lines.toArray());
  sed.edit(rewriteLines(() => lines));
  if (unpaired.length > 0) sed.complain(`The blocks do not pair up at line ${unpaired[0]}`);
}

function numberLines(sed: Workbench, rest: string): void {
  const option = upcase(rest).replace(/ +/g, " ");
  if (/^(ON |OFF )?ALL$/.test(option)) {
    const buffers = sed.state.buffers.map((buffer) => ({ ...buffer, numbered: undefined }));
    sed.state = setModes({ numbered: option !== "OFF ALL" })({ ...sed.state, buffers });
  } else if (["", "ON", "OFF"].includes(option)) {
    const isOn = sed.buffer.numbered ?? sed.state.modes.numbered;
    sed.edit((buffer) => ({ ...buffer, numbered: option === "" ? !isOn : option === "ON" }));
  } else refuse("LNUM takes ON, OFF, ALL or OFF ALL");
}

function setTabs(sed: Workbench, rest: string): void {
  const tabInterval = parseTabInterval(rest) ?? refuse(`The tab interval is from 1 to ${MAX_TAB_INTERVAL}`);
  sed.change(setModes({ tabInterval }));
}

function stamp(sed: Workbench): void {
  const { session } = sed;
  const who = `${session.account.name} (${session.store.users.self.name})`;
  sed.edit((buffer) => insert(`* Updated by ${who} ${timeAndDate(session)}${FM}`)(move(lineStart)(buffer)));
}

const required = (rest: string, what: string): string => rest || refuse(`${what} is needed`);

function loadKeys(sed: Workbench, name: string): void {
  const loaded = sed.loadBindings(required(name, "The name of a bindings record"));
  const { keymap, fault } = loaded ?? refuse(`${BINDINGS_FILE} has no record ${name}`);
  sed.keymap = keymap;
  if (fault) refuse(fault);
}

function saveKeys(sed: Workbench, name: string): void {
  const { records, session, keymap } = sed;
  required(name, "The name of a bindings record");
  if (!records.find(BINDINGS_FILE)) session.files.create(BINDINGS_FILE, { dictionary: false });
  const file = records.open(BINDINGS_FILE);
  records.withLock(file, name, () => file.data.write(name, keymap.toFields().join(FM)));
}

function help(sed: Workbench, topic: string): void {
  if (upcase(topic) === "EXTENSIONS") toggleHelp(sed, sed.extensions.help());
  else if (topic !== "") runCommand(sed, `HELP ${topic}`);
  else toggleHelp(sed, [...keyHelp(sed), ...section(`Commands, after ${sed.keyFor("command")}`, commands)]);
}

const searchModeCommands = Object.entries({
  CASE_ON: "Searches match case",
  CASE_OFF: "Searches ignore case",
  WORD: "Searches find whole words, in any case",
  BWORD: "As WORD, with $ . % and _ as letters",
}).map(([name, doc]) =>
  command(name, doc, (sed) => sed.change(setModes({ search: SEARCH_MODE_WORDS[name] }))),
);

const commands: readonly Command[] = [
  command("COMPILE", "Save, and compile as an extension or as QMBasic", compile),
  command("BASIC", "Save, and compile as QMBasic", compileProgram),
  command("RUN", "Run the compiled program", runProgram),
  command("FORMAT", "Indent as QMBasic", format),
  ...searchModeCommands,
  command("INDENT", "Turn indenting of new lines on or off", (sed) => sed.change(toggleMode("indent"))),
  command("OVERLAY", "Turn overtyping on or off", (sed) => sed.change(toggleMode("overlay"))),
  command("NAMES", "Turn dictionary names on or off", (sed) => sed.change(toggleMode("labelled"))),
  command("LNUM {ON | OFF} {ALL}", "Number the lines of this buffer, or of all", numberLines),
  command("TABS n", "Set the tab interval", setTabs),
  command("EXPAND.TABS", "Turn tab characters into spaces", (sed) =>
    sed.edit(rewriteLines((lines) => lines.map((line) => expandTabs(line, sed.state.modes.tabInterval)))),
  ),
  command("STAMP", "Insert a comment saying who and when", stamp),
  command("SPOOL {LNUM} {REGION} {AT printer}", "Print the buffer", spool),
  command("RELEASE", "Give up the record's lock", (sed) => releaseLock(sed, recordOf(sed.state, sed.buffer))),
  command("QUIT", "Quit, and skip the remaining records", (sed) => quit(sed, "all")),
  command("KEYS", "Say which key bindings are in use", (sed) =>
    sed.say(`${sed.keymap.name || "Default (fundamental)"} key bindings in use`),
  ),
  command("LOAD.KEYS name", `Use a record of ${BINDINGS_FILE}`, loadKeys),
  command("SAVE.KEYS name", "Write the bindings there", saveKeys),
  command("FUNDAMENTAL", "Use the default bindings", (sed) => (sed.keymap = sed.defaultBindings())),
  command("HELP {EXTENSIONS}", "Show this page, or the extension language", help),
  command("XEQ command", "Run a TCL command, as anything unknown is run", (sed, rest) =>
    runCommand(sed, required(rest, "A command")),
  ),
];

function splitCommand(line: string): { name: string; rest: string } {
  const [, name = "", rest = ""] = /^\s*(\S*)\s*([^]*)$/.exec(line)!;
  return { name: upcase(name), rest: rest.trimEnd() };
}

/** A line that is not one of SED's commands, such as `RUN BP OTHER`, is a TCL command. */
export function obeyCommand(sed: Workbench, line: string, options?: { pause: boolean }): void {
  const { name, rest } = splitCommand(line);
  const found = commands.find(({ syntax }) => (rest === "" ? `${syntax} ` : syntax).startsWith(`${name} `));
  if (found) found.run(sed, rest);
  else if (name !== "") runCommand(sed, line, options);
}

export function askForCommand(sed: Workbench, count: number | undefined): void {
  const history = sed.memory.commands;
  const line = demand(sed, "Command: ", { offer: history[0], history });
  const extension = sed.extensions.commands.get(splitCommand(line).name);
  if (extension === undefined) obeyCommand(sed, line);
  else sed.extensions.run(extension, count);
}
