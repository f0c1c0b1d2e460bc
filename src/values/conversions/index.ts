// Turns a conversion code into a function that can be applied many times.
import {
  base64Input,
  base64Output,
  byteStringInput,
  byteStringOutput,
  packedInput,
  packedOutput,
} from "./bytes";
import { PARSED_BYTES, reserve } from "../memory";
import { characterConversion } from "./characters";
import { booleanInput, booleanOutput, lengthCheck, patternCheck, rangeCheck } from "./checks";
import { BAD_CODE, BAD_DATA, type Converter } from "./context";
import { dateInput } from "./date-input";
import { dateOutput } from "./date-output";
import { decimalInput } from "./decimal-input";
import { decimalOutput } from "./decimal-output";
import { encodingConversion } from "./encoding";
import { epochInput, epochOutput } from "./epoch";
import { fieldExtraction, groupExtraction, textExtraction } from "./extraction";
import { hexadecimalConversion, radixInput, radixOutput } from "./radix";
import { concatenation, substitution } from "./substitution";
import { timeInput, timeOutput } from "./time";
import { translation } from "./translation";

type Parser = (code: string, output: boolean) => Converter | undefined;

/** Uname{.extension} calls a catalogued subroutine. */
const userConversion: Parser = (code, output) => {
  const [name = "", ...extension] = code.slice(1).split(".");
  return (value, context) => {
    const result =
      context.callRoutine(name, extension.join("."), value, output) ?? context.keep(value, BAD_CODE);
    return output || (context.status !== BAD_DATA && context.status !== BAD_CODE) ? result : "";
  };
};

/** How each code starts, with its parser for output, and for input if that differs. The first to fit is used. */
const CODES: readonly (readonly [start: RegExp, output: Parser, input?: Parser])[] = [
  [/^B64$/i, () => base64Output, () => base64Input],
  [/^BS[HL]?$/i, byteStringOutput, byteStringInput],
  [/^B/i, () => booleanOutput, () => booleanInput],
  [/^C/i, concatenation],
  [/^D/i, dateOutput, dateInput],
  [/^E/i, epochOutput, epochInput],
  [/^G/i, groupExtraction],
  [/^I/i, packedOutput, packedInput],
  [/^L/i, lengthCheck],
  [/^M[BOX]/i, radixOutput, radixInput],
  [/^MC[DX]/i, hexadecimalConversion],
  [/^MC/i, characterConversion],
  [/^M[DLR]/i, decimalOutput, decimalInput],
  [/^MT/i, timeOutput, timeInput],
  [/^P/i, patternCheck],
  [/^R/i, rangeCheck],
  [/^S/i, substitution],
  [/^T[^;]*;/i, translation],
  [/^T/i, textExtraction],
  [/^U/i, userConversion],
  [/^X/i, encodingConversion],
  [/^</, fieldExtraction, () => undefined],
];

function parseCode(code: string, output: boolean): Converter {
  const [, parseOutput, parseInput = parseOutput] = CODES.find(([start]) => start.test(code)) ?? [];
  const converter = (output ? parseOutput : parseInput)?.(code, output);
  return converter ?? ((value, context) => context.keep(output ? value : "", BAD_CODE));
}

/** Codes separated by value marks apply from left to right, until one of them sets a status. */
function parseCodes(codes: string, output: boolean): Converter {
  reserve(codes.length * PARSED_BYTES);
  const steps = codes
    .split(/[\xfd\xfe]/)
    .map((code) => code.replace(/^ +/, ""))
    .filter((code) => code !== "")
    .map((code) => parseCode(code, output));
  if (steps.length === 1) return steps[0]!;
  return (value, context) => {
    for (const step of steps) {
      value = step(value, context);
      if (context.status !== 0) break;
    }
    return value;
  };
}

/** OCONV. Clear the context's status before each use. */
export const outputConverter = (codes: string): Converter => parseCodes(codes, true);

/** ICONV. Clear the context's status before each use. */
export const inputConverter = (codes: string): Converter => parseCodes(codes, false);
