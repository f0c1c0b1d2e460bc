// Makes rows into the lines of a report, whatever form it is to be shown in.
import type { Session } from "../../session/session";
import { ofRecord } from "../dictionary/current-record";
import type { Caption, Query } from "../query";
import type { Row, RowFilter, Selection } from "../selection/selection";
import { canCondense, CannotCondense, condense, type CondensedRow } from "./condense";
import { ReportColumn } from "./report-column";

/** A typed report leaves numbers, dates and times as they are stored. */
export const isTyped = (query: Query): boolean => query.flags.has("TYPED") || query.export?.kind === "xlsx";

/** The converted value of each of the query's columns, or undefined where a line has nothing. */
export type Cells = (string | undefined)[];

export interface BreakLine {
  kind: "break";
  /** The values of this break and those outside it, and the totals. */
  cells: Cells;
  /** The column that broke, and its caption. */
  column: number;
  caption: Caption;
  /** Whether its L or D option drops the line. */
  dropped: boolean;
  /** Whether no outer break follows it. */
  outermost: boolean;
}

export type ReportLine =
  /** Comes before the first row of each group, with the unconverted value of each break. */
  | { kind: "group"; id: string; values: string[] }
  | { kind: "detail"; id: string; cells: Cells }
  | BreakLine
  | { kind: "total"; cells: Cells };

const GRAND_TOTAL_LEVEL = 255;
const SEVERAL_VALUES = /[\xfc\xfd]/;

interface Group {
  column: ReportColumn;
  value: string;
  /** Rows so far. */
  size: number;
  /** Enough of a count of its lines, inner subtotals included, to tell one from several. */
  lines: number;
}

export class Report {
  /** How many rows there have been. */
  rows = 0;
  private readonly columns: ReportColumn[];
  /** From the outermost in. */
  private readonly groups: Group[];
  /** The columns that have totals. */
  private readonly summarised: ReportColumn[];
  private readonly showsDetail: boolean;

  constructor(
    private readonly session: Session,
    private readonly query: Query,
    private readonly selection: Selection,
  ) {
    const { columns, dictionary, flags, action } = query;
    const breaks = columns.filter(({ breakpoint }) => breakpoint).length;
    this.columns = columns.map(
      (column) =>
        new ReportColumn(dictionary, column, selection.reader(column.field), breaks, isTyped(query)),
    );
    this.groups = this.columns
      .filter(({ column }) => column.breakpoint)
      .map((column) => ({ column, value: "", size: 0, lines: 0 }));
    this.summarised = this.columns.filter(({ column }) => column.summary);
    this.showsDetail = action !== "sum" && !flags.has("DET.SUP");
  }

  *lines(): Iterable<ReportLine> {
    const { groups, showsDetail, summarised } = this;
    const enter = this.rowEntry();
    let last: Row | undefined;
    const rows = canCondense(this.query) ? this.condensedRows() : this.selection.rows(this.firstPass());
    for (const row of rows) {
      enter(row);
      const changed = last ? this.firstChange(row) : 0;
      if (changed >= 0) {
        if (last) yield* this.closeGroups(changed, last);
        this.session.vm.at("@ND").set(0);
        enter(row);
        for (const group of groups) group.value = group.column.read(row);
        yield { kind: "group", id: row.id, values: groups.map(({ value }) => value) };
      }
      if (showsDetail) yield { kind: "detail", id: row.id, cells: this.detail(row) };
      else this.addToTotals(row);
      last = row;
    }
    if (!last) return;
    yield* this.closeGroups(0, last);
    if (summarised.length > 0 && !this.query.grandTotal?.options.has("L")) {
      yield { kind: "total", cells: this.totals(0, GRAND_TOTAL_LEVEL, last) };
    }
  }

  /** The outermost break whose value is different in this row, or -1. */
  private firstChange(row: Row): number {
    const { groups } = this;
    for (let level = 0; level < groups.length; level++) {
      if (groups[level]!.column.read(row) !== groups[level]!.value) return level;
    }
    return -1;
  }

  private *condensedRows(): Iterable<Row> {
    const { selection, summarised } = this;
    const breaks = this.groups.map(({ column }) => column);
    try {
      // The sort takes every row before it gives the first.
      yield* selection.rows((rows) => condense(rows, selection.keys(), breaks, summarised));
    } catch (error) {
      if (!(error instanceof CannotCondense)) throw error;
      selection.restart();
      yield* selection.rows(this.firstPass());
    }
  }

  /** A percentage needs the total of every row, and REFORMAT must not meet what it has written. */
  private firstPass(): RowFilter | undefined {
    const { query, summarised } = this;
    const shares = summarised.filter(({ column }) => column.summary === "PERCENT");
    if (shares.length === 0 && query.action !== "reformat") return undefined;
    return function* (rows) {
      for (const row of rows) {
        for (const column of shares) column.preview(row);
        yield row;
      }
    };
  }

  /** Gives a function that sets the @-variables for the next row. */
  private rowEntry(): (row: Row) => void {
    const { vm } = this.session;
    const [item, value, subvalue] = [vm.at("@NI"), vm.at("@NV"), vm.at("@NS")];
    // Conversions can refer to other fields of the record.
    const makeCurrent = ofRecord(this.session, () => item.set(this.rows + 1));
    const isExploded = this.query.exploded !== undefined;
    return ({ id, record, positions }) => {
      makeCurrent(id, record);
      if (!isExploded || !positions) return;
      value.set(positions[0]![0]);
      subvalue.set(positions[0]![1]);
    };
  }

  private addToTotals(row: Row | CondensedRow): void {
    const { summarised } = this;
    if ("figures" in row) {
      this.rows += row.records;
      row.figures.forEach((figures, at) => summarised[at]!.takeFigures(figures));
    } else {
      this.rows++;
      for (const column of summarised) column.take(row);
    }
  }

  private detail(row: Row): Cells {
    const { groups } = this;
    this.rows++;
    const cells: Cells = this.columns.map((column) => column.convert(column.take(row)));
    const lines = groups.length > 0 && cells.some((cell) => SEVERAL_VALUES.test(cell!)) ? 2 : 1;
    for (const group of groups) {
      group.lines += lines;
      const showsOnce = group.column.column.breakpoint!.options.has("O");
      if (group.size++ > 0 && showsOnce) cells[this.columns.indexOf(group.column)] = undefined;
    }
    this.session.vm.at("@ND").set(groups.at(-1)?.size ?? this.rows);
    return cells;
  }

  /** Ends the groups from the innermost out to the one that has changed. */
  private *closeGroups(changed: number, last: Row): Iterable<BreakLine> {
    const { groups, columns } = this;
    for (let level = groups.length - 1; level >= changed; level--) {
      const group = groups[level]!;
      const cells = this.totals(level + 1, groups.length - level, last);
      for (const { column, value } of groups.slice(0, level + 1))
        cells[columns.indexOf(column)] = column.convert(value);
      const caption = group.column.column.breakpoint!;
      const dropped = caption.options.has("L") || (caption.options.has("D") && group.lines < 2);
      group.size = group.lines = 0;
      if (!dropped) for (const outer of groups.slice(0, level)) outer.lines++;
      yield {
        kind: "break",
        cells,
        column: columns.indexOf(group.column),
        caption,
        dropped,
        outermost: level === changed,
      };
    }
  }

  private totals(level: number, breakNumber: number, last: Row): Cells {
    const { vm } = this.session;
    vm.at("@NI").set(this.rows);
    vm.at("@NB").set(breakNumber);
    const cells = this.columns.map((column) => column.close(level, last));
    vm.at("@NB").set(0);
    return cells;
  }
}
