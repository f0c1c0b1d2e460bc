import type { Place } from "./phrases";
import { isCommentLine, withoutComment } from "./source-text";
import type { IncludedRecord, SourceLine } from "./syntax-tree";

/** The lines of one record, taken in order. */
export class LineSource {
  /** How many lines have been taken. */
  taken = 0;

  /** @param programLine For an include record, the line of the program that includes it. */
  constructor(
    readonly record: string,
    private readonly lines: readonly string[],
    private readonly programLine?: number,
    private readonly included?: IncludedRecord,
  ) {}

  next(): SourceLine | undefined {
    const text = this.lines[this.taken];
    if (text === undefined) return undefined;
    const number = ++this.taken;
    const { record, included } = this;
    return { record, number, text, programLine: this.programLine ?? number, included };
  }

  /** The next line that is not blank or a comment. */
  nextCode(): SourceLine | undefined {
    let line = this.next();
    while (line && (isCommentLine(line.text) || withoutComment(line.text) === "")) line = this.next();
    return line;
  }
}

/** Where a name was, how long it was, and how long is the text that has taken its place. */
export interface Expansion {
  at: number;
  removed: number;
  added: number;
}

/** The text was changed by joining a line on at an offset, or by expanding names, which are given in order. */
type Rewrite = { line: SourceLine; offset: number } | { expansions: Expansion[] };

/** Anything within an expansion was at its name. */
function beforeExpanding(position: number, expansions: Expansion[]): number {
  for (const { at, removed, added } of expansions) {
    if (position < at + added) return Math.min(position, at);
    position -= added - removed;
  }
  return position;
}

/** A line, with any that continue it. */
export class LogicalLine {
  text: string;
  private readonly rewrites: Rewrite[] = [];

  constructor(readonly first: SourceLine) {
    this.text = first.text;
  }

  /** If the text from `start` ends in a comma or a tilde, joins on the lines that continue it. */
  continueFrom(start: number, source: LineSource): boolean {
    let text = this.text.slice(0, start);
    let last = withoutComment(this.text.slice(start));
    const rewritesBefore = this.rewrites.length;
    while (last.endsWith(",") || last.endsWith("~")) {
      const line = source.nextCode();
      if (!line) break;
      text += `${last.replace(/~$/, "")} `;
      this.note({ line, offset: text.length });
      last = withoutComment(line.text);
    }
    if (this.rewrites.length === rewritesBefore) return false;
    this.text = text + last;
    return true;
  }

  /** Replaces the text from `start` on. The expansions are counted from there. */
  rewrite(start: number, text: string, expansions: Expansion[]): void {
    this.text = this.text.slice(0, start) + text;
    if (expansions.length > 0)
      this.note({ expansions: expansions.map((one) => ({ ...one, at: start + one.at })) });
  }

  /** Where a position in the text was written. */
  placeOf(position: number): Place {
    let line = this.first;
    for (let at = this.rewrites.length - 1; at >= 0; at--) {
      const rewrite = this.rewrites[at]!;
      if ("expansions" in rewrite) position = beforeExpanding(position, rewrite.expansions);
      else if (position >= rewrite.offset) {
        line = rewrite.line;
        position -= rewrite.offset;
        break;
      }
    }
    return { line, column: Math.min(position, line.text.length) + 1 };
  }

  private note(rewrite: Rewrite): void {
    this.rewrites.push(rewrite);
    const line = "line" in rewrite ? rewrite.line : this.first;
    line.placeOf = this.first.placeOf ??= (position) => this.placeOf(position);
  }
}
