import { downcase, upcase } from "../../src/values/characters/letter-case";
import { FM } from "../../src/values/marks";
import { trimEnd, trimStart } from "../../src/values/text/trim";
import { refuse } from "../refusal";
import {
  currentLine,
  type Edit,
  type EditBuffer,
  inOrder,
  moveTo,
  type Position,
  replace,
  requireWritable,
  textBetween,
} from "./buffer";
import { characterAt, characterBefore, columnAt, indexAt, isWordCharacter, nextBoundary } from "./characters";
import { cursorColumn, lineEnd, lineStart, type Motion, nextCharacter, wordEnd } from "./motion";

const indentOf = (line: string): number => line.length - trimStart(line).length;

export const insert =
  (text: string): Edit =>
  (buffer) =>
    replace(buffer, buffer.cursor, buffer.cursor, text);

/** Types over as many characters as the text has, but never over the end of the line. */
export const overtype =
  (text: string): Edit =>
  (buffer) => {
    const { cursor } = buffer;
    const line = currentLine(buffer);
    let { column } = cursor;
    for (let at = 0; at < text.length && text[at] !== FM; at = nextBoundary(text, at))
      column = nextBoundary(line, column);
    return replace(buffer, cursor, { ...cursor, column }, text);
  };

export const erase =
  (motion: Motion): Edit =>
  (buffer) =>
    replace(buffer, ...inOrder(buffer.cursor, motion(buffer)), "");

export const newline =
  (indent: boolean): Edit =>
  (buffer) => {
    const spaces = indent ? Math.min(indentOf(currentLine(buffer)), buffer.cursor.column) : 0;
    return insert(FM + " ".repeat(spaces))(buffer);
  };

export const retype =
  (text: string): Edit =>
  (buffer) =>
    moveTo(replace(buffer, lineStart(buffer), lineEnd(buffer), text), buffer.cursor);

/** Goes to a screen column, counted from 0, and pads a line that is too short. */
export const goToColumn =
  (column: number): Edit =>
  (buffer) => {
    const line = currentLine(buffer);
    const missing = column - columnAt(line, line.length);
    if (missing <= 0) return moveTo(buffer, { ...buffer.cursor, column: indexAt(line, column) });
    return insert(" ".repeat(missing))(moveTo(buffer, lineEnd(buffer)));
  };

export const tab =
  (interval: number, stops: number): Edit =>
  (buffer) =>
    goToColumn((Math.floor(cursorColumn(buffer) / interval) + stops) * interval)(buffer);

export const toggleCharacters: Edit = (buffer) => {
  const { cursor } = buffer;
  const line = currentLine(buffer);
  const [first, second] = [characterBefore(line, cursor.column), characterAt(line, cursor.column)];
  if (first === "" || second === "") return buffer;
  const from = { ...cursor, column: cursor.column - first.length };
  const swapped = replace(buffer, from, nextCharacter(buffer), second + first);
  return moveTo(swapped, { ...from, column: from.column + second.length });
};

export const closeSpaces: Edit = (buffer) => {
  const { row, column } = buffer.cursor;
  const line = currentLine(buffer);
  if (line[column] !== " ") return buffer;
  const from = { row, column: trimEnd(line.slice(0, column)).length };
  return moveTo(replace(buffer, from, { row, column: column + indentOf(line.slice(column)) }, " "), from);
};

/** Indents the line like the one above. */
export const alignText: Edit = (buffer) => {
  const { row, column } = buffer.cursor;
  if (row === 0) return buffer;
  const [old, wanted] = [indentOf(currentLine(buffer)), indentOf(buffer.lines.at(row - 1))];
  const aligned = replace(buffer, lineStart(buffer), { row, column: old }, " ".repeat(wanted));
  return moveTo(aligned, { row, column: Math.max(column - old, 0) + wanted });
};

function capitalise(text: string): string {
  let start = 0;
  while (start < text.length && !isWordCharacter(characterAt(text, start))) start = nextBoundary(text, start);
  const rest = nextBoundary(text, start);
  return upcase(text.slice(0, rest)) + downcase(text.slice(rest));
}

const caseOfWord =
  (change: (text: string) => string): Edit =>
  (buffer) => {
    const end = wordEnd(buffer);
    const changed = replace(buffer, buffer.cursor, end, change(textBetween(buffer, buffer.cursor, end)));
    return changed === buffer ? buffer : { ...changed, mark: buffer.mark };
  };

export const lowerCaseWord = caseOfWord(downcase);
export const upperCaseWord = caseOfWord(upcase);
export const capitaliseWord = caseOfWord(capitalise);

export const setMark: Edit = (buffer) => ({ ...buffer, mark: buffer.cursor });

const markOf = (buffer: EditBuffer): Position => moveTo(buffer, buffer.mark ?? refuse("No mark")).cursor;

export const swapMark: Edit = (buffer) => ({ ...moveTo(buffer, markOf(buffer)), mark: buffer.cursor });

export const regionOf = (buffer: EditBuffer): [Position, Position] => inOrder(buffer.cursor, markOf(buffer));

export const regionText = (buffer: EditBuffer): string => textBetween(buffer, ...regionOf(buffer));

/** The change must keep the length of the text. */
export const caseOfRegion =
  (change: (text: string) => string): Edit =>
  (buffer) => {
    const { lines } = replace(buffer, ...regionOf(buffer), change(regionText(buffer)));
    return { ...buffer, lines };
  };

/** Changes any of the lines, but not how many there are. */
export const rewriteLines =
  (rewrite: (lines: string[]) => string[]): Edit =>
  (buffer) => {
    requireWritable(buffer);
    const old = buffer.lines.toArray();
    const rewritten = rewrite(old);
    if (rewritten.every((line, row) => line === old[row])) return buffer;
    return moveTo({ ...buffer, lines: buffer.lines.splice(0, old.length, rewritten) }, buffer.cursor);
  };

export function expandTabs(line: string, interval: number): string {
  const parts = line.split("\t");
  const padded = (part: string) => part + " ".repeat(interval - (columnAt(part, part.length) % interval));
  return parts.slice(0, -1).map(padded).join("") + parts.at(-1)!;
}
