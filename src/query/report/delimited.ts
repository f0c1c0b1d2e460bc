// CSV and DELIMITER reports.
import { csvItem } from "../../values/text/csv";
import type { Export, Query } from "../query";
import { headingOf, repeatSingleValues } from "./cell-format";
import type { Cells, ReportLine } from "./report";

type Delimited = Extract<Export, { delimiter: string }>;

/** The delimiters at which a spreadsheet splits a line into cells. */
const SPREADSHEET_DELIMITERS = [",", ";", "\t"];
const STARTS_FORMULA = /^ *[=+\-@\t\r]/;
const SIGNED_AMOUNT = /^ *[-+][$£€¥]?[\d.,]*$/;

/** What CSV 2 leaves unquoted: numbers, and dates with hyphens. */
const NUMERIC = /^[\d.+-]*$/;

/** An apostrophe makes a spreadsheet take as text what it would otherwise run. */
const defuse = (cell: string): string =>
  STARTS_FORMULA.test(cell) && cell !== "@ID" && !SIGNED_AMOUNT.test(cell) ? `'${cell}` : cell;

function formatCell({ kind, delimiter }: Delimited, value: string, quoteText: boolean): string {
  if (kind === "delimited") return SPREADSHEET_DELIMITERS.includes(delimiter) ? defuse(value) : value;
  const cell = defuse(value);
  return csvItem(cell, delimiter, quoteText && !NUMERIC.test(cell));
}

/** A total line is one line, with the values of its breaks and no rules. */
export function* delimitedLines(
  query: Query,
  format: Delimited,
  lines: Iterable<ReportLine>,
): Iterable<string> {
  const { columns, flags } = query;
  const join = (cells: Cells, quoteText: boolean) =>
    cells
      .filter((_, at) => !columns[at]!.hidden)
      .map((cell) => formatCell(format, cell ?? "", quoteText))
      .join(format.delimiter);
  if (!flags.has("COL.SUP") && !flags.has("VERTICALLY")) {
    yield join(
      columns.map((column) => headingOf(query, column).lines.join(" ")),
      false,
    );
  }
  for (const line of lines) {
    if (line.kind === "group" || (line.kind === "break" && line.dropped)) continue;
    const repeats = line.kind === "detail" && flags.has("REPEATING");
    yield join(repeats ? repeatSingleValues(line.cells, columns) : line.cells, format.quoteText);
  }
}
