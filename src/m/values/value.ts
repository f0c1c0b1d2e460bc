// Every value in M is a string. One that arithmetic made stays a number until its text is needed.
import { fail } from "../errors/m-error";
import { compareNumbers, truncate } from "./arithmetic";
import { type Decimal, decimalText, fromDigits, type Numeric, toDouble } from "./decimal";

/** A string has a byte to a character, even in UTF-8 mode. A number is a safe integer. */
export type Value = string | number | Decimal;

/** A subscript: a value that is a string only if it is not a canonical number. */
export type Key = Value;

export const MAX_STRING = 1_048_576;
export const MAX_SUBSCRIPTS = 31;
/** Later characters of a name or label are ignored. */
export const MAX_NAME = 31;

const ZERO = 48;
const NINE = 57;
const POINT = 46;
const MINUS = 45;
const PLUS = 43;

const NUMBER = /^([+-]*)(\d*)(?:\.(\d*))?(?:E([+-]?\d+))?/;
const CANONICAL = /^-?(?:[1-9]\d{0,46}(?:\.\d*[1-9])?|\.0{0,42}(?:[1-9]\d*)?[1-9])$/;

export function toText(value: Value): string {
  return typeof value === "string" ? value : typeof value === "number" ? `${value}` : decimalText(value);
}

function parseGeneralNumber(text: string): Numeric {
  const [, signs = "", whole = "", fraction = "", power = "0"] = NUMBER.exec(text)!;
  const negative = signs !== "" && signs.replaceAll("+", "").length % 2 === 1;
  return fromDigits(whole + fraction, Number(power) - fraction.length, negative);
}

/** The number that a string starts with, or 0. */
function parseNumber(text: string): Numeric {
  let integer = 0;
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code >= ZERO && code <= NINE && at < 15) integer = integer * 10 + (code - ZERO);
    else if (at === 15 || code === POINT || code === MINUS || code === PLUS || (code === 69 && at > 0))
      return parseGeneralNumber(text);
    else break;
  }
  return integer;
}

export const toNumber = (value: Value): Numeric => (typeof value === "string" ? parseNumber(value) : value);

/** The whole part, for a count or position. Past the safe integers it is only approximate. */
export const toInteger = (value: Value): number =>
  typeof value === "number" ? value : toDouble(truncate(toNumber(value)));

export const toTruth = (value: Value): boolean => toNumber(value) !== 0;

export const fromTruth = (truth: boolean): number => (truth ? 1 : 0);

/** A timeout in seconds, as milliseconds. */
export const toMilliseconds = (value: Value): number => Math.max(toDouble(toNumber(value)) * 1000, 0);

function numberOrText(text: string): Key {
  if (text === "0") return 0;
  if (!CANONICAL.test(text)) return text;
  const number = parseNumber(text);
  return text.length < 16 || toText(number) === text ? number : text;
}

export function toKey(value: Value): Key {
  if (typeof value !== "string" || value === "") return value;
  const first = value.charCodeAt(0);
  return first > NINE || first < MINUS ? value : numberOrText(value);
}

export const isCanonicalNumber = (value: Value): boolean => typeof toKey(value) !== "string";

/** M's order of subscripts: the null string, then numbers, then strings by their bytes. */
export function compareKeys(a: Key, b: Key): number {
  if (typeof a === "string") {
    if (typeof b === "string") return a === b ? 0 : a < b ? -1 : 1;
    return a === "" ? -1 : 1;
  }
  if (typeof b === "string") return b === "" ? 1 : -1;
  return compareNumbers(a, b);
}

export function checkLength(length: number): void {
  if (length > MAX_STRING) fail("MAXSTRLEN");
}

export function concatenate(a: string, b: string): string {
  checkLength(a.length + b.length);
  return a + b;
}

export function spaces(count: number): string {
  checkLength(count);
  return count > 0 ? " ".repeat(count) : "";
}

export function equals(a: Value, b: Value): boolean {
  if (typeof a === "string" && typeof b === "string") return a === b;
  if (typeof a === "number" && typeof b === "number") return a === b;
  return a !== "" && b !== "" && toText(a) === toText(b);
}
