// Orders rows by keys that were worked out beforehand.
import { upcase } from "../../values/characters/letter-case";
import { compareRightJustified, compareText } from "../../values/compare";
import { parseFormat } from "../../values/format";
import { parseNumber } from "../../values/numbers";
import type { Scalar } from "../../values/value";

export interface Ordering {
  rightJustified: boolean;
  descending: boolean;
  noCase: boolean;
}

export const isRightJustified = (format: string): boolean => parseFormat(format)?.justification === "R";

/** A right-justified field sorts by number where it can, with a null string as zero. */
export function sortKeyOf({ rightJustified, noCase }: Ordering, value: string): Scalar {
  const number = !rightJustified ? undefined : value === "" ? 0 : parseNumber(value);
  return number ?? (noCase ? upcase(value) : value);
}

/** Among text, a number lies where its whole part would, which keeps the order consistent. */
function compareMixed(number: number, text: string): number {
  return number < 0 ? -1 : compareRightJustified(`${Math.floor(number)}`, text) || -1;
}

function compareRight(a: Scalar, b: Scalar): number {
  if (typeof a === "number") return typeof b === "number" ? a - b : compareMixed(a, b);
  return typeof b === "number" ? -compareMixed(b, a) : compareRightJustified(a, b) || a.length - b.length;
}

/** Compares keys in ascending order. */
export const comparerFor = ({ rightJustified }: Ordering): ((a: Scalar, b: Scalar) => number) =>
  rightJustified ? compareRight : (compareText as (a: Scalar, b: Scalar) => number);

// Each pass is a function of its own: V8 compiles a long loop as it runs, and would start again at the next.

function lookUp(numbers: Uint32Array, table: Uint32Array): Uint32Array {
  const found = new Uint32Array(numbers.length);
  for (let at = 0; at < numbers.length; at++) found[at] = table[numbers[at]!]!;
  return found;
}

function countsOf(placeOfRow: Uint32Array, places: number): Uint32Array {
  const counts = new Uint32Array(places + 1);
  for (let row = 0; row < placeOfRow.length; row++) counts[placeOfRow[row]! + 1]!++;
  return counts;
}

/** Where the rows of each place begin. */
function startsOf(placeOfRow: Uint32Array, places: number): Uint32Array {
  const starts = countsOf(placeOfRow, places);
  for (let place = 1; place < places; place++) starts[place]! += starts[place - 1]!;
  return starts;
}

function distribute(order: Uint32Array, placeOfRow: Uint32Array, starts: Uint32Array): Uint32Array {
  const result = new Uint32Array(order.length);
  for (let at = 0; at < order.length; at++) result[starts[placeOfRow[order[at]!]!]!++] = order[at]!;
  return result;
}

/** V8 makes a typed array this small on its own heap, which is many times quicker. */
const FIRST_CAPACITY = 16;

/** One key of every row. Each different key is kept once, and so is compared only as often as it must be. */
export class KeyColumn {
  private readonly compare: (a: Scalar, b: Scalar) => number;
  private readonly different: Scalar[] = [];
  /** For each row, where its key is among the different ones. */
  private numbers = new Uint32Array(FIRST_CAPACITY);
  private rows = 0;
  /** Not needed for as long as each key is higher than the last, as ids often are. */
  private numbering: Map<Scalar, number> | undefined;

  constructor(private readonly ordering: Ordering) {
    this.compare = comparerFor(ordering);
  }

  add(key: Scalar): void {
    if (this.rows === this.numbers.length) {
      const longer = new Uint32Array(2 * this.rows);
      longer.set(this.numbers);
      this.numbers = longer;
    }
    this.numbers[this.rows++] = this.numberOf(key);
  }

  keyAt(row: number): Scalar {
    return this.different[this.numbers[row]!]!;
  }

  /** Sorts row numbers by this key, by counting. Rows that tie stay as they were. */
  reorder(order: Uint32Array): Uint32Array {
    const places = this.places();
    const placeOfRow = lookUp(this.numbers.subarray(0, this.rows), places);
    return distribute(order, placeOfRow, startsOf(placeOfRow, places.length));
  }

  private numberOf(key: Scalar): number {
    const { different } = this;
    if (!this.numbering) {
      const { length } = different;
      if (length === 0 || this.compare(different[length - 1]!, key) < 0) return different.push(key) - 1;
      this.numbering = new Map(different.map((earlier, number) => [earlier, number]));
    }
    let number = this.numbering.get(key);
    if (number === undefined) this.numbering.set(key, (number = different.push(key) - 1));
    return number;
  }

  /** Where each of the different keys comes. Only a key itself compares as equal to it. */
  private places(): Uint32Array {
    const { different, compare } = this;
    const count = different.length;
    const sorted =
      this.numbering && [...different.keys()].sort((a, b) => compare(different[a]!, different[b]!));
    const places = new Uint32Array(count);
    for (let at = 0; at < count; at++)
      places[sorted ? sorted[at]! : at] = this.ordering.descending ? count - 1 - at : at;
    return places;
  }
}

/** The row numbers in sorted order. As in QM, of two rows that tie the later comes first. */
export function sortedOrder(rows: number, keys: readonly KeyColumn[]): Uint32Array {
  const backwards = new Uint32Array(rows);
  for (let at = 0; at < rows; at++) backwards[at] = rows - 1 - at;
  return keys.reduceRight<Uint32Array>((order, column) => column.reorder(order), backwards);
}
