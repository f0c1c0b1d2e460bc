// Dates as people and programs write them.
import { Unsuitable } from "../../../query/dictionary/value-types";
import {
  CalendarDate,
  DAY_NAMES,
  dayNumber,
  daysInMonth,
  MONTH_NAMES,
} from "../../../values/conversions/calendar";

export const DATE_ORDERS = ["DMY", "MDY", "YMD"];

const NUMERIC = /^(\d\d?)([-/. ]) ?(\d\d?)\2 ?(\d\d|\d{4})\.?$/;
const YEAR_FIRST = /^(\d{4})(?:([-/. ]) ?(\d\d?)\2 ?(\d\d?)\.?| ?[年년] ?(\d\d?) ?[月월] ?(\d\d?) ?[日일])$/;
const COMPACT_YEAR_FIRST = /^((?:1[89]|2[01])\d\d)(0\d|1[0-2])(\d\d)$/;
const COMPACT = /^(\d\d)(\d\d)(\d\d|\d{4})$/;
const WEEKDAY =
  /^(?:Mon|Tue|Wed|Thu|Fri|Sat|Sun)[a-z]*\.?,? +|,? \(?(?:Mon|Tue|Wed|Thu|Fri|Sat|Sun)[a-z]*\)?$/i;
/** What stands between the parts of "the 1st of May" and "1 de mayo de 2024". */
const FILLER = /^(?:st|nd|rd|th|the|of|de|del|den|er|le|г|r)$/;
/** Those whose names of months never clash. */
const LANGUAGES = ["de", "de-AT", "fr", "es", "it", "pt", "nl", "sv", "da", "nb", "pl", "ru", "tr"];
const SERIAL = /^\d{5}([.,]\d+)?$/;

export const NOT_A_DATE = new Unsuitable("is not a date");

const withoutWeekday = (text: string): string => text.replace(WEEKDAY, "");
const plainWord = (word: string): string => word.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();

export function dateOrderShownBy(date: string): string | undefined {
  const [, first = 0, , second = 0, last = ""] = NUMERIC.exec(withoutWeekday(date)) ?? [];
  if (Number(first) > 31) return last.length === 2 ? "YMD" : undefined;
  return Number(first) > 12 ? "DMY" : Number(second) > 12 ? "MDY" : undefined;
}

export const hasNumericForm = (date: string): boolean => NUMERIC.test(withoutWeekday(date));

/** The months and weekdays of other languages. A weekday is month 0. */
function foreignNames(): [name: string, month: number][] {
  return LANGUAGES.flatMap((language) => {
    const names = (part: "month" | "weekday", dates: number[]) => {
      const format = new Intl.DateTimeFormat(language, { day: "numeric", [part]: "long", timeZone: "UTC" });
      return dates.map((date) =>
        plainWord(format.formatToParts(date).find(({ type }) => type === part)!.value),
      );
    };
    const [months, days] = [MONTH_NAMES.map((_, at) => Date.UTC(2024, at)), [1, 2, 3, 4, 5, 6, 7]];
    const weekdays = names(
      "weekday",
      days.map((day) => Date.UTC(2024, 0, day)),
    );
    return [
      ...names("month", months).map((name, at): [string, number] => [name, at + 1]),
      ...weekdays.flatMap((name) => name.split("-")).map((name): [string, number] => [name, 0]),
    ];
  });
}

export class DateReader {
  private foreign: [string, number][] | undefined;
  /** German Excel shortens März so. */
  private readonly months = new Map<string, number | undefined>([
    ["mrz", 3],
    ["mrt", 3],
  ]);

  /**
   * @param yearBase The first of the hundred years that a year of two digits is in.
   * @param order Is asked only for a date that needs it.
   */
  constructor(
    private readonly yearBase: number,
    private readonly order: () => string | undefined,
  ) {}

  /** The internal date. */
  read(written: string): number | Unsuitable {
    const date = this.readBare(withoutWeekday(written));
    const weekday = /[a-z]{3}/i.exec(WEEKDAY.exec(written)?.[0] ?? "")?.[0].toLowerCase();
    if (!weekday || date instanceof Unsuitable) return date;
    const actual = DAY_NAMES[new CalendarDate(date).weekday - 1]!;
    return actual.toLowerCase().startsWith(weekday)
      ? date
      : new Unsuitable(`is read as a date that is a ${actual}`);
  }

  private readBare(text: string): number | Unsuitable {
    const [, year, , ...rest] = YEAR_FIRST.exec(text) ?? [];
    if (year) return this.day(year, rest[0] ?? rest[2]!, rest[1] ?? rest[3]!);
    const [, compactYear, month = "", day = ""] = COMPACT_YEAR_FIRST.exec(text) ?? [];
    if (compactYear) return this.day(compactYear, month, day);
    const [, first, , second = "", third = ""] = NUMERIC.exec(text) ?? [];
    if (first) return this.inOrder(first, second, third);
    const compact = COMPACT.exec(text);
    // Six digits may be any number, or a year and a month.
    if (compact && (text.length === 8 || this.order()))
      return this.inOrder(compact[1]!, compact[2]!, compact[3]!);
    if (SERIAL.test(text))
      return new Unsuitable(
        "is not a date. If it is a spreadsheet's number for one, give its column a date format",
      );
    return this.withNamedMonth(text);
  }

  private inOrder(first: string, second: string, third: string): number | Unsuitable {
    const order = this.order();
    if (order === undefined && Number(first) !== Number(second))
      return new Unsuitable(
        "could have its day or its month first. Say which with DATE.ORDER DMY or DATE.ORDER MDY",
      );
    const date =
      order === "YMD"
        ? this.day(first, second, third)
        : order === "MDY"
          ? this.day(third, first, second)
          : this.day(third, second, first);
    return date === NOT_A_DATE && order
      ? new Unsuitable(`is not a date in the order ${order}, which the file's dates are taken to have`)
      : date;
  }

  private withNamedMonth(text: string): number | Unsuitable {
    if (/[^\p{L}\p{M}\d ,./'’º-]/u.test(text)) return NOT_A_DATE;
    const parts = (plainWord(text.replace("º", "")).match(/\d+|\p{L}+/gu) ?? []).filter(
      (part) => /\d/.test(part) || !(FILLER.test(part) || this.monthNamed(part) === 0),
    );
    const at = parts.findIndex((part) => !/\d/.test(part));
    const month = at < 0 ? undefined : this.monthNamed(parts.splice(at, 1)[0]!);
    const [first = "", second = ""] = parts;
    if (!month || parts.length !== 2 || !/^\d+$/.test(first + second) || at === 2) return NOT_A_DATE;
    const yearFirst = at === 1 && (first.length === 4 || (second.length < 4 && this.order() === "YMD"));
    return yearFirst ? this.day(first, `${month}`, second) : this.day(second, `${month}`, first);
  }

  /** Three letters or more that begin the name of one month. */
  private monthNamed(word: string): number | undefined {
    if (word.length < 3) return undefined;
    if (!this.months.has(word)) {
      const english = MONTH_NAMES.findIndex((name) => name.toLowerCase().startsWith(word)) + 1;
      const named = english
        ? []
        : (this.foreign ??= foreignNames()).filter(([name]) => name.startsWith(word));
      const months = new Set(named.map(([, month]) => month));
      if (months.size > 1) months.delete(0);
      this.months.set(word, english || (months.size === 1 ? [...months][0] : undefined));
    }
    return this.months.get(word);
  }

  private day(yearDigits: string, monthDigits: string, dayDigits: string): number | Unsuitable {
    const { yearBase } = this;
    const [given, month, day] = [Number(yearDigits), Number(monthDigits), Number(dayDigits)];
    const year = yearDigits.length === 2 ? yearBase + ((given + 100 - (yearBase % 100)) % 100) : given;
    const isSound = [2, 4].includes(yearDigits.length) && dayDigits.length <= 2 && year > 0;
    return isSound && month >= 1 && month <= 12 && day >= 1 && day <= daysInMonth(year, month)
      ? dayNumber(year, month, day)
      : NOT_A_DATE;
  }
}
