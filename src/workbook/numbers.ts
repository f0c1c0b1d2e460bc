// What the number in a cell stands for, which only its format tells.
import { CalendarDate, FIRST_DAY, SECONDS_PER_DAY } from "../values/conversions/calendar";
import { TWO_DIGITS } from "../values/format/fixed-point";

type Numfmt = typeof import("numfmt");

/** The serial number of internal date 0. */
export const SERIAL_OF_DAY_0 = 24837;
/** 1 March 1900. Excel has a 29 February before it, and other spreadsheets do not. */
export const FIRST_SURE_SERIAL = 61;
const LAST_SERIAL = 2_958_465;
const SERIAL_OF_1904 = 1462;
const MS_PER_DAY = SECONDS_PER_DAY * 1000;
/** A spreadsheet keeps this many digits. The rest of what it saves is the noise of binary fractions. */
const DIGITS = 15;
/** Formats that are left out of the file, and are dates or times in East Asian and Thai editions. */
const LOCAL_DATES = [
  [27, 31],
  [36, 36],
  [50, 54],
  [57, 58],
  [71, 74],
  [77, 77],
  [81, 81],
] as const;
const LOCAL_TIMES = [
  [32, 35],
  [55, 56],
  [75, 76],
  [78, 80],
] as const;

/** "LibreOffice" is the system of 1900 without the day that never was. */
export type DateSystem = "1900" | "1904" | "LibreOffice";

export interface CellValue {
  /** Dates and times are in ISO 8601. */
  text: string;
  /** The plain decimal, if it is a number. */
  number?: string;
  /** Why it has no value that can be trusted. */
  fault?: string;
}

export type NumberReader = (number: number) => CellValue;

function plainDecimal(number: number): string {
  if (Number.isInteger(number)) return `${number}`;
  const rounded = Number(number.toPrecision(DIGITS));
  return Math.abs(rounded) >= 1e-6
    ? `${rounded}`
    : rounded.toLocaleString("en-US", { useGrouping: false, maximumSignificantDigits: DIGITS });
}

function clockText(milliseconds: number): string {
  const seconds = Math.floor(milliseconds / 1000);
  const hours = `${Math.floor(seconds / 3600)}`.padStart(2, "0");
  const fraction = milliseconds % 1000 ? `.${`${milliseconds % 1000}`.padStart(3, "0")}` : "";
  return `${hours}:${TWO_DIGITS[Math.floor(seconds / 60) % 60]}:${TWO_DIGITS[seconds % 60]}${fraction}`;
}

const readDuration = (milliseconds: number): CellValue => ({
  text: (milliseconds < 0 ? "-" : "") + clockText(Math.abs(milliseconds)),
});

function readMoment(milliseconds: number, system: DateSystem, showsTime: boolean): CellValue {
  const days = Math.floor(milliseconds / MS_PER_DAY);
  const time = milliseconds - days * MS_PER_DAY;
  const isEarly = system === "1900" && days >= 0 && days < FIRST_SURE_SERIAL;
  const serial = days + (system === "1904" ? SERIAL_OF_1904 : isEarly ? 1 : 0);
  if (days === 0 && showsTime && system !== "1904") return readDuration(milliseconds);
  if (
    (isEarly && (days === 0 || days === 60)) ||
    serial > LAST_SERIAL ||
    serial - SERIAL_OF_DAY_0 < FIRST_DAY
  )
    return { text: `${days}`, fault: `has the format of a date, but ${days} is no day` };
  const { year, month, day } = new CalendarDate(serial - SERIAL_OF_DAY_0);
  const date = `${`${year}`.padStart(4, "0")}-${TWO_DIGITS[month]}-${TWO_DIGITS[day]}`;
  return { text: time === 0 && !showsTime ? date : `${date} ${clockText(time)}` };
}

export function builtInFormat(id: number): string {
  const isIn = (ranges: readonly (readonly [number, number])[]) =>
    ranges.some(([low, high]) => id >= low && id <= high);
  const { getFormatFromId } = require("numfmt") as Numfmt;
  return isIn(LOCAL_DATES) ? "yyyy-mm-dd" : isIn(LOCAL_TIMES) ? "hh:mm:ss" : getFormatFromId(id) || "General";
}

export function numberReader(pattern: string, system: DateSystem): NumberReader {
  const { format, getFormatInfo, isValidFormat } = require("numfmt") as Numfmt;
  if (!isValidFormat(pattern))
    return (number) => ({
      text: `${number}`,
      fault: `has the format ${pattern}, which may or may not be that of a date`,
    });
  const { type, isDate, isPercent, minDecimals } = getFormatInfo(pattern);
  // 0.395833 is half past nine, unless fractions of a second are shown.
  const step = /s\]?\.0/i.test(pattern) ? 1 : 1000;
  const timeOf = (days: number) => Math.round((days * MS_PER_DAY) / step) * step;
  if (/\[(h+|m+|s+)\]/i.test(pattern)) return (number) => readDuration(timeOf(number));
  // A sum of hours may pass a day. Past a year it is a date of which only the time is shown.
  if (type === "time")
    return (number) =>
      number < 366 ? readDuration(timeOf(number)) : readMoment(timeOf(number), system, true);
  if (isDate) return (number) => readMoment(timeOf(number), system, type === "datetime");
  // Zeros in front, or dashes between the digits, make a code such as 007 or 555-0101.
  const isCode =
    /^[^.;,]*0[^.;,]*0[^.;,]*$|[0#]\\?[- ][0#]{2}/.test(
      pattern
        .split(";")
        .at(-1)!
        .replace(/\[[^\]]*\]/g, ""),
    ) && type !== "scientific";
  return (value) => {
    if (Math.abs(value) >= 10 ** DIGITS)
      return {
        text: `${value}`,
        fault: `has a number of more than ${DIGITS} digits, which a spreadsheet rounds. Save it as text`,
      };
    if (isPercent) return { text: `${plainDecimal(value * 100)}%` };
    const number = plainDecimal(value);
    if (isCode && Number.isInteger(value) && value >= 0)
      return { text: format(pattern, value).trim(), number };
    const places = number.split(".")[1]?.length ?? 0;
    return {
      text: places < minDecimals && type !== "scientific" ? Number(number).toFixed(minDecimals) : number,
      number,
    };
  };
}
