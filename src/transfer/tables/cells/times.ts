// Times of day as people and programs write them, alone or after a date.
import { Unsuitable } from "../../../query/dictionary/value-types";
import { offsetSeconds } from "../../../values/conversions/time-zone";

const WITH_COLONS = /^(\d{1,6}):(\d\d)(?::(\d\d)(?:[.,](\d+))?)?$/;
const COMPACT = /^(\d\d?)(\d\d)$|^(\d\d)(\d\d)(\d\d)(?:\.(\d+))?$/;
const WITH_LETTERS = /^(\d\d?) ?h(?: ?(\d\d?) ?(?:m|min)(?: ?(\d\d?) ?s)?| ?(\d\d))?$/i;
/** Alone, 9.30 could be nine hours and three tenths, and 9 any number. */
const WITH_POINTS = /^(\d\d?)(?:\.(\d\d)(?:\.(\d\d))?)?$/;
const SUFFIX = / ?(?:([AP])\.? ?(?:M\.?)?|(Uhr|uur|hrs?\.?|hours)|(?<=\d{4}|:\d\d) ?h)$/i;
/** The days on which spreadsheets and databases put a time that has no date. */
const NO_DAY =
  /^(?:1899-12-3[01]|1900-01-0[01]|1970-01-01|30[./]12[./]1899|12\/30\/1899|0?[01]\/0?[01]\/1900)[ T]/;

const CLOCK = String.raw`\d\d?:\d\d(?::\d\d(?:[.,]\d+)?)?(?: ?[AP]\.?M\.?| Uhr)?|\d\d?(?:\.\d\d){0,2} ?[AP]\.?M\.?|(?<=\dT)\d{4}(?:\d\d(?:\.\d+)?)?`;
const ZONE = String.raw`(?: ?(Z|UTC|GMT))?(?: ?([-+])(\d\d?)(?::?(\d\d))?)?(?: \([^)]*\))?`;
const TIME_AFTER_DATE = new RegExp(
  String.raw`(?:,? at |,? |(?<=\d)T|(?<=[A-Z]\d{4}):)(${CLOCK})${ZONE}$`,
  "i",
);
const COMPACT_MOMENT = /^(\d{8})(\d{6})$/;

const NOT_A_TIME = new Unsuitable("is not a time");

function partsOf(clock: string, isSurelyTime: boolean): (string | undefined)[] | undefined {
  const withColons = WITH_COLONS.exec(clock);
  if (withColons) return withColons.slice(1);
  const match = COMPACT.exec(clock) ?? WITH_LETTERS.exec(clock) ?? WITH_POINTS.exec(clock);
  const parts = match?.slice(1).filter((part) => part !== undefined);
  if (!parts || (!isSurelyTime && WITH_POINTS.test(clock) && parts.length < 3)) return undefined;
  // Only with colons may it be a length of time, longer than a day.
  return Number(parts[0]) < 24 || Number(parts.join("")) === 2400 ? parts : undefined;
}

/** In milliseconds since midnight. */
export function readClock(written: string): number | Unsuitable {
  const text = written
    .replace(NO_DAY, "")
    .replace(/^(12 )?noon$/i, "12:00")
    .replace(/^(12 )?midnight$/i, "0:00");
  if (/^-\d+:[\d:.]+$/.test(text)) {
    const length = readClock(text.slice(1));
    return length instanceof Unsuitable ? length : 0 - length;
  }
  const [suffix = "", half] = SUFFIX.exec(text) ?? [];
  const clock = text.slice(0, text.length - suffix.length);
  // "9.30 hours" is as likely to be a decimal.
  const parts = partsOf(clock, half !== undefined || /u(hr|ur)$/i.test(suffix));
  if (!parts)
    return /^\d*[.,]?\d+$/.test(clock)
      ? new Unsuitable("is a number, and not surely a time. Write it as hours:minutes")
      : NOT_A_TIME;
  const [hours = 0, minutes = 0, seconds = 0] = parts.slice(0, 3).map((part) => Number(part ?? 0));
  const isAfternoon = half?.toUpperCase() === "P";
  if (minutes > 59 || seconds > 59 || (half && hours > (isAfternoon ? 23 : 12))) return NOT_A_TIME;
  const hour = half ? (hours % 12) + (isAfternoon ? 12 : 0) : hours;
  return (hour * 3600 + minutes * 60 + seconds) * 1000 + Number((parts[3] ?? "").padEnd(3, "0").slice(0, 3));
}

export interface Moment {
  date: string;
  /** In milliseconds. 0 if there is none. */
  time: number | Unsuitable;
  /** Seconds ahead of UTC, if it says. */
  offset?: number;
}

export function splitMoment(text: string): Moment {
  const [, day, digits] = COMPACT_MOMENT.exec(text) ?? [];
  if (day) return { date: day, time: readClock(digits!) };
  const match = text.length > "2024-03-15".length ? TIME_AFTER_DATE.exec(text) : null;
  if (!match) return { date: text, time: 0 };
  const [, clock = "", universal, sign, hours = "", minutes = "0"] = match;
  const isSound = Number(hours) <= 14 && Number(minutes) < 60;
  return {
    date: text.slice(0, match.index),
    time: isSound ? readClock(clock) : NOT_A_TIME,
    offset: sign ? offsetSeconds(sign, hours, minutes) : universal ? 0 : undefined,
  };
}
