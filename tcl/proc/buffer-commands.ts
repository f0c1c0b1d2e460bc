// The PROC commands that move text into and between the input and output buffers.
import { compareValues } from "../../src/values/compare";
import { splitOn, VM } from "../../src/values/marks";
import { DEFAULT_PRECISION, formatNumber, parseNumber } from "../../src/values/numbers";
import { BadLine, type InputBuffer, setElement } from "./buffers";
import {
  elementValue,
  placeOf,
  readPlace,
  REFERENCE,
  referenceOrText,
  splitList,
  truncateAt,
  valueOrText,
  writePlace,
} from "./references";
import type { Proc, ProcCommand } from "./state";

/** What follows an A: `n`, `n,length` or `(column,length)`, any part of which may be left out. */
export const SELECTION = String.raw`\d*(?:,\d+)?|\(\d*(?:,\d+)?\)`;

/** Moves the pointer to the start of a selection, and gives its text. */
export function select({ input, session }: Proc, selection: string): string {
  const [start, length] = selection.replace(/[()]/g, "").split(",");
  const byColumn = selection.startsWith("(");
  if (start && byColumn) input.moveToColumn(Number(start));
  else if (!byColumn) input.moveTo(start ? Number(start) : input.position);
  const pastDelimiters = byColumn && length !== undefined && session.options.has("PROC.A");
  const text = pastDelimiters ? input.text.slice(input.column - 1) : input.current;
  return length === undefined ? text : text.slice(0, Number(length));
}

/** A backslash asks for nothing around the text. Nothing ever goes around it in the stack. */
function copyToOutput(proc: Proc, surround = proc.delimiter, selection = ""): void {
  const { input } = proc;
  const text = select(proc, selection);
  const around = proc.stackOn || surround === "\\" ? "" : surround;
  proc.output += around + text + around;
  if (text === input.current) input.moveTo(input.position + 1);
  else if (selection.startsWith("(")) input.moveToColumn(input.column + text.length);
}

function addToOutput(proc: Proc, source: string): void {
  const text = referenceOrText(proc, source);
  proc.output += proc.stackOn ? text : text.replace(/ +/g, proc.delimiter);
}

function backUpOutput(proc: Proc): void {
  const { output } = proc;
  const end = proc.stackOn ? output.slice(0, -1).lastIndexOf("<") + 1 : output.lastIndexOf(proc.delimiter);
  proc.output = output.slice(0, Math.max(end, 0));
}

const parametersIn = (text: string, keepBlanks: boolean): string[] =>
  keepBlanks ? [text] : text.split(" ").filter(Boolean);

function insertText(proc: Proc, blanks: string, source: string): void {
  if (/^ +\\$/.test(source)) proc.input.insertNull();
  else proc.input.replace(source === "\\" ? [] : parametersIn(referenceOrText(proc, source), blanks !== ""));
}

function ask(proc: Proc, prompt: string | undefined): string {
  return proc.session.terminal.ask((proc.prompt = prompt ?? proc.prompt));
}

/** In a PQ PROC, a null reply leaves the parameter as it was. */
function inputParameter(proc: Proc, blanks: string, prompt?: string, reference?: string): void {
  const reply = ask(proc, prompt);
  if (reply === "" && proc.type === "PQ") return;
  if (reference === undefined) proc.input.replace(parametersIn(reply, blanks !== ""));
  else writePlace(proc, placeOf(proc, reference), blanks === "" ? reply.trim() : reply);
}

function inputSecondary(proc: Proc, blanks: string, prompt?: string): void {
  proc.secondary.parameters = parametersIn(ask(proc, prompt), blanks !== "");
  activate(proc, proc.secondary);
}

function activate(proc: Proc, buffer: InputBuffer): void {
  proc.input = buffer;
  buffer.moveTo(1);
}

function resetInput(proc: Proc, position?: string, column?: string): void {
  const { primary, secondary } = proc;
  secondary.text = "";
  proc.input = primary;
  if (column === undefined) {
    primary.moveTo(Number(position ?? 1));
    primary.parameters.splice(primary.position - 1);
  } else {
    primary.text = primary.text.slice(0, Math.max(Number(column) - 1, 0));
    primary.moveToColumn(Number(column));
  }
}

const numberText = (number: number): string => formatNumber(number, DEFAULT_PRECISION);

function add({ input }: Proc, amount: string): void {
  const sum = (parseNumber(input.parameter(input.position)) ?? 0) + Number(amount);
  setElement(input.parameters, input.position, numberText(sum));
}

/**
 * Sources go to successive places. A null one skips a place, "*" joins two, "_" clears the rest of the
 * buffer, and "*n" or "*" after a reference copies n more places from there, or all that are left.
 */
function move(proc: Proc, target: string, sources: string): void {
  const place = placeOf(proc, target);
  const put = (value: string) => writePlace(proc, { ...place, position: place.position++ }, value);
  let previous = "";
  for (const source of splitList(sources)) {
    if (source === "") place.position++;
    else if (source === "_") truncateAt(proc, place);
    else if (/^\*\d*$/.test(source)) following(proc, previous, source.slice(1)).forEach(put);
    else put(splitList(source, "*").reduce((text, part) => text + elementValue(proc, part), ""));
    previous = source;
  }
}

function following(proc: Proc, reference: string, count: string): string[] {
  if (!new RegExp(`^${REFERENCE}$`).test(reference) || reference.startsWith("!")) throw new BadLine();
  const { buffer, position } = placeOf(proc, reference);
  const all =
    buffer === "%"
      ? proc.primary.parameters
      : buffer === "#"
        ? splitOn(proc.output, proc.delimiter)
        : proc.fileBuffer(Number(buffer[1] ?? 0)).fields;
  return all.slice(position, count === "" ? undefined : position + Number(count));
}

/** MVA keeps the values in ascending order, and without repeats. */
function changeValues(proc: Proc, action: string, target: string, source: string): void {
  const place = placeOf(proc, target);
  const value = valueOrText(proc, source.trim());
  const values = splitOn(readPlace(proc, place), VM);
  const at = values.indexOf(value);
  if (action.toUpperCase() === "D") values.splice(at, at < 0 ? 0 : 1);
  else if (at < 0) {
    const later = values.findIndex((each) => compareValues(each, value) > 0);
    values.splice(later < 0 ? values.length : later, 0, value);
  }
  writePlace(proc, place, values.join(VM));
}

const ARITHMETIC: Readonly<Record<string, (a: number, b: number) => number>> = {
  "+": (a, b) => a + b,
  "-": (a, b) => a - b,
  "*": (a, b) => a * b,
  "/": (a, b) => (b === 0 ? 0 : Math.trunc(a / b)),
  R: (a, b) => (b === 0 ? 0 : a % b),
};

/** Whole-number arithmetic in reverse Polish. "?P" puts the result at the pointer, and "?%n" in a place. */
function calculate(proc: Proc, program: string): void {
  const stack: number[] = [];
  for (const element of program.split(";").map((text) => text.trim())) {
    const operator = Object.hasOwn(ARITHMETIC, element.toUpperCase()) && ARITHMETIC[element.toUpperCase()];
    if (operator || element === "_") {
      const [b = 0, a = 0] = [stack.pop(), stack.pop()];
      stack.push(...(operator ? [operator(a, b)] : [b, a]));
    } else if (/^\?P$/i.test(element)) proc.primary.replace([numberText(stack.at(-1) ?? 0)]);
    else if (new RegExp(`^\\?${REFERENCE}$`).test(element)) {
      writePlace(proc, placeOf(proc, element.slice(1)), numberText(stack.at(-1) ?? 0));
    } else {
      const operand = /^C?([-+]?\d+)$/i.exec(element)?.[1] ?? elementValue(proc, element);
      stack.push(Math.trunc(parseNumber(operand) ?? 0));
    }
  }
}

export const bufferCommands = (): ProcCommand[] => [
  [new RegExp(`^A([^\\w\\s(,])?(${SELECTION}) *$`, "i"), copyToOutput],
  [/^BO *$/i, backUpOutput],
  [/^B *$/i, ({ input }) => input.moveTo(input.position - (input.offset > 0 ? 0 : 1))],
  [/^F *$/i, ({ input }) => input.moveTo(input.position + 1)],
  [/^F;(.+)/is, calculate],
  [/^H(.*)/is, addToOutput],
  [/^I(B?)H(.*)/is, insertText],
  [new RegExp(`^I(B?)P(.)?? *(${REFERENCE})? *$`, "i"), inputParameter],
  [/^I(B?)[NS](.)? *$/i, inputSecondary],
  [new RegExp(`^MV([AD]) +(${REFERENCE}) +(.+)`, "is"), changeValues],
  [new RegExp(`^MV +(${REFERENCE}) +(.+)`, "is"), move],
  [/^RI(?:(\d+)|\((\d+)\))? *$/i, resetInput],
  [/^RO *$/i, (proc) => proc.resetOutput()],
  [/^S\((\d+)\) *$/i, ({ input }, column) => input.moveToTextAt(Number(column))],
  [
    new RegExp(`^S *(\\d+|${REFERENCE}) *$`, "i"),
    (proc, n) => proc.input.moveTo(Number(valueOrText(proc, n))),
  ],
  [/^SP *$/i, (proc) => activate(proc, proc.primary)],
  [/^SS *$/i, (proc) => activate(proc, proc.secondary)],
  [/^ST *O(N|FF) *$/i, (proc, state) => void (proc.stackOn = state.length === 1)],
  [/^([-+]\d+) *$/, add],
];
