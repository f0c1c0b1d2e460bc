// OCONV with a D code.
import { ordinal } from "../../errors/wording";
import { upcase } from "../characters/letter-case";
import { TWO_DIGITS } from "../format/fixed-point";
import { truncate } from "../numbers";
import { CalendarDate, FIRST_DAY, LAST_DAY } from "./calendar";
import { BAD_CODE, type ConversionContext, type Converter } from "./context";
import { type DateCode, type DateElement, parseDateCode } from "./date-code";
import { ENGLISH, type Language, shortened } from "./languages";
import { numberConverter } from "./number-converter";

export type DateWriter = (date: CalendarDate) => string;

function yearText(year: number, digits: number, suppressZero: boolean): string {
  if (digits === 0) return "";
  const text = `${year}`.padStart(digits, "0").slice(-digits);
  return suppressZero ? `${Number(text)}` : text;
}

/** How each element is written. Whatever it can be is looked up in a table made here, with `after` added. */
export function elementWriter(
  element: DateElement,
  code: DateCode,
  after: string,
  language: Language,
): DateWriter {
  const { name, width, suppressZero } = element;
  const table = (texts: string[]) => texts.map((text) => text.padEnd(width) + after);
  const numbers = (count: number) =>
    table(TWO_DIGITS.slice(0, count + 1).map((text, number) => (suppressZero ? `${number}` : text)));
  const names = (all: readonly string[]) =>
    table(shortened(code.capitalised ? all : all.map(upcase), width || Infinity));
  const yearDigits = width || code.yearDigits;
  switch (name) {
    case "D": {
      const days = numbers(31);
      return (date) => days[date.day]!;
    }
    case "M":
    case "MA": {
      const months = name === "M" ? numbers(12).slice(1) : names(language.months);
      return (date) => months[date.month - 1]!;
    }
    case "W":
    case "WA": {
      const weekdays = name === "W" ? table([..."1234567"]) : names(language.days);
      return (date) => weekdays[date.weekday - 1]!;
    }
    case "I":
    case "WI": {
      const weeks = numbers(53);
      return (date) => weeks[date.isoWeek]!;
    }
    case "Q":
      return (date) => `${Math.ceil(date.month / 3)}`.padEnd(width) + after;
    case "J":
      return (date) => `${date.dayOfYear}`.padStart(width || 2, suppressZero ? " " : "0") + after;
    case "DO":
      return (date) => ordinal(date.day) + after;
    case "YI":
      return (date) => yearText(date.isoYear, yearDigits, false) + after;
    default:
      return yearWriter(yearDigits, suppressZero, after);
  }
}

const FIRST_KEPT_YEAR = 1900;
const KEPT_YEARS = 200;

function yearWriter(digits: number, suppressZero: boolean, after: string): DateWriter {
  const kept = new Array<string>(KEPT_YEARS).fill("");
  const write = (year: number) => yearText(year, digits, suppressZero) + after;
  return ({ year }) => {
    const index = year - FIRST_KEPT_YEAR;
    return index >= 0 && index < KEPT_YEARS ? (kept[index] ||= write(year)) : write(year);
  };
}

/** The elements that show anything, each with the text that follows it. */
export function shownElements({ elements, yearDigits }: DateCode): [DateElement, string][] {
  const shown = elements.filter(({ name, width }) => !name.startsWith("Y") || width + yearDigits > 0);
  return shown.map((element, index) => [element, index < shown.length - 1 ? element.separator : ""]);
}

function dateWriter(code: DateCode | undefined, language: Language): DateWriter | undefined {
  if (!code) return undefined;
  const writers = shownElements(code).map(([element, after]) =>
    elementWriter(element, code, after, language),
  );
  const [first, second, third] = writers;
  // Nearly every date has three elements, and separate calls can each be inlined.
  if (first && second && third && writers.length === 3)
    return (date) => first(date) + second(date) + third(date);
  return (date) => writers.reduce((text, write) => text + write(date), "");
}

/** Makes what a code needs under a DATE.FORMAT and a language, and again whenever either has changed. */
export function byDateFormat<T>(
  make: (european: boolean, language: Language) => T,
): (context: ConversionContext) => T {
  let [european, language, made] = [false, ENGLISH, make(false, ENGLISH)];
  return (context) =>
    context.european === european && context.language === language
      ? made
      : (made = make((european = context.european), (language = context.language)));
}

/** As dateOutput, except that a plain D is not replaced by the default that DATE.FORMAT sets. */
export function explicitDateOutput(code: string): Converter {
  const writerFor = byDateFormat((european, language) =>
    dateWriter(parseDateCode(code.slice(1), european), language),
  );
  return numberConverter((number, value, context) => {
    const write = writerFor(context);
    const day = truncate(number);
    if (!write) return context.keep(day, BAD_CODE);
    return day >= FIRST_DAY && day <= LAST_DAY ? write(new CalendarDate(day | 0)) : context.keep(value);
  });
}

export function dateOutput(code: string): Converter {
  const convert = explicitDateOutput(code);
  return code.length > 1 ? convert : (value, context) => (context.defaultDate ?? convert)(value, context);
}
