// Keys and values as bytes. docs/storage.md describes the format.
import type { FastBuffer } from "../../values/characters/code-units";

/** The table number that starts every key. */
export const TABLE_SIZE = 4;
/** The checksum and width flag that start every value. */
const HEADER_SIZE = 4;

const ESCAPE = 0xff;
const WIDE = 1;
// Looking up a global for every word is very slow inside a vm context, as under jest.
const { imul } = Math;
const { fromCharCode } = String;
const NEEDS_TWO_BYTES = /[^\0-\xff]/;

/** Memory that the addon reads and writes. */
export class Bytes {
  readonly bytes: FastBuffer;
  readonly view: DataView;

  constructor(readonly size: number) {
    this.bytes = Buffer.allocUnsafeSlow(size) as FastBuffer;
    this.view = new DataView(this.bytes.buffer);
  }
}

/** Keys sort by table, then as their text does. Gives the size, which is at most 3 bytes a character. */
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
  return at - start;
}

export function readKey({ bytes }: Bytes, start: number, size: number): string {
  const end = start + size;
  let key = "";
  for (let at = start + TABLE_SIZE; at < end; at++) {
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
  for (; at + 4 <= end; at += 4) sum = mix(sum, view.getInt32(at, true));
  for (; at < end; at++) sum = mix(sum, view.getUint8(at));
  return sum;
}

function mix(sum: number, word: number): number {
  const product = imul(sum ^ word, 0x9e3779b1);
  return product ^ (product >>> 15);
}

const headerOf = (source: Bytes, size: number, keySum: number, wide: number): number =>
  (checksum(source, HEADER_SIZE, size - HEADER_SIZE, keySum ^ wide) & ~WIDE) | wide;

export const valueSize = (text: string): number =>
  HEADER_SIZE + (NEEDS_TWO_BYTES.test(text) ? text.length * 2 : text.length);

/** One byte a character if they all fit, and otherwise UTF-16, so that any string comes back exactly. */
export function writeValue(target: Bytes, text: string, size: number, keySum: number): void {
  const length = size - HEADER_SIZE;
  const wide = length > text.length ? WIDE : 0;
  if (wide) target.bytes.ucs2Write(text, HEADER_SIZE, length);
  else target.bytes.latin1Write(text, HEADER_SIZE, length);
  target.view.setInt32(0, headerOf(target, size, keySum, wide), true);
}

/** Gives undefined if the bytes are not those that were written under this key. */
export function readValue(source: Bytes, size: number, keySum: number): string | undefined {
  const header = source.view.getInt32(0, true);
  const wide = header & WIDE;
  if (size < HEADER_SIZE || header !== headerOf(source, size, keySum, wide)) return undefined;
  return wide ? source.bytes.ucs2Slice(HEADER_SIZE, size) : source.bytes.latin1Slice(HEADER_SIZE, size);
}
