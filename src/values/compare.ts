import { upcase } from "./characters/letter-case";
import { DEFAULT_PRECISION, parseNumber, parsePaddedNumber, TOLERANCE } from "./numbers";
import { type Scalar, toText } from "./value";

export function compareNumbers(a: number, b: number): number {
  const difference = a - b;
  return difference >= TOLERANCE ? 1 : difference <= -TOLERANCE ? -1 : 0;
}

/** Orders text by character code. */
export const compareText = (a: string, b: string): number => (a === b ? 0 : a < b ? -1 : 1);

const isDigits = (value: Scalar): value is string => typeof value === "string" && /^-?\d+$/.test(value);

/** Card and account numbers are longer than a double holds, and must not be equal when only their ends differ. */
const compareLong = (a: Scalar, b: Scalar, x: number, y: number): number =>
  isDigits(a) && isDigits(b) ? Math.sign(Number(BigInt(a) - BigInt(b))) : compareNumbers(x, y);

/** As the relational operators compare: as numbers if both are, otherwise as text. */
export function compareValues(a: Scalar, b: Scalar, precision = DEFAULT_PRECISION, noCase = false): number {
  // Outer spaces are overlooked against a number, though not against other text.
  const x = typeof a === "number" ? a : typeof b === "number" ? parsePaddedNumber(a) : parseNumber(a);
  if (x !== undefined) {
    const y = typeof b === "number" ? b : typeof a === "number" ? parsePaddedNumber(b) : parseNumber(b);
    if (y !== undefined)
      return Math.abs(x) > Number.MAX_SAFE_INTEGER ? compareLong(a, b, x, y) : compareNumbers(x, y);
  }
  const left = toText(a, precision);
  const right = toText(b, precision);
  return noCase ? compareText(upcase(left), upcase(right)) : compareText(left, right);
}

/** Orders text as if the shorter were padded on the left with spaces. */
export function compareRightJustified(a: string, b: string): number {
  return a.length < b.length ? compareText(a.padStart(b.length), b) : compareText(a, b.padStart(a.length));
}
