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

/** A line, with any that continue it. */
export class LogicalLine {
  text: string;
  /** The lines that were joined on, and where each starts in the text. */
  private readonly joined: { line: SourceLine; offset: number }[] = [];

  constructor(readonly first: SourceLine) {
    this.text = first.text;
  }

  /** If the text from `start` ends in a comma or a tilde, joins on the lines that continue it. */
  continueFrom(start: number, source: LineSource): boolean {
    let text = this.text.slice(0, start);
    let last = withoutComment(this.text.slice(start));
    const joinedBefore = this.joined.length;
    while (last.endsWith(",") || last.endsWith("~")) {
      const line = source.nextCode();
      if (!line) break;
      text += `${last.replace(/~$/, "")} `;
      this.joined.push({ line, offset: text.length });
      last = withoutComment(line.text);
    }
    if (this.joined.length === joinedBefore) return false;
    this.text = text + last;
    return true;
  }

  placeOf(position: number): Place {
    const { line, offset } = this.joined.findLast((part) => part.offset <= position) ?? {
      line: this.first,
      offset: 0,
    };
    return { line, column: Math.min(position - offset, line.text.length) + 1 };
  }
}
