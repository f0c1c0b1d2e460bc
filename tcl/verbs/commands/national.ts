// The verbs that show the date and time, and set how dates and amounts are written.
import { CommandError } from "../../../src/errors/command-error";
import { Conversions, type NationalSetting } from "../../../src/session/conversions/conversion-context";
import { iconv, oconv, timeAndDate } from "../../../src/session/conversions/convert";
import type { Session } from "../../../src/session/session";
import { localClock } from "../../../src/values/conversions/calendar";
import { DEFAULT_NATIONAL } from "../../../src/values/conversions/context";
import { parseDateCode } from "../../../src/values/conversions/date-code";
import { explicitDateOutput } from "../../../src/values/conversions/date-output";
import { languageNamed } from "../../../src/values/conversions/languages";
import { parseNumber } from "../../../src/values/numbers";
import { flag } from "../../../src/values/value";
import { verb } from "../../verb";

const LONG_DATE = 'DWADMAYL[", "]';

/** An internal date in words, or any other date as its day number. */
function translateDate(session: Session, given: string): string {
  const result =
    parseNumber(given) === undefined ? iconv(session, given, "D") : oconv(session, given, LONG_DATE);
  if (session.status !== 0) throw new CommandError("Invalid date format");
  return result;
}

const date = verb({
  name: "DATE",
  syntax: "DATE {INTERNAL | date | day.number}",
  doc: "Shows the date and time, or with INTERNAL today's day number. Given a date it shows its day number, and given a day number its date.",
  example: "DATE",
  run({ session, args }) {
    const now = session.state(Conversions).now();
    if (args.takeKeyword("INTERNAL")) return session.terminal.writeLine(`${now.date}`);
    const given = args.rest().trim();
    session.terminal.writeLine(
      given === ""
        ? `${oconv(session, now.date, LONG_DATE)}  ${oconv(session, now.time, "MTH")}`
        : translateDate(session, given),
    );
  },
});

const setDate = verb({
  name: "SET.DATE",
  syntax: "SET.DATE date",
  doc: "Makes this session take today to be the given date. The system's clock and other sessions are not affected.",
  example: "SET.DATE 31 DEC 2025",
  run({ session, args }) {
    const given = args.rest().trim();
    if (given === "") throw new CommandError("Date required");
    const day = iconv(session, given, "D");
    if (session.status !== 0) throw new CommandError("Invalid date format");
    session.state(Conversions).daysAhead = Number(day) - localClock().date;
  },
});

const time = verb({
  name: "TIME",
  syntax: "TIME {INTERNAL}",
  doc: "Shows the time and date, or with INTERNAL the seconds since midnight.",
  example: "TIME",
  run({ session, args }) {
    const internal = args.takeKeyword("INTERNAL");
    args.expectEnd();
    const seconds = Math.floor(session.state(Conversions).now().time);
    session.terminal.writeLine(internal ? `${seconds}` : timeAndDate(session));
  },
});

const dateFormat = verb({
  name: "DATE.FORMAT",
  syntax: "DATE.FORMAT {ON | OFF} {code} | DATE.FORMAT DISPLAY",
  doc: "ON, the default, puts the day before the month in numeric dates, and OFF puts the month first. A date conversion code becomes what a plain D shows. DISPLAY reports the setting, and returns 1 if it is on.",
  example: "DATE.FORMAT ON",
  run({ session, args }) {
    const settings = session.state(Conversions);
    if (args.takeKeyword("DISPLAY")) {
      session.terminal.writeLine(`European date format is ${settings.european ? "on" : "off"}`);
      return flag(settings.european);
    }
    const on = !args.peek() || args.takeKeyword("ON");
    const off = !on && args.takeKeyword("OFF");
    const code = args.takeKeyword("DISPLAY") ? undefined : args.next()?.text;
    if (code !== undefined) {
      if (!/^D/i.test(code)) throw new CommandError("Mode keyword missing or invalid");
      if (!parseDateCode(code.slice(1), false)) throw new CommandError("Illegal date conversion code");
      settings.defaultDate = explicitDateOutput(code);
    }
    if (on || off) settings.european = on;
    return 0;
  },
});

const LABELS = new Map<NationalSetting, string>([
  ["currency", "Currency symbol     "],
  ["thousands", "Thousands separator "],
  ["decimal", "Decimal separator   "],
]);

const nls = verb({
  name: "NLS",
  syntax: "NLS {CURRENCY | THOUSANDS | DECIMAL {value}} | NLS DEFAULT",
  doc: "Shows or sets the currency symbol and the separators that amounts are written with. DEFAULT restores all three.",
  example: 'NLS CURRENCY "£"',
  run({ session, args }) {
    const settings = session.state(Conversions);
    const show = (setting: NationalSetting) =>
      session.terminal.writeLine(`${LABELS.get(setting)}: '${settings[setting]}'`);
    const all = [...LABELS.keys()];
    if (args.takeKeyword("DEFAULT")) {
      args.expectEnd();
      return all.forEach((setting) => settings.setNational(setting, DEFAULT_NATIONAL[setting]));
    }
    const key = args.next()?.text;
    if (key === undefined) return all.forEach(show);
    const setting = all.find((name) => name === key.toLowerCase());
    if (!setting) throw new CommandError(`${key} is not a recognised NLS key`);
    const value = args.next()?.text;
    args.expectEnd();
    if (value === undefined) show(setting);
    else settings.setNational(setting, value);
  },
});

const setLanguage = verb({
  name: "SET.LANGUAGE",
  syntax: "SET.LANGUAGE {code}",
  doc: "Has this session's date conversions write and read the names of months and days in a language, such as FR or PT-BR. With no code it goes back to English. Messages stay in English.",
  example: "SET.LANGUAGE FR",
  run({ session, args }) {
    const code = args.next()?.text ?? "";
    args.expectEnd();
    const language = languageNamed(code);
    if (!language) throw new CommandError(`${code} is not a language. Use a code such as FR, DE or PT-BR`);
    session.state(Conversions).language = language;
  },
});

export const national = [setLanguage, date, setDate, time, dateFormat, nls];
