// The keys of an index, and the order they are stored in.
import { compareText } from "../../values/compare";
import { IM } from "../../values/marks";
import { parseNumber } from "../../values/numbers";
import type { IndexDefinition } from "../store";

/** Keys that agree for this many characters share a place in the B-tree, and are sorted when read. */
const PLACE_LENGTH = 300;
const ANY_MARK = /[\xfb-\xff]/;

/** Ends the place in an entry's key. It sorts before every character, as a NUL in the place is doubled. */
export const END_OF_PLACE = "\0\0";
export const AFTER_PLACE = "\0\x01";

/** The different keys in a field's value. */
export function keysOf(index: IndexDefinition, value: string): string[] {
  let keys = [value];
  if (ANY_MARK.test(value))
    keys = index.multivalued ? [...new Set(value.split(ANY_MARK))] : [value.replaceAll(IM, "")];
  return index.noNulls ? keys.filter((key) => key !== "") : keys;
}

/** No key holds an item mark. */
export const packKeys = (keys: string[]): string => keys.reduce((packed, key) => packed + key + IM, "");

export function unpackKeys(packed: string): string[] {
  const keys: string[] = [];
  for (let start = 0, end; (end = packed.indexOf(IM, start)) >= 0; start = end + 1)
    keys.push(packed.slice(start, end));
  return keys;
}

const FLOAT = new DataView(new ArrayBuffer(8));

/** Eight characters that sort as the numbers do. */
function sortableNumber(number: number): string {
  FLOAT.setFloat64(0, number + 0);
  let text = "";
  for (let at = 0; at < 8; at++) {
    text += String.fromCharCode(FLOAT.getUint8(at) ^ (number < 0 ? 0xff : at === 0 ? 0x80 : 0));
  }
  return text;
}

/** Text that sorts as the key does. Numbers that are equal have the same, however they are written. */
function sortText(rightJustified: boolean, key: string): string {
  if (!rightJustified || key === "") return key;
  const number = parseNumber(key);
  return number === undefined ? `T${sortableNumber(key.length)}${key}` : `N${sortableNumber(number)}`;
}

export const compareKeys = (rightJustified: boolean, a: string, b: string): number =>
  compareText(sortText(rightJustified, a), sortText(rightJustified, b));

export function placeOf(rightJustified: boolean, key: string): string {
  const place = sortText(rightJustified, key).slice(0, PLACE_LENGTH);
  return place.includes("\0") ? place.split("\0").join("\0\x02") : place;
}

/** Whether other keys may have this key's place. */
export const sharesPlace = (rightJustified: boolean, key: string): boolean =>
  key.length >= PLACE_LENGTH / 2 && sortText(rightJustified, key).length >= PLACE_LENGTH;

/** A record's keys, by the place that they are stored at. */
export function byPlace(rightJustified: boolean, keys: string[]): Map<string, string[]> {
  const places = new Map<string, string[]>();
  for (const key of keys) {
    const place = placeOf(rightJustified, key);
    const others = places.get(place);
    if (!others) places.set(place, [key]);
    else if (sharesPlace(rightJustified, key)) others.push(key);
  }
  return places;
}
