// $HOROLOG counts days from 31 December 1840, and seconds from midnight.
import { mFunction, type Topic } from "../compiler/declarations";
import { fail } from "../errors/m-error";
import type { MProcess } from "../runtime/process";
import { toInteger } from "../values/value";

const DAY_MS = 86_400_000;
/** 1 January 1970 */
const UNIX_EPOCH = 47_117;
const [FIRST_DAY, LAST_DAY] = [-365, 364_570_088];
/** The calendar repeats itself every 400 years, which lets dates go past the last that JavaScript has. */
const CYCLE_DAYS = 146_097;
const MONTHS = "JAN,FEB,MAR,APR,MAY,JUN,JUL,AUG,SEP,OCT,NOV,DEC";
const DAYS = "SUN,MON,TUE,WED,THU,FRI,SAT";
const ELEMENT = /YEAR|Y{1,6}|MON|MM|DAY|DD|24|12|60|SS|AM|[-+.,/:;* ]|([^])/g;

const microseconds = (): number => {
  // Date has the right second even after the clock is set, but only whole milliseconds.
  const fine = performance.timeOrigin + performance.now();
  return Math.floor((Math.abs(fine - Date.now()) < 2 ? fine : Date.now()) * 1000);
};

/** Days, seconds, microseconds, and the seconds to add to reach UTC. */
function now(): number[] {
  const moment = microseconds();
  const offset = new Date(moment / 1000).getTimezoneOffset() * 60;
  const local = Math.floor(moment / 1e6) - offset;
  return [Math.floor(local / 86_400) + UNIX_EPOCH, local % 86_400, moment % 1e6, offset];
}

function formatDate(m: MProcess, horolog: string, format = "", months = "", days = ""): string {
  const [day = 0, second = 0] = horolog.split(",").map(toInteger);
  if (day < FIRST_DAY || day > LAST_DAY) fail("ZDATEBADDATE", horolog);
  if (second < 0 || second >= 86_400) fail("ZDATEBADTIME", horolog);
  const date = new Date(((day % CYCLE_DAYS) - UNIX_EPOCH) * DAY_MS + second * 1000);
  const year = date.getUTCFullYear() + Math.trunc(day / CYCLE_DAYS) * 400;
  const hour = date.getUTCHours();
  const digits = (number: number, count = 2) => String(number).padStart(count, "0").slice(-count);
  const { dateForm } = m.settings;
  const usual = dateForm > 1 || (dateForm === 1 && year >= 2000) ? "MM/DD/YEAR" : "MM/DD/YY";
  const parts: Record<string, string> = {
    YEAR: digits(year, 4),
    MM: digits(date.getUTCMonth() + 1),
    MON: (months || MONTHS).split(",")[date.getUTCMonth()] ?? "",
    DD: digits(date.getUTCDate()),
    DAY: (days || DAYS).split(",")[date.getUTCDay()] ?? "",
    24: digits(hour),
    12: digits(hour % 12 || 12),
    60: digits(date.getUTCMinutes()),
    SS: digits(date.getUTCSeconds()),
    AM: hour < 12 ? "AM" : "PM",
  };
  return (format || usual).replace(ELEMENT, (element, unknown?: string) => {
    if (unknown || element === "Y" || format.length > 64) fail("ZDATEFMT", format);
    return parts[element] ?? (element[0] === "Y" ? digits(year, element.length) : element);
  });
}

export const dateTopic: Topic = {
  title: "Dates and times",
  functions: [
    mFunction({
      name: "ZDATE",
      short: ["ZD"],
      params: ["horolog: text", "format?: text", "months?: text", "days?: text"],
      doc: "Formats a value of $HOROLOG. The format has YEAR, YY, MM, MON, DD, DAY, 24, 12, 60, SS, AM and punctuation.",
      examples: [['$ZDATE("66000,45296","DD MON YEAR 24:60")', "13 SEP 2021 12:34"]],
      run: formatDate,
    }),
  ],
  specialVariables: [
    {
      name: "HOROLOG",
      short: ["H"],
      doc: "The days since 31 December 1840, and the seconds since midnight.",
      get: () => now().slice(0, 2).join(),
    },
    {
      name: "ZHOROLOG",
      short: ["ZH"],
      doc: "$HOROLOG, then microseconds, then the seconds to add to reach UTC.",
      get: () => now().join(),
    },
    { name: "ZUT", doc: "The microseconds since the start of 1970, in UTC.", get: microseconds },
    {
      name: "ZDATEFORM",
      short: ["ZDA"],
      doc: "How $ZDATE shows a year by default: 0 for two digits, 1 for four from 2000. A year is the first of the hundred that two digits can mean.",
      get: (m) => m.settings.dateForm,
      set: (m, value) => void (m.settings.dateForm = toInteger(value)),
    },
  ],
};
