// The names of months and days in other languages, from Intl.
import { upcase } from "../characters/letter-case";
import { swapMarks } from "../marks";
import { DAY_NAMES, MONTH_NAMES } from "./calendar";

export interface Language {
  code: string;
  months: readonly string[];
  /** From Monday. */
  days: readonly string[];
}

export const ENGLISH: Language = { code: "EN", months: MONTH_NAMES, days: DAY_NAMES };

/** @param code Such as FR or pt-BR. Gives undefined if it is no language that Intl knows. */
export function languageNamed(code: string): Language | undefined {
  if (/^(EN|ENGLISH|)$/i.test(code)) return ENGLISH;
  const locale = code.replaceAll("_", "-");
  if (!/^[A-Z]{2,3}(-[A-Z]{4})?(-[A-Z]{2})?$/i.test(locale)) return undefined;
  if (Intl.DateTimeFormat.supportedLocalesOf(locale).length === 0) return undefined;
  const names = (unit: "month" | "weekday", count: number, dateOf: (index: number) => number) => {
    const format = new Intl.DateTimeFormat(locale, { [unit]: "long", calendar: "gregory", timeZone: "UTC" });
    return Array.from({ length: count }, (_, index) => swapMarks(format.format(dateOf(index))));
  };
  return {
    code: upcase(locale),
    months: names("month", 12, (index) => Date.UTC(2001, index)),
    // 2001 began on a Monday.
    days: names("weekday", 7, (index) => Date.UTC(2001, 0, index + 1)),
  };
}

const SHORTEST_DISTINCT = 3;

/** Cuts names to a width. Two that would be the same end in the letter where they part: JUN and JUL in French. */
export function shortened(names: readonly string[], width: number): string[] {
  return names.map((name) => {
    const short = name.slice(0, width);
    const twin = names.find((other) => other !== name && other.startsWith(short));
    if (!twin || width < SHORTEST_DISTINCT || name.length <= width) return short;
    let at = width;
    while (name[at] === twin[at]) at++;
    return at < name.length ? short.slice(0, -1) + name[at] : short;
  });
}

/** The month, from 1, that the letters are all of, or short for, or begin and no other. Otherwise 0. */
export function monthIn({ months }: Language, letters: string): number {
  const wanted = upcase(letters);
  const names = months.map(upcase);
  if (names.includes(wanted)) return names.indexOf(wanted) + 1;
  if (wanted.length < SHORTEST_DISTINCT) return 0;
  const short = shortened(names, wanted.length);
  return short.indexOf(wanted) === short.lastIndexOf(wanted) ? short.indexOf(wanted) + 1 : 0;
}
