// SYSTEM() and the @-variables.
import os from "node:os";
import path from "node:path";
import { runFunction } from "../../builtins/by-name";
import { atCell, builtin, type Builtin, statement } from "../../builtins/declare";
import { programError } from "../../errors/errors";
import { CommandState } from "../../session/commands/command-state";
import { Conversions } from "../../session/conversions/conversion-context";
import type { Session } from "../../session/session";
import { FM, swapMarks, VM } from "../../values/marks";
import { flag, type Value } from "../../values/value";
import { commandWords, sentenceWords } from "./commands";
import { synonym } from "./variant";

export type SystemKey = readonly [meaning: string, read: (session: Session) => Value];

const ofQm = (meaning: string, key: number): SystemKey => [
  meaning,
  (session) => runFunction(session, "SYSTEM", key),
];
const atVariable = (meaning: string, name: string): SystemKey => [
  meaning,
  (session) => runFunction(session, name),
];
const fixed = (meaning: string, value: Value): SystemKey => [meaning, () => value];

class UniqueIds {
  last = "";
  repeats = 0;
}

/** The date and time, with the user's number and, within one second, a count. */
function uniqueId(session: Session): string {
  const { date, time } = session.state(Conversions).now();
  const ids = session.state(UniqueIds);
  const stamp = `${date}${`${Math.floor(time)}`.padStart(5, "0")}`;
  ids.repeats = stamp === ids.last ? ids.repeats + 1 : 0;
  ids.last = stamp;
  const letters = (number: number) =>
    number.toString(26).replace(/./g, (digit) => String.fromCharCode(65 + parseInt(digit, 26)));
  return `${stamp}${letters(session.store.userNumber)}${ids.repeats || ""}`;
}

const bracketed = ({ vm }: Session): string =>
  /\s\(([^()]*)\)?\s*$/.exec(vm.text(vm.at("@SENTENCE").get()))?.[1] ?? "";

const callStack = (
  { vm }: Session,
  part: (program: string, line: number, depth: number) => (string | number)[],
): string =>
  vm
    .stack()
    .map(({ program, line }, index, all) => part(program, line, all.length - index).join(VM))
    .join(FM);

/** What each of the numbers may mean. A vendor's table chooses among these. */
export const KEYS = {
  status: ["the last error, as STATUS()", ({ status }) => status],
  listCount: ["how many ids list 0 has left", ({ lists }) => lists.count(0)],
  listActive: ofQm("select list 0 is active", 11),
  seconds: ["seconds since midnight", (session) => session.state(Conversions).now().time],
  milliseconds: ofQm("milliseconds since midnight", 1020),
  yielding: fixed("gives up the processor, on the vendor's system", 0),
  typedAhead: ["1 if keys are waiting, and otherwise 0", ({ terminal }) => flag(terminal.keyboard.ready())],
  options: [
    "the options in brackets after the command",
    (session) =>
      bracketed(session)
        .replace(/[^A-Z]/gi, "")
        .toUpperCase(),
  ],
  level: ["how deep EXECUTEs are nested", ({ commands }) => Math.max(commands.level - 1, 0)],
  returnCode: ["@SYSTEM.RETURN.CODE", ({ vm }) => vm.at("@SYSTEM.RETURN.CODE").get()],
  port: ofQm("user number", 18),
  login: atVariable("login name", "@LOGNAME"),
  account: atVariable("account name", "@WHO"),
  uniqueId: ["an id that no other call gives", uniqueId],
  breakEnabled: ofQm("the break key is enabled", 23),
  breakDisabled: ["the break key is disabled", ({ terminal }) => flag(!terminal.breakKey.enabled)],
  echo: ofQm("input is echoed", 24),
  phantom: ofQm("this is a phantom", 25),
  prompt: ofQm("prompt character", 26),
  inProc: ["a PROC is running", (session) => flag(session.state(CommandState).proc !== undefined)],
  thousands: ["thousands separator", (session) => session.state(Conversions).thousands],
  decimal: ["decimal separator", (session) => session.state(Conversions).decimal],
  currency: ["currency symbol", (session) => session.state(Conversions).currency],
  program: ["the name of the program", ({ vm }) => vm.stack()[0]?.program ?? ""],
  command: ["the name of the command", (session) => commandWords(session)[0] ?? ""],
  caller: ["the name of the calling program", ({ vm }) => vm.stack()[1]?.program ?? ""],
  lockHolder: ["who has the lock, as STATUS()", ({ status }) => status],
  inTransaction: ["a transaction is open", ({ store }) => flag(store.transactions.level > 0)],
  users: ["how many users there are", ({ store }) => store.users.all().length],
  host: ofQm("host name", 1015),
  epoch: ["seconds since 1970", () => Math.floor(Date.now() / 1000)],
  platform: fixed("platform", process.platform === "win32" ? "WINNT" : "UNIX"),
  uname: [
    "about the machine",
    () => [os.type(), os.hostname(), os.release(), os.version(), os.machine()].join(" "),
  ],
  processors: ["how many processors there are", () => os.availableParallelism()],
  words: ["the words of the command, as fields", (session) => commandWords(session).join(FM)],
  sentenceWords: ["the words of the sentence, as fields", (session) => sentenceWords(session).join(FM)],
  sentence: ["the command", ({ vm }) => vm.at("@SENTENCE").get()],
  scratch: [
    "the name of a scratch file",
    (session) => swapMarks(path.join(os.tmpdir(), `fieldmark-${process.pid}-${uniqueId(session)}`)),
  ],
  systemPath: ofQm("the system account's pathname", 32),
  vocPath: ["the VOC's pathname", ({ account }) => swapMarks(path.join(account.directory, "VOC"))],
  dataWaiting: ofQm("DATA is waiting", 10),
  capturing: ofQm("output is being captured", 1000),
  stack: [
    "the call stack: depth, program and line",
    (session) => callStack(session, (program, line, depth) => [depth, program, line]),
  ],
  jbaseStack: [
    "the call stack: level, depth, line and program",
    (session) => callStack(session, (program, line, depth) => [1, depth, line, program]),
  ],
} satisfies Record<string, SystemKey>;

/** QM's meanings, for the numbers that a vendor shares with it. */
export const asInQm = (meanings: Record<number, string>): Record<number, SystemKey> =>
  Object.fromEntries(Object.entries(meanings).map(([key, meaning]) => [key, ofQm(meaning, Number(key))]));

export { fixed as fixedKey };

const EVERYWHERE = asInQm({
  1: "PRINTER ON is in force",
  2: "page width",
  3: "page depth",
  4: "lines left on the page",
  5: "page number",
  6: "line number",
  7: "terminal type",
  9: "processor milliseconds",
  10: "DATA is waiting",
});

export function systemFunction(own: Record<number, SystemKey>): { builtin: Builtin; keys: Set<number> } {
  const keys: Record<number, SystemKey> = { ...EVERYWHERE, 0: KEYS.status, 14: KEYS.typedAhead, ...own };
  return {
    keys: new Set(Object.keys(keys).map(Number)),
    builtin: builtin({
      name: "SYSTEM",
      params: ["key: int", "port?: int", "SYSTEM.12.MS: mode"],
      doc: `${Object.entries(keys)
        .map(([key, [meaning]]) => `${key}: ${meaning}`)
        .join(". ")}. Any other key gives 0.`,
      examples: [["SYSTEM(1)", "0"]],
      run: (session, key, _port, inMilliseconds) =>
        (key === 12 && inMilliseconds ? KEYS.milliseconds : keys[key])?.[1](session) ?? 0,
    }),
  };
}

const constant = (name: string, initial: string, what: string): Builtin =>
  atCell({
    name,
    constant: true,
    initial,
    doc: `${what}.`,
    examples: [[`SEQ(${name})`, `${initial.charCodeAt(0)}`]],
  });

const free = (name: string, doc: string, initial: string | number = ""): Builtin =>
  atCell({ name, writable: true, initial, doc, examples: [[`${name} = 5\nCRT ${name}`, "5"]] });

const computed = (name: string, [meaning, read]: SystemKey, example: string): Builtin =>
  builtin({
    name,
    params: [],
    doc: `${meaning[0]!.toUpperCase()}${meaning.slice(1)}.`,
    examples: [[example, "1"]],
    run: read,
  });

export const accountVariable = (meaning: "@WHO" | "@PATH"): Builtin =>
  synonym("@ACCOUNT", meaning, [`@ACCOUNT = ${meaning}`, "1"]);

export const system: Builtin[] = [
  constant("@CR", "\r", "A carriage return"),
  constant("@LF", "\n", "A line feed"),
  constant("@FF", "\f", "A form feed"),
  constant("@TAB", "\t", "A tab"),
  constant("@ESC", "\x1b", "The escape character"),
  constant("@EOF", "\x04", "The end-of-file character"),
  synonym("@MV", "@NV", ["@MV = @NV", "1"]),
  synonym("@RECCOUNT", "@NI", ["@RECCOUNT = @NI", "1"]),
  constant("@RM", "\xff", "The record mark"),
  synonym("@UDTNO", "@USERNO", ["@UDTNO = @USERNO", "1"]),
  synonym("@USER", "@LOGNAME", ["@USER = @LOGNAME", "1"]),
  synonym("@AUTHORIZATION", "@LOGNAME", ["@AUTHORIZATION = @LOGNAME", "1"]),
  synonym("@PIB", "@USERNO", ["@PIB = @USERNO", "1"]),
  synonym("@UDTHOME", "@QMSYS", ["@UDTHOME = @QMSYS", "1"]),
  synonym("@UVHOME", "@QMSYS", ["@UVHOME = @QMSYS", "1"]),
  synonym("@LASTVERB", "@COMMAND", ["@LASTVERB = @COMMAND", "1"]),
  synonym("@SYSTEM.SET", "@SYSTEM.RETURN.CODE", ["@SYSTEM.SET = @SYSTEM.RETURN.CODE", "1"]),
  computed("@PID", ofQm("the process id", 1031), "@PID > 0"),
  computed("@USER.TYPE", ofQm("1 for a phantom, and 0 for a terminal", 25), "@USER.TYPE = 0"),
  computed("@TRANSACTION", KEYS.inTransaction, "@TRANSACTION = 0"),
  computed("@CALLSTACK", KEYS.jbaseStack, "@CALLSTACK<1,3> > 0"),
  computed("@ISOLATION", fixed("the isolation level, which is always 1: read committed", 1), "@ISOLATION"),
  computed("@CODEPAGE", fixed("the encoding of text", "UTF-8"), '@CODEPAGE = "UTF-8"'),
  computed(
    "@LOCALE",
    ["the process's locale", () => Intl.DateTimeFormat().resolvedOptions().locale.replace("-", "_")],
    '@LOCALE # ""',
  ),
  computed(
    "@TIMEZONE",
    ["the name of the time zone", (session) => session.state(Conversions).timeZone.nameAt(Date.now() / 1000)],
    '@TIMEZONE # ""',
  ),
  free("@FORMAT", "The format of the item that CALCULATE() last evaluated."),
  free("@HEADER", "The heading of the item that CALCULATE() last evaluated."),
  ...["@RECUR0", "@RECUR1", "@RECUR2", "@RECUR3", "@RECUR4"].map((name) =>
    free(name, "Free for a program's own use.", 0),
  ),
  ...["@USER.ROOT", "@USER.THREAD", "@APPLICATION.ID"].map((name) =>
    free(name, "Free for a program's own use."),
  ),
  statement({
    name: "ASSIGN",
    syntax: "ASSIGN value TO SYSTEM(key)",
    params: ["value: text", "key: int"],
    doc: "Sets the page width (2), the page depth (3), the page number (5) or the terminal type (7).",
    examples: [["ASSIGN 100 TO SYSTEM(2)\nCRT SYSTEM(2)", "100"]],
    run(session, value, key) {
      const { terminal, vm, printer } = session;
      if (key === 5) printer.unit(0).pageNumber = vm.int(value);
      else if (key === 7) terminal.type = value;
      else if (key === 2 || key === 3)
        session.commands.execute(`TERM ${key === 3 ? "," : ""}${vm.int(value)}`);
      else throw programError("RANGE", `SYSTEM(${key}) cannot be assigned to in Fieldmark`);
    },
  }),
  builtin({
    name: "TRANSQUERY",
    params: [],
    doc: "Whether a transaction is open.",
    examples: [["TRANSTART ELSE STOP\nCRT TRANSQUERY()\nTRANSEND ELSE STOP", "1"]],
    run: KEYS.inTransaction[1],
  }),
];
