// What type a dictionary item has, and what a stored value is as that type: for workbooks, typed JSON and SQL.
import { prepareOconv } from "../../session/conversions/convert";
import type { Session } from "../../session/session";
import { FIRST_DAY, SECONDS_PER_DAY } from "../../values/conversions/calendar";
import { parseDateCode } from "../../values/conversions/date-code";
import { type DecimalCode, parseDecimalCode } from "../../values/conversions/decimal-code";
import { splitEpochCode } from "../../values/conversions/epoch";
import { isEpoch } from "../../values/conversions/time-zone";
import { parseFormat } from "../../values/format";
import { dataLocation, type Field } from "./field";

export type ValueType =
  | { kind: "text" | "boolean" | "date" | "moment" }
  | { kind: "time"; milliseconds: boolean }
  /** Without a code it is stored as it is shown. */
  | { kind: "number"; code?: DecimalCode };

/** A value that is not of its item's type. */
export class Unsuitable {
  /** @param cause Follows the value in a sentence: "is not a date". */
  constructor(readonly cause: string) {}
}

/**
 * Takes one stored value or subvalue. Gives null for an empty one that is not text, and otherwise text in the one form
 * that its type has: "-12.50", "2024-03-15", "09:30:00", "2024-03-15T09:30:00Z", "true", or converted text.
 */
export type TypedReader = (stored: string) => string | null | Unsuitable;

const TEXT: ValueType = { kind: "text" };
/** 31 December 9999. */
const LAST_ISO_DAY = 2_933_628;
const DECIMAL = /^ *([-+]?)(?=\.?\d)(\d*)(?:\.(\d*))? *$/;
const WHOLE = /^ *[-+]?\d+(\.0*)? *$/;
const MAX_DIGITS = 1000;
/** As many as a double is sure to keep. */
const DOUBLE_DIGITS = 15;

/** A code that shows only the year, the month or the weekday gives text. */
function showsWholeDate(options: string, epoch: boolean): boolean {
  const names = parseDateCode(options, false, epoch)?.elements.map(({ name }) => name[0]) ?? [];
  return (names.includes("D") && names.includes("M")) || (names.includes("J") && names.includes("Y"));
}

/** Digits that are laid out by a mask or filled with zeros are a telephone number or a code. */
const isLaidOut = (mask: string, fill: string): boolean => /[^#*\d]/.test(mask) || fill === "0";

export function typeOfConversion(conversion: string): ValueType {
  const code = conversion.trimStart();
  if (/[\xfd\xfe]/.test(code)) return TEXT;
  if (/^B$/i.test(code)) return { kind: "boolean" };
  if (/^MT/i.test(code)) return { kind: "time", milliseconds: /^MTM/i.test(code) };
  if (/^D/i.test(code)) return showsWholeDate(code.slice(1), false) ? { kind: "date" } : TEXT;
  if (/^E/i.test(code)) return showsWholeDate(splitEpochCode(code).options, true) ? { kind: "moment" } : TEXT;
  const decimal = /^M[DLR]/i.test(code) ? parseDecimalCode(code) : undefined;
  if (!decimal || (decimal.scale + decimal.places === 0 && isLaidOut(decimal.mask, decimal.fill)))
    return TEXT;
  return { kind: "number", code: decimal };
}

/** The conversion decides. With none, a right-justified item is a number. An id is never one. */
export function typeOf(field: Field): ValueType {
  const format = parseFormat(field.format);
  const isFigure = format?.justification === "R" && !isLaidOut(format.mask, format.fill);
  const type: ValueType =
    field.conversion !== "" ? typeOfConversion(field.conversion) : isFigure ? { kind: "number" } : TEXT;
  return type.kind === "number" && dataLocation(field) === 0 ? TEXT : type;
}

function readNumber(stored: string, code: DecimalCode | undefined): string | Unsuitable {
  const [found, sign, whole = "", fraction = ""] = DECIMAL.exec(stored) ?? [];
  if (found === undefined || stored.length > MAX_DIGITS) return new Unsuitable("is not a number");
  if (!code && (sign === "+" || /^0\d/.test(whole)))
    return new Unsuitable("starts with a zero or a plus sign, which a number would lose");
  const scale = !code || (code.keepPoint && stored.includes(".")) ? 0 : code.scale;
  const digits = whole.padStart(scale + 1, "0");
  const point = digits.length - scale;
  const after = digits.slice(point) + fraction;
  const size = digits.slice(0, point).replace(/^0+(?=\d)/, "") + (after === "" ? "" : `.${after}`);
  return sign === "-" && /[1-9]/.test(size) ? `-${size}` : size;
}

/** Whether a number that a TypedReader gave can be a double, and lose no digit. */
export const fitsDouble = (decimal: string): boolean =>
  decimal.length <= DOUBLE_DIGITS ||
  decimal.replace(/(\.\d*?)0+$/, "$1").replace(/^[-0.]+|\./g, "").length <= DOUBLE_DIGITS;

function readerOfWhole(session: Session, code: string, what: string, suits: (number: number) => boolean) {
  const write = prepareOconv(session, code);
  const fault = new Unsuitable(`is not ${what}`);
  return (stored: string) => (WHOLE.test(stored) && suits(Number(stored)) ? write(Number(stored)) : fault);
}

function readerOf(session: Session, type: ValueType): (stored: string) => string | Unsuitable {
  switch (type.kind) {
    case "number":
      return (stored) => readNumber(stored, type.code);
    case "date":
      return readerOfWhole(session, "D4-YMD", "a date", (day) => day >= FIRST_DAY && day <= LAST_ISO_DAY);
    case "time": {
      const [code, day] = type.milliseconds ? ["MTMS", SECONDS_PER_DAY * 1000] : ["MTS", SECONDS_PER_DAY];
      const read = readerOfWhole(session, code, "a time of day", (time) => time >= 0 && time < day);
      // TIME() may have a fraction, which the conversion does not show.
      return (stored) => read(stored.replace(/(?<=\d)\.\d+$/, ""));
    }
    case "moment": {
      const read = readerOfWhole(session, "EUISO8601T-", "an epoch value", isEpoch);
      return (stored) => {
        const moment = read(stored);
        return moment instanceof Unsuitable ? moment : `${moment}Z`;
      };
    }
    default:
      return (stored) =>
        stored === "1" ? "true" : stored === "0" ? "false" : new Unsuitable("is not 1 or 0");
  }
}

/** Text has the item's conversion applied, and keeps the inner form of û ü ý þ ÿ. */
export function typedReader(session: Session, field: Field, type = typeOf(field)): TypedReader {
  if (type.kind === "text") return field.conversion ? prepareOconv(session, field.conversion) : String;
  const read = readerOf(session, type);
  return (stored) => (stored.trim() === "" ? null : read(stored));
}
