import { CommandError } from "../errors/command-error";
import type { Moment } from "../store/archive/roll-forward";

const TIME =
  /^(\d{4})-(\d\d)-(\d\d)(?:[T ](\d\d):(\d\d)(?::(\d\d)(?:[.,](\d+))?)?\s*(?:(Z)|([+-]\d\d)(?::?(\d\d))?)?)?$/i;
const BASIC_TIME = /^(\d{4})(\d\d)(\d\d)T(\d\d)(\d\d)(\d\d)?/i;

const two = (number: number): string => `${number}`.padStart(2, "0");

/** ISO 8601, in local time with its offset. */
export function localTime(time: number): string {
  const offset = -new Date(time).getTimezoneOffset();
  const [hours, minutes] = [Math.floor(Math.abs(offset) / 60), Math.abs(offset) % 60];
  const zone = offset === 0 ? "Z" : `${offset < 0 ? "-" : "+"}${two(hours)}:${two(minutes)}`;
  return new Date(time + offset * 60_000).toISOString().replace("Z", zone);
}

export const describePosition = ({ number, time }: { number: number; time: number }): string =>
  `entry ${number}, at ${localTime(time)}`;

/** A time that the clocks skip, or pass twice, must be given its zone. */
function parseLocal(written: string, text: string): number {
  const time = Date.parse(written);
  const shows = (moment: number) => localTime(moment).startsWith(written);
  if (!shows(time)) throw new CommandError(`The clocks here never showed ${text}`);
  const twin = [30, 60, 120].map((minutes) => time + minutes * 60_000).find(shows);
  if (twin === undefined) return time;
  throw new CommandError(
    `The clocks here showed ${text} twice. Give ${localTime(time)} or ${localTime(twin)}`,
  );
}

/** An entry's number, or a time in ISO 8601, which is local unless it has a zone. */
export function parseMoment(text: string): Moment {
  if (/^\d+$/.test(text)) return { number: Number(text) };
  const extended = text
    .trim()
    .replace(BASIC_TIME, (_, y, m, d, h, min, s = "00") => `${y}-${m}-${d}T${h}:${min}:${s}`);
  const [
    ,
    year,
    month,
    day,
    hour = "00",
    minute = "00",
    second = "00",
    fraction = "",
    utc,
    hours,
    minutes = "00",
  ] = TIME.exec(extended) ?? [];
  const written = `${year}-${month}-${day}T${hour}:${minute}:${second}.${fraction.padEnd(3, "0").slice(0, 3)}`;
  const zoned = Date.parse(written + (hours ? `${hours}:${minutes}` : "Z"));
  // JavaScript takes 30 February for a day in March.
  if (Number.isNaN(zoned) || !new Date(`${written}Z`).toISOString().startsWith(written))
    throw new CommandError(`"${text}" is neither an entry's number nor a time such as 2026-03-14T15:59:30`);
  return { time: (utc ?? hours) ? zoned : parseLocal(written, text) };
}
