// Ending a program, with or without a message.
import { Abort, Stop } from "../../errors/errors";
import { CommandState } from "../../session/commands/command-state";
import type { Session } from "../../session/session";
import { type Builtin, statement } from "../declare";
import { expandErrorMessage } from "./error-messages";

type Wording = (session: Session, items: string[]) => string;

const asPrinted: Wording = (_, items) => items.join("\t");

function show(session: Session, items: string[], wording: Wording): void {
  if (items.length === 0) return;
  for (const line of wording(session, items).split("\n")) session.terminal.writeLine(line);
}

const stop = (wording: Wording) => (session: Session, items: string[]) => {
  show(session, items, wording);
  throw new Stop();
};

const abort = (wording: Wording) => (session: Session, items: string[]) => {
  const lines = items.length === 0 ? [] : [wording(session, items)];
  const [site] = session.vm.stack();
  if (site && !session.options.has("SUPPRESS.ABORT.MSG"))
    lines.push(`Abort at line ${site.line} of ${site.program}`);
  if (lines.length > 0) session.terminal.error(lines.join("\n"));
  // This is the last moment at which the programs and their variables are there to be dumped.
  if (session.options.has("DUMP.ON.ERROR")) session.dump();
  throw new Abort(1, lines.join("\n"));
};

const PICK_MODE = "Under $MODE PICK.ERRMSG the message is an id in the ERRMSG file, and its arguments.";
const NOT_ON_FILE = "'X' NOT ON FILE.";

export const ending: Builtin[] = [
  statement({
    name: "STOP",
    aliases: ["STOPM"],
    syntax: "STOP {message}",
    params: ["items: text[]"],
    doc: `Ends the current command, however deep in subroutines. ${PICK_MODE} STOPM never looks it up.`,
    examples: [['STOP "finished"\nCRT "not reached"', "finished"]],
    run: stop(asPrinted),
  }),
  statement({
    name: "STOPE",
    syntax: "STOPE {id {, argument}...}",
    params: ["items: text[]"],
    doc: "As STOP, with a message from the ERRMSG file.",
    examples: [['STOPE 202, "X"', NOT_ON_FILE]],
    run: stop(expandErrorMessage),
  }),
  statement({
    name: "ABORT",
    aliases: ["ABORTM"],
    syntax: "ABORT {message}",
    params: ["items: text[]"],
    doc:
      "Ends every program, paragraph, PROC and menu, up to the prompt or an EXECUTE that is TRAPPING ABORTS. " +
      `${PICK_MODE} ABORTM never looks it up.`,
    examples: [['ABORT "out of balance"', "out of balance\nAbort at line 1 of MAIN"]],
    run: abort(asPrinted),
  }),
  statement({
    name: "ABORTE",
    syntax: "ABORTE {id {, argument}...}",
    params: ["items: text[]"],
    doc: "As ABORT, with a message from the ERRMSG file.",
    examples: [['ABORTE 202, "X"', `${NOT_ON_FILE}\nAbort at line 1 of MAIN`]],
    run: abort(expandErrorMessage),
  }),
  statement({
    name: "ERRMSG",
    syntax: "ERRMSG id {, argument}...",
    params: ["items: text[]"],
    doc:
      "Shows a message from the ERRMSG file. Each field of one starts with a code: H text, E the id and text, " +
      "A(n) and R(n) the next argument left or right justified, X skips one, L(n) new lines, S(n) moves to " +
      "a column, D the date, T the time, B the bell.",
    examples: [['ERRMSG 202, "X"', NOT_ON_FILE]],
    run: (session, items) => show(session, items, expandErrorMessage),
  }),
  statement({
    name: "SET.EXIT.STATUS",
    syntax: "SET.EXIT.STATUS status",
    params: ["status: int"],
    doc: "Sets the status that Fieldmark gives to the operating system when the session ends.",
    examples: [['SET.EXIT.STATUS 3\nCRT "set"', "set"]],
    run(session, status) {
      session.state(CommandState).exitStatus = status;
    },
  }),
];
