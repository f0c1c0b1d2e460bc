import { programError } from "../../errors/errors";
import { cutToWidth } from "../characters/display-width";
import { PACKED_LENGTH, reserveArray } from "../memory";

/** The offset at which text that begins at `start` has used up the width. */
export type Measure = (text: string, start: number, width: number) => number;

export const byCharacters: Measure = (text, start, width) => Math.min(start + width, text.length);

/** A character that is wider than the line has a line to itself. */
export const byColumns: Measure = (text, start, width) => {
  // No character takes more than two units of a string for each of its columns.
  const ahead = text.slice(start, start + 2 * width + 2);
  return start + (cutToWidth(ahead, width) || cutToWidth(ahead, 2)).length;
};

/** FOLD(): breaks at a space where it can. The last of the widths serves for the remaining lines. */
export function fold(text: string, widths: readonly number[], measure = byCharacters): string[] {
  const lines: string[] = [];
  for (let start = 0; start < text.length;) {
    const width = widths[Math.min(lines.length, widths.length - 1)] ?? 0;
    if (width < 1) throw programError("RANGE", `Text cannot be folded to a width of ${width}`);
    const limit = measure(text, start, width);
    const space = limit === text.length ? -1 : text.slice(start, limit + 1).lastIndexOf(" ");
    const end = space < 0 ? limit : start + space;
    if (lines.push(text.slice(start, end)) % PACKED_LENGTH === 0) reserveArray(lines.length);
    start = space < 0 ? end : end + 1;
  }
  return lines;
}
