import { Cell } from "../cell";
import { type Reader, replaceIn, textIn } from "./variable-text";

/** The record with one field replaced, as WRITEV does it: 0 means field 1, and a negative number adds a field. */
export function withField(reader: Reader, record: string, field: number, value: string): string {
  const cell = new Cell(record);
  replaceIn(reader, cell, field || 1, 0, 0, value, false);
  return textIn(reader, cell);
}
