// Rows under named columns, as they come from CSV or JSON Lines.
import { CommandError } from "../../errors/command-error";

export interface Row {
  /** Where a person would look for it: "Row 7". */
  place: string;
  cells: string[];
}

export interface Table {
  /** Undefined if the columns are the id and then the fields in order. */
  header: string[] | undefined;
  rows: Row[];
  /** Its value and subvalue marks were bytes that could as well be the letters ý and ü. */
  doubtfulMarks?: boolean;
}

const MAX_SHOWN = 40;

export const quoted = (text: string): string =>
  `"${text.length > MAX_SHOWN ? `${text.slice(0, MAX_SHOWN)}...` : text}"`;

export const refusal = (place: string, cause: string): CommandError =>
  new CommandError(`${place}: ${cause}. Nothing was imported`);

export const lineAt = (text: string, at: number): string => `Line ${text.slice(0, at).split("\n").length}`;
