// Keys and values as bytes, which are the same in the log as in LMDB. docs/storage.md describes the format.
import { FileError } from "../../errors/errors";
import { Status } from "../../errors/status";
import type { FastBuffer } from "../../values/characters/code-units";

/** The table number that starts every key. */
export const TABLE_SIZE = 4;
/** The checksum and width flag that start every value. */
const HEADER_SIZE = 4;
export const MAX_KEY_BYTES = 1978;
/** Up to this length, a loop copies text more quickly than a call out of JavaScript. */
const SHORT_TEXT = 20;

const ESCAPE = 0xff;
const WIDE = 1;
const MULTIPLIER = 0x9e3779b1 | 0;
// Looking up a global for every word is very slow inside a vm context, as under jest.
const { imul } = Math;
const { fromCharCode } = String;
const NEEDS_TWO_BYTES = /[^\0-\xff]/;

/** Memory that the addon reads and writes. */
export class Bytes {
  readonly bytes: FastBuffer;
  readonly view: DataView;
  readonly size: number;

  constructor(source: number | Buffer) {
    const bytes = typeof source === "number" ? Buffer.allocUnsafeSlow(source) : source;
    this.bytes = bytes as FastBuffer;
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    this.size = bytes.length;
  }
}

/** The key that is being looked for, at the start of its bytes. */
export class Key extends Bytes {
  length = 0;
  /** It serves as the key's hash too. */
  sum = 0;

  set(table: number, text: string): this {
    this.length = writeKey(this, 0, table, text);
    this.sum = checksum(this, 0, this.length);
    return this;
  }
}

export const largestKeySize = (key: string): number => TABLE_SIZE + 3 * key.length;

/** Keys sort by table, then as their text does. Gives the size. */
export function writeKey({ bytes, view }: Bytes, start: number, table: number, key: string): number {
  view.setUint32(start, table);
  let at = start + TABLE_SIZE;
  for (let i = 0; i < key.length; i++) {
    const code = key.charCodeAt(i);
    if (code >= ESCAPE) {
      bytes[at++] = ESCAPE;
      bytes[at++] = code >> 8;
    }
    bytes[at++] = code;
  }
  if (at - start > MAX_KEY_BYTES)
    throw new FileError(Status.LENGTH, `The name "${key.slice(0, 40)}..." is too long`);
  return at - start;
}

export function readKey({ bytes }: Bytes, start: number, size: number): string {
  const end = start + size;
  let at = start + TABLE_SIZE;
  // From 13 characters on, V8 would join them as a chain of pieces.
  if (end - at > 12) {
    while (at < end && bytes[at] !== ESCAPE) at++;
    if (at === end) return bytes.latin1Slice(start + TABLE_SIZE, end);
  }
  let key = "";
  for (at = start + TABLE_SIZE; at < end; at++) {
    let code = bytes[at]!;
    if (code === ESCAPE) code = (bytes[++at]! << 8) | bytes[++at]!;
    key += fromCharCode(code);
  }
  return key;
}

/** Not proof against forgery: it finds bytes that a disk or a careless copy has changed. */
export function checksum({ view }: Bytes, start: number, size: number, seed = 0): number {
  const end = start + size;
  let sum = seed ^ size;
  let at = start;
  // This is `mix` written out: until V8 has optimised it, a call for each word would take most of the time.
  for (; at + 4 <= end; at += 4) {
    sum = imul(sum ^ view.getInt32(at, true), MULTIPLIER);
    sum ^= sum >>> 15;
  }
  for (; at < end; at++) {
    sum = imul(sum ^ view.getUint8(at), MULTIPLIER);
    sum ^= sum >>> 15;
  }
  return sum;
}

export function mix(sum: number, word: number): number {
  const product = imul(sum ^ word, MULTIPLIER);
  return product ^ (product >>> 15);
}

const headerOf = (source: Bytes, start: number, size: number, keySum: number, wide: number): number =>
  (checksum(source, start + HEADER_SIZE, size - HEADER_SIZE, keySum ^ wide) & ~WIDE) | wide;

export const valueSize = (text: string): number =>
  HEADER_SIZE + (NEEDS_TWO_BYTES.test(text) ? text.length * 2 : text.length);

/** One byte a character if they all fit, and otherwise UTF-16, so that any string comes back exactly. */
export function writeValue(target: Bytes, start: number, text: string, size: number, keySum: number): void {
  const { bytes } = target;
  const at = start + HEADER_SIZE;
  const length = size - HEADER_SIZE;
  const wide = length > text.length ? WIDE : 0;
  if (wide) bytes.ucs2Write(text, at, length);
  else if (length > SHORT_TEXT) bytes.latin1Write(text, at, length);
  else for (let i = 0; i < length; i++) bytes[at + i] = text.charCodeAt(i);
  target.view.setInt32(start, headerOf(target, start, size, keySum, wide), true);
}

/** Whether the bytes are those that were written under this key. */
export function isWhole(source: Bytes, start: number, size: number, keySum: number): boolean {
  const header = source.view.getInt32(start, true);
  return size >= HEADER_SIZE && header === headerOf(source, start, size, keySum, header & WIDE);
}

export function readValue({ bytes }: Bytes, start: number, size: number): string {
  const from = start + HEADER_SIZE;
  const to = start + size;
  return bytes[start]! & WIDE ? bytes.ucs2Slice(from, to) : bytes.latin1Slice(from, to);
}
