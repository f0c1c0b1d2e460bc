// Exact arithmetic on decimal numbers of any length, written as text.
import { programError } from "../../errors/errors";
import { notNumeric } from "../value";
import { trimEnd } from "./trim";

/** Far beyond any sum of money, and still quick to multiply and divide. */
export const MAX_DECIMAL_DIGITS = 100_000;

/** The number units / 10^scale. */
interface Decimal {
  units: bigint;
  scale: number;
}

const DECIMAL = /^([-+]?)(?=\.?\d)(\d*)(?:\.(\d*))?$/;
const ZERO = 48;

function checkDigits(digits: number): void {
  if (digits <= MAX_DECIMAL_DIGITS) return;
  throw programError("RANGE", `Exact arithmetic takes at most ${MAX_DECIMAL_DIGITS} digits`);
}

function parse(text: string): Decimal {
  if (text === "") return { units: 0n, scale: 0 };
  checkDigits(text.length);
  const match = DECIMAL.exec(text.trim());
  if (!match) throw notNumeric(text);
  const [, sign, whole, fraction = ""] = match;
  return { units: BigInt(`${sign}${whole}${fraction}`), scale: fraction.length };
}

const magnitude = (units: bigint): bigint => (units < 0n ? -units : units);

function format({ units, scale }: Decimal): string {
  const digits = `${magnitude(units)}`.padStart(scale + 1, "0");
  const point = digits.length - scale;
  const fraction = trimEnd(digits.slice(point), ZERO);
  return (units < 0n ? "-" : "") + digits.slice(0, point) + (fraction && `.${fraction}`);
}

const unitsAt = (number: Decimal, scale: number): bigint =>
  number.units * 10n ** BigInt(scale - number.scale);

/** Both numbers in the same units. */
function align(left: string, right: string): { a: bigint; b: bigint; scale: number } {
  const x = parse(left);
  const y = parse(right);
  const scale = Math.max(x.scale, y.scale);
  return { a: unitsAt(x, scale), b: unitsAt(y, scale), scale };
}

export function addDecimals(left: string, right: string): string {
  const { a, b, scale } = align(left, right);
  return format({ units: a + b, scale });
}

export function subtractDecimals(left: string, right: string): string {
  const { a, b, scale } = align(left, right);
  return format({ units: a - b, scale });
}

export function multiplyDecimals(left: string, right: string): string {
  const { a, b, scale } = align(left, right);
  return format({ units: a * b, scale: 2 * scale });
}

/** Rounds to a number of places, with a half going away from zero. */
export function divideDecimals(left: string, right: string, places: number): string {
  const { a, b } = align(left, right);
  if (b === 0n) throw programError("DIV_ZERO", "Divide by zero error");
  const scale = Math.max(places, 0);
  checkDigits(scale);
  const size = (2n * magnitude(a) * 10n ** BigInt(scale) + magnitude(b)) / (2n * magnitude(b));
  return format({ units: a < 0n === b < 0n ? size : -size, scale });
}

export function compareDecimals(left: string, right: string): number {
  const { a, b } = align(left, right);
  return a === b ? 0 : a < b ? -1 : 1;
}
