// Finds the table in the rows of a sheet, whether it was saved as CSV or in a workbook.
import { CommandError } from "../../errors/command-error";
import { RecordFinder } from "./footers";
import { findHeader, type Knows, titlesOf } from "./header";
import { extentOf, firstOf, isFilled, type Note, refusal, type SheetRow, type Table } from "./table";

/** How many rows show what the file is like. */
export const SAMPLE_ROWS = 200;

export interface SheetOptions {
  /** The number of the header row, or 0 if there is none. */
  headerRow?: number;
  /** How many rows at the end are not records. If it is given, all the others are. */
  footerRows?: number;
  knows: Knows;
  note: Note;
}

/** The rows that are not empty. They may be read again. */
export type Sheet = () => Iterable<SheetRow>;

function* withoutLast<T>(items: Iterable<T>, count: number): Iterable<T> {
  const held: T[] = [];
  for (const item of items) if (held.push(item) > count) yield held.shift()!;
}

export function headerOf(sheet: Sheet, { headerRow, knows }: SheetOptions): SheetRow | undefined {
  if (headerRow === 0) return undefined;
  if (headerRow === undefined) return findHeader(firstOf(sheet(), SAMPLE_ROWS), knows);
  const row = firstOf(sheet(), headerRow).find(({ number }) => number === headerRow);
  if (!row) throw new CommandError(`Row ${headerRow} is empty`);
  return row;
}

/** @param advice Follows the refusal of a row that has too many cells. */
export function tableIn(sheet: Sheet, options: SheetOptions, advice = ""): Table {
  const { footerRows, note } = options;
  const headerRow = headerOf(sheet, options);
  if (headerRow?.fault) throw refusal(headerRow.place, headerRow.fault);
  const header = headerRow && titlesOf(headerRow);
  const start = headerRow?.number ?? 0;
  const textOf = ({ cells }: SheetRow) => cells.filter(isFilled).join("\0").toLowerCase();
  function* rows(): Iterable<SheetRow> {
    const finder =
      footerRows === undefined ? new RecordFinder(header?.length ?? Infinity, start, note) : undefined;
    // The titles and the header may come again at the top of each page.
    const heads = new Map<string | undefined, string>();
    for (const row of withoutLast(sheet(), footerRows ?? 0)) {
      const { number, cells, place } = row;
      const head = heads.get(cells[0]?.toLowerCase());
      if (number < start) note(`${headerRow!.place} is the header. What is above it was passed over`);
      if (number <= start) heads.set(cells[0]?.toLowerCase(), textOf(row));
      if (number <= start || (header?.length !== 1 && head !== undefined && head === textOf(row))) continue;
      if (finder && !finder.isRecord(row)) continue;
      if (row.fault) throw refusal(place, row.fault);
      if (header && cells.length > header.length && extentOf(cells) > header.length)
        throw refusal(
          place,
          `it has ${extentOf(cells)} cells, and the header names ${header.length}${advice}`,
        );
      yield row;
    }
  }
  return { header, rows, guessedHeader: options.headerRow === undefined ? headerRow?.place : undefined };
}
