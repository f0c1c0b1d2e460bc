// MT{M}{H}{S}{separator}: seconds since midnight, or with M milliseconds.
import { isDigit } from "../characters/character-class";
import { TWO_DIGITS } from "../format/fixed-point";
import { parseNumber, truncate } from "../numbers";
import { SECONDS_PER_DAY } from "./calendar";
import type { ConversionContext, Converter } from "./context";
import { numberConverter } from "./number-converter";

const MAX_SECONDS = 2 ** 31 - 1;

const OPTIONS = /^(H?)(S?)(?:'([^])'|"([^])"|([^]))?/i;

/** Writes whole seconds, which are not negative. A fraction is text to put after the seconds. */
export type TimeWriter = (seconds: number, context: ConversionContext, fraction?: string) => string;

export function timeWriter(options: string): TimeWriter {
  const [, twelveHour, showSeconds, singleQuoted, doubleQuoted, bare] = OPTIONS.exec(options)!;
  const separator = singleQuoted ?? doubleQuoted ?? bare ?? ":";
  const sixtieths = TWO_DIGITS.slice(0, 60).map((digits) => separator + digits);
  return (seconds, context, fraction = "") => {
    const hours = (seconds / 3600) | 0;
    const shown = twelveHour ? hours % 12 || 12 : hours;
    let text = (shown < 100 ? TWO_DIGITS[shown]! : `${shown}`) + sixtieths[((seconds / 60) | 0) % 60]!;
    if (showSeconds) text += sixtieths[seconds % 60]! + fraction;
    if (!twelveHour) return text;
    const suffix = hours % 24 < 12 ? "am" : "pm";
    return text + (context.option("AMPM.UPCASE") ? suffix.toUpperCase() : suffix);
  };
}

const inMilliseconds = (code: string): boolean => code[2] === "M" || code[2] === "m";

export function timeOutput(code: string): Converter {
  const milliseconds = inMilliseconds(code);
  const options = code.slice(milliseconds ? 3 : 2);
  const write = timeWriter(options);
  const twelveHour = /^H/i.test(options);
  return numberConverter((number, value, context) => {
    const size = truncate(Math.abs(number));
    const seconds = milliseconds ? Math.floor(size / 1000) : size;
    if (!(seconds <= MAX_SECONDS)) return context.keep(value);
    const fraction = milliseconds ? `.${`${size % 1000}`.padStart(3, "0")}` : "";
    if (number >= 0 || size === 0) return write(seconds | 0, context, fraction);
    // A negative time is a duration, except on a twelve hour clock, where it is before midnight.
    if (twelveHour) return write(SECONDS_PER_DAY - (seconds % SECONDS_PER_DAY), context, fraction);
    return `-${write(seconds, context, fraction)}`;
  });
}

/** Any one character separates the numbers, and whatever follows the seconds is passed over. */
const TIME = /^ *(\d{1,6})(?!\d)(?:\D(\d*)(?:\D(\d*)(?:\.(\d+))?)?)?/;
const HALF_OF_DAY = /[\d ]([AP])\.?(?:M\.?)?$/i;

const numberIn = (digits: string | undefined): number => (digits ? (parseNumber(digits) ?? Infinity) : 0);

/** Seconds since midnight, and the digits of any fraction. */
export function readTime(text: string): { seconds: number; fraction: string } | undefined {
  const match = TIME.exec(text);
  if (!match) return undefined;
  let hours = parseNumber(match[1]!)!;
  const minutes = numberIn(match[2]);
  const seconds = numberIn(match[3]);
  if (minutes > 59 || seconds > 59) return undefined;
  const fraction = match[4] ?? "";
  const endsInDigit = isDigit(text.charCodeAt(text.length - 1));
  const half = endsInDigit ? undefined : HALF_OF_DAY.exec(text.trimEnd())?.[1]!.toUpperCase();
  if (half && hours <= 12) hours = (hours % 12) + (half === "P" ? 12 : 0);
  return { seconds: hours * 3600 + minutes * 60 + seconds, fraction };
}

export function timeInput(code: string): Converter {
  const milliseconds = inMilliseconds(code);
  return (value, context) => {
    const time = readTime(context.text(value));
    if (!time) return context.reject();
    return milliseconds
      ? time.seconds * 1000 + Number(time.fraction.padEnd(3, "0").slice(0, 3))
      : time.seconds;
  };
}
