// Rows under named columns, as they come from CSV, a workbook or JSON Lines.
import { CommandError } from "../../errors/command-error";

export interface Row {
  /** Where a person would look for it: "Row 7". */
  place: string;
  cells: (string | undefined)[];
  /** It says nothing of the cells that it lacks, as a JSON object does not. Otherwise they are empty. */
  partial?: boolean;
  /** The plain decimal of each cell that its file knows to be a number. */
  numbers?: (string | undefined)[];
}

/** A row of a sheet, whose cells are all there. */
export interface SheetRow extends Row {
  /** From 1. */
  number: number;
  cells: string[];
  /** It has a cell that is merged across columns. */
  spans?: boolean;
  /** Why it cannot be taken as a record or as the header. */
  fault?: string;
}

export interface Table {
  /** Undefined if the columns are the id and then the fields in order. */
  header: string[] | undefined;
  /** The place of the header, if nothing but that shows it to be one. */
  guessedHeader?: string;
  /** They may be read again, and need not be in memory. */
  rows(): Iterable<Row>;
  /** Its value and subvalue marks were bytes that could as well be the letters ý and ü. */
  doubtfulMarks?: boolean;
}

/** Keeps a remark for the end of the import. One that is made twice is shown once. */
export type Note = (text: string) => void;

const MAX_SHOWN = 40;

export const quoted = (text: string): string =>
  `"${text.length > MAX_SHOWN ? `${text.slice(0, MAX_SHOWN)}...` : text}"`;

export const refusal = (place: string, cause: string): CommandError =>
  new CommandError(`${place}: ${cause}. Nothing was imported`);

export const lineAt = (text: string, at: number): string => `Line ${text.slice(0, at).split("\n").length}`;

export const isFilled = (cell: string | undefined): boolean => cell !== undefined && cell.trim() !== "";

/** How many cells there are, up to the last that is filled. */
export const extentOf = (cells: string[]): number => cells.findLastIndex(isFilled) + 1;

export function firstOf<T>(items: Iterable<T>, count: number): T[] {
  const first: T[] = [];
  for (const item of items) if (first.push(item) === count) break;
  return first;
}
