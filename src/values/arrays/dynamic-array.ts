// Dynamic arrays as plain text. A variable that is changed or walked uses SplitArray instead.
import { FM, SM, VM } from "../marks";
import { countOf } from "../text/search";

/** `text<field, value, subvalue>`. A zero value or subvalue takes the whole of the level above. */
export function extract(text: string, field: number, value = 0, subvalue = 0): string {
  const part = delimitedPart(text, FM, field);
  if (value === 0) return part;
  const inner = delimitedPart(part, VM, value);
  return subvalue === 0 ? inner : delimitedPart(inner, SM, subvalue);
}

/** Where the part that starts at an offset ends: at the next delimiter, or at the limit. */
export function endOfPart(text: string, delimiter: string, start: number, limit: number): number {
  const end = text.indexOf(delimiter, start);
  return end < 0 || end > limit ? limit : end;
}

/** The part at a position counted from 1, or a null string. The delimiter is one character. */
export function delimitedPart(text: string, delimiter: string, position: number): string {
  if (position < 1) return "";
  let start = 0;
  for (let skip = position - 1; skip > 0; skip--) {
    start = text.indexOf(delimiter, start) + 1;
    if (start === 0) return "";
  }
  const end = text.indexOf(delimiter, start);
  return end < 0 ? text.slice(start) : text.slice(start, end);
}

/** DCOUNT(). With no delimiter, each character is a part. */
export function countParts(text: string, delimiter: string): number {
  if (text === "" || delimiter === "") return text.length;
  return countOf(text, delimiter) + 1;
}
