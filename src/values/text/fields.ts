// Parts of a string between delimiters. Only a delimiter's first character counts.
import { programError } from "../../errors/errors";
import { repeat } from "./repeat";
import { countOf, searchable } from "./search";

/** COL1() and COL2(): the positions just before and just after what FIELD() last took. */
export interface Columns {
  col1: number;
  col2: number;
  readonly lastField?: FieldHint;
}

/** Where FIELD() last found a part. Taking the parts of a line in turn then scans it only once. */
export class FieldHint {
  private text = "";
  private delimiter = "";
  private skipped = 0;
  private start = 0;

  /** As skipParts, from the start. */
  skip(text: string, delimiter: string, count: number): number {
    const goesOn = count >= this.skipped && delimiter === this.delimiter && text === this.text;
    const start = goesOn
      ? skipParts(text, delimiter, this.start, count - this.skipped)
      : skipParts(text, delimiter, 0, count);
    if (start < 0) return start;
    this.text = text;
    this.delimiter = delimiter;
    this.skipped = count;
    return (this.start = start);
  }
}

/** The offset just after the nth delimiter from `start`, or -1 if there are too few. */
function skipParts(text: string, delimiter: string, start: number, count: number): number {
  let at = start;
  for (let left = count; left > 0; left--) {
    at = text.indexOf(delimiter, at) + 1;
    if (at === 0) return -1;
  }
  return at;
}

/** FIELD(). A first or count below one is taken as one. */
export function field(
  text: string,
  delimiter: string,
  first: number,
  count = 1,
  noCase = false,
  columns: Columns = { col1: 0, col2: 0 },
): string {
  const searched = searchable(text, noCase);
  const mark = searchable(delimiter.length > 1 ? delimiter[0]! : delimiter, noCase);
  let start = text === "" ? -1 : 0;
  if (start === 0 && mark !== "" && first > 1) {
    const hint = first > 2 ? columns.lastField : undefined;
    start = hint ? hint.skip(searched, mark, first - 1) : skipParts(searched, mark, 0, first - 1);
  }
  if (start < 0) {
    columns.col1 = columns.col2 = 0;
    return "";
  }
  const next = mark === "" ? -1 : skipParts(searched, mark, start, count > 1 ? count : 1);
  const end = next < 0 ? text.length : next - 1;
  columns.col1 = start;
  columns.col2 = end + 1;
  return text.slice(start, end);
}

/** Exactly `count` parts of the text, made up with null ones if need be. */
function exactParts(text: string, mark: string, count: number, noCase: boolean): string {
  const parts = field(text, mark, 1, count, noCase);
  const present = count === 1 ? 1 : countOf(searchable(parts, noCase), searchable(mark, noCase)) + 1;
  return parts + repeat(mark, count - present);
}

/**
 * FIELDSTORE(). A positive count replaces that many parts with as many of `parts`.
 * Otherwise -count parts are removed and the whole of `parts` goes in their place.
 */
export function fieldStore(
  text: string,
  delimiter: string,
  first: number,
  count: number,
  parts: string,
  noCase = false,
): string {
  const mark = delimiter[0];
  if (mark === undefined) throw programError("DATATYPE.NULL_STRING", "Null substring delimiter");
  const stored = count > 0 ? exactParts(parts, mark, count, noCase) : parts;
  const searched = searchable(text, noCase);
  const wanted = searchable(mark, noCase);
  const start = skipParts(searched, wanted, 0, first - 1);
  if (start < 0) return exactParts(text, mark, first, noCase) + stored;
  const rest = skipParts(searched, wanted, start, Math.abs(count));
  // As in QM, a delimiter with nothing after it is not kept.
  const after =
    rest < 0 || rest === text.length ? "" : (count === 0 ? mark : text[rest - 1]!) + text.slice(rest);
  return text.slice(0, start) + stored + after;
}

/** LISTINDEX(): the position of the part that is exactly `item`, or 0. */
export function listIndex(list: string, delimiter: string, item: string): number {
  const mark = delimiter[0];
  if (mark === undefined) return 0;
  return list.split(mark).indexOf(item) + 1;
}
