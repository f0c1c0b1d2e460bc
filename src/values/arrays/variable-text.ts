// Reads and changes the text in a variable, moving it into whichever form makes the job cheap.
import { type Cell, EditableText } from "../cell";
import { FM, SM, VM } from "../marks";
import { reserve } from "../memory";
import type { Coercion, Value } from "../value";
import { countParts, extract } from "./dynamic-array";
import { withItem, withoutItem } from "./splice";
import { MAX_POSITION, outermostLevel, SplitArray, tooFar } from "./split-array";
import { TextBuffer } from "./text-buffer";

/** A Coercion that can also read a variable, which may be unassigned. */
export interface Reader extends Coercion {
  load(cell: Cell): Value;
}

/** Text shorter than this stays a plain string wherever it can. */
const LONG = 256;
/** Positions up to this are as quick to scan for as to look up. */
const NEAR = 8;
const FEW_PASSES = 8;
const VAST = 2 ** 21;

/** In marks passed over: what a change or a search of plain text costs, and what splitting and joining it would. */
const JOB = 8;
const SPLITTING = 24;

/** Counts work on a variable's plain text. Gives false once there has been enough to be worth another form. */
const staysPlain = (cell: Cell, work = JOB): boolean => (cell.work += work) <= SPLITTING;

/** REPLACE() and INSERT() */
export function changedText(
  text: string,
  field: number,
  value: number,
  subvalue: number,
  item: string,
  insert: boolean,
  reuseLast: boolean,
): string {
  const furthest = Math.max(field, value, subvalue);
  if (furthest > VAST || text.length > VAST) {
    if (furthest > MAX_POSITION) throw tooFar();
    reserve(Math.max(furthest, text.length));
  }
  return withItem(text, field, value, subvalue, item, insert, reuseLast);
}

/**
 * Split, text can take ten times its size. So vast text stays whole for its first few changes, and so does text that is
 * about to be padded to a vast size. Gives false, and does nothing, for any other.
 */
function changeVast(reader: Reader, cell: Cell, furthest: number, change: (text: string) => string): boolean {
  const { held } = cell;
  const length = lengthOf(reader, cell);
  const passes = isBuffer(held) ? held.passes : isSplit(held) ? FEW_PASSES : 0;
  if (furthest - length < VAST && (length < VAST || passes >= FEW_PASSES)) return false;
  const buffer = new TextBuffer(change(textIn(reader, cell)));
  buffer.passes = isSplit(held) ? 1 : passes + 1;
  reform(cell, buffer).removeAt = 0;
  return true;
}

function putIn(
  reader: Reader,
  cell: Cell,
  field: number,
  value: number,
  subvalue: number,
  text: string,
  insert: boolean,
  reuseLast: boolean,
): void {
  const furthest = Math.max(field, value, subvalue);
  if (furthest > VAST || lengthOf(reader, cell) > VAST) {
    const change = (whole: string) => changedText(whole, field, value, subvalue, text, insert, reuseLast);
    if (changeVast(reader, cell, furthest, change)) return;
  }
  splitIn(reader, cell).put(field, value, subvalue, text, outermostLevel(text), insert, reuseLast);
}

/** The variable's text, if it is best searched as it is. */
export function textToSearch(cell: Cell): string | undefined {
  const held = cell.held;
  return typeof held === "string" && staysPlain(cell) ? held : undefined;
}

/** As instanceof, which V8 does by walking the prototypes, and this is asked on every use of a dynamic array. */
const isSplit = (held: Cell["held"]): held is SplitArray =>
  typeof held === "object" && held.constructor === SplitArray;

const isBuffer = (held: Cell["held"]): held is TextBuffer =>
  typeof held === "object" && held.constructor === TextBuffer;

export function textIn(reader: Reader, cell: Cell): string {
  const held = cell.held;
  return typeof held === "string" ? held : reader.text(reader.load(cell));
}

export function lengthOf(reader: Reader, cell: Cell): number {
  const held = cell.held;
  if (typeof held === "string") return held.length;
  return isBuffer(held) || isSplit(held) ? held.length : textIn(reader, cell).length;
}

/** Puts another form of the same text in a cell. */
function reform<T extends EditableText>(cell: Cell, form: T): T {
  const held = cell.held;
  if (held instanceof EditableText) form.removeAt = held.removeAt;
  else if (typeof held === "object") cell.set(undefined);
  return (cell.held = form);
}

export function splitIn(reader: Reader, cell: Cell): SplitArray {
  const held = cell.held;
  return isSplit(held) ? held : reform(cell, new SplitArray(textIn(reader, cell)));
}

/** As splitIn, for a search: a number must stay a number. */
export function splitToRead(reader: Reader, cell: Cell): SplitArray {
  const held = cell.held;
  if (isSplit(held)) return held;
  const isText = typeof held === "string" || held instanceof EditableText;
  return isText ? splitIn(reader, cell) : new SplitArray(textIn(reader, cell));
}

export function editableIn(reader: Reader, cell: Cell): EditableText {
  const held = cell.held;
  return isBuffer(held) || isSplit(held) ? held : reform(cell, new TextBuffer(textIn(reader, cell)));
}

/** The variable's text as a buffer, or undefined once it has cost so many passes that it should be split. */
function bufferIn(reader: Reader, cell: Cell): TextBuffer | undefined {
  const held = isBuffer(cell.held) ? cell.held : editableIn(reader, cell);
  return isBuffer(held) && held.passes < FEW_PASSES ? held : undefined;
}

export function extractFrom(
  reader: Reader,
  cell: Cell,
  field: number,
  value: number,
  subvalue: number,
): string {
  const held = cell.held;
  if (typeof held === "string") {
    if (held.length < LONG) {
      const isPlain =
        held.length < NEAR * 2 || staysPlain(cell, field < 1 ? 0 : Math.min(field + value - 1, JOB));
      return isPlain
        ? extract(held, field, value, subvalue)
        : splitIn(reader, cell).extract(field, value, subvalue);
    }
    if (field <= NEAR && value <= NEAR && subvalue <= NEAR) return extract(held, field, value, subvalue);
  } else if (isSplit(held)) return held.extract(field, value, subvalue);
  else if (!isBuffer(held)) return extract(textIn(reader, cell), field, value, subvalue);
  const buffer = bufferIn(reader, cell);
  if (!buffer) return splitIn(reader, cell).extract(field, value, subvalue);
  const part = buffer.extractField(field);
  if (value === 0) return part;
  if (value > NEAR || subvalue > NEAR || part.length >= LONG) buffer.passes++;
  return extract(part, 1, value, subvalue);
}

export function replaceIn(
  reader: Reader,
  cell: Cell,
  field: number,
  value: number,
  subvalue: number,
  text: string,
  reuseLast: boolean,
): void {
  const held = cell.held;
  if (field < 0 && value === 0 && !reuseLast) {
    if (isSplit(held) || isBuffer(held)) return held.appendField(text);
    return appendTo(reader, cell, lengthOf(reader, cell) === 0 ? text : FM + text);
  }
  if (typeof held === "string" && held.length < LONG && staysPlain(cell)) {
    cell.held = changedText(held, field, value, subvalue, text, false, reuseLast);
    return;
  }
  const marksFrom = outermostLevel(text);
  if (field > VAST || value > VAST)
    return putIn(reader, cell, field, value, subvalue, text, false, reuseLast);
  if (isSplit(held)) return held.put(field, value, subvalue, text, marksFrom, false, reuseLast);
  // Changing a field or two of a long record should not cost splitting and joining all the others.
  const buffer = field > 0 && marksFrom > 0 && lengthOf(reader, cell) >= LONG && bufferIn(reader, cell);
  if (!buffer || buffer.findFields(field) < field) {
    putIn(reader, cell, field, value, subvalue, text, false, reuseLast);
  } else if (value === 0) buffer.replaceField(field, text);
  else
    buffer.replaceField(
      field,
      changedText(buffer.extractField(field), 1, value, subvalue, text, false, reuseLast),
    );
}

export function insertIn(
  reader: Reader,
  cell: Cell,
  field: number,
  value: number,
  subvalue: number,
  text: string,
  reuseLast: boolean,
): void {
  const held = cell.held;
  if (typeof held === "string" && staysPlain(cell))
    cell.held = changedText(held, field, value, subvalue, text, true, reuseLast);
  else putIn(reader, cell, field, value, subvalue, text, true, reuseLast);
}

export function deleteIn(reader: Reader, cell: Cell, field: number, value: number, subvalue: number): void {
  const held = cell.held;
  if (typeof held === "string" && staysPlain(cell)) cell.held = withoutItem(held, field, value, subvalue);
  else if (
    lengthOf(reader, cell) < VAST ||
    !changeVast(reader, cell, 0, (text) => withoutItem(text, field, value, subvalue))
  )
    splitIn(reader, cell).delete(field, value, subvalue);
}

export function appendTo(reader: Reader, cell: Cell, text: string): void {
  const held = cell.held;
  if (typeof held === "string" && held.length < LONG) cell.held = held + text;
  else if (isBuffer(held)) held.append(text);
  else if (held instanceof EditableText || typeof held === "string") editableIn(reader, cell).append(text);
  else cell.set(textIn(reader, cell) + text);
}

/** Characters from an offset counted from 0, which is not negative. */
export function sliceOf(reader: Reader, cell: Cell, start: number, length: number): string {
  if (length <= 0) return "";
  const held = cell.held;
  if (typeof held === "string") return length === 1 ? held.charAt(start) : held.slice(start, start + length);
  if (!(held instanceof EditableText)) return textIn(reader, cell).slice(start, start + length);
  return start < held.length ? held.slice(start, Math.min(start + length, held.length)) : "";
}

/** Writes over characters that are already there, which leaves the REMOVE pointer where it is. */
export function overlayIn(reader: Reader, cell: Cell, start: number, text: string): void {
  const held = cell.held;
  if (isBuffer(held)) return held.overlay(start, text);
  const whole = textIn(reader, cell);
  const isBeingRemoved = held instanceof EditableText && held.removeAt > 0;
  if (whole.length > LONG * 8 || isBeingRemoved) reform(cell, new TextBuffer(whole)).overlay(start, text);
  else cell.set(whole.slice(0, start) + text + whole.slice(start + text.length));
}

/** DCOUNT(). A loop's limit counts the fields of a long list on every pass, so that must not scan it. */
export function countIn(reader: Reader, cell: Cell, delimiter: string): number {
  const held = cell.held;
  const isLong = held instanceof EditableText || (typeof held === "string" && held.length >= LONG);
  if (!isLong || delimiter !== FM || held.length === 0) return countParts(textIn(reader, cell), delimiter);
  return bufferIn(reader, cell)?.findFields(held.length + 1) ?? splitIn(reader, cell).count;
}

/** `DCOUNT(X<field, value>, mark)` for the mark of the level below, without joining a long item to count it. */
export function countBelow(reader: Reader, cell: Cell, field: number, value: number, mark: string): number {
  const held = cell.held;
  if (!isSplit(held) || field < 1 || value < 0) {
    const part = extractFrom(reader, cell, field, value, 0);
    if (part.length >= LONG) splitIn(reader, cell);
    return countParts(part, mark);
  }
  if (value === 0 ? mark !== VM : mark !== SM) return countParts(held.extract(field, value, 0), mark);
  const items = value === 0 ? held.inner(field) : held.inner(field).inner(value);
  return items.length === 0 ? 0 : items.count;
}
