// Fieldmark's text as PostgreSQL can hold it.
import { createHash } from "node:crypto";
import { IM, swapMarks } from "../values/marks";

/** PostgreSQL cuts a longer name short without a word. */
const NAME_BYTES = 63;
const HASH_DIGITS = 8;
const UNSTORABLE = /[\0\p{Surrogate}]/u;
const EVERY_UNSTORABLE = new RegExp(UNSTORABLE, "gu");

const hex = (character: string): string => character.charCodeAt(0).toString(16).padStart(4, "0");

export const digest = (text: string): string => createHash("sha256").update(text).digest("hex");

export const quote = (name: string): string => `"${name.replaceAll('"', '""')}"`;

export const isStorable = (text: string): boolean => !UNSTORABLE.test(text);

/** For people to read: a mark is a new line, and a NUL is `\u0000`. */
export const readable = (text: string): string =>
  swapMarks(text.replace(/[\xfb-\xff]/g, "\n")).replace(EVERY_UNSTORABLE, (each) => `\\u${hex(each)}`);

/** No id has an item mark, so no two come out the same. */
export const sqlId = (id: string): string =>
  swapMarks(id.replace(EVERY_UNSTORABLE, (each) => IM + hex(each)));

/** A name that is too long or is taken ends in a hash of itself, which other names coming and going do not change. */
export function sqlName(name: string, taken: ReadonlySet<string> = new Set(), seed = name): string {
  const whole = sqlId(name);
  if (Buffer.byteLength(whole) <= NAME_BYTES && !taken.has(whole)) return whole;
  const characters = [...whole].slice(0, NAME_BYTES);
  while (Buffer.byteLength(characters.join("")) >= NAME_BYTES - HASH_DIGITS) characters.pop();
  return `${characters.join("")}_${digest(seed).slice(0, HASH_DIGITS)}`;
}
