// Dynamic arrays as JavaScript strings. Positions count from 1, as in BASIC.
import { countParts, extract as extractPart } from "../values/arrays/dynamic-array";
import { outermostLevel, SplitArray } from "../values/arrays/split-array";
import { splitOn, swapMarks } from "../values/marks";
import { dataIn, errorOut } from "./boundary";
import type { Data, Fields } from "./types";

// Characters 251 to 255 are letters in JavaScript, so the marks take the places of five private characters.
export const IM = "\uf8ff";
export const FM = "\uf8fe";
export const VM = "\uf8fd";
export const SM = "\uf8fc";
export const TM = "\uf8fb";

/** A field, or a field and a value, or those and a subvalue. */
export type Position = number | readonly [field: number, value?: number, subvalue?: number];

function numbersOf(position: Position): [field: number, value: number, subvalue: number] {
  const [field, value = 0, subvalue = 0] = typeof position === "number" ? [position] : position;
  if ([field, value, subvalue].every(Number.isInteger)) return [field, value, subvalue];
  throw new TypeError(`A position must be whole numbers, not ${String(position)}`);
}

function edited(record: string, edit: (array: SplitArray) => void): string {
  const array = new SplitArray(swapMarks(record));
  try {
    edit(array);
  } catch (error) {
    throw errorOut(error);
  }
  return swapMarks(array.text());
}

function put(record: string, position: Position, item: Data, inserting: boolean): string {
  const [field, value, subvalue] = numbersOf(position);
  const text = dataIn(item, value === 0 ? 1 : subvalue === 0 ? 2 : 3);
  return edited(record, (array) =>
    array.put(field, value, subvalue, text, outermostLevel(text), inserting, false),
  );
}

/** A part that is not there is an empty string. */
export function extract(record: string, position: Position): string {
  return swapMarks(extractPart(swapMarks(record), ...numbersOf(position)));
}

/** A copy with one part replaced. A position of -1 appends. */
export function replace(record: string, position: Position, item: Data): string {
  return put(record, position, item, false);
}

/** A copy with the item put before a part. */
export function insert(record: string, position: Position, item: Data): string {
  return put(record, position, item, true);
}

/** A copy without one part, as DELETE() gives. */
export function remove(record: string, position: Position): string {
  return edited(record, (array) => array.delete(...numbersOf(position)));
}

/** The number of parts. An empty string has none. */
export function dcount(text: string, mark: string = FM): number {
  return countParts(text, mark);
}

/** The position of the part that is the item, or 0. */
export function locate(text: string, item: string, mark: string = FM): number {
  return splitOn(text, mark).indexOf(item) + 1;
}

/** The fields. One that has values is an array of them, and so is a value that has subvalues. */
export function toArray(record: string): (string | (string | string[])[])[] {
  const valueOf = (value: string) => (value.includes(SM) ? value.split(SM) : value);
  return splitOn(record, FM).map((field) =>
    field.includes(VM) || field.includes(SM) ? field.split(VM).map(valueOf) : field,
  );
}

/** The reverse of toArray. Text that holds a mark is refused, so what a user typed cannot add fields. */
export function fromArray(fields: Fields): string {
  return swapMarks(dataIn(fields));
}
