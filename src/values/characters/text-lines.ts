// A record as a text file has a line for each field.
import { FM } from "../marks";
import { replaceCharacter } from "./translate";

/** The end of the first line. A lone CR ends lines only in text that has no LF. */
export function lineEndOf(text: string): string {
  const at = text.indexOf("\n");
  if (at < 0) return text.includes("\r") ? "\r" : "\n";
  return text[at - 1] === "\r" ? "\r\n" : "\n";
}

export function linesToRecord(text: string): string {
  const lines = text.includes("\r") ? text.replace(text.includes("\n") ? /\r\n/g : /\r/g, "\n") : text;
  return replaceCharacter(lines.endsWith("\n") ? lines.slice(0, -1) : lines, "\n", FM);
}

export const recordToLines = (record: string, lineEnd = "\n"): string =>
  record === ""
    ? ""
    : (lineEnd.length === 1 ? replaceCharacter(record, FM, lineEnd) : record.replaceAll(FM, lineEnd)) +
      lineEnd;
