// MB, MO and MX write numbers in base 2, 8 and 16, or with 0C the codes of characters. MCD and MCX are hexadecimal.
import { inRuns } from "../memory";
import { truncate } from "../numbers";
import { toBytes } from "./bytes";
import { type Converter, textConverter } from "./context";
import { numberConverter } from "./number-converter";

interface Radix {
  base: number;
  valid: RegExp;
  digitsPerByte: number;
}

const HEXADECIMAL: Radix = { base: 16, valid: /^[\dA-F]+$/i, digitsPerByte: 2 };

const RADIXES = new Map<string, Radix>([
  ["B", { base: 2, valid: /^[01]+$/, digitsPerByte: 8 }],
  ["O", { base: 8, valid: /^[0-7]+$/, digitsPerByte: 3 }],
  ["X", HEXADECIMAL],
]);

/** A negative number that fits 32 bits is written as their two's complement, and a larger one as that of 64. */
export function writeInBase(number: number, base: number): string {
  const whole = truncate(number);
  if (whole < -(2 ** 31)) return BigInt.asUintN(64, BigInt(whole)).toString(base).toUpperCase();
  return (whole < 0 ? whole >>> 0 : whole).toString(base).toUpperCase();
}

/** The reverse of writeInBase. Gives undefined for bad digits or a number too large to be exact. */
function readInBase(text: string, { base, valid }: Radix): number | undefined {
  if (!valid.test(text)) return undefined;
  const number = parseInt(text, base);
  if (number < 2 ** 32) return number | 0;
  if (Number.isSafeInteger(number)) return number;
  if (number > 2 ** 64) return undefined;
  const signed = Number(BigInt.asIntN(64, BigInt((base === 16 ? "0x" : base === 8 ? "0o" : "0b") + text)));
  return signed < 0 && Number.isSafeInteger(signed) ? signed : undefined;
}

function parseRadixCode(code: string): { radix: Radix; characters: boolean } | undefined {
  const [, letter, characters] = /^M(.)(0C|$)/.exec(code.toUpperCase()) ?? [];
  return letter ? { radix: RADIXES.get(letter)!, characters: characters !== "" } : undefined;
}

const numberWriter = (base: number, zero: string): Converter =>
  numberConverter((number, value, context) => {
    if (!Number.isFinite(number)) return context.keep(value);
    return truncate(number) === 0 ? zero : writeInBase(number, base);
  });

export function radixOutput(code: string): Converter | undefined {
  const parsed = parseRadixCode(code);
  if (!parsed) return undefined;
  const { base, digitsPerByte } = parsed.radix;
  if (!parsed.characters) return numberWriter(base, "00");
  const codes = Array.from({ length: 256 }, (_, byte) =>
    writeInBase(byte, base).padStart(digitsPerByte, "0"),
  );
  const write = (bytes: string) => Array.from(bytes, (byte) => codes[byte.charCodeAt(0)]).join("");
  return textConverter((text) => inRuns(toBytes(text).toString("latin1"), write));
}

/** The first character's code may be short of digits. */
function readCharacters(text: string, { base, valid, digitsPerByte }: Radix): string | undefined {
  if (!valid.test(text)) return undefined;
  const bytes = Buffer.alloc(Math.ceil(text.length / digitsPerByte));
  const digits = text.padStart(bytes.length * digitsPerByte, "0");
  for (let index = 0; index < bytes.length; index++) {
    const code = parseInt(digits.slice(index * digitsPerByte, (index + 1) * digitsPerByte), base);
    if (code > 255) return undefined;
    bytes[index] = code;
  }
  return bytes.toString("latin1");
}

export function radixInput(code: string): Converter | undefined {
  const parsed = parseRadixCode(code);
  if (!parsed) return undefined;
  const read = parsed.characters ? readCharacters : readInBase;
  return textConverter((text, context) => read(text, parsed.radix) ?? context.reject());
}

/** XTD. Text that is not hexadecimal is left as it is. */
export const fromHexadecimal = (text: string): string | number => readInBase(text, HEXADECIMAL) ?? text;

/** MCD and MCDX turn decimal to hexadecimal on output, and MCX and MCXD the reverse. Input undoes each. */
export function hexadecimalConversion(code: string, output: boolean): Converter | undefined {
  if (!/^MC(DX?|XD?)$/i.test(code)) return undefined;
  return /^MCD/i.test(code) === output ? numberWriter(16, "0") : textConverter(fromHexadecimal);
}
