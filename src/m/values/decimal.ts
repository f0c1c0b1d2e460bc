// M's numbers: decimal, with 18 digits. One that is a safe integer is always a JavaScript number.
import { fail } from "../errors/m-error";

export const DIGITS = 18;
/** Numbers run from 1E-43 to below 1E47. These are the bounds on the count of digits before the point. */
const MAX_MAGNITUDE = 47;
const MIN_MAGNITUDE = -42;

export const MAX_SAFE = Number.MAX_SAFE_INTEGER;
const BIG_MAX_SAFE = BigInt(MAX_SAFE);

/** The powers of ten that a double holds exactly. */
export const POWERS = Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));
const BIG_POWERS = Array.from({ length: 130 }, (_, power) => 10n ** BigInt(power));

export const bigPower = (power: number): bigint => BIG_POWERS[power] ?? 10n ** BigInt(power);

/** mantissa × 10^exponent. The mantissa does not end in 0, and is a bigint only if it is not safe. */
export class Decimal {
  constructor(
    readonly mantissa: number | bigint,
    readonly exponent: number,
    /** How many digits the mantissa has. */
    readonly digits: number,
  ) {}
}

export type Numeric = number | Decimal;

export function digitsOf(integer: number): number {
  const size = Math.abs(integer);
  let digits = size >= 1e8 ? 9 : 1;
  while (size >= POWERS[digits]!) digits++;
  return digits;
}

/** @param most The digits that it could have. It seldom has many fewer. */
function digitsOfBig(integer: bigint, most: number): number {
  const size = integer < 0n ? -integer : integer;
  let digits = most;
  while (digits > 1 && size < bigPower(digits - 1)) digits--;
  return digits;
}

function inRange(mantissa: number | bigint, exponent: number, digits: number): Numeric {
  if (digits + exponent > MAX_MAGNITUDE) fail("NUMOFLOW");
  return digits + exponent < MIN_MAGNITUDE ? 0 : new Decimal(mantissa, exponent, digits);
}

/** The number for a mantissa that is a safe integer. */
export function scaled(mantissa: number, exponent: number): Numeric {
  if (mantissa === 0) return 0;
  // Dividing is much quicker than %, which calls the C library for doubles.
  for (let tenth; exponent !== 0 && (tenth = Math.trunc(mantissa / 10)) * 10 === mantissa; exponent++)
    mantissa = tenth;
  if (exponent === 0) return mantissa;
  if (exponent > 0 && exponent < 16 && Math.abs(mantissa * POWERS[exponent]!) <= MAX_SAFE)
    return mantissa * POWERS[exponent]!;
  return inRange(mantissa, exponent, digitsOf(mantissa));
}

/** The number for a mantissa of up to `most` digits, cut to 18. */
export function scaledBig(mantissa: bigint, exponent: number, most: number): Numeric {
  let digits = digitsOfBig(mantissa, most);
  if (digits > DIGITS) {
    mantissa /= bigPower(digits - DIGITS);
    exponent += digits - DIGITS;
    digits = DIGITS;
  }
  for (;;) {
    if (digits < 16 || (digits === 16 && mantissa <= BIG_MAX_SAFE && mantissa >= -BIG_MAX_SAFE))
      return scaled(Number(mantissa), exponent);
    if (mantissa % 10n !== 0n) return inRange(mantissa, exponent, digits);
    mantissa /= 10n;
    exponent++;
    digits--;
  }
}

/** The number for a string of digits, cut to 18. */
export function fromDigits(digits: string, exponent: number, negative: boolean): Numeric {
  const first = digits.search(/[1-9]/);
  if (first < 0) return 0;
  const kept = digits.slice(first, first + DIGITS);
  const power = exponent + (digits.length - first - kept.length);
  if (kept.length < 16) return scaled(negative ? -Number(kept) : Number(kept), power);
  return scaledBig(negative ? -BigInt(kept) : BigInt(kept), power, kept.length);
}

/** The canonical form: no leading or trailing zero, and no exponent. */
export function decimalText({ mantissa, exponent }: Decimal): string {
  const sign = mantissa < 0 ? "-" : "";
  const digits = String(mantissa < 0 ? -mantissa : mantissa);
  if (exponent >= 0) return sign + digits + "0".repeat(exponent);
  const point = digits.length + exponent;
  if (point > 0) return `${sign}${digits.slice(0, point)}.${digits.slice(point)}`;
  return `${sign}.${"0".repeat(-point)}${digits}`;
}

export const toDouble = (number: Numeric): number =>
  typeof number === "number" ? number : Number(`${number.mantissa}e${number.exponent}`);

/** Takes nine digits and then nine more, as GT.M does. Only 15 or 16 are right. */
export function fromDouble(double: number): Numeric {
  if (!Number.isFinite(double)) fail("NUMOFLOW");
  if (Math.abs(double) < 1e-44) return 0;
  // One that is within rounding of a short number, such as the cube root of 64, is that number.
  const [short = "", power = ""] = Math.abs(double).toExponential(14).split("e");
  if (short.endsWith("000")) return fromDigits(short.replace(".", ""), Number(power) - 14, double < 0);
  const shift = 8 - Number(double.toExponential().split("e")[1]);
  const size = shift < 0 ? Math.abs(double) / 10 ** -shift : Math.abs(double) * 10 ** shift;
  const [high, low] = [Math.trunc(size), Math.trunc((size % 1) * 1e9)];
  return fromDigits(`${high}${String(low).padStart(9, "0")}`, -shift - 9, double < 0);
}
