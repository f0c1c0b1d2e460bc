// Pick's numbered user exits, such as OCONV("", "U50BB"). A catalogued subroutine of the same name comes first.
import { Chain } from "../../errors/errors";
import { downcase, upcase } from "../../values/characters/letter-case";
import { FM, swapMarks } from "../../values/marks";
import type { Scalar } from "../../values/value";
import { readVariable } from "../commands/command-state";
import type { Session } from "../session";
import { secondsToSleep, sleep } from "../terminal/waiting";
import { iconv, oconv } from "./convert";

/** Gives undefined for data that it cannot take. */
type UserExit = (session: Session, text: string) => Scalar | undefined;

const BACKSPACE = 8;

function terminalSettings({ terminal, printer }: Session): string {
  const { width, depth } = printer.printer(0);
  return [terminal.type, terminal.width, width, terminal.depth, depth, 0, 0, 0, BACKSPACE, ""].join(FM);
}

const pause: UserExit = (session, time) => {
  const seconds = time === "" ? 1 : secondsToSleep(session, time);
  if (seconds === undefined) return undefined;
  sleep(session, seconds * 1000);
  return "";
};

const echoing =
  (on: boolean): UserExit =>
  ({ terminal }) => {
    terminal.echo = on;
    return "";
  };

const changeRadix = (session: Session, text: string, from: string, to: string): string | undefined => {
  const number = iconv(session, text, from);
  return session.status === 0 ? oconv(session, number, to) : undefined;
};

// prettier-ignore
const NUMERALS = [
  ["M", 1000], ["CM", 900], ["D", 500], ["CD", 400], ["C", 100], ["XC", 90], ["L", 50], ["XL", 40], ["X", 10],
  ["IX", 9], ["V", 5], ["IV", 4], ["I", 1],
] as const;

function roman(text: string): string | undefined {
  if (!/^\d{1,4}$/.test(text)) return undefined;
  let [left, numeral] = [Number(text), ""];
  for (const [letters, worth] of NUMERALS) for (; left >= worth; left -= worth) numeral += letters;
  return numeral;
}

const sentence: UserExit = (session) => readVariable(session, "@SENTENCE");
const accountName: UserExit = ({ account }) => account.name;

const USER_EXITS: Readonly<Record<string, UserExit>> = {
  "0003": sentence,
  "0004": terminalSettings,
  "0005"(session) {
    (session.library.statements.get("CLEARINPUT")!.run as (session: Session) => void)(session);
    return "";
  },
  "000E": accountName,
  "001C": ({ inmat }) => inmat,
  "0021": (_, text) => downcase(text),
  "0022": (_, text) => upcase(text),
  "0032"() {
    throw new Chain("QUIT");
  },
  "0033": (_, text) => roman(text),
  "0089": (session, text) => changeRadix(session, text, "MX", "MB"),
  "0091": (_, name) => swapMarks(process.env[swapMarks(name)] ?? ""),
  "009F": (session, text) => changeRadix(session, text, "MB", "MX"),
  "20E0": sentence,
  "307A": pause,
  "407A": pause,
  "50BB": ({ store, account }) => `${store.userNumber} ${account.name}`,
  "60BB": accountName,
  "60E0": ({ terminal }) => terminal.width,
  "70E0": echoing(true),
  "80E0": echoing(false),
  "81F5": ({ store }) => store.userNumber,
};

/** Leading zeros may be left off its number. */
export const userExit = (number: string): UserExit | undefined => USER_EXITS[upcase(number).padStart(4, "0")];
