// A buffer, and the one way in which its text changes. Every value here is immutable.
import { FM } from "../../src/values/marks";
import { refuse } from "../refusal";
import { Lines } from "./lines";

/** Both count from 0, and the column is an index in the line. */
export interface Position {
  readonly row: number;
  readonly column: number;
}

/** What the compiler said of a place. */
export interface Problem extends Position {
  readonly severity: "error" | "warning";
  readonly message: string;
}

/** What the dictionary calls a field, and how it is converted for showing. */
export interface Label {
  readonly name: string;
  readonly conversion: string;
}

/** A state that undo or redo goes back to, and those beyond it. */
export interface Version extends Pick<EditBuffer, "lines" | "cursor" | "mark" | "problems"> {
  readonly next: Version | undefined;
}

/** Where the cursor is, and which part of the text shows. */
export interface Viewpoint {
  readonly cursor: Position;
  readonly top: number;
  readonly pan: number;
}

export interface EditBuffer extends Viewpoint {
  readonly number: number;
  /** The same in every version of one buffer. */
  readonly identity: symbol;
  readonly kind: "data" | "explore" | "files" | "values" | "scratch";
  /** A VOC name, after "DICT " for a dictionary. A null string for a scratch buffer. */
  readonly file: string;
  readonly id: string;
  readonly lines: Lines;
  /** The buffer is unchanged for as long as `lines` is this very value. */
  readonly saved: Lines | undefined;
  /** The record as it was last read or written. Undefined for one that is new. */
  readonly stored?: string;
  readonly readOnly: boolean;
  readonly mark?: Position;
  /** The screen column that moving up and down aims for. */
  readonly goal?: number;
  readonly undo?: Version;
  readonly redo?: Version;
  readonly problems: readonly Problem[];
  /** LNUM, where it differs from the editor's setting. */
  readonly numbered?: boolean;
  readonly isProgram?: boolean;
  /** That of a routine, which is not QMBasic. */
  readonly language?: "M" | "PSL";
  /** By row. */
  readonly labels?: ReadonlyMap<number, Label>;
  /** What an explore buffer selects. */
  readonly criteria?: string;
  /** The field that a values buffer is of. */
  readonly parent?: { number: number; row: number; delimiter: string; readOnly: boolean };
}

/** A command that needs nothing but its buffer. If there is nothing to do, it gives the same buffer. */
export type Edit = (buffer: EditBuffer) => EditBuffer;

export type BufferDetails = Pick<EditBuffer, "kind" | "file" | "id" | "lines"> & Partial<EditBuffer>;

export const START: Position = { row: 0, column: 0 };

export function newBuffer(details: BufferDetails): EditBuffer {
  const [identity, saved] = [Symbol(), details.lines];
  return {
    number: 0,
    identity,
    saved,
    readOnly: false,
    cursor: START,
    top: 0,
    pan: 0,
    problems: [],
    ...details,
  };
}

export const scratchBuffer = (id: string, text = ""): EditBuffer =>
  newBuffer({ kind: "scratch", file: "", id, lines: Lines.ofRecord(text) });

export const isChanged = ({ lines, saved }: EditBuffer): boolean => lines !== saved;
export const isList = ({ kind }: EditBuffer): boolean => kind === "explore" || kind === "files";
export const currentLine = ({ lines, cursor }: EditBuffer): string => lines.at(cursor.row);

export function nameOf({ kind, file, id }: EditBuffer): string {
  return kind === "scratch" ? id : `${file} ${id}${kind === "values" ? " <Values>" : ""}`;
}

export const compare = (a: Position, b: Position): number => a.row - b.row || a.column - b.column;

export const inOrder = (a: Position, b: Position): [Position, Position] =>
  compare(a, b) <= 0 ? [a, b] : [b, a];

/** The cursor may rest one line past the last, where typing adds a line. */
export const lastRow = ({ lines, readOnly }: EditBuffer): number =>
  readOnly ? Math.max(lines.length - 1, 0) : lines.length;

export const clamp = (value: number, least: number, most: number): number =>
  Math.max(least, Math.min(value, most));

/** Moves the cursor as near to the position as it can go. */
export function moveTo(buffer: EditBuffer, position: Position): EditBuffer {
  const row = clamp(position.row, 0, lastRow(buffer));
  const cursor = { row, column: clamp(position.column, 0, buffer.lines.at(row).length) };
  if (compare(cursor, buffer.cursor) === 0 && buffer.goal === undefined) return buffer;
  return { ...buffer, cursor, goal: undefined };
}

/** With field marks for line breaks. */
export function textBetween({ lines }: EditBuffer, from: Position, to: Position): string {
  if (from.row === to.row) return lines.at(from.row).slice(from.column, to.column);
  const parts = [lines.at(from.row).slice(from.column)];
  for (let row = from.row + 1; row < to.row; row++) parts.push(lines.at(row));
  return [...parts, lines.at(to.row).slice(0, to.column)].join(FM);
}

export function requireWritable({ readOnly }: EditBuffer): void {
  if (readOnly) refuse("Read only buffer");
}

/** Replaces a stretch of text, and leaves the cursor after the new. The mark and problems keep their places. */
export function replace(buffer: EditBuffer, from: Position, to: Position, text: string): EditBuffer {
  requireWritable(buffer);
  const { lines: old, mark, problems } = buffer;
  const added = (old.at(from.row).slice(0, from.column) + text).split(FM);
  const last = added.length - 1;
  const end = { row: from.row + last, column: added[last]!.length };
  added[last] += old.at(to.row).slice(to.column);
  // The line past the last one comes into being only if it is given some text.
  if (to.row === old.length && added[last] === "") added.pop();
  const removed = Math.min(to.row + 1, old.length) - from.row;
  if (added.length === removed && added.every((line, at) => line === old.at(from.row + at)))
    return moveTo(buffer, end);

  const follow = <P extends Position>(place: P): P => {
    if (compare(place, from) <= 0) return place;
    if (compare(place, to) < 0) return { ...place, ...from };
    const column = place.row === to.row ? place.column - to.column + end.column : place.column;
    return { ...place, row: place.row - to.row + end.row, column };
  };
  const lines = old.splice(from.row, removed, added);
  return {
    ...buffer,
    lines,
    cursor: end,
    goal: undefined,
    mark: mark && follow(mark),
    problems: problems.length > 0 ? problems.map(follow) : problems,
  };
}

/** Stops early once the edit has nothing more to do. */
export function times(count: number, edit: Edit): Edit {
  return (buffer) => {
    for (let done = 0; done < count; done++) {
      const next = edit(buffer);
      if (next === buffer) break;
      buffer = next;
    }
    return buffer;
  };
}
