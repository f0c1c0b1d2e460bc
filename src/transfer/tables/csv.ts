// Finds the table in a CSV file as a spreadsheet saved it.
import { CommandError } from "../../errors/command-error";
import { quoted, refusal, type Row, type Table } from "./table";

type CsvParse = typeof import("csv-parse/sync");

const DELIMITERS = ["\t", ";", ",", "|"];
/** How many rows show what the file is like. */
const SAMPLE_ROWS = 200;

/** The apostrophe by which a report stops a spreadsheet from running a cell. */
const DEFUSED = /^'(?= *[=+\-@\t\r])/;
/** The formula by which other programs make a spreadsheet keep leading zeros. */
const TEXT_FORMULA = /^="([^"]*)"$/;
const NUMBER_OR_DATE = /^[-+]?\d[\d.,/: -]*$/;
const YEAR = /^(19|20)\d\d$/;

export interface CsvOptions {
  delimiter?: string;
  /** The number of the header row, or 0 if there is none. */
  headerRow?: number;
  note(text: string): void;
}

const isFilled = (cell: string): boolean => cell.trim() !== "";
const extentOf = (cells: string[]): number => cells.findLastIndex(isFilled) + 1;

function parse(text: string, delimiter: string, more: { to?: number; trim?: boolean } = {}): string[][] {
  const { parse } = require("csv-parse/sync") as CsvParse;
  return parse(text, {
    delimiter,
    record_delimiter: "\n",
    relax_column_count: true,
    relax_quotes: true,
    ...more,
  });
}

const isCsvError = (error: unknown): error is { code: string; records: number } =>
  error instanceof Error && "records" in error;

function sampleOf(text: string, delimiter: string): string[][] {
  try {
    return parse(text, delimiter, { to: SAMPLE_ROWS }).filter((cells) => cells.some(isFilled));
  } catch (error) {
    if (!isCsvError(error)) throw error;
    return error.records > 0 ? parse(text, delimiter, { to: error.records }) : [];
  }
}

/** The right delimiter splits the most rows into the same number of cells. */
function findDelimiter(text: string): string {
  const scored = DELIMITERS.map((delimiter) => {
    const counts = new Map<number, number>();
    for (const { length } of sampleOf(text, delimiter))
      if (length > 1) counts.set(length, (counts.get(length) ?? 0) + 1);
    const [[width, rows] = [0, 0]] = [...counts].sort((a, b) => b[1] - a[1]);
    return { delimiter, width, rows };
  });
  const [best] = scored.sort((a, b) => b.rows - a.rows || b.width - a.width);
  // One column may have any of them in a cell here and there.
  const isRare =
    best!.delimiter !== "," && best!.rows * 2 < sampleOf(text, best!.delimiter).length && best!.width === 2;
  return best!.rows === 0 || isRare ? "," : best!.delimiter;
}

function readRows(text: string, delimiter: string, trim: boolean): Row[] {
  try {
    return parse(text, delimiter, { trim }).map((cells, at) => ({ place: `Row ${at + 1}`, cells }));
  } catch (error) {
    if (!isCsvError(error)) throw error;
    const cause =
      error.code === "CSV_QUOTE_NOT_CLOSED"
        ? "a quote is opened and never closed"
        : "text follows a closing quote";
    throw refusal(`Row ${error.records + 1}`, cause);
  }
}

/** A title fills far fewer cells than the rows of the table do, or fewer and has an empty row under it. */
function findHeader(rows: Row[]): number {
  const filled = rows.slice(0, SAMPLE_ROWS).map(({ cells }) => cells.filter(isFilled).length);
  const counts = filled.filter((count) => count > 0).sort((a, b) => a - b);
  const usual = counts[Math.floor(counts.length * 0.6)] ?? 0;
  const isTitle = (count: number, at: number) =>
    count < usual && (count === 1 || count * 2 < usual || filled[at + 1] === 0);
  return filled.findIndex(
    (count, at) => count > 0 && !isTitle(count, at) && !rows[at]!.cells[0]!.startsWith("# "),
  );
}

function requireNames({ place, cells }: Row): void {
  const datum = cells
    .map((cell) => cell.trim())
    .find((cell) => NUMBER_OR_DATE.test(cell) && !YEAR.test(cell));
  if (datum === undefined) return;
  throw refusal(
    place,
    `${quoted(datum)} looks like data, not the name of a column. Give the header's row with HEADER, or COL.SUP if there is none`,
  );
}

function isTotal({ cells }: Row): boolean {
  const [label = "", ...figures] = cells.filter(isFilled);
  return (
    /^(grand )?totals?:?$/i.test(label.trim()) &&
    figures.length > 0 &&
    !figures.some((cell) => /\p{L}/u.test(cell))
  );
}

const cellText = (cell: string): string => TEXT_FORMULA.exec(cell)?.[1] ?? cell.replace(DEFUSED, "");

function headerIndex(rows: Row[], { headerRow }: CsvOptions): number {
  if (headerRow === 0) return -1;
  const at = headerRow === undefined ? findHeader(rows) : headerRow - 1;
  if (!rows[at]?.cells.some(isFilled))
    throw new CommandError(headerRow === undefined ? "The file has no rows" : `Row ${headerRow} is empty`);
  return at;
}

export function readCsv(whole: string, options: CsvOptions): Table {
  // Excel takes this first line as naming the delimiter, and does not count it as a row.
  const [hint = "", stated] = /^"?sep=(.)"?\n/i.exec(whole) ?? [];
  const text = whole.slice(hint.length);
  const delimiter = options.delimiter ?? stated ?? findDelimiter(text);
  let all = readRows(text, delimiter, false);
  const at = headerIndex(all, options);
  // Spaces are data, unless the header shows that they are there for the look of it.
  if (all[at]?.cells.some((cell) => isFilled(cell) && cell !== cell.trim()))
    all = readRows(text, delimiter, true);
  const headerRow = all[at];
  if (headerRow && options.headerRow === undefined) requireNames(headerRow);
  if (all.slice(0, Math.max(at, 0)).some(({ cells }) => cells.some(isFilled)))
    options.note(`${headerRow!.place} is the header. What is above it was passed over`);
  const header = headerRow?.cells.slice(0, extentOf(headerRow.cells)).map((cell) => cellText(cell.trim()));
  const repeatsHeader = ({ cells }: Row) =>
    cells.length > 1 && cells.every((cell, column) => cell === headerRow?.cells[column]);
  const rows = all.slice(at + 1).filter((row) => row.cells.some(isFilled) && !repeatsHeader(row));
  if (rows.length > 1 && isTotal(rows.at(-1)!))
    options.note(`${rows.pop()!.place} is a total, and was passed over`);
  for (const row of rows) {
    if (header && extentOf(row.cells) > header.length) {
      throw refusal(
        row.place,
        `it has ${extentOf(row.cells)} cells, and the header names ${header.length}. A cell with ${quoted(delimiter)} in it needs quotes`,
      );
    }
    row.cells = row.cells.map(cellText);
  }
  return { header, rows };
}
