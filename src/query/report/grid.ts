// Columns side by side.
import type { Session } from "../../session/session";
import { displayWidth } from "../../values/characters/display-width";
import type { Heading } from "../dictionary/field";
import type { Query } from "../query";
import { cellFormatter, cellLines, formatWidth, headingOf, repeatSingleValues, spaces } from "./cell-format";
import type { Cells } from "./report";

const DEFAULT_GAP = 3;

function headingLine({ lines, rightJustified, dotted }: Heading, number: number, width: number): string {
  const line = lines[number];
  if (line === undefined) return "";
  const fill = (dotted ? "." : " ").repeat(width - displayWidth(line));
  return rightJustified ? fill + line : line + fill;
}

export class Grid {
  /** By column. A BREAK.SUP column has no width and no start. */
  readonly widths: number[];
  readonly starts: (number | undefined)[] = [];
  /** Whether the columns fit across the page, if need be by closing their gaps. */
  readonly fits: boolean;
  private readonly headings: Heading[];
  private readonly formatters: ((text: string) => string)[];

  /** @param room How many characters a line may have. */
  constructor(
    session: Session,
    private readonly query: Query,
    room: number,
  ) {
    const { columns, columnGap = DEFAULT_GAP } = query;
    this.headings = columns.map((column) => headingOf(query, column));
    this.widths = columns.map(({ field, hidden }, at) =>
      hidden
        ? 0
        : Math.max(
            formatWidth(session, field.format),
            ...this.headings[at]!.lines.map((line) => displayWidth(line)),
          ),
    );
    this.formatters = columns.map((column, at) => cellFormatter(session, column, this.widths[at]));
    const gaps = columns.filter(({ hidden }) => !hidden).length - 1;
    const spare = room - this.widths.reduce((sum, width) => sum + width, 0);
    const narrowest = Math.min(columnGap, 1);
    this.fits = spare >= gaps * narrowest;
    this.place(Math.max(narrowest, Math.min(columnGap, Math.floor(spare / Math.max(gaps, 1)))));
  }

  headingLines(): string[] {
    const { headings, widths, starts } = this;
    const shown = headings.map((heading, at) => (starts[at] === undefined ? undefined : heading));
    const depth = Math.max(...shown.map((heading) => heading?.lines.length ?? 0));
    return Array.from({ length: depth }, (_, number) =>
      this.join(shown.map((heading, at) => heading && headingLine(heading, number, widths[at]!))),
    );
  }

  format(cells: Cells): Cells {
    return cells.map((cell, at) =>
      cell === undefined || this.starts[at] === undefined ? undefined : this.formatters[at]!(cell),
    );
  }

  detailLines(cells: Cells): string[] {
    const { flags, columns } = this.query;
    const formatted = this.format(cells);
    return this.lines(flags.has("REPEATING") ? repeatSingleValues(formatted, columns) : formatted);
  }

  /** Takes cells that are already formatted. */
  lines(cells: Cells): string[] {
    return cellLines(cells).map((line) => this.join(line));
  }

  /** A cell that is too wide pushes the next one along only as far as it must. */
  private join(cells: Cells): string {
    let line = "";
    let width = 0;
    for (let at = 0; at < cells.length; at++) {
      const cell = cells[at]?.trimEnd();
      const start = this.starts[at];
      if (!cell || start === undefined) continue;
      const gap = start >= width ? start - width : 1;
      line += spaces(gap) + cell;
      width += gap + displayWidth(cell);
    }
    return line;
  }

  private place(gap: number): void {
    let start = 0;
    for (const [at, { hidden }] of this.query.columns.entries()) {
      this.starts.push(hidden ? undefined : start);
      if (!hidden) start += this.widths[at]! + gap;
    }
  }
}
