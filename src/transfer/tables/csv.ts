// Splits a CSV file, as a spreadsheet saved it, into rows.
import { CommandError } from "../../errors/command-error";
import { undefuse } from "../../query/report/delimited";
import { headerOf, SAMPLE_ROWS, type SheetOptions, tableIn } from "./sheet";
import { extentOf, isFilled, quoted, refusal, type SheetRow, type Table } from "./table";

type CsvParse = typeof import("csv-parse/sync");

const DELIMITERS = ["\t", ";", ",", "|"];
/** The formula by which other programs make a spreadsheet keep leading zeros. */
const TEXT_FORMULA = /^="([^"]*)"$/;

/** What is often given the name of a spreadsheet, and would come in as one column of rubbish. */
const OTHER_FORMATS: readonly [start: RegExp, what: string][] = [
  [/^\s*<(?:[?!]|[a-z][\w:-]*[\s>][^]*<\/)/i, "HTML or XML"],
  [/^MIME-Version:/i, "a saved web page"],
  [/^\s*(?:\[\s*)?(?:\{\s*"[^"\n]*"\s*:|\[\s*["\d])/, "JSON, which IMPORT.JSONL reads"],
  [/^%PDF-/, "a PDF"],
  [/^\{\\rtf/, "rich text"],
  [/^ID;P|^TABLE\s+0,1\s/, "SYLK or DIF"],
  [/^(?:--.*\n|\s*\n)*(?:INSERT INTO|CREATE TABLE|DROP TABLE) /, "SQL"],
  [
    /^(?:.*\n){0,5}(?:\|(?: *:?-{3,}:? *\|)+|\+?(?:-{2,}\+)+-*|-{2,}(?: +-{2,})+) *\r?\n/,
    "a table drawn in text",
  ],
];

export interface CsvOptions extends SheetOptions {
  delimiter?: string;
  /** Apostrophes and formulas stay as they are. */
  verbatim?: boolean;
}

function parse(text: string, delimiter: string, more: { to?: number; trim?: boolean } = {}): string[][] {
  const { parse } = require("csv-parse/sync") as CsvParse;
  return parse(text, {
    delimiter,
    record_delimiter: ["\r\n", "\n", "\r"],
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

function readRows(text: string, delimiter: string, trim: boolean, { verbatim }: CsvOptions): SheetRow[] {
  const cellText = (cell: string) => TEXT_FORMULA.exec(cell)?.[1] ?? undefuse(cell);
  try {
    return parse(text, delimiter, { trim })
      .map((cells, at) => ({
        number: at + 1,
        place: `Row ${at + 1}`,
        cells: verbatim ? cells : cells.map(cellText),
      }))
      .filter(({ cells }) => cells.some(isFilled));
  } catch (error) {
    if (!isCsvError(error)) throw error;
    const cause =
      error.code === "CSV_QUOTE_NOT_CLOSED"
        ? "a quote is opened and never closed"
        : "text follows a closing quote";
    throw refusal(`Row ${error.records + 1}`, cause);
  }
}

/** A stray quote takes in the rows after it, as far as the next. The parser then leaves it in the cell. */
function checkQuotes(text: string, rows: SheetRow[]): void {
  for (const { cells, place } of rows) {
    const cell = cells.find((cell) => cell.startsWith('"') && cell.includes("\n"));
    if (cell !== undefined && !text.includes(`"${cell.replaceAll('"', '""')}"`))
      throw refusal(place, "a quote is opened, and is not closed at the end of a cell");
  }
}

/** A download that broke off ends in the middle of a row. */
function checkEnd(text: string, table: Table, all: SheetRow[]): void {
  const last = all.at(-1);
  if (!last || /[\r\n]$/.test(text) || last.cells.length >= (table.header?.length ?? 0)) return;
  const short = [...table.rows()].filter(({ cells }) => cells.length < table.header!.length);
  if (short[0] === last && all.length > 2)
    throw refusal(
      last.place,
      "it has fewer cells than the rest and no line end, so the file may be cut short",
    );
}

/** 1,200 without quotes moves the rest of its row along, which an empty last cell would hide. */
function checkCommas(rows: SheetRow[], width: number): void {
  const isSplit = (cells: string[]) =>
    cells.some(
      (cell, at) =>
        /^ \w/.test(cell) || (/^\d{3}(\.\d+)?$/.test(cell) && /^\D?\d{1,3}$/.test(cells[at - 1] ?? "")),
    );
  const suspect = rows.find(
    ({ cells }) => cells.length > width && extentOf(cells) === width && isSplit(cells),
  );
  if (suspect && rows.filter(({ cells }) => cells.length === width).length > 1)
    throw refusal(suspect.place, 'it has more cells than the header. A cell with "," in it needs quotes');
}

export function readCsv(whole: string, options: CsvOptions): Table {
  const [, other] = OTHER_FORMATS.find(([start]) => start.test(whole.slice(0, 20_000))) ?? [];
  if (other && options.delimiter === undefined)
    throw new CommandError(`The file is not CSV, but ${other}. Nothing was imported`);
  // Excel takes this first line as naming the delimiter, and does not count it as a row.
  const [hint = "", stated] = /^"?sep=(.)"?\n/i.exec(whole) ?? [];
  const text = whole.slice(hint.length);
  const delimiter = options.delimiter ?? stated ?? findDelimiter(text);
  let all = readRows(text, delimiter, false, options);
  // Spaces are data, unless the header shows that they are there for the look of it.
  if (headerOf(() => all, options)?.cells.some((cell) => isFilled(cell) && cell !== cell.trim()))
    all = readRows(text, delimiter, true, options);
  checkQuotes(text, all);
  const table = tableIn(() => all, options, `. A cell with ${quoted(delimiter)} in it needs quotes`);
  checkEnd(text, table, all);
  if (delimiter === "," && table.header) checkCommas(all, table.header.length);
  return table;
}
