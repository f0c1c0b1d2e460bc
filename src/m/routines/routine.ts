// A routine that has been linked. Its lines are compiled only when they are reached.
import type { Code } from "../engine/code";
import type { Flow } from "../runtime/flow";
import type { LineHead, Parser } from "../syntax/parser";
import type { LocalSymbol } from "../variables/locals";

/** A routine's text, as a file or a translator from another language gives it. */
export interface RoutineSource {
  /** Lines of M, as bytes. */
  lines: readonly string[];
  path: string;
  /** For a translated routine: where each of `lines` came from. Errors show that, in place of the M. */
  origins?: readonly { number: number; text: string; place: string }[];
  /** Those that no other routine may call. */
  localLabels?: ReadonlySet<string>;
}

const NO_HEAD: LineHead = { label: undefined, formals: undefined, level: 0, start: 0, fault: undefined };

export class Line {
  code: Code<Flow> | undefined = undefined;
  /** The line that runs after it, unless it is the last of its block. */
  next: Line | undefined = undefined;
  /** The first line of the block that an argumentless DO on it runs. */
  block: Line | undefined = undefined;
  /** The symbols of its formal list, once it has been called. */
  parameters: LocalSymbol[] | undefined = undefined;
  readonly hasFormals: boolean;

  /** @param number From 1. The text of an XECUTE has neither a routine nor a number. */
  constructor(
    readonly routine: Routine | undefined,
    readonly number: number,
    readonly text: string,
    readonly head: LineHead,
  ) {
    this.hasFormals = head.formals !== undefined;
  }

  static ofText(text: string): Line {
    return new Line(undefined, 0, text, NO_HEAD);
  }

  /** `label+offset^routine`, or @ for a line that is in no routine. */
  get place(): string {
    if (!this.routine) return "@";
    const { lines, name, source } = this.routine;
    const origin = source.origins?.[this.number - 1];
    if (origin) return `${origin.place}^${name}`;
    let offset = 0;
    while (offset < this.number && lines[this.number - 1 - offset]!.head.label === undefined) offset++;
    return `${lines[this.number - 1 - offset]?.head.label ?? ""}${offset > 0 ? `+${offset}` : ""}^${name}`;
  }

  /** As $TEXT gives it: a tab that ends the label becomes a space, and an empty line is a space. */
  get shown(): string {
    return this.text.replace(/^([^ \t;]*)\t/, "$1 ") || " ";
  }
}

export class Routine {
  readonly lines: readonly Line[];
  readonly labels = new Map<string, Line>();

  constructor(
    readonly name: string,
    readonly source: RoutineSource,
    parser: Parser,
  ) {
    this.lines = source.lines.map((text, at) => new Line(this, at + 1, text, parser.head(text)));
    /** The last line so far of each block that is still open. */
    const open: (Line | undefined)[] = [];
    for (const line of this.lines) {
      const { label, level } = line.head;
      if (label !== undefined && !this.labels.has(label)) this.labels.set(label, line);
      const [before, owner] = [open[level], open[level - 1]];
      if (before) before.next = line;
      else if (owner) owner.block = line;
      open.length = level;
      open[level] = line;
    }
  }
}
