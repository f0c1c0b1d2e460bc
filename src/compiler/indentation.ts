// How deep in its program's blocks each line lies.
import { matcherIn } from "./builders";
import type { Dialect } from "./dialect";
import { TooDeep } from "./generated";
import { LineSource, LogicalLine } from "./logical-line";
import type { Phrase } from "./phrases";
import { standIns } from "./recovery";
import { Symbols } from "./symbols";

type Kind = Phrase["kind"];

/** The phrases that open a block, and what closes each. */
const CLOSER_OF = new Map<Kind, Kind>([
  ["for", "next"],
  ["forEach", "next"],
  ["forValues", "next"],
  ["loop", "repeat"],
  ["case", "endCase"],
  ["branch", "branch"],
  ["transaction", "endTransaction"],
  ["try", "end"],
  ["routine", "end"],
]);
const CLOSERS = new Set(CLOSER_OF.values());
const CLAUSES = new Set<Kind>(["then", "else", "locked", "onError"]);
const AT_THE_MARGIN = new Set<Kind>(["header", "directive", "equate"]);

export interface Indentation {
  /** For each line, 0 at the margin, 1 in the program's body, and one more for each block. */
  levels: number[];
  /** The numbers of the lines that continue the one before. */
  continuations: Set<number>;
  /** The numbers of the lines that close a block which is not the one open, or open one that is never closed. */
  unpaired: number[];
}

export function indentationOf(lines: readonly string[], dialect?: Dialect): Indentation {
  const result: Indentation = { levels: [], continuations: new Set(), unpaired: [] };
  const source = new LineSource("", lines);
  const read = phraseSplitter(source, dialect);
  const blocks = new OpenBlocks(result.unpaired);
  for (let line; (line = source.next());) {
    const outer = blocks.level;
    result.levels.push(blocks.follow(read(new LogicalLine(line)), line.number));
    while (result.levels.length < source.taken) result.continuations.add(result.levels.push(outer));
  }
  blocks.finish();
  return result;
}

/** Directives are not obeyed: every line is laid out, whichever way an $IFDEF would go. */
function phraseSplitter(source: LineSource, dialect: Dialect | undefined): (line: LogicalLine) => Kind[] {
  const matcher = matcherIn(dialect, new Symbols());
  const match = (line: LogicalLine, start: number) => {
    try {
      return matcher.match(start === 0 ? "FirstPhrase" : "Phrase", line.text, start);
    } catch (error) {
      if (error instanceof (dialect?.syntax.TooDeep ?? TooDeep)) return undefined;
      throw error;
    }
  };
  return (line) => {
    const phrases: Phrase[] = [];
    for (let position = 0; position < line.text.trimEnd().length; position = matcher.end) {
      const phrase = match(line, position) ?? (line.continueFrom(position, source) && match(line, position));
      phrases.push(...(phrase ? [phrase] : standIns(line.text.slice(position).trim())));
      if (!phrase) break;
    }
    return phrases.map(({ kind }) => kind).filter((kind) => kind !== "comment" && kind !== "label");
  };
}

class OpenBlocks {
  private readonly open: { closer: Kind; line: number }[] = [];
  private ended = false;
  private hadOneLineThen = false;

  constructor(private readonly unpaired: number[]) {}

  get level(): number {
    return this.open.length + 1;
  }

  /** Takes in the phrases of a line, and gives the line's level. */
  follow(kinds: Kind[], line: number): number {
    let level = this.level;
    for (const [index, kind] of kinds.entries()) {
      const isFinalEnd = kind === "end" && this.open.length === 0;
      if (CLOSERS.has(kind)) this.close(kind, line);
      if (index === 0) level = isFinalEnd ? 0 : this.levelFor(kind);
      const closer = CLAUSES.has(kind) && index === kinds.length - 1 ? "end" : CLOSER_OF.get(kind);
      if (closer) this.open.push({ closer, line });
    }
    if (kinds.length > 0) this.hadOneLineThen = kinds.slice(0, -1).includes("then");
    return level;
  }

  finish(): void {
    for (const { closer, line } of this.open) if (closer !== "branch") this.unpaired.push(line);
  }

  private levelFor(first: Kind): number {
    const closer = this.open.at(-1)?.closer;
    if (AT_THE_MARGIN.has(first)) return 0;
    if (first === "else" && this.hadOneLineThen) return this.level + 1;
    const isLoopTest = (first === "while" || first === "until") && (closer === "repeat" || closer === "next");
    return isLoopTest || (first === "catch" && closer === "end") ? this.level - 1 : this.level;
  }

  private close(kind: Kind, line: number): void {
    const endsBranch = kind === "branch" || kind === "endCase";
    if (endsBranch && this.open.at(-1)?.closer === "branch") this.open.pop();
    if (kind === "branch") return;
    if (kind === "end" && this.open.length === 0 && !this.ended) this.ended = true;
    else if (this.open.pop()?.closer !== kind) this.unpaired.push(line);
  }
}
