// Delimited strings.
import { checkLength, concatenate } from "../values/value";

/** Remembers where the last piece was, so that a loop over a string's pieces reads it only once. */
export class Pieces {
  private text = "";
  private delimiter = "";
  /** A piece of that text, and where it starts. */
  private number = 1;
  private start = 0;

  get(text: string, delimiter: string, from: number, to: number): string {
    if (to < from || to < 1 || delimiter.length === 0) return "";
    let number = 1;
    let start = 0;
    if (from >= this.number && text === this.text && delimiter === this.delimiter) {
      number = this.number;
      start = this.start;
    }
    for (; number < from; number++) {
      start = text.indexOf(delimiter, start);
      if (start < 0) return "";
      start += delimiter.length;
    }
    let end = text.indexOf(delimiter, start);
    for (; number < to && end >= 0; number++) end = text.indexOf(delimiter, end + delimiter.length);
    if (end < 0) return text.slice(start);
    this.text = text;
    this.delimiter = delimiter;
    this.number = number + 1;
    this.start = end + delimiter.length;
    return text.slice(start, end);
  }
}

export function countPieces(text: string, delimiter: string): number {
  if (delimiter.length === 0) return 0;
  let count = 1;
  for (let at = text.indexOf(delimiter); at >= 0; at = text.indexOf(delimiter, at + delimiter.length))
    count++;
  return count;
}

export function withPiece(text: string, delimiter: string, from: number, to: number, value: string): string {
  if (delimiter.length === 0) return from === 1 ? value : concatenate(text, value);
  let start = 0;
  for (let number = 1; number < from; number++) {
    start = text.indexOf(delimiter, start);
    if (start < 0) {
      checkLength((from - number) * delimiter.length);
      return concatenate(text + delimiter.repeat(from - number), value);
    }
    start += delimiter.length;
  }
  let end = text.indexOf(delimiter, start);
  for (let number = from; number < to && end >= 0; number++)
    end = text.indexOf(delimiter, end + delimiter.length);
  return concatenate(text.slice(0, start) + value, end < 0 ? "" : text.slice(end));
}
