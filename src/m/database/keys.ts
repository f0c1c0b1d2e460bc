// A node's key in the store: its name and then its subscripts, each ended by character 0, so that keys sort as M
// collates and a subtree is a prefix. docs/m-database.md has the format.
import { fail } from "../errors/m-error";
import { fromDigits, type Numeric, POWERS, scaled } from "../values/decimal";
import { formatName, type VariableName } from "../values/names";
import type { Key } from "../values/value";

/** As in GT.M, so that whatever is stored here can be moved there. */
const MAX_KEY = 1018;

const END = "\0";
const NEGATIVE = 0x3f;
const ZERO = 0x80;
const POSITIVE = 0xb0;
const STRING = 0xfd;
/** Ends a negative number, and sorts after every subscript. */
const HIGHEST = "\xfe";

const { fromCharCode } = String;
const NEEDS_ESCAPE = /[\0\x01]/;

function encodeDigits(digits: string, magnitude: number, negative: boolean): string {
  let code = fromCharCode(negative ? NEGATIVE - magnitude : POSITIVE + magnitude);
  let end = digits.length;
  while (digits.charCodeAt(end - 1) === 48) end--;
  for (let at = 0; at < end; at += 2) {
    const pair = (digits.charCodeAt(at) - 48) * 10 + (at + 1 < end ? digits.charCodeAt(at + 1) - 48 : 0);
    code += fromCharCode(negative ? 101 - pair : 2 + pair);
  }
  return negative ? code + HIGHEST : code;
}

/** Most subscripts are these, and this makes no string but the result. */
function encodeSmall(integer: number): string {
  let magnitude = 1;
  while (integer >= POWERS[magnitude]!) magnitude++;
  const digits = integer * POWERS[8 - magnitude]!;
  const head = POSITIVE + magnitude;
  const first = 2 + ((digits / 1e6) | 0);
  if (digits % 1e6 === 0) return fromCharCode(head, first, 0);
  const second = 2 + (((digits / 1e4) | 0) % 100);
  if (digits % 1e4 === 0) return fromCharCode(head, first, second, 0);
  const third = 2 + (((digits / 100) | 0) % 100);
  if (digits % 100 === 0) return fromCharCode(head, first, second, third, 0);
  return fromCharCode(head, first, second, third, 2 + (digits % 100), 0);
}

function encodeSubscript(key: Key): string {
  if (typeof key === "string") {
    const text = NEEDS_ESCAPE.test(key)
      ? key.replaceAll("\x01", "\x01\x02").replaceAll("\0", "\x01\x01")
      : key;
    return `\xfd${text}\0`;
  }
  if (typeof key !== "number") {
    const { mantissa, exponent, digits } = key;
    return encodeDigits(`${mantissa < 0 ? -mantissa : mantissa}`, digits + exponent, mantissa < 0) + END;
  }
  if (key === 0) return "\x80\0";
  if (key > 0 && key < 1e8) return encodeSmall(key);
  const digits = `${Math.abs(key)}`;
  return encodeDigits(digits, digits.length, key < 0) + END;
}

/** @param depth How many of its subscripts to take. */
export function encodeKey(name: VariableName, depth = name.keys.length): string {
  const { keys } = name;
  let key = name.name.slice(1) + END;
  for (let at = 0; at < depth; at++) key += encodeSubscript(keys[at]!);
  if (key.length > MAX_KEY) fail("GVSUBOFLOW", formatName(name));
  return key;
}

/** It follows every key of the subtree, and comes before the next sibling. */
export const pastSubtree = (key: string): string => key + HIGHEST;

function decodeNumber(key: string, start: number, end: number): Numeric {
  const head = key.charCodeAt(start);
  if (head === ZERO) return 0;
  const negative = head < ZERO;
  const last = negative ? end - 1 : end;
  const exponent = (negative ? NEGATIVE - head : head - POSITIVE) - 2 * (last - start - 1);
  const pairAt = (at: number) => (negative ? 101 - key.charCodeAt(at) : key.charCodeAt(at) - 2);
  if (last - start <= 8) {
    let mantissa = 0;
    for (let at = start + 1; at < last; at++) mantissa = mantissa * 100 + pairAt(at);
    return scaled(negative ? -mantissa : mantissa, exponent);
  }
  let digits = "";
  for (let at = start + 1; at < last; at++) digits += `${pairAt(at)}`.padStart(2, "0");
  return fromDigits(digits, exponent, negative);
}

/** The subscript that starts at that offset. */
export function subscriptAt(key: string, start: number): Key {
  const end = key.indexOf(END, start);
  if (key.charCodeAt(start) !== STRING) return decodeNumber(key, start, end);
  const text = key.slice(start + 1, end);
  return text.includes("\x01")
    ? text.replace(/\x01([^])/g, (_, code) => (code === "\x01" ? "\0" : "\x01"))
    : text;
}

export function subscriptsFrom(key: string, start: number): Key[] {
  const keys: Key[] = [];
  for (let at = start; at < key.length; at = key.indexOf(END, at) + 1) keys.push(subscriptAt(key, at));
  return keys;
}

export function decodeKey(key: string): VariableName {
  const end = key.indexOf(END);
  return { name: `^${key.slice(0, end)}`, keys: subscriptsFrom(key, end + 1) };
}
