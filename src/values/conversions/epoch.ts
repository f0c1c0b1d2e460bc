// The E conversion: seconds since 1970 UTC, shown in the session's time zone, or with EU in UTC.
import { TWO_DIGITS } from "../format/fixed-point";
import { CalendarDate, SECONDS_PER_DAY } from "./calendar";
import { type ConversionContext, type Converter } from "./context";
import { type DateCode, type DateElement, parseDateCode } from "./date-code";
import { dateInput } from "./date-input";
import { byDateFormat, elementWriter, shownElements } from "./date-output";
import type { Language } from "./languages";
import { numberConverter } from "./number-converter";
import { readTime, timeWriter } from "./time";
import { isEpoch, offsetSeconds, TimeZone } from "./time-zone";

interface Moment {
  epoch: number;
  zone: TimeZone;
  date: CalendarDate;
  time: number;
}

type MomentWriter = (moment: Moment, context: ConversionContext) => string;

/** The forms that stand alone, as ordinary options. A separator of 0 is none. */
const NAMED_FORMS = new Map([
  ["A", "WADMATSYL[3,,3]"],
  ["ISO8601W", '40YIWIW["W"]'],
  ["ISO8601W-", '4-YIWIW["-W"]'],
  ["ISO8601T", '40YMDTS0[,,"T"]'],
  ["ISO8601T-", '4-YMDTS[,,"T"]'],
]);

export function splitEpochCode(code: string): { universal: boolean; options: string } {
  const universal = /^.U/i.test(code);
  const options = code.slice(universal ? 2 : 1);
  return { universal, options: NAMED_FORMS.get(options.toUpperCase()) ?? options };
}

function offsetText(seconds: number, separator: string): string {
  const minutes = Math.round(Math.abs(seconds) / 60);
  return (
    (seconds < 0 ? "-" : "+") + TWO_DIGITS[Math.floor(minutes / 60)] + separator + TWO_DIGITS[minutes % 60]
  );
}

function momentWriter(element: DateElement, code: DateCode, after: string, language: Language): MomentWriter {
  const { name } = element;
  if (name === "Z") return ({ zone, epoch }) => zone.nameAt(epoch) + after;
  if (name.startsWith("O"))
    return ({ zone, epoch }) => offsetText(zone.offsetAt(epoch), name.slice(1)) + after;
  if (name.startsWith("T")) {
    const unseparated = name.endsWith("0");
    const write = timeWriter(name.slice(1, unseparated ? -1 : undefined));
    return ({ time }, context) =>
      (unseparated ? write(time, context).replaceAll(":", "") : write(time, context)) + after;
  }
  const write = elementWriter(element, code, after, language);
  return ({ date }) => write(date);
}

export function epochOutput(code: string): Converter | undefined {
  const { universal, options } = splitEpochCode(code);
  if (!parseDateCode(options, false, true)) return undefined;
  const writersFor = byDateFormat((european, language) => {
    const parsed = parseDateCode(options, european, true) ?? parseDateCode(options, false, true)!;
    return shownElements(parsed).map(([element, after]) => momentWriter(element, parsed, after, language));
  });
  return numberConverter((epoch, value, context) => {
    if (!isEpoch(epoch)) return context.keep(value);
    const zone = universal ? TimeZone.UTC : context.timeZone;
    const { date, time } = zone.clockAt(epoch);
    const moment = { epoch, zone, date: new CalendarDate(date), time };
    return writersFor(context).reduce((text, write) => text + write(moment, context), "");
  });
}

/** A time is known by its colon, or in the basic ISO form by its T. An offset from UTC may follow it. */
const TIME_OF_DAY =
  /(?:[ T](\d\d?:\d\d(?::\d\d(?:\.\d+)?)?(?: ?[AP]M)?)|(?<=\d)T(\d\d)(\d\d)(\d\d))(?: ?(?:([-+])(\d\d):?(\d\d)|(Z|GMT|UTC)))?/i;
const WEEKDAY = /^(?:MON|TUE|WED|THU|FRI|SAT|SUN)[A-Z]*,? +/i;

export function epochInput(code: string): Converter | undefined {
  const { universal, options } = splitEpochCode(code);
  const readDate = dateInput(`D${options}`);
  if (!readDate || !parseDateCode(options, false, true)) return undefined;
  return (value, context) => {
    const text = context.text(value).replace(WEEKDAY, "");
    const [
      clock = "",
      spaced,
      hours = "0",
      minutes = "0",
      seconds = "0",
      sign,
      offsetHours = "",
      offsetMinutes,
      utc,
    ] = TIME_OF_DAY.exec(text) ?? [];
    const date = readDate(text.replace(clock, ""), context);
    if (typeof date === "string") return date;
    const time = readTime(spaced ?? `${hours}:${minutes}:${seconds}`)?.seconds;
    if (time === undefined || time > SECONDS_PER_DAY) return context.reject();
    let zone = universal || utc ? TimeZone.UTC : context.timeZone;
    if (sign) zone = TimeZone.fixed("", offsetSeconds(sign, offsetHours, offsetMinutes));
    return zone.epochOf({ date, time }) ?? context.reject();
  };
}
