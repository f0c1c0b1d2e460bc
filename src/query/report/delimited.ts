// CSV and DELIMITER reports.
import { csvItem } from "../../values/text/csv";
import type { Export, Query } from "../query";
import { headingOf, repeatSingleValues } from "./cell-format";
import type { Cells, ReportLine } from "./report";

type Delimited = Extract<Export, { delimiter: string }>;

/** The delimiters at which a spreadsheet splits a line into cells. */
const SPREADSHEET_DELIMITERS = [",", ";", "\t"];
/** Text that already has apostrophes before a formula gets one more, so that taking one off gives it back. */
const STARTS_FORMULA = /^'* *[=+\-@\t\r]/;
const SIGNED_AMOUNT = /^ *[-+][$£€¥]?[\d.,]*$/;

/** What CSV 2 leaves unquoted: numbers, and dates with hyphens. */
const NUMERIC = /^[\d.+-]*$/;

/** An apostrophe makes a spreadsheet take as text what it would otherwise run. */
const defuse = (cell: string): string =>
  STARTS_FORMULA.test(cell) && cell !== "@ID" && !SIGNED_AMOUNT.test(cell) ? `'${cell}` : cell;

export const undefuse = (cell: string): string =>
  cell.startsWith("'") && STARTS_FORMULA.test(cell) ? cell.slice(1) : cell;

/** A total line is one line, with the values of its breaks and no rules. */
export function* delimitedLines(
  query: Query,
  format: Delimited,
  lines: Iterable<ReportLine>,
): Iterable<string> {
  const { columns, flags } = query;
  const { kind, delimiter } = format;
  const defuses = !flags.has("VERBATIM") && (kind === "csv" || SPREADSHEET_DELIMITERS.includes(delimiter));
  const formatCell = (value: string, quoteText: boolean) => {
    const cell = defuses ? defuse(value) : value;
    return kind === "csv" ? csvItem(cell, delimiter, quoteText && !NUMERIC.test(cell)) : cell;
  };
  const join = (cells: Cells, quoteText: boolean) =>
    cells
      .filter((_, at) => !columns[at]!.hidden)
      .map((cell) => formatCell(cell ?? "", quoteText))
      .join(delimiter);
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
