import { changedText } from "./variable-text";

/** The record with one field replaced, as WRITEV does it: 0 means field 1, and a negative number adds a field. */
export const withField = (record: string, field: number, value: string): string =>
  changedText(record, field, 0, 0, value, false, false);
