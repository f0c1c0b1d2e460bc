// The two ways of showing a report on a page: in columns, and a field to a line.
import type { Session } from "../../session/session";
import { cutToWidth, displayWidth } from "../../values/characters/display-width";
import { TM } from "../../values/marks";
import type { OptionName } from "../../values/options";
import type { Caption, Query } from "../query";
import { cellFormatter, headingOf, linesOf, spaces } from "./cell-format";
import type { Grid } from "./grid";
import type { BreakLine, Cells } from "./report";

/** Each gives the text of a report line. */
export interface Layout {
  headings(): string[];
  detail(cells: Cells): string[];
  subtotal(line: BreakLine): string[];
  total(cells: Cells): string[];
}

const LABEL_WIDTH = 12;

/** What stands in the column that broke. A D option leaves out the stars. */
function breakText({ cells, column, caption: { pieces, options } }: BreakLine): string {
  if (pieces.length > 1) return pieces.join(cells[column]);
  return pieces[0] || (options.has("D") ? "" : "**");
}

/** The U option drops the rule above a subtotal, but in Pick it asks for one. */
const hasRule = (options: ReadonlySet<OptionName>, caption: Caption): boolean =>
  caption.options.has("U") === options.has("PICK.BREAKPOINT.U");

/** Whether the value of the group is shown under the text of its break. */
const repeatsValue = ({ columns }: Query, { options }: Caption): boolean =>
  options.has("V") || options.has("D") || columns.some(({ summary }) => summary);

const only = (cells: Cells, wanted: (at: number) => unknown): Cells =>
  cells.map((cell, at) => (wanted(at) ? cell : undefined));

const overwrite = (line: string, text: string): string => text + line.slice(displayWidth(text));

export class ColumnLayout implements Layout {
  private readonly options: ReadonlySet<OptionName>;

  constructor(
    session: Session,
    private readonly query: Query,
    private readonly grid: Grid,
  ) {
    this.options = session.options;
  }

  headings(): string[] {
    return this.query.flags.has("COL.SUP") ? [] : this.grid.headingLines();
  }

  detail(cells: Cells): string[] {
    return this.grid.detailLines(cells);
  }

  subtotal(line: BreakLine): string[] {
    const { grid } = this;
    const { cells, column, caption } = line;
    if (this.query.flags.has("DET.SUP")) return this.block(grid.format(cells));
    const isRuled = hasRule(this.options, caption);
    const text = breakText(line);
    if (this.options.has("PICK.BREAKPOINT")) {
      const figures = grid.format(this.totalsIn(cells).with(column, text));
      return [...(isRuled ? this.block(this.rules("-")) : []), ...this.block(figures)];
    }
    const label = grid.starts[column] === undefined ? undefined : cutToWidth(text, grid.widths[column]!);
    const figures = grid.format(cells);
    if (!isRuled) return this.block(figures.with(column, label));
    const rule = this.rules("-").with(column, label);
    const below = this.block(repeatsValue(this.query, caption) ? figures : figures.with(column, undefined));
    return below.length > 0 ? [...grid.lines(rule), ...below] : this.block(rule);
  }

  /** The caption lies over the start of the rule, or as in Pick before the figures. */
  total(cells: Cells): string[] {
    const { grid, query } = this;
    const caption = query.grandTotal?.pieces.join("") ?? "";
    const [rule = ""] = grid.lines(this.rules("="));
    const [first = "", ...rest] = grid.lines(grid.format(cells));
    if (!this.options.has("PICK.GRAND.TOTAL")) return [overwrite(rule, caption), first, ...rest];
    return [rule, overwrite(first, cutToWidth(caption, rule.indexOf("="))), ...rest];
  }

  private block(cells: Cells): string[] {
    return cells.some((cell) => cell !== undefined) ? this.grid.lines(cells) : [];
  }

  private totalsIn(cells: Cells): Cells {
    return only(cells, (at) => this.query.columns[at]!.summary);
  }

  private rules(character: string): Cells {
    return this.totalsIn(this.grid.widths.map((width) => character.repeat(width)));
  }
}

export class VerticalLayout implements Layout {
  private readonly labels: string[];
  private readonly formatters: ((text: string) => string)[];

  constructor(
    session: Session,
    private readonly query: Query,
    widths: number[] = [],
  ) {
    this.formatters = query.columns.map((column, at) => cellFormatter(session, column, widths[at]));
    this.labels = query.columns.map((column) => {
      const label = cutToWidth(headingOf(query, column).lines.join(" "), LABEL_WIDTH);
      return query.flags.has("COL.SUP") ? "" : `${label}${".".repeat(LABEL_WIDTH - displayWidth(label))} : `;
    });
  }

  headings(): string[] {
    return [];
  }

  detail(cells: Cells): string[] {
    return this.block(this.format(cells));
  }

  subtotal(line: BreakLine): string[] {
    const cells = this.format(line.cells);
    const { column, caption } = line;
    if (this.query.flags.has("DET.SUP")) return this.block(cells);
    const value = !caption.options.has("U") && repeatsValue(this.query, caption) ? TM + cells[column] : "";
    // As in columns, the values of outer breaks are on the line below the text.
    const isLower = (at: number) =>
      line.cells[at] && this.query.columns[at]!.breakpoint && !caption.options.has("U");
    return this.block(
      cells.map((cell, at) => (at === column ? breakText(line) + value : isLower(at) ? TM + cell : cell)),
    );
  }

  total(cells: Cells): string[] {
    return this.detail(cells);
  }

  private format(cells: Cells): string[] {
    return cells.map((cell, at) => (cell === undefined ? "" : this.formatters[at]!(cell)));
  }

  private block(cells: string[]): string[] {
    return cells.flatMap((cell, at) => {
      if (this.query.columns[at]!.hidden) return [];
      const label = this.labels[at]!;
      return linesOf(cell).map(
        (line, number) => (number === 0 ? label : spaces(displayWidth(label))) + line.trimEnd(),
      );
    });
  }
}
