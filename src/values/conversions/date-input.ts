// ICONV with a D code. Only the order of day, month and year in the code matters.
import { isAsciiLetter, isDigit, isLetter } from "../characters/character-class";
import { CalendarDate, dayNumber, daysInMonth, MONTH_NAMES } from "./calendar";
import { type ConversionContext, type Converter, DATE_WRAPPED } from "./context";
import { ENGLISH, type Language, monthIn } from "./languages";

const DAY = 0;
const MONTH = 1;
const YEAR = 2;
const MONTH_FIRST = [MONTH, DAY, YEAR];
const DAY_FIRST = [DAY, MONTH, YEAR];

const MISSING = -1;
const SPACE = 32;

/** The month that three or more letters begin, or 0. */
function monthNamed(letters: string, language: Language): number {
  const own = language === ENGLISH ? 0 : monthIn(language, letters);
  if (own) return own;
  const wanted = letters[0]!.toUpperCase() + letters.slice(1).toLowerCase();
  return wanted.length < 3 ? 0 : MONTH_NAMES.findIndex((name) => name.startsWith(wanted)) + 1;
}

/** Where months are numbered, as in Japanese, the words after the numbers are only separators. */
const isInName = (code: number, language: Language): boolean =>
  isAsciiLetter(code) ||
  (code > 127 &&
    language !== ENGLISH &&
    !/\d/.test(language.months[0]!) &&
    (isLetter(code) || /\p{M}/u.test(String.fromCharCode(code))));

function checkedDate(year: number, month: number, day: number, context: ConversionContext): number | string {
  if (month < 1 || month > 12 || day < 1) return context.reject();
  if (day > 28 && day > daysInMonth(year, month)) {
    if (context.option("NO.DATE.WRAPPING")) return context.reject();
    context.status = DATE_WRAPPED;
  }
  return dayNumber(year, month, day);
}

function windowYear(year: number, base: number): number {
  return base + ((year + 100 - (base % 100)) % 100);
}

/** Elements missing from the end are the first day, the first month and this year. */
function readDate(text: string, order: readonly number[], context: ConversionContext): number | string {
  const { length } = text;
  let day = 1;
  let month = 1;
  let year = MISSING;
  let monthWasInDayPlace = false;
  let at = 0;
  for (let index = 0; index < order.length && at < length; index++) {
    let element = order[index]!;
    if (element === MONTH && monthWasInDayPlace) element = DAY;
    const start = at;
    const limit = Math.min(length, at + (element === YEAR ? 4 : 2));
    let number = 0;
    for (let code; at < limit && isDigit((code = text.charCodeAt(at))); at++)
      number = number * 10 + code - 48;
    if (at === start) {
      while (at < length && isInName(text.charCodeAt(at), context.language)) at++;
      const named = at > start ? monthNamed(text.slice(start, at), context.language) : 0;
      if (named === 0 || (element === DAY && !order.includes(MONTH))) return context.reject();
      // A month name where the day belongs changes places with it.
      if (element === DAY) {
        day = month;
        monthWasInDayPlace = true;
      }
      month = named;
    } else if (element === DAY) day = number;
    else if (element === MONTH) month = number;
    else year = at - start === 2 ? windowYear(number, context.yearBase) : number;
    for (const last = index === order.length - 1; at < length; at++) {
      const code = text.charCodeAt(at);
      if (last ? code !== SPACE : isDigit(code) || isInName(code, context.language)) break;
    }
  }
  if (at < length) return context.reject();
  if (year === MISSING) year = new CalendarDate(context.now().date).year;
  return checkedDate(year, month, day, context);
}

export function dateInput(code: string): Converter | undefined {
  const [, toggle, letters = ""] = /^.\d?[^A-Z]?(?:(E)|((?:D|MA?|Y)*))/i.exec(code)!;
  const named = Array.from(letters.toUpperCase().replaceAll("A", ""), (letter) => "DMY".indexOf(letter));
  if (new Set(named).size < named.length) return undefined;
  const toggled = toggle !== undefined;
  return (value, context) => {
    if (value === "") return "";
    const order = named.length > 0 ? named : context.european !== toggled ? DAY_FIRST : MONTH_FIRST;
    return readDate(context.text(value), order, context);
  };
}
