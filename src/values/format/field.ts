// Fits text into a field: pads what is short, and breaks what is long into lines with text marks.
import { TM } from "../marks";
import { PACKED_LENGTH, packedOnto } from "../memory";

/** Follows each double-width character while text is laid out by columns, so that length is width. */
export const SECOND_COLUMN = "\uffff";

/** Paddings shorter than this are made once per format, because padStart and padEnd are slow. */
const KEPT_PADDINGS = 133;

const SPACE = 32;

export class Field {
  private readonly paddings: string[];

  constructor(
    private readonly width: number,
    private readonly fill: string,
    private readonly justification: string,
  ) {
    this.paddings = Array.from({ length: Math.min(width + 1, KEPT_PADDINGS) }, (_, count) =>
      fill.repeat(count),
    );
  }

  fit(text: string): string {
    const spare = this.width - text.length;
    if (spare < 0) return this.width === 0 ? "" : this.wrap(text);
    if (this.justification === "R") return this.padding(spare) + text;
    if (this.justification !== "C") return text + this.padding(spare);
    const before = spare >> 1;
    return this.padding(before) + text + this.padding(spare - before);
  }

  private padding(count: number): string {
    return count < KEPT_PADDINGS ? this.paddings[count]! : this.fill.repeat(count);
  }

  private wrap(text: string): string {
    const { width } = this;
    let done = "";
    let lines = "";
    for (let start = 0; ;) {
      const isLast = text.length - start <= width;
      let end = isLast ? text.length : start + width;
      let space = isLast || this.justification !== "T" ? start : end;
      while (space > start && text.charCodeAt(space) !== SPACE) space--;
      if (space > start) end = space;
      if (!isLast && text[end] === SECOND_COLUMN) end += width > 1 ? -1 : 1;
      lines += text.slice(start, end) + this.padding(Math.max(start + width - end, 0));
      start = space > start ? end + 1 : end;
      if (start >= text.length) return done + lines;
      lines += TM;
      if (lines.length > PACKED_LENGTH) [done, lines] = [packedOnto(done, lines), ""];
    }
  }
}
