import { runFunction, runStatement } from "../../builtins/by-name";
import { builtin, type Builtin, statement } from "../../builtins/declare";
import type { Session } from "../../session/session";
import type { Cell } from "../../values/cell";
import { functionVariant, statementVariant } from "./variant";

const sgr = (code: number | string): string => `\x1b[${code}m`;

/** White, yellow, magenta, red, cyan, green, blue and black, as ANSI numbers them. */
const COLOURS = [7, 3, 5, 1, 6, 2, 4, 0];

/** Reality's attributes, from -128: dim, blink, reverse, hidden, underline and bold, a bit each. */
const attributes = (bits: number): string =>
  sgr([0, ...[2, 5, 7, 8, 4, 1].filter((_, bit) => bits & (1 << bit))].join(";"));

/** @(-n) on Pick systems, where it is not QM's. */
function pickControl(n: number): string | undefined {
  if (n >= 33 && n <= 40) return sgr(40 + COLOURS[n - 33]!);
  if (n >= 41 && n <= 48) return sgr(30 + COLOURS[n - 41]!);
  if (n >= 57 && n <= 64) return sgr(30 + COLOURS[n - 57]!);
  if (n >= 128 && n <= 191) return attributes(n - 128);
  const others: Record<number, string> = {
    11: "",
    12: "",
    17: "\x1b[5i",
    18: "\x1b[4i",
    19: "\x1b[C",
    20: "\x1b[B",
    200: "\x1b[?25h",
    201: "\x1b[?25l",
  };
  return others[n] ?? (n > 20 ? "" : undefined);
}

export const pickScreen = functionVariant({
  name: "@",
  params: [],
  doc: "As QM's, with Pick's codes from -17 on: -19 and -20 move right and down, and -33 to -64 are colours.",
  examples: [["@(-20) = CHAR(27):'[B'", "1"]],
  run: (_, usual) =>
    (usual.get<number>("column") < -10 ? pickControl(-usual.get<number>("column")) : undefined) ??
    usual.run(),
});

/** Reads keys as far as one of the endings or the limit, with no editing. False if the time ran out. */
function readUntil(
  session: Session,
  target: Cell,
  endings: string,
  limit: number,
  seconds: number | undefined,
): boolean {
  const { terminal, vm } = session;
  let reply = "";
  let inTime = true;
  while (limit <= 0 || reply.length < limit) {
    const key = vm.text(runFunction(session, "KEYIN", seconds));
    inTime = key !== "";
    if (!inTime || endings.includes(key === "\r" && !endings.includes(key) ? "\n" : key)) break;
    reply += key;
    if (terminal.echo && terminal.interactive) terminal.write(key);
  }
  target.set(reply);
  return inTime;
}

export const terminalBuiltins: Builtin[] = [
  statementVariant({
    name: "INPUT",
    syntax: "INPUT variable {, length {, fill}} {_} {:} {WITH endings} {FOR time} {THEN ...} {ELSE ...}",
    params: ["fill?: text", "endings?: text"],
    doc: "As QM's. In D3 and jBASE, FOR is in tenths of a second, and a length of 0 takes one key with no echo.",
    examples: [['DATA "yes"\nINPUT X, 3, "."\nCRT X[3]', "?yes\nyes"]],
    run(session, usual, fill, endings) {
      const { terminal, vm } = session;
      const [target, length, seconds] = [
        usual.get<Cell>("target"),
        usual.get<number | undefined>("length"),
        usual.get<number | undefined>("seconds"),
      ];
      if (terminal.data.length > 0) return usual.run();
      if (length === 0 && (vm.dialect === "D3" || vm.dialect === "JBASE")) {
        target.set(runFunction(session, "KEYIN", seconds));
        return target.peek() !== "";
      }
      if (fill && length && length > 0 && terminal.interactive) {
        terminal.write(
          terminal.prompt + fill[0]!.repeat(length) + "\b".repeat(length + terminal.prompt.length),
        );
      }
      if (endings === undefined) return usual.run();
      if (terminal.interactive) terminal.write(terminal.prompt);
      const inTime = readUntil(session, target, endings, length ?? 0, seconds);
      if (terminal.interactive && terminal.echo && !usual.get("noNewline")) terminal.writeLine();
      return inTime;
    },
  }),
  builtin({
    name: "IN",
    params: [],
    returns: "text",
    doc: "The next key, with no echo.",
    examples: [],
    run: (session) => runFunction(session, "KEYIN"),
  }),
  statement({
    name: "OUT",
    syntax: "OUT code",
    params: ["value: int"],
    doc: "Prints the character that has a code.",
    examples: [["OUT 65\nCRT", "A"]],
    run: (session, code) =>
      runStatement(session, "PRINT", { items: [runFunction(session, "CHAR", code)], noNewline: true }),
  }),
  statement({
    name: "PRINTCHAR",
    syntax: "PRINTCHAR text",
    params: ["value: text"],
    doc: "Prints the first character of the text.",
    examples: [['PRINTCHAR "AB"\nCRT', "A"]],
    run: (session, text) => runStatement(session, "PRINT", { items: [text.slice(0, 1)], noNewline: true }),
  }),
  statement({
    name: "INPUTDISP",
    syntax: "INPUTDISP {@(column, row)} value {format}",
    params: ["column?: int", "row?: int", "value: text"],
    doc: "Shows a value where INPUT @ would.",
    examples: [['INPUTDISP 5 "R#3"\nCRT', "  5"]],
    run(session, column, row, value) {
      const place = column === undefined ? "" : session.vm.text(runFunction(session, "@", column, row));
      runStatement(session, "CRT", { items: [place + value], noNewline: true });
    },
  }),
  statement({
    name: "HEADINGE",
    syntax: "{HEADINGE | HEADINGN} {ON unit} text",
    params: ["unit?: int", "text: text", "eject: bool"],
    doc: "As HEADING. HEADINGE starts a new page, and HEADINGN does not.",
    examples: [],
    run: (session, unit, text, eject) => runStatement(session, "HEADING", { unit, text, noEject: !eject }),
  }),
  statementVariant({
    name: "HUSH",
    syntax: "HUSH {ON | OFF | INPUT | expression}",
    params: ["toggle: bool", "input: bool"],
    doc: "As QM's. Alone it changes over, and with INPUT it turns off only the echo.",
    examples: [['HUSH\nCRT "a"\nHUSH\nCRT "b"', "b"]],
    run({ terminal }, usual, toggle, input) {
      if (input) terminal.echo = false;
      else return (toggle ? usual.set("on", !terminal.output.hushed) : usual).run();
    },
  }),
  statement({
    name: "ECHO TOGGLE",
    syntax: "ECHO",
    params: [],
    doc: "Turns the echo on if it is off, and off if it is on.",
    examples: [["ECHO OFF\nECHO\nCRT 1", "1"]],
    run: ({ terminal }) => void (terminal.echo = !terminal.echo),
  }),
  statement({
    name: "BPIOCPN",
    syntax: "BPIOCPN",
    params: [],
    doc: "Stops the pause at the end of each page of the screen.",
    examples: [['BPIOCPN\nCRT "on"', "on"]],
    run: ({ terminal }) => terminal.stopPaging(),
  }),
  statement({
    name: "CLEARPROMPTS",
    syntax: "CLEARPROMPTS",
    params: [],
    doc: "Forgets the replies to inline prompts.",
    examples: [['CLEARPROMPTS\nCRT "done"', "done"]],
    run: ({ commands }) => void commands.execute("CLEAR.PROMPTS", { currentLevel: true }),
  }),
  statement({
    name: "MSLEEP",
    syntax: "MSLEEP {milliseconds}",
    params: ["milliseconds?: number"],
    doc: "Waits, by default for a millisecond.",
    examples: [['MSLEEP 1\nCRT "awake"', "awake"]],
    run: (session, milliseconds = 1) => runStatement(session, "NAP", { milliseconds }),
  }),
];
