// Arithmetic on numbers. Each operator does safe integers itself, and is small enough for V8 to inline.
import { fail } from "../errors/m-error";
import {
  bigPower,
  Decimal,
  DIGITS,
  digitsOf,
  fromDouble,
  MAX_SAFE,
  type Numeric,
  POWERS,
  scaled,
  scaledBig,
  toDouble,
} from "./decimal";

const mantissaOf = (n: Numeric): number | bigint => (typeof n === "number" ? n : n.mantissa);
const exponentOf = (n: Numeric): number => (typeof n === "number" ? 0 : n.exponent);
const lengthOf = (n: Numeric): number => (typeof n === "number" ? digitsOf(n) : n.digits);
const bigOf = (mantissa: number | bigint): bigint =>
  typeof mantissa === "bigint" ? mantissa : BigInt(mantissa);
const isSafe = (integer: number): boolean => integer <= MAX_SAFE && integer >= -MAX_SAFE;

export const isNegative = (n: Numeric): boolean => mantissaOf(n) < 0;

export const negate = (n: Numeric): Numeric =>
  typeof n === "number" ? 0 - n : new Decimal(-n.mantissa, n.exponent, n.digits);

/** The mantissa that the number has with another exponent. Digits below that are cut off. */
export function mantissaAt(n: Numeric, exponent: number): bigint {
  const shift = exponentOf(n) - exponent;
  const mantissa = bigOf(mantissaOf(n));
  return shift === 0 ? mantissa : shift > 0 ? mantissa * bigPower(shift) : mantissa / bigPower(-shift);
}

/** Both are first cut at the larger one's 18th digit, as GT.M does. */
function addDecimals(a: Numeric, b: Numeric): Numeric {
  if (a === 0 || b === 0) return a === 0 ? b : a;
  const x = mantissaOf(a);
  const y = mantissaOf(b);
  const lowest = Math.min(exponentOf(a), exponentOf(b));
  if (typeof x === "number" && typeof y === "number" && Math.abs(exponentOf(a) - exponentOf(b)) < 16) {
    const left = x * POWERS[exponentOf(a) - lowest]!;
    const right = y * POWERS[exponentOf(b) - lowest]!;
    if (isSafe(left) && isSafe(right) && isSafe(left + right)) return scaled(left + right, lowest);
  }
  const magnitude = Math.max(lengthOf(a) + exponentOf(a), lengthOf(b) + exponentOf(b));
  const exponent = Math.max(lowest, magnitude - DIGITS);
  return scaledBig(mantissaAt(a, exponent) + mantissaAt(b, exponent), exponent, magnitude - exponent + 1);
}

export function add(a: Numeric, b: Numeric): Numeric {
  return typeof a === "number" && typeof b === "number" && isSafe(a + b) ? a + b : addDecimals(a, b);
}

export function subtract(a: Numeric, b: Numeric): Numeric {
  return typeof a === "number" && typeof b === "number" && isSafe(a - b) ? a - b : addDecimals(a, negate(b));
}

/** Moves the point, for a multiplier or divisor such as 100. Only a long mantissa gains by it. */
function shifted(a: Numeric, by: Numeric, direction: 1 | -1): Decimal | undefined {
  if (typeof a === "number" || typeof a.mantissa === "number" || typeof by !== "number") return undefined;
  const power = digitsOf(by) - 1;
  if (by !== POWERS[power] || Math.abs(a.exponent) > 12 + a.digits / 2) return undefined;
  const exponent = a.exponent + direction * power;
  return a.digits + exponent < 40 ? new Decimal(a.mantissa, exponent, a.digits) : undefined;
}

function multiplyDecimals(a: Numeric, b: Numeric): Numeric {
  const x = mantissaOf(a);
  const y = mantissaOf(b);
  const exponent = exponentOf(a) + exponentOf(b);
  if (typeof x === "number" && typeof y === "number" && isSafe(x * y)) return scaled(x * y, exponent);
  return shifted(a, b, 1) ?? scaledBig(bigOf(x) * bigOf(y), exponent, lengthOf(a) + lengthOf(b));
}

export function multiply(a: Numeric, b: Numeric): Numeric {
  // Adding 0 turns -0 into 0.
  return typeof a === "number" && typeof b === "number" && isSafe(a * b) ? a * b + 0 : multiplyDecimals(a, b);
}

function divideDecimals(a: Numeric, b: Numeric): Numeric {
  if (b === 0) fail("DIVZERO");
  if (a === 0) return 0;
  const x = mantissaOf(a);
  const y = mantissaOf(b);
  const exponent = exponentOf(a) - exponentOf(b);
  if (typeof x === "number" && typeof y === "number" && isSafe(x * 10_000)) {
    // Most quotients that end at all end within four places.
    const quotient = Math.trunc((x * 10_000) / y);
    if (quotient * y === x * 10_000) return scaled(quotient, exponent - 4);
  }
  const shift = DIGITS + lengthOf(b) - lengthOf(a);
  return scaledBig((bigOf(x) * bigPower(shift)) / bigOf(y), exponent - shift, DIGITS + 1);
}

export function divide(a: Numeric, b: Numeric): Numeric {
  if (typeof a === "number" && typeof b === "number" && b !== 0) {
    const quotient = Math.trunc(a / b);
    if (quotient * b === a) return quotient + 0;
  }
  return divideDecimals(a, b);
}

/** The whole part. */
export function truncate(n: Numeric): Numeric {
  if (typeof n === "number" || n.exponent >= 0) return n;
  if (n.digits + n.exponent <= 0) return 0;
  if (typeof n.mantissa === "number") return Math.trunc(n.mantissa / POWERS[-n.exponent]!);
  return scaledBig(mantissaAt(n, 0), 0, n.digits + n.exponent);
}

export function integerDivide(a: Numeric, b: Numeric): Numeric {
  if (typeof a === "number" && typeof b === "number" && b !== 0) return Math.trunc(a / b) + 0;
  return truncate(b === 1 ? a : divideDecimals(a, b));
}

/** By the standard's formula, in M's own arithmetic, as GT.M does. Past 18 digits that is not exact. */
function moduloDecimals(a: Numeric, b: Numeric): Numeric {
  const quotient = divide(a, b);
  const whole = truncate(quotient);
  const floor = isNegative(quotient) && compareNumbers(whole, quotient) !== 0 ? subtract(whole, 1) : whole;
  return subtract(a, multiply(floor, b));
}

/** The result has the divisor's sign. */
export function modulo(a: Numeric, b: Numeric): Numeric {
  if (typeof a !== "number" || typeof b !== "number" || b <= 0) return moduloDecimals(a, b);
  const rest = a - Math.trunc(a / b) * b;
  return rest < 0 ? rest + b : rest + 0;
}

function wholePower(base: Numeric, count: number): Numeric {
  let result: Numeric = 1;
  for (let square = base, left = count; ; square = multiply(square, square)) {
    if (left % 2 === 1) result = multiply(result, square);
    left = Math.floor(left / 2);
    if (left === 0) return result;
  }
}

export function power(base: Numeric, exponent: Numeric): Numeric {
  if (base === 0 && isNegative(exponent)) fail("DIVZERO");
  if (typeof exponent === "number")
    return exponent >= 0 ? wholePower(base, exponent) : wholePower(divide(1, base), -exponent);
  if (isNegative(base) && exponent.exponent < 0) fail("NEGFRACPWR");
  const size = fromDouble(Math.abs(toDouble(base)) ** toDouble(exponent));
  return isNegative(base) && modulo(exponent, 2) === 1 ? negate(size) : size;
}

/** Negative, zero or positive. Unlike a subtraction, it is exact and cannot overflow. */
export function compareNumbers(a: Numeric, b: Numeric): number {
  if (typeof a === "number" && typeof b === "number") return a - b;
  const x = mantissaOf(a);
  const y = mantissaOf(b);
  if (a === 0 || b === 0 || x < 0 !== y < 0) return x < y ? -1 : x > y ? 1 : 0;
  const larger = lengthOf(a) + exponentOf(a) - lengthOf(b) - exponentOf(b);
  if (larger !== 0) return x < 0 ? -larger : larger;
  const lowest = Math.min(exponentOf(a), exponentOf(b));
  if (typeof x === "number" && typeof y === "number" && lengthOf(a) < 16 && lengthOf(b) < 16)
    return x * POWERS[exponentOf(a) - lowest]! - y * POWERS[exponentOf(b) - lowest]!;
  return Number(mantissaAt(a, lowest) - mantissaAt(b, lowest));
}
