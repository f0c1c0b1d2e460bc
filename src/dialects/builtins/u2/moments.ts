// UniVerse's datetime values: milliseconds since 1970 in UTC.
import { builtin, type Builtin } from "../../../builtins/declare";
import { Conversions } from "../../../session/conversions/conversion-context";

const DAY_OF_1970 = 732;

const partOf = (name: string, part: "date" | "time"): Builtin =>
  builtin({
    name,
    params: ["datetime: number"],
    returns: "number",
    doc: `The internal ${part} of a datetime, in the session's time zone.`,
    examples: [[`${name}(TODATETIME(20000, 60))`, part === "date" ? "20000" : "60"]],
    run: (session, datetime) => session.state(Conversions).timeZone.clockAt(datetime / 1000)[part],
  });

export const moments: Builtin[] = [
  builtin({
    name: "NOW",
    params: [],
    returns: "number",
    doc: "The present moment as a datetime: milliseconds since 1970 in UTC.",
    examples: [["NOW() > 1700000000000", "1"]],
    run: () => Date.now(),
  }),
  builtin({
    name: "TODATETIME",
    params: ["date: int", "time: number"],
    doc: "The datetime of an internal date and time, or a null string if it is out of range.",
    examples: [["TODATETIME(20001, 0) - TODATETIME(20000, 0)", "86400000"]],
    run(session, date, time) {
      const seconds = session.state(Conversions).timeZone.epochOf({ date, time: Math.floor(time) });
      return seconds === undefined ? "" : Math.round((seconds + (time % 1)) * 1000);
    },
  }),
  ...["DATETIMEL", "DATETIMEZ"].map((name) =>
    builtin({
      name,
      params: [],
      returns: "number",
      doc: `The present moment in milliseconds since 1970, by ${name.endsWith("L") ? "the local clock" : "UTC"}.`,
      examples: [[`${name}() > 1700000000000`, "1"]],
      run(session) {
        const now = Date.now();
        if (name.endsWith("Z")) return now;
        const { date, time } = session.state(Conversions).timeZone.clockAt(Math.floor(now / 1000));
        return ((date - DAY_OF_1970) * 86400 + time) * 1000 + (now % 1000);
      },
    }),
  ),
  partOf("TODATE", "date"),
  partOf("TOTIME", "time"),
];
