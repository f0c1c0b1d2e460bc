// Values and subvalues: where the cursor is among them, and buffers that show a field a value to a line.
import { countParts } from "../../src/values/arrays/dynamic-array";
import { SM, VM } from "../../src/values/marks";
import { refuse } from "../refusal";
import { currentLine, type EditBuffer, isChanged, moveTo, newBuffer } from "./buffer";
import {
  addBuffer,
  bufferNumbered,
  type Change,
  currentBuffer,
  type Editor,
  removeBuffer,
  selectBuffer,
  withBuffer,
} from "./editor";
import { Lines } from "./lines";

/** Each counts from 1. */
export type Element = [field: number, value: number, subvalue: number];

export function elementAtCursor(buffer: EditBuffer): Element {
  const before = currentLine(buffer).slice(0, buffer.cursor.column);
  const inValue = before.slice(before.lastIndexOf(VM) + 1);
  return [buffer.cursor.row + 1, countParts(before, VM) || 1, countParts(inValue, SM) || 1];
}

/** Where a part starts and ends, or if there are too few, how many delimiters are missing at the end. */
function partOf(
  text: string,
  delimiter: string,
  position: number,
): { start: number; part: string; missing: string } {
  const parts = text.split(delimiter);
  const start = position > 1 ? parts.slice(0, position - 1).join(delimiter).length + 1 : 0;
  if (position <= parts.length) return { start, part: parts[position - 1]!, missing: "" };
  return { start: text.length, part: "", missing: delimiter.repeat(position - parts.length) };
}

/** The column of a subvalue, once the marks that are missing have been put there. */
export function locateElement(
  line: string,
  value: number,
  subvalue: number,
): { column: number; missing: string } {
  const outer = partOf(line, VM, value);
  const inner = partOf(outer.part, SM, subvalue);
  return { column: outer.start + inner.start, missing: outer.missing + inner.missing };
}

export const valuesBufferOf = ({ buffers }: Editor, { number }: EditBuffer): EditBuffer | undefined =>
  buffers.find(({ parent }) => parent?.number === number);

const isExpression = ({ file, lines, cursor }: EditBuffer): boolean =>
  file.startsWith("DICT ") && cursor.row === 1 && /^I/i.test(lines.at(0));

/** Opens the cursor's field as a buffer. Until that is closed, the record is read-only. */
export const openValues: Change = (editor) => {
  const record = currentBuffer(editor);
  if (record.kind !== "data") refuse("Only the fields of a record have values to edit");
  const open = valuesBufferOf(editor, record);
  if (open) return selectBuffer(open.number)(editor);
  const { number, file, id, readOnly, cursor } = record;
  const delimiter = isExpression(record) ? ";" : VM;
  const values = currentLine(record).split(delimiter);
  const label = record.labels?.get(cursor.row);
  const buffer = newBuffer({
    kind: "values",
    file,
    id,
    readOnly,
    lines: Lines.of(values),
    parent: { number, row: cursor.row, delimiter, readOnly },
    labels: label && new Map([[cursor.row, label]]),
  });
  return addBuffer(buffer)(withBuffer(editor, { ...record, readOnly: true }));
};

/** A record's lines, with what has been done in its values buffer. */
export function linesWithValues(editor: Editor, record: EditBuffer): Lines {
  const values = valuesBufferOf(editor, record);
  if (!values || !isChanged(values)) return record.lines;
  const { row, delimiter } = values.parent!;
  return record.lines.splice(row, 1, [values.lines.toArray().join(delimiter)]);
}

/** The buffer of the record that a buffer is, or is a field of. */
export const recordOf = (editor: Editor, buffer: EditBuffer): EditBuffer =>
  buffer.parent ? bufferNumbered(editor, buffer.parent.number)! : buffer;

/** Puts the values, if any are open, back into the current record. */
export const storeValues: Change = (editor) => {
  const record = recordOf(editor, currentBuffer(editor));
  const values = valuesBufferOf(editor, record);
  if (!values) return editor;
  const stored = moveTo({ ...record, lines: linesWithValues(editor, record) }, record.cursor);
  return withBuffer(withBuffer(editor, stored), { ...values, saved: values.lines });
};

export const closeValues: Change = (editor) => removeBuffer(editor.current)(storeValues(editor));
