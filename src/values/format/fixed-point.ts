// Rounds and writes numbers as decimals, for the MD conversions and FMT.
import { formatNumber, formatWhole, POWERS_OF_TEN } from "../numbers";
import type { Scalar } from "../value";

/** Below this, a double holds a scaled number closely enough to round it as a decimal would be. */
const ROUNDS_SAFELY = 1e13;

/** Text no longer than this has no more digits than a double holds exactly. */
export const EXACT_DIGITS = 15;

/** Lifts a decimal half that binary holds as slightly less, such as 9.995. */
const NUDGE = 1 + 2 * Number.EPSILON;

export const TWO_DIGITS = Array.from({ length: 100 }, (_, number) =>
  number < 10 ? `0${number}` : `${number}`,
);

/** A whole number that is not negative. It is a bigint only where a double might not be exact. */
export type Units = number | bigint;

/** As toUnits, working on the decimal digits themselves. The text may have a sign and an exponent. */
export function exactUnits(decimal: string, shift: number, truncate: boolean): bigint {
  const [mantissa = "", exponent = 0] = decimal.trim().replace(/^[-+]/, "").split("e");
  const [whole = "", fraction = ""] = mantissa.split(".");
  const kept = whole.length + shift + Number(exponent);
  if (kept < 0) return 0n;
  const digits = (whole + fraction).padEnd(kept + 1, "0");
  return BigInt(digits.slice(0, kept)) + (!truncate && digits[kept]! >= "5" ? 1n : 0n);
}

/**
 * The size of a number with its point moved `shift` places right, rounded half up or truncated.
 * @param value The number as it was given: text may hold more digits than `number` does.
 */
export function toUnits(value: Scalar, number: number, shift: number, truncate = false): Units {
  const size = Math.abs(number);
  const scaled = shift < 0 ? size / POWERS_OF_TEN[-shift]! : size * POWERS_OF_TEN[shift]!;
  if (scaled < ROUNDS_SAFELY && (typeof value === "number" || value.length <= EXACT_DIGITS)) {
    return Math.floor(scaled * NUDGE + (truncate ? 0 : 0.5));
  }
  return exactUnits(`${value}`, shift, truncate);
}

const threeDigits = (number: number): string =>
  number < 100 ? "0" + TWO_DIGITS[number]! : formatWhole(number);

function groupThousands(whole: number, separator: string): string {
  let groups = "";
  while (whole >= 1000) {
    const rest = Math.floor(whole / 1000);
    groups = separator + threeDigits((whole - rest * 1000) | 0) + groups;
    whole = rest;
  }
  return formatWhole(whole | 0) + groups;
}

function longFixedPoint(units: bigint, places: number, thousands: string, point: string): string {
  const digits = `${units}`.padStart(places + 1, "0");
  const wholeLength = digits.length - places;
  let text = digits.slice(0, wholeLength % 3 || 3);
  for (let at = text.length; at < wholeLength; at += 3) text += thousands + digits.slice(at, at + 3);
  return places === 0 ? text : text + point + digits.slice(wholeLength);
}

/** Writes units with the last `places` digits after the point. */
export function fixedPoint(units: Units, places: number, thousands: string, point: string): string {
  if (typeof units === "bigint") return longFixedPoint(units, places, thousands, point);
  const scale = POWERS_OF_TEN[places]!;
  const whole = Math.floor(units / scale);
  const text = thousands === "" ? formatNumber(whole, 0) : groupThousands(whole, thousands);
  if (places === 0) return text;
  const fraction = units - whole * scale;
  return text + point + (places === 2 ? TWO_DIGITS[fraction | 0]! : `${fraction}`.padStart(places, "0"));
}
