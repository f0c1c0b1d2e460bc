import { programError } from "../../errors/errors";
import { Conversions, timeZoneNamed } from "../../session/conversions/conversion-context";
import { timeAndDate } from "../../session/conversions/convert";
import type { Session } from "../../session/session";
import type { WallClock } from "../../values/conversions/calendar";
import { isEpoch } from "../../values/conversions/time-zone";
import { builtin, statement } from "../declare";

const outOfRange = (): Error => programError("RANGE", "An epoch value must lie in the years 1 to 9999");

function clockAt(session: Session, epoch: number): WallClock {
  if (!isEpoch(epoch)) throw outOfRange();
  return session.state(Conversions).timeZone.clockAt(epoch);
}

export const clock = [
  builtin({
    name: "DATE",
    params: [],
    returns: "number",
    doc: "Today, as the number of days since 31 December 1967.",
    examples: [['DATE() > ICONV("1 JAN 2020", "D")', "1"]],
    run: (session) => session.state(Conversions).now().date,
  }),
  builtin({
    name: "TIME",
    params: ["TIME.MS: mode"],
    returns: "number",
    doc: "The whole seconds since midnight. Under $MODE TIME.MS it has milliseconds as a fraction.",
    examples: [["TIME() < 86400", "1"]],
    run(session, withMilliseconds) {
      const { time } = session.state(Conversions).now();
      return withMilliseconds ? time : Math.floor(time);
    },
  }),
  builtin({
    name: "TIMEDATE",
    params: [],
    returns: "text",
    doc: "The time and date, in the form 13:45:30 18 OCT 2001.",
    examples: [['TIMEDATE() MATCHES "2N:2N:2N 2N 3A 4N"', "1"]],
    run: timeAndDate,
  }),
  builtin({
    name: "EPOCH",
    params: [],
    returns: "number",
    doc: "The present moment, as whole seconds since the start of 1970 in UTC.",
    examples: [["EPOCH() > 1234567890", "1"]],
    run: () => Math.floor(Date.now() / 1000),
  }),
  builtin({
    name: "MVDATE",
    params: ["epoch: number"],
    returns: "number",
    doc: "The internal date of an epoch value, in the session's time zone.",
    examples: [['SET.TIMEZONE "GMT"\nCRT OCONV(MVDATE(1234567890), "D")', "13 FEB 2009"]],
    run: (session, epoch) => clockAt(session, epoch).date,
  }),
  builtin({
    name: "MVTIME",
    params: ["epoch: number"],
    returns: "number",
    doc: "The internal time of an epoch value, in the session's time zone.",
    examples: [['SET.TIMEZONE "GMT"\nCRT OCONV(MVTIME(1234567890), "MTS")', "23:31:30"]],
    run: (session, epoch) => clockAt(session, epoch).time,
  }),
  builtin({
    name: "MVDATE.TIME",
    params: ["epoch: number"],
    returns: "text",
    doc: "The internal date and time of an epoch value, joined by an underscore.",
    examples: [['SET.TIMEZONE "GMT"\nCRT MVDATE.TIME(1234567890)', "15020_84690"]],
    run(session, epoch) {
      const { date, time } = clockAt(session, epoch);
      return `${date}_${time}`;
    },
  }),
  builtin({
    name: "MVEPOCH",
    params: ["date: text", "time?: number"],
    returns: "number",
    doc: "The epoch value of an internal date and time in the session's time zone. The two may instead be given as one, as MVDATE.TIME() joins them.",
    examples: [['SET.TIMEZONE "GMT"\nCRT MVEPOCH(15020, 84690)', "1234567890"]],
    run(session, dateAndTime, time) {
      const { vm } = session;
      const [date = "", joinedTime = ""] = time === undefined ? dateAndTime.split("_") : [dateAndTime];
      const wallClock = { date: vm.int(date), time: time ?? vm.number(joinedTime) };
      const epoch = session.state(Conversions).timeZone.epochOf(wallClock);
      if (epoch === undefined) throw outOfRange();
      return epoch;
    },
  }),
  statement({
    name: "SET.TIMEZONE",
    syntax: "SET.TIMEZONE zone",
    params: ["zone: text"],
    doc: "Sets the time zone in which this session reads and shows epoch values, such as Europe/London or CET-1. An unknown zone is an error.",
    examples: [['SET.TIMEZONE "Asia/Tokyo"\nCRT OCONV(0, "ET")', "09:00"]],
    run(session, zone) {
      timeZoneNamed(zone);
      session.config.set("TIMEZONE", zone);
    },
  }),
];
