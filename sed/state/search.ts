import { upcase } from "../../src/values/characters/letter-case";
import { type EditBuffer, type Position, replace, requireWritable } from "./buffer";
import { characterAt, characterBefore, isWordCharacter } from "./characters";

/** As the status line names them, in the order in which a search prompt cycles through them. */
export const SEARCH_MODES = ["Case on", "Case off", "Word", "BWord"] as const;
export type SearchMode = (typeof SEARCH_MODES)[number];

export interface Search {
  readonly text: string;
  readonly mode: SearchMode;
}

const isPartOfWord = (character: string, mode: SearchMode): boolean =>
  isWordCharacter(character) || (mode === "BWord" && /^[$.%_]/.test(character));

/** Where the text starts in a line, overlapping matches included. */
function matchesIn(line: string, { text, mode }: Search): number[] {
  if (text === "") return [];
  const [searched, wanted] = mode === "Case on" ? [line, text] : [upcase(line), upcase(text)];
  const starts: number[] = [];
  for (let at = searched.indexOf(wanted); at >= 0; at = searched.indexOf(wanted, at + 1)) starts.push(at);
  if (mode === "Case on" || mode === "Case off") return starts;
  return starts.filter(
    (at) =>
      !isPartOfWord(characterBefore(line, at), mode) &&
      !isPartOfWord(characterAt(line, at + text.length), mode),
  );
}

/** The first match that starts at the position or after it. */
export function findFrom({ lines }: EditBuffer, from: Position, search: Search): Position | undefined {
  for (let { row } = from; row < lines.length; row++) {
    const column = matchesIn(lines.at(row), search).find((at) => row > from.row || at >= from.column);
    if (column !== undefined) return { row, column };
  }
  return undefined;
}

/** A match at the cursor does not count, so that searching again finds the next. */
export const findNext = (buffer: EditBuffer, search: Search): Position | undefined =>
  findFrom(buffer, { ...buffer.cursor, column: buffer.cursor.column + 1 }, search);

export function findPrevious({ lines, cursor }: EditBuffer, search: Search): Position | undefined {
  for (let { row } = cursor; row >= 0; row--) {
    const column = matchesIn(lines.at(row), search).findLast((at) => row < cursor.row || at < cursor.column);
    if (column !== undefined) return { row, column };
  }
  return undefined;
}

/** Replaces every match from the cursor on. Each line is rebuilt once, however many it has. */
export function replaceAll(
  buffer: EditBuffer,
  search: Search,
  by: string,
): { buffer: EditBuffer; count: number } {
  requireWritable(buffer);
  const { lines, cursor } = buffer;
  let count = 0;
  for (let { row } = cursor; row < lines.length; row++) {
    const line = lines.at(row);
    const starts = matchesIn(line, search).filter((at) => row > cursor.row || at >= cursor.column);
    if (starts.length === 0) continue;
    let end = starts[0]!;
    let text = "";
    for (const start of starts) {
      if (start < end) continue;
      text += line.slice(end, start) + by;
      end = start + search.text.length;
      count++;
    }
    buffer = replace(buffer, { row, column: starts[0]! }, { row, column: end }, text);
  }
  return { buffer, count };
}
