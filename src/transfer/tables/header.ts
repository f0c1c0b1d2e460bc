// Finds the header among the first rows of a sheet.
import { CommandError } from "../../errors/command-error";
import { extentOf, isFilled, quoted, refusal, type SheetRow } from "./table";

const NUMBER_OR_DATE = /^[-+(]?\p{Sc}?\d[\d.,/: -]*[)%]?$|^[^\s@]+@[^\s@]+\.\w+$/u;
const YEAR = /^(19|20)\d\d$/;
const COMMENT = /^(?:#+|\/\/) /;
/** A header further down than this must be named. */
export const MAX_TITLE_ROWS = 30;

/** Whether the dictionary has an item of this name or heading. */
export type Knows = (title: string) => boolean;

const countOf = ({ cells }: SheetRow): number => cells.filter(isFilled).length;
const isComment = ({ cells }: SheetRow): boolean =>
  COMMENT.test(cells[0] ?? "") && isFilled(cells[0]!.replace(COMMENT, ""));
const datumIn = ({ cells }: SheetRow): string | undefined =>
  cells.map((cell) => cell.trim()).find((cell) => NUMBER_OR_DATE.test(cell) && !YEAR.test(cell));
/** Codes such as C1 and C20 have the same shape, and so have AB12 and XY34. */
export const shapeOf = (cell: string): string =>
  /\d\d/.test(cell) && /\p{L}{2}/u.test(cell)
    ? cell.replace(/\d/g, "9").replace(/\p{L}/gu, "A")
    : cell.replace(/\d+/g, "9");

export const titlesOf = ({ cells }: SheetRow): string[] =>
  cells.slice(0, extentOf(cells)).map((cell, at) => (at === 0 ? cell.replace(COMMENT, "") : cell).trim());

/** A cell that shows a row to be one of the records: a number, or a code like those under it. */
function dataShownBy(row: SheetRow, below: SheetRow[]): string | undefined {
  const [first = ""] = row.cells;
  const isCode =
    /\d/.test(first) &&
    below.length > 0 &&
    below.every(({ cells }) => shapeOf(cells[0] ?? "") === shapeOf(first));
  return datumIn(row) ?? (isCode ? first : undefined);
}

/** A title fills far fewer cells than the rows of the table do, or fewer and has an empty row under it. */
function firstFullRow(rows: SheetRow[]): number {
  const counts = rows
    .filter((row) => !isComment(row))
    .map(countOf)
    .sort((a, b) => a - b);
  const usual = counts[Math.floor(counts.length * 0.6)] ?? 0;
  const isTitle = (row: SheetRow, at: number) => {
    const [count, next] = [countOf(row), rows[at + 1]];
    const isApart = next !== undefined && next.number > row.number + 1;
    const isLabelled =
      /:\s*$/.test(row.cells.find(isFilled)!) && !row.cells.filter(isFilled).at(-1)!.endsWith(":");
    return (
      isLabelled || (count < usual && (count === 1 || row.spans === true || count * 2 < usual || isApart))
    );
  };
  return rows.findIndex((row, at) => !isTitle(row, at) && !isComment(row));
}

/** Some programs write the header as a comment. */
function orCommentAbove(rows: SheetRow[], at: number, known: number[]): number {
  const [above, row] = [rows[at - 1], rows[at]!];
  if (!above || !isComment(above) || above.cells.length !== row.cells.length || countOf(above) < 2) return at;
  if (known[at - 1] !== known[at]) return known[at - 1]! > known[at]! ? at - 1 : at;
  if (datumIn(above) !== undefined) return at;
  if (dataShownBy(row, rows.slice(at + 1, at + 3)) !== undefined) return at - 1;
  throw refusal(above.place, "it could be a comment or the header. Give the header's row with HEADER");
}

/** @param rows The first that are not empty. */
export function findHeader(rows: SheetRow[], knows: Knows): SheetRow {
  if (rows.length === 0) throw new CommandError("The file has no rows");
  const full = Math.max(firstFullRow(rows), 0);
  const known = rows
    .slice(0, Math.max(MAX_TITLE_ROWS, full + 1))
    .map((row) => titlesOf(row).filter((title) => title !== "" && knows(title)).length);
  // Under a preamble or a row of group headings, the dictionary's names show which row it is.
  const best = known.indexOf(Math.max(...known));
  const isNamed =
    known[best]! >= 2 && known[best]! * 2 > countOf(rows[best]!) && known[full]! * 2 <= countOf(rows[full]!);
  const at = isNamed ? best : orCommentAbove(rows, full, known);
  const header = rows[at]!;
  const datum = known[at]! > 0 ? datumIn(header) : dataShownBy(header, rows.slice(at + 1, at + 3));
  if (datum !== undefined)
    throw refusal(
      header.place,
      `${quoted(datum)} looks like data, not the name of a column. Give the header's row with HEADER, or COL.SUP if there is none`,
    );
  return header;
}
