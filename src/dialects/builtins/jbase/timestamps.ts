// Timestamps: seconds since 1970 in UTC, with a fraction.
import { builtin, type Builtin } from "../../../builtins/declare";
import { programError } from "../../../errors/errors";
import { Conversions, timeZoneNamed } from "../../../session/conversions/conversion-context";
import type { Session } from "../../../session/session";
import { SECONDS_PER_DAY } from "../../../values/conversions/calendar";
import { isEpoch } from "../../../values/conversions/time-zone";
import { FM } from "../../../values/marks";

const zoneOf = (session: Session, name: string) =>
  name === "" ? session.state(Conversions).timeZone : timeZoneNamed(name);

function checked(seconds: number | undefined): number {
  if (seconds === undefined || !isEpoch(seconds))
    throw programError("RANGE", "The timestamp is out of range");
  return seconds;
}

/** In milliseconds. The day of the month is kept, as far as the new month has it. */
function monthsAfter(start: number, months: number): number {
  const date = new Date(start);
  const day = date.getUTCDate();
  date.setUTCMonth(date.getUTCMonth() + months);
  if (date.getUTCDate() !== day) date.setUTCDate(0);
  return date.getTime();
}

const DAY = SECONDS_PER_DAY * 1000;
/** Weeks, days, hours, minutes, seconds and milliseconds. */
const UNITS = [7 * DAY, DAY, 3_600_000, 60_000, 1000, 1];

/** The bits of the mask ask for weeks, months and years. */
function difference(first: number, second: number, mask: number): string {
  const [from, to] = [first, second]
    .map((seconds) => Math.round(checked(seconds) * 1000))
    .sort((a, b) => a - b) as [number, number];
  const parts: number[] = [];
  let months = 0;
  for (const size of [...(mask & 4 ? [12] : []), ...(mask & 2 ? [1] : [])]) {
    let count = 0;
    while (monthsAfter(from, months + (count + 1) * size) <= to) count++;
    parts.push(count);
    months += count * size;
  }
  let left = to - monthsAfter(from, months);
  for (const unit of UNITS.slice(mask & 1 ? 0 : 1)) {
    parts.push(Math.floor(left / unit));
    left %= unit;
  }
  return parts.map((part) => (first < second ? 0 - part : part)).join(FM);
}

const local = (name: string, part: "date" | "time", result: string): Builtin =>
  builtin({
    name,
    params: ["timestamp: number", "zone: text"],
    returns: "number",
    doc: `The internal ${part} of a timestamp in a time zone, or with no zone in the session's.`,
    examples: [[`${name}(60, "UTC")`, result]],
    run: (session, timestamp, zone) => zoneOf(session, zone).clockAt(checked(timestamp))[part],
  });

export const timestamps: Builtin[] = [
  builtin({
    name: "TIMESTAMP",
    params: [],
    returns: "number",
    doc: "The present moment.",
    examples: [["TIMESTAMP() > 1700000000", "1"]],
    run: () => Date.now() / 1000,
  }),
  builtin({
    name: "MAKETIMESTAMP",
    params: ["date: int", "time: number", "zone: text"],
    returns: "number",
    doc: "The timestamp of an internal date and time in a time zone.",
    examples: [['MAKETIMESTAMP(732, 60, "UTC")', "60"]],
    run: (session, date, time, zone) =>
      checked(zoneOf(session, zone).epochOf({ date, time: Math.floor(time) })) + (time % 1),
  }),
  local("LOCALDATE", "date", "732"),
  local("LOCALTIME", "time", "60"),
  builtin({
    name: "CHANGETIMESTAMP",
    params: ["timestamp: number", "changes: text"],
    returns: "number",
    doc: "Adds fields of years, months, weeks, days, hours, minutes, seconds and milliseconds.",
    examples: [["CHANGETIMESTAMP(0, @FM:1)", "2678400"]],
    run({ vm }, timestamp, changes) {
      const [years = 0, months = 0, ...rest] = changes.split(FM).map((change) => vm.number(change));
      const moved = monthsAfter(Math.round(checked(timestamp) * 1000), years * 12 + months);
      return checked(UNITS.reduce((sum, unit, index) => sum + unit * (rest[index] ?? 0), moved) / 1000);
    },
  }),
  builtin({
    name: "TIMEDIFF",
    params: ["later: number", "earlier: number", "mask?: int"],
    returns: "text",
    doc: "Fields of days, hours, minutes, seconds and milliseconds. The mask adds weeks (1), months (2) and years (4) before them.",
    examples: [["TIMEDIFF(90061, 0, 0)", "1^1^1^1^0"]],
    run: (_, later, earlier, mask = 0) => difference(later, earlier, mask),
  }),
];
