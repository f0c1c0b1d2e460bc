import { Status } from "../../errors/status";
import { DEFAULT_PRECISION, formatNumber } from "../numbers";
import type { OptionName } from "../options";
import type { Scalar } from "../value";
import { LocalClock, type WallClock } from "./calendar";
import { ENGLISH } from "./languages";
import { TimeZone } from "./time-zone";

// STATUS() after a conversion.
export const BAD_DATA = 1;
export const BAD_CODE = 2;
/** ICONV moved a day that its month does not have into the next month. */
export const DATE_WRAPPED = 3;

export const DEFAULT_NATIONAL = { currency: "$", thousands: ",", decimal: "." } as const;

/** A year of two digits is taken to be in the hundred years that start here. */
export const DEFAULT_YEAR_BASE = 1930;

/** Converts in one direction. It sets the context's status when it fails, and never clears it. */
export type Converter = (value: Scalar, context: ConversionContext) => Scalar;

/** Parses a code, which starts with its letter in either case. Gives undefined for a bad code. */
export type CodeParser = (code: string) => Converter | undefined;

/**
 * All that a conversion or format depends on besides its code. This class stands alone, with default
 * settings and no files or programs; a session overrides the parts that reach those.
 */
export class ConversionContext {
  status = 0;

  currency: string = DEFAULT_NATIONAL.currency;
  thousands: string = DEFAULT_NATIONAL.thousands;
  decimal: string = DEFAULT_NATIONAL.decimal;

  /** DATE.FORMAT: whether the day comes before the month, and what a plain D shows. */
  european = false;
  defaultDate: Converter | undefined;

  /** SET.LANGUAGE: that of the names of months and days. */
  language = ENGLISH;

  /** SET.DATE: how far the session's date is from the system's. */
  daysAhead = 0;
  private readonly clock = new LocalClock();

  get precision(): number {
    return DEFAULT_PRECISION;
  }

  get yearBase(): number {
    return DEFAULT_YEAR_BASE;
  }

  get timeZone(): TimeZone {
    return TimeZone.UTC;
  }

  /** The present moment, as DATE() and TIME() give it. */
  now(): WallClock {
    const { date, time } = this.clock.read();
    return { date: date + this.daysAhead, time };
  }

  /** Whether the OPTION command has set this. */
  option(_name: OptionName): boolean {
    return false;
  }

  /** An @-variable, such as "@RECORD". */
  variable(_name: string): string {
    return "";
  }

  /** Reads a record for a T conversion. Gives undefined, with the status set, if it cannot. */
  readRecord(_file: string, _dict: boolean, _id: string): string | undefined {
    this.status = Status.NVR;
    return undefined;
  }

  /** Tells the user of something that does not stop the conversion. */
  warn(_message: string): void {}

  /** Calls a U conversion's subroutine, which sets the status. Gives undefined if there is none. */
  callRoutine(_name: string, _extension: string, _value: Scalar, _output: boolean): Scalar | undefined {
    return undefined;
  }

  /** Runs a user's encoding, which sets the status. Gives undefined if there is none. */
  callEncoding(_name: string, _modes: string, _text: string, _output: boolean): Scalar | undefined {
    return undefined;
  }

  text(value: Scalar): string {
    return typeof value === "string" ? value : formatNumber(value, this.precision);
  }

  /** How an output conversion fails: the data comes back as it was. */
  keep(value: Scalar, status = BAD_DATA): Scalar {
    this.status = status;
    return value;
  }

  /** How an input conversion fails: the result is a null string. */
  reject(status = BAD_DATA): string {
    this.status = status;
    return "";
  }
}

export const creditMark = (mark: "cr" | "db", context: ConversionContext): string =>
  context.option("CRDB.UPCASE") ? mark.toUpperCase() : mark;

/** A converter that works on text and cannot fail. */
export const textConverter =
  (change: (text: string, context: ConversionContext) => Scalar): Converter =>
  (value, context) =>
    change(context.text(value), context);
