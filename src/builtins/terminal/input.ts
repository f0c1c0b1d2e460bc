// Statements that read a line, and the DATA queue that answers them.
import { Status } from "../../errors/status";
import type { Session } from "../../session/session";
import { type Question, readReply } from "../../session/terminal/reply";
import type { Cell } from "../../values/cell";
import { IM } from "../../values/marks";
import { splitCsv } from "../../values/text/csv";
import { flag } from "../../values/value";
import { builtin, statement } from "../declare";

/** No time-out, or one of zero, waits for ever. */
export const timeoutOf = (seconds = 0): number | undefined => (seconds > 0 ? seconds * 1000 : undefined);

export const inputIsWaiting = ({ terminal }: Session): boolean =>
  terminal.data.length > 0 || terminal.keyboard.ready();

/** The params of INPUT and its kin, in the order that inputOptions takes them. */
export const INPUT_PARAMS = [
  "length?: int",
  "waitForReturn: bool",
  "noNewline: bool",
  "hidden: bool",
  "upcase: bool",
  "seconds?: number",
  "NO.ECHO.DATA: mode",
] as const;

export type InputArguments = [
  number | undefined,
  boolean,
  boolean,
  boolean,
  boolean,
  number | undefined,
  boolean,
];

export function questionOf(session: Session, args: InputArguments): Question {
  const [limit, waitForReturn, keepLine, hidden, upperCase, seconds, quietData] = args;
  const { prompt } = session.terminal;
  return {
    prompt,
    limit,
    waitForReturn,
    keepLine,
    hidden,
    upperCase,
    quietData,
    timeoutMs: timeoutOf(seconds),
  };
}

function input(session: Session, target: Cell, ...args: InputArguments): boolean {
  const question = questionOf(session, args);
  if ((question.limit ?? 0) < 0) {
    target.set(flag(inputIsWaiting(session)));
    return true;
  }
  const reply = readReply(session.terminal, question);
  session.status = reply === undefined ? Status.TIMEOUT : 0;
  target.set(reply ?? "");
  return reply !== undefined;
}

export const lineInput = [
  statement({
    name: "INPUT",
    syntax: "INPUT variable {, length} {_} {:} {HIDDEN} {UPCASE} {TIMEOUT seconds} {THEN ...} {ELSE ...}",
    params: ["target: variable", ...INPUT_PARAMS],
    doc: "Reads a line, from the DATA queue first. With a length, input ends at that many characters unless _ follows; a negative length only sets the variable to whether input is waiting. A colon leaves the cursor on the line, and HIDDEN shows asterisks. ELSE is taken if the time runs out; WAITING and FOR mean the same as TIMEOUT.",
    examples: [['DATA "Ann"\nINPUT NAME\nCRT "Hello ":NAME', "?Ann\nHello Ann"]],
    run: input,
  }),
  statement({
    name: "INPUTIF",
    syntax: "INPUTIF variable {, length} {_} {:} {THEN ...} {ELSE ...}",
    params: ["target: variable", ...INPUT_PARAMS],
    doc: "As INPUT if something has been typed ahead or stacked by DATA. Otherwise it takes the ELSE clause at once.",
    examples: [['INPUTIF X ELSE CRT "nothing"', "nothing"]],
    run: (session, target, ...args) => inputIsWaiting(session) && input(session, target, ...args),
  }),
  statement({
    name: "INPUTCSV",
    syntax: "INPUTCSV variable {, variable ...}",
    params: ["targets: variable[]"],
    doc: "Reads a line as INPUT does, and shares out its CSV items. Variables left over become null strings.",
    examples: [["DATA '1,\"a,b\"'\nINPUTCSV X, Y\nCRT Y", '?1,"a,b"\na,b']],
    run({ terminal }, targets) {
      const items = splitCsv(terminal.ask(terminal.prompt), ",");
      targets.forEach((target, index) => target.set(items[index] ?? ""));
    },
  }),
  statement({
    name: "PROMPT",
    syntax: "PROMPT character",
    params: ["text: text"],
    doc: "Sets the character that INPUT shows, which is ? when a command starts. A null string gives no prompt.",
    examples: [['PROMPT ">"\nDATA "yes"\nINPUT X', ">yes"]],
    run({ terminal }, text) {
      terminal.prompt = text.slice(0, 1);
    },
  }),
  statement({
    name: "DATA",
    syntax: "DATA item {, item ...}",
    params: ["items: text[]"],
    doc: "Stacks replies for later INPUT statements and for the questions of commands that are executed.",
    examples: [['DATA "a", "b"\nINPUT X\nINPUT Y', "?a\n?b"]],
    run({ terminal }, items) {
      terminal.data.push(...items);
    },
  }),
  statement({
    name: "CLEARDATA",
    syntax: "CLEARDATA",
    params: [],
    doc: "Discards the replies that DATA has stacked.",
    examples: [['DATA "a"\nCLEARDATA\nCRT LEN(@DATA.PENDING)', "0"]],
    run({ terminal }) {
      terminal.data.length = 0;
    },
  }),
  builtin({
    name: "@DATA.PENDING",
    params: [],
    doc: "The replies that DATA has stacked, each followed by an item mark.",
    examples: [['DATA "a", "b"\nCRT CONVERT(@IM, "/", @DATA.PENDING)', "a/b/"]],
    run: ({ terminal }) => terminal.data.map((reply) => reply + IM).join(""),
  }),
  statement({
    name: "CLEARINPUT",
    aliases: ["INPUTCLEAR"],
    syntax: "CLEARINPUT",
    params: [],
    doc: "Discards what has been typed ahead on a terminal. The DATA queue and piped input are kept.",
    examples: [["CLEARINPUT\nCRT KEYREADY()", "0"]],
    run: ({ terminal }) => terminal.keyboard.clear(),
  }),
];
