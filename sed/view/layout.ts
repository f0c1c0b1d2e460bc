// The editor's state as a frame: windows, their file lines, and the status line.
import type { Convert } from "../record-kinds";
import { type EditBuffer, isChanged, nameOf } from "../state/buffer";
import { columnAt, indexAt } from "../state/characters";
import {
  currentBuffer,
  type Editor,
  marginsOf,
  revealCursor,
  toggleWindow,
  windowHeight,
} from "../state/editor";
import { cursorColumn } from "../state/motion";
import type { Overlay, Question } from "../state/overlay";
import { type Cell, filled, type Frame } from "./frame";
import { textRow } from "./text-row";

export interface Surroundings extends Overlay {
  /** How far through a list of records the first buffer is: " (3/12)". */
  readonly progress: string;
  readonly hint: string;
  readonly collecting: boolean;
  readonly count: number | undefined;
  readonly convert: Convert;
}

function windowRows(editor: Editor, convert: Convert): Cell[][] {
  const buffer = currentBuffer(editor);
  return Array.from({ length: windowHeight(editor) }, (_, at) =>
    textRow(editor, buffer, buffer.top + at, convert),
  );
}

function fileLine(editor: Editor, { progress, hint }: Pick<Surroundings, "progress" | "hint">): string {
  const buffer = currentBuffer(editor);
  const name = `${isChanged(buffer) ? "*" : " "}${nameOf(buffer)}${buffer.number === 1 ? progress : ""}`;
  const gap = editor.size.columns - columnAt(name, name.length) - hint.length - 1;
  return gap > 1 ? name + " ".repeat(gap) + hint : name;
}

function statusLine(editor: Editor, { collecting, count }: Surroundings): string {
  const buffer = currentBuffer(editor);
  const { lines, cursor, kind, stored, undo } = buffer;
  const { overlay, indent, search } = editor.modes;
  const isNew = kind === "data" && stored === undefined && !undo;
  return [
    (isNew ? "New record." : `${lines.length} lines`).padEnd(13),
    ` ${cursor.row + 1}.${cursor.column + 1}`.padEnd(11),
    (collecting ? " Macro" : "").padEnd(7),
    (overlay ? " Overlay" : "").padEnd(9),
    (indent ? " Indent" : "").padEnd(9),
    (search === "Case on" ? ` ${search}` : search).padEnd(9),
    count === undefined ? "" : ` Repeat ${count}`,
  ].join("|");
}

function bufferList({ buffers, size }: Editor, choice: number): { rows: Cell[][]; chosenRow: number } {
  const flag = (buffer: EditBuffer) => (isChanged(buffer) ? "*" : buffer.readOnly ? "-" : ":");
  const entries = buffers.map(
    (buffer) =>
      `${buffer.number === choice ? ">" : " "}${`${buffer.number}`.padStart(2)}${flag(buffer)} ${nameOf(buffer)}`,
  );
  const room = Math.max(size.rows - 3, 1);
  const chosen = buffers.findIndex(({ number }) => number === choice);
  const first = Math.max(chosen - room + 1, 0);
  const rows = [...entries.slice(first, first + room), "=".repeat(size.columns)];
  return { rows: rows.map((text) => filled(text, size.columns, "plain")), chosenRow: chosen - first };
}

/** The part of a question that fits, scrolled to keep its cursor in sight, and the cursor's column. */
function questionLine(
  { label, reply, cursor = 0 }: Question,
  columns: number,
): { text: string; column: number } {
  const whole = label + reply;
  const column = columnAt(whole, label.length + cursor);
  const first = indexAt(whole, Math.max(column - columns + 2, 0));
  return { text: whole.slice(first), column: column - columnAt(whole, first) };
}

/** The editor's cursor must have been revealed. */
export function layout(editor: Editor, surroundings: Surroundings): Frame {
  const { message, status, question, choice, progress, convert } = surroundings;
  const { columns } = editor.size;
  const bar = (text: string) => filled(text, columns, "bar");
  const rows = [...windowRows(editor, convert), bar(message || fileLine(editor, surroundings))];
  let firstRow = 0;
  if (editor.other) {
    const other = revealCursor(toggleWindow(editor));
    const otherRows = [...windowRows(other, convert), bar(fileLine(other, { progress, hint: "" }))];
    if (editor.other.isUpper) firstRow = otherRows.length;
    rows.splice(editor.other.isUpper ? 0 : rows.length, 0, ...otherRows);
  }
  rows.push(bar(status ?? statusLine(editor, surroundings)));

  const buffer = currentBuffer(editor);
  const { numbers, names } = marginsOf(editor, buffer);
  let cursor = {
    row: firstRow + buffer.cursor.row - buffer.top,
    column: numbers + names + cursorColumn(buffer) - buffer.pan,
  };
  if (question) {
    const row = question.place === "file line" ? firstRow + windowHeight(editor) : rows.length - 1;
    const { text, column } = questionLine(question, columns);
    rows[row] = bar(text);
    if (question.cursor !== undefined) cursor = { row, column };
  }
  if (choice !== undefined) {
    const list = bufferList(editor, choice);
    rows.splice(0, list.rows.length, ...list.rows);
    cursor = { row: list.chosenRow, column: 0 };
  }
  return { rows, cursor };
}
