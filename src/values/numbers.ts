export const DEFAULT_PRECISION = 4;
export const MAX_PRECISION = 14;

/** Numbers closer than this compare as equal, which hides binary fraction error. */
export const TOLERANCE = 2.91e-11;

/** A number this close below a whole one counts as that whole number. */
const ALMOST_WHOLE = 5e-13;

/** Those that a double holds exactly. */
export const POWERS_OF_TEN = Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));

/** The number that the text is, as NUM() sees it: a sign, digits and one point. A null string is not one. */
export function parseNumber(text: string, start = 0, end = text.length): number | undefined {
  if (start >= end) return undefined;
  let at = start;
  const first = text.charCodeAt(at);
  if (first === 45 || first === 43) at++;
  let whole = 0;
  let digits = 0;
  let point = -1;
  for (; at < end; at++) {
    const digit = text.charCodeAt(at) - 48;
    if (digit >= 0 && digit <= 9) {
      whole = whole * 10 + digit;
      digits++;
    } else if (digit === -2 && point < 0) point = digits;
    else return undefined;
  }
  if (digits === 0) return undefined;
  // Up to 15 digits are exact in a double, so one division rounds correctly.
  if (digits > 15) return finite(Number(text.slice(start, end)));
  const size = point < 0 ? whole : whole / POWERS_OF_TEN[digits - point]!;
  return first === 45 ? 0 - size : size;
}

/** A quick test: digits, signs and the point all come no later than 9. */
export const mayBeNumber = (text: string): boolean => text.length > 0 && text.charCodeAt(0) <= 57;

const finite = (number: number): number | undefined => (Number.isFinite(number) ? number : undefined);

/** As parseNumber, allowing the outer spaces that arithmetic allows. */
export function parsePaddedNumber(text: string): number | undefined {
  const number = parseNumber(text);
  if (number !== undefined) return number;
  let start = 0;
  let end = text.length;
  while (start < end && text.charCodeAt(start) === 32) start++;
  while (start < end && text.charCodeAt(end - 1) === 32) end--;
  return end - start === text.length ? undefined : parseNumber(text, start, end);
}

/** Cuts off the fraction. Never gives -0. */
export const truncate = (number: number): number =>
  number < 0 ? 0 - Math.floor(ALMOST_WHOLE - number) : Math.floor(number + ALMOST_WHOLE);

/** Drops the places after these. What binary holds as a hair less than a decimal counts as that decimal. */
export function cutOff(number: number, places: number): number {
  const scale = POWERS_OF_TEN[places]!;
  const scaled = Math.abs(number) * scale;
  if (!(scaled < 1e14)) return number;
  const size = Math.floor(scaled * (1 + 4 * Number.EPSILON) + Math.min(TOLERANCE * scale, 0.01)) / scale;
  return number < 0 ? 0 - size : size;
}

const UNDER_A_THOUSAND = Array.from({ length: 1000 }, (_, number) => `${number}`);
const THREE_DIGITS = UNDER_A_THOUSAND.map((digits) => digits.padStart(3, "0"));

/**
 * For a 32-bit whole number. V8's own conversion calls its runtime and then caches the result, which keeps
 * thousands of dead strings alive through every garbage collection.
 */
export function formatWhole(number: number): string {
  let rest = Math.abs(number);
  let text = "";
  // Small numbers take the same path, or a loop would lose its optimised code when its counter reached 1,000.
  do {
    const thousands = (rest / 1000) | 0;
    text = (thousands === 0 ? UNDER_A_THOUSAND : THREE_DIGITS)[rest - thousands * 1000]! + text;
    rest = thousands;
  } while (rest > 0);
  return number < 0 ? `-${text}` : text;
}

/** The number as text: rounded as a decimal would be, without trailing zeros or an exponent. */
export function formatNumber(number: number, precision: number): string {
  return (number | 0) === number ? formatWhole(number) : formatLongNumber(number, precision);
}

function formatLongNumber(number: number, precision: number): string {
  if (!Number.isFinite(number)) return Number.isNaN(number) ? "nan" : number < 0 ? "-inf" : "inf";
  if (Number.isInteger(number)) return Number.isSafeInteger(number) ? `${number}` : BigInt(number).toString();
  const scale = POWERS_OF_TEN[precision]!;
  const scaled = Math.abs(number) * scale;
  if (scaled >= 1e14)
    return number.toFixed(precision).replace(/(\.\d*?)0*$/, (_, kept) => kept.replace(/\.$/, ""));
  // The nudge lifts a decimal half that binary holds as slightly less, such as 9.995.
  const units = Math.floor(scaled * (1 + 2 * Number.EPSILON) + 0.5);
  const whole = Math.floor(units / scale);
  let fraction = units - whole * scale;
  const sign = number < 0 && units > 0 ? "-" : "";
  const head = sign + formatNumber(whole, 0);
  if (fraction === 0) return head;
  let places = precision;
  for (; fraction % 10 === 0; places--) fraction /= 10;
  return `${head}.${formatNumber(fraction, 0).padStart(places, "0")}`;
}
