// The PROC commands that show and print.
import { callFunction } from "../../src/session/commands/command-state";
import type { PrintUnit } from "../../src/session/printing/print-units";
import { FM } from "../../src/values/marks";
import { checkPosition } from "./buffers";
import { elementValue, REFERENCE, splitList, valueOrText } from "./references";
import type { Proc, ProcCommand } from "./state";

/** A "+" at the end holds back the new line. */
function show({ session: { terminal } }: Proc, text: string): void {
  if (text.endsWith("+")) terminal.write(text.slice(0, -1));
  else terminal.writeLine(text);
}

function display(proc: Proc, source: string, length: string | undefined, plus: string): void {
  const { input, session } = proc;
  const number = source === "" ? undefined : /^\d+$/.test(source) && Number(source);
  const text =
    number === undefined
      ? input.current
      : number === false
        ? valueOrText(proc, source)
        : number === 0
          ? input.text
          : input.parameter(number);
  session.terminal.write(text.slice(0, length === undefined ? undefined : Number(length)));
  if (plus === "") session.terminal.writeLine();
}

/** The elements of a T or L. A list that ends with a comma goes on in the next line. */
function elementsOf({ frame }: Proc, list: string): string[] {
  while (list.trimEnd().endsWith(",") && frame.next < frame.lines.length)
    list += frame.lines[frame.next++]!.source;
  return splitList(list).filter(Boolean);
}

const spaces = (proc: Proc, count: string): string =>
  " ".repeat(checkPosition(Number(valueOrText(proc, count))));

/** The @() function's codes for clearing the screen, going up a line, and clearing to the end of a line. */
const SCREEN_CODES: Readonly<Record<string, number>> = { C: -1, U: -10, L: -4 };

function terminalElement(proc: Proc, element: string): string {
  const at = (...position: number[]) => `${callFunction(proc.session, "@", ...position)}`;
  const letter = element.toUpperCase();
  if (letter === "B") return "\x07";
  if (letter === "D" || letter === "T") return "";
  if (Object.hasOwn(SCREEN_CODES, letter)) return at(SCREEN_CODES[letter]!);
  if (letter.startsWith("S")) return spaces(proc, element.slice(1));
  if (!/^\(.*\)$/.test(element)) return elementValue(proc, element);
  return at(
    ...splitList(element.slice(1, -1))
      .slice(0, 2)
      .map((part) => parseInt(valueOrText(proc, part)) || 0),
  );
}

function toTerminal(proc: Proc, list = ""): void {
  const { terminal } = proc.session;
  const elements = elementsOf(proc, list);
  for (const element of elements) if (element !== "+") terminal.write(terminalElement(proc, element));
  if (elements.at(-1) !== "+") terminal.writeLine();
}

const printUnit = ({ session: { printer }, listingToTerminal }: Proc): PrintUnit =>
  listingToTerminal ? printer.unit(-1) : printer.printer(0);

/** In a printed line, (n) moves to a column and a number starts that many new lines. */
function layOut(proc: Proc, elements: string[], special: (element: string) => string | undefined): string[] {
  const lines = [""];
  for (const element of elements) {
    const line = lines.pop()!;
    const column = /^\((.+)\)$/.exec(element)?.[1];
    if (column !== undefined) lines.push(line.padEnd(spaces(proc, column).length - 1));
    else if (/^\d{1,3}$/.test(element)) lines.push(line, ...Array<string>(Number(element)).fill(""));
    else lines.push(line + (special(element.toUpperCase()) ?? elementValue(proc, element)));
  }
  return lines;
}

function toPrinter(proc: Proc, list = ""): void {
  const elements = elementsOf(proc, list);
  const lines = layOut(proc, elements, (element) => (element === "+" ? "" : undefined));
  const last = lines.pop()!;
  const unit = printUnit(proc);
  for (const line of lines) unit.writeLine(line);
  if (/^(\+|\d+)$/.test(elements.at(-1) ?? "")) unit.write(last);
  else unit.writeLine(last);
}

const HEADING_CODES: Readonly<Record<string, string>> = { P: "'P'", T: "'T'", Z: "" };

function setHeading(proc: Proc, list: string): void {
  const lines = layOut(proc, elementsOf(proc, list), (element) => HEADING_CODES[element]);
  printUnit(proc).setHeading(lines.join("'L'"));
}

function showBuffers(proc: Proc): void {
  const { input, primary, stackOn, session } = proc;
  const line = (active: boolean, name: string, text: string) => `${active ? "*" : " "}${name} = "${text}"`;
  for (const text of [
    `Iptr=${input.position}.${input.offset + 1}`,
    line(input === primary, "PIB", proc.primaryInput),
    line(input !== primary, "SIB", proc.secondaryInput),
    line(!stackOn, "POB", proc.primaryOutput),
    line(stackOn, "SOB", proc.secondaryOutput),
  ]) {
    session.terminal.writeLine(text);
  }
}

function showFileBuffer(proc: Proc, number = "0"): void {
  const { id, fields } = proc.fileBuffer(Number(number));
  proc.session.terminal.writeLine(`FILE BUFFER ${number} - ID = "${id}"`);
  proc.session.terminal.writeLine(fields.join(FM));
}

function showList({ session: { lists, terminal } }: Proc, number = "0"): void {
  const entries = lists.take(Number(number));
  lists.set(Number(number), entries);
  terminal.writeLine(`SELECT LIST REGISTER ${number}`);
  terminal.writeLine(entries.join(FM));
}

export const outputCommands = (): ProcCommand[] => [
  [/^O(.*)/is, show],
  [/^DB *$/i, showBuffers],
  [/^DF *(\d+)? *$/i, showFileBuffer],
  [/^DS *(\d+)? *$/i, showList],
  [new RegExp(`^D(\\d*|${REFERENCE})(?:,(\\d+))?(\\+?) *$`, "i"), display],
  [/^TR(?: *(ON|OFF))? *$/i, (proc, state = "ON") => void (proc.tracing = state.length === 2)],
  [/^T(?: (.*))?$/is, toTerminal],
  [/^L *N *$/i, (proc) => void (proc.listingToTerminal = true)],
  [/^L *C *$/i, (proc) => printUnit(proc).close()],
  [/^L *E *$/i, (proc) => printUnit(proc).newPage()],
  [/^L *HDR[ ,](.*)/is, setHeading],
  [/^L([ \d"'(].*)?$/is, toPrinter],
];
