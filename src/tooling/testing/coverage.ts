// Which lines of the account's programs the tests have run.
import path from "node:path";
import type { ObjectCode, Routine } from "../../bytecode/object-code";
import { writtenStatements } from "../../debugger/sources";
import { swapMarks } from "../../values/marks";
import { nameOfSource, type SourceName } from "../definition/definition";

interface Line {
  runs: number;
}

interface Covered extends SourceName {
  lines: Map<number, Line>;
}

/** "4-7, 12". A range runs on over lines that have no statement. */
function missedRanges(lines: [number, Line][]): string {
  const ranges: number[][] = [];
  lines.forEach(([number, { runs }], at) => {
    if (runs > 0) return;
    if (lines[at - 1]?.[1].runs === 0) ranges.at(-1)![1] = number;
    else ranges.push([number]);
  });
  return ranges.map((range) => range.join("-")).join(", ");
}

const inOrder = ({ lines }: Covered): [number, Line][] => [...lines].sort(([a], [b]) => a - b);
const runCount = (lines: [number, Line][]): number => lines.filter(([, { runs }]) => runs > 0).length;

export class Coverage {
  private readonly records = new Map<string, Covered>();
  private readonly programs = new Set<string>();
  /** The line of the first statement of each, by its offset. Every session loads its own object code. */
  private readonly routines = new WeakMap<Routine, Map<number, Line>>();

  /** Makes a program one that counts. */
  include(object: ObjectCode): void {
    this.programs.add(nameOfSource(object.source!));
    for (const routine of object.routines) this.linesOf(object, routine);
  }

  note(object: ObjectCode, routine: Routine, offset: number): void {
    const line = this.linesOf(object, routine).get(offset);
    if (line) line.runs++;
  }

  table(): string[] {
    const records = this.sorted();
    const width = Math.max(7, ...records.map((each) => nameOfSource(each).length));
    const row = (name: string, lines: [number, Line][], missed: string) => {
      const percent = lines.length === 0 ? 100 : Math.floor((100 * runCount(lines)) / lines.length);
      const figures = [lines.length, runCount(lines), `${percent}%`].map((figure) => `${figure}`.padStart(7));
      return swapMarks(`${name.padEnd(width)}${figures.join("")}  ${missed}`.trimEnd());
    };
    return [
      `${"Program".padEnd(width)}  Lines    Run         Not run`,
      ...records.map((each) => row(nameOfSource(each), inOrder(each), missedRanges(inOrder(each)))),
      row("Total", records.flatMap(inOrder), ""),
    ];
  }

  /** A tracefile of lcov, which editors and CI services read. */
  lcov(pathOf: (source: SourceName) => string): string {
    const sections = this.sorted().flatMap((each) => {
      const lines = inOrder(each);
      const counts = lines.map(([number, { runs }]) => `DA:${number},${runs}`);
      const file = path.relative(process.cwd(), pathOf(each));
      return [`SF:${file}`, ...counts, `LF:${lines.length}`, `LH:${runCount(lines)}`, "end_of_record"];
    });
    return sections.map((line) => `${line}\n`).join("");
  }

  private sorted(): Covered[] {
    return [...this.records].sort(([a], [b]) => (a < b ? -1 : 1)).map(([, covered]) => covered);
  }

  private linesOf(object: ObjectCode, routine: Routine): Map<number, Line> {
    let byOffset = this.routines.get(routine);
    if (byOffset) return byOffset;
    this.routines.set(routine, (byOffset = new Map()));
    const { source } = object;
    if (!source || !this.programs.has(nameOfSource(source))) return byOffset;
    const seen = new Set<Line>();
    for (const { offset, line, included } of writtenStatements(object, routine).slice(0, -1)) {
      if (line < 1) continue;
      const counted = this.lineAt(
        { file: included?.file ?? source.file, record: (included ?? source).record },
        line,
      );
      if (!seen.has(counted)) byOffset.set(offset, counted);
      seen.add(counted);
    }
    return byOffset;
  }

  private lineAt(source: SourceName, number: number): Line {
    const name = nameOfSource(source);
    if (!this.records.has(name)) this.records.set(name, { ...source, lines: new Map() });
    const { lines } = this.records.get(name)!;
    if (!lines.has(number)) lines.set(number, { runs: 0 });
    return lines.get(number)!;
  }
}
