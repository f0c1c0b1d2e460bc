// Characters as the user sees them. An accent belongs to its letter, and a wide character takes two columns.
import { displayWidth } from "../../src/values/characters/display-width";
import { swapMarks } from "../../src/values/marks";

const CONTINUATION = /[\p{Mn}\p{Me}\udc00-\udfff]/u;
const WORD_CHARACTER = /^[\p{L}\p{N}]/u;
/** Below the first accent, each UTF-16 unit is a character and takes one column. */
const FIRST_ACCENT = 0x300;
const NOT_PLAIN = /[\u0300-\uffff]/;

function continues(line: string, at: number): boolean {
  if (!(line.charCodeAt(at) >= FIRST_ACCENT)) return false;
  return CONTINUATION.test(String.fromCodePoint(line.codePointAt(at)!));
}

export function nextBoundary(line: string, at: number): number {
  do at++;
  while (continues(line, at));
  return Math.min(at, line.length);
}

export function previousBoundary(line: string, at: number): number {
  do at--;
  while (at > 0 && continues(line, at));
  return Math.max(at, 0);
}

export const characterAt = (line: string, at: number): string => line.slice(at, nextBoundary(line, at));

export const characterBefore = (line: string, at: number): string =>
  line.slice(previousBoundary(line, at), at);

export const isWordCharacter = (character: string): boolean => WORD_CHARACTER.test(swapMarks(character));

export const widthOf = (character: string): number =>
  displayWidth(String.fromCodePoint(character.codePointAt(0)!));

/** Goes along a line as far as an index or a screen column. A field may be megabytes long, so this is quick. */
function measure(line: string, lastIndex: number, lastColumn: number): { index: number; column: number } {
  const end = Math.min(lastIndex, line.length);
  const firstOther = line.slice(0, Math.min(end, lastColumn + 1)).search(NOT_PLAIN);
  let index = firstOther < 0 ? Math.min(end, lastColumn) : firstOther;
  let column = index;
  const widths = new Map<number, number>();
  while (index < end) {
    const code = line.codePointAt(index)!;
    // An accent that starts the line has no letter, and so takes a column.
    let width = code < FIRST_ACCENT ? 1 : index === 0 ? widthOf(characterAt(line, 0)) : widths.get(code);
    if (width === undefined)
      widths.set(code, (width = continues(line, index) ? 0 : widthOf(characterAt(line, index))));
    if (column + width > lastColumn) break;
    column += width;
    index += code > 0xffff ? 2 : 1;
  }
  return { index, column };
}

/** The screen column, from 0, of an index in a line. */
export const columnAt = (line: string, index: number): number => measure(line, index, Infinity).column;

/** The index of the character that covers a screen column, or else the length of the line. */
export const indexAt = (line: string, column: number): number => measure(line, Infinity, column).index;
