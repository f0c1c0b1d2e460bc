// XLSX reports.
import { Conversions } from "../../session/conversions/conversion-context";
import { prepareOconv } from "../../session/conversions/convert";
import type { Session } from "../../session/session";
import { SECONDS_PER_DAY } from "../../values/conversions/calendar";
import { splitEpochCode } from "../../values/conversions/epoch";
import { TimeZone } from "../../values/conversions/time-zone";
import { FM, SM, swapMarks, VM } from "../../values/marks";
import { FIRST_SURE_SERIAL, SERIAL_OF_DAY_0 } from "../../workbook/numbers";
import { type OutCell, type OutRow, WorkbookWriter } from "../../workbook/workbook-writer";
import { dataLocation, type Field } from "../dictionary/field";
import { fitsDouble, typedReader, Unsuitable, type ValueType } from "../dictionary/value-types";
import type { Caption, Column, Query, Summary } from "../query";
import { isRightJustified } from "../selection/sort-order";
import { cellLines, formatWidth, headingOf, repeatSingleValues } from "./cell-format";
import { amountPattern, datePattern, formatPattern, timePattern } from "./cell-patterns";
import type { Cells, ReportLine } from "./report";
import { columnType, totalType } from "./report-column";

/** Takes one value. */
type CellMaker = (stored: string) => OutCell;

const LABELS: Partial<Record<Summary, string>> = {
  AVERAGE: "Average",
  MAX: "Maximum",
  MIN: "Minimum",
  ENUMERATE: "Count",
};
/** From here on, the General format would show an exponent. */
const LONG_NUMBER = 12;

const asText = (text: string): string => swapMarks(text.replace(/[\xfb\xff]/g, "\n"));

/** What is not of its type, or is beyond what a cell can hold, stays text. */
function cellMaker(session: Session, field: Field, type: ValueType): CellMaker {
  if (type.kind === "text") return asText;
  const context = session.state(Conversions);
  const read = typedReader(session, field, type);
  const conversion = field.conversion.trimStart();
  const typed = (
    make: (value: string, stored: string) => OutCell,
    otherwise: CellMaker = asText,
  ): CellMaker => {
    return (stored) => {
      const value = read(stored);
      return value instanceof Unsuitable
        ? otherwise(stored)
        : value === null
          ? undefined
          : make(value, stored);
    };
  };
  if (type.kind === "number") {
    const pattern = type.code ? amountPattern(type.code, context) : formatPattern(field.format, context);
    const plain = (number: string) =>
      number.length >= LONG_NUMBER && !number.includes(".") ? "0" : "General";
    return typed((number) => (fitsDouble(number) ? { number, pattern: pattern ?? plain(number) } : number));
  }
  if (type.kind === "time") {
    const { milliseconds } = type;
    const [pattern, duration] = [false, true].map((is) =>
      timePattern(conversion.replace(/^MTM?/i, ""), milliseconds, is),
    );
    const days = (stored: string) => `${Number(stored) / SECONDS_PER_DAY / (milliseconds ? 1000 : 1)}`;
    const show = prepareOconv(session, conversion);
    return typed(
      (_, stored) => ({ number: days(stored), pattern: pattern! }),
      (stored) =>
        /^\d{1,12}$/.test(stored) ? { number: days(stored), pattern: duration! } : asText(show(stored)),
    );
  }
  if (type.kind === "boolean") return typed((value) => value === "true");
  const pattern = datePattern(conversion, context);
  const zone =
    type.kind === "date" ? undefined : splitEpochCode(conversion).universal ? TimeZone.UTC : context.timeZone;
  return typed((value, stored) => {
    const { date, time } = zone?.clockAt(Number(stored)) ?? { date: Number(stored), time: 0 };
    const serial = date + SERIAL_OF_DAY_0;
    return serial < FIRST_SURE_SERIAL ? value : { number: `${serial + time / SECONDS_PER_DAY}`, pattern };
  });
}

class RowMaker {
  /** The positions of the columns that are shown. */
  readonly shown: number[];
  private readonly details: CellMaker[];
  private readonly totals: CellMaker[];
  private readonly label: string | undefined;

  constructor(
    private readonly session: Session,
    private readonly query: Query,
  ) {
    const { columns } = query;
    this.shown = columns.flatMap(({ hidden }, at) => (hidden ? [] : at));
    this.details = columns.map((column) => cellMaker(session, column.field, columnType(column)));
    this.totals = columns.map((column) => cellMaker(session, column.field, totalType(column)));
    const labels = new Set(columns.flatMap(({ summary }) => (summary ? (LABELS[summary] ?? "Total") : [])));
    this.label = labels.size > 1 ? "Total" : [...labels][0];
  }

  /** A row to each value, and to each subvalue. The id is on the row of each value, so that sorting loses nothing. */
  detail(given: Cells): OutRow[] {
    const { columns, flags } = this.query;
    let cells = given.map((cell, at) => (columns[at]!.hidden ? undefined : cell?.replaceAll(FM, VM)));
    if (flags.has("REPEATING")) cells = repeatSingleValues(cells, columns);
    const isId = (at: number) => dataLocation(columns[at]!.field) === 0 && !columns[at]!.summary;
    return cellLines(cells, [VM])
      .flatMap((values, line) =>
        cellLines(line === 0 ? values : values.map((value, at) => (isId(at) ? given[at] : value)), [SM]),
      )
      .map((line) => ({ role: "detail", cells: this.cells(line, this.details) }));
  }

  /** @param broken The position of the column that broke, or undefined for the grand total. */
  total(given: Cells, caption: Caption | undefined, broken?: number): OutRow {
    const { shown, query } = this;
    const cells = this.cells(
      given.map((cell) => cell?.replace(/[\xfc-\xfe]/g, "\n")),
      this.totals,
    );
    const value = broken === undefined ? "" : this.converted(query.columns[broken]!, given[broken] ?? "");
    const text = asText(caption?.pieces.join(value) ?? "");
    // With no details, a break's line is a row like any other.
    const isPlain =
      broken !== undefined &&
      query.flags.has("DET.SUP") &&
      broken === query.columns.findLastIndex((column) => column.breakpoint);
    const label = broken !== undefined && this.label === "Total" ? "Subtotal" : this.label;
    const own = broken === undefined ? -1 : shown.indexOf(broken);
    const free = shown.findIndex((at) => given[at] === undefined);
    if (text !== "" && own >= 0 && (caption!.pieces.length > 1 || free < 0)) cells[own] = text;
    else if (free >= 0) cells[free] = text || (isPlain ? undefined : label);
    return { role: broken === undefined ? "total" : isPlain ? "detail" : "subtotal", cells };
  }

  private converted(column: Column, value: string): string {
    return columnType(column).kind === "text"
      ? value
      : prepareOconv(this.session, column.field.conversion)(value);
  }

  private cells(line: Cells, makers: CellMaker[]): OutCell[] {
    return this.shown.map((at) => (line[at] ? makers[at]!(line[at]) : undefined));
  }
}

/** @param lines Those of a typed report. */
export function workbookOf(session: Session, query: Query, lines: Iterable<ReportLine>): Buffer {
  const maker = new RowMaker(session, query);
  const columns = maker.shown.map((at) => {
    const column = query.columns[at]!;
    const { format } = column.field;
    return {
      heading: asText(headingOf(query, column).lines.join(" ")),
      width: formatWidth(session, format),
      right: columnType(column).kind !== "text" || isRightJustified(format),
    };
  });
  const writer = new WorkbookWriter({
    name: swapMarks(query.fileName),
    columns,
    hasHeading: !query.flags.has("COL.SUP"),
  });
  for (const line of lines) {
    if (line.kind === "detail") writer.add(maker.detail(line.cells));
    else if (line.kind === "total") writer.add([maker.total(line.cells, query.grandTotal)]);
    else if (line.kind === "break" && !line.dropped)
      writer.add([maker.total(line.cells, line.caption, line.column)]);
  }
  return writer.finish();
}
