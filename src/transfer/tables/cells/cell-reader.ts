// Applies a column's conversion to its cells. ICONV alone would guess at what is ambiguous, and pass over what is wrong.
import { typeOfConversion, Unsuitable } from "../../../query/dictionary/value-types";
import { Conversions } from "../../../session/conversions/conversion-context";
import { iconv, oconv } from "../../../session/conversions/convert";
import type { Session } from "../../../session/session";
import { SECONDS_PER_DAY } from "../../../values/conversions/calendar";
import { type DecimalCode, parseDecimalCode } from "../../../values/conversions/decimal-code";
import { splitEpochCode } from "../../../values/conversions/epoch";
import { TimeZone } from "../../../values/conversions/time-zone";
import { exactUnits } from "../../../values/format/fixed-point";
import { ERROR_VALUE } from "../../../workbook/sheet-reader";
import type { Column } from "../columns";
import { type Note, quoted, refusal, type Row, type Table } from "../table";
import { EITHER_POINT, NOT_A_NUMBER, plainDecimal, pointShownBy, splitAmount } from "./amounts";
import { dateOrderShownBy, DateReader, hasNumericForm } from "./dates";
import { readClock, splitMoment } from "./times";

export interface Conventions {
  dateOrder?: string;
  decimalPoint?: string;
  /** Cells with no conversion are not checked for a spreadsheet's damage. */
  verbatim?: boolean;
  note: Note;
}

type Stored = string | Unsuitable;
/** @param number The cell's decimal, if its file knows it to be a number. */
type ValueReader = (value: string, place: string, number?: string) => Stored;

const MAX_MASKED_DIGITS = 40;
const STATES_ORDER = /^(?:D|EU?)\d?[^A-Z]?[EDMY]/i;
const TRUE = /^(?:true|t|yes|y|on|-?1|x|✓|✔|wahr|waar|vrai|vero|verdadero|verdadeiro|ja|j|oui|s[iíì]|sim)$/i;
const FALSE = /^(?:false|f|no|n|off|0|falsch|onwaar|faux|falso|nein|nee|nej|non|não)$/i;
const DAMAGED_NUMBER = /^\d(?:[.,]\d+)?E\+(?:1[1-9]|[2-9]\d)$/;

/** With ordinary spaces and digits, and without the marks of direction that come with pasted dates. */
const tidied = (value: string): string =>
  /^[!-~]*$/.test(value)
    ? value
    : value
        .replace(/[\u200b-\u200f\u202a-\u202e\u2066-\u2069\ufeff]/g, "")
        .replace(/[\uff01-\uff5e\uffe0-\uffe6]/g, (wide) => wide.normalize("NFKC"))
        .replace(/\s+/g, " ")
        .trim();

function once<T>(find: () => T): () => T {
  let found: { value: T } | undefined;
  return () => (found ??= { value: find() }).value;
}

export class CellReader {
  private readonly readers = new Map<Column, ValueReader>();
  private readonly noted = new Set<Column>();

  constructor(
    private readonly session: Session,
    private readonly table: Table,
    private readonly columns: Column[],
    private readonly conventions: Conventions,
  ) {
    for (const column of columns) if (column.conversion) this.readers.set(column, this.readerFor(column));
  }

  /** The cell as it is to be stored. */
  read({ place, cells, numbers }: Row, column: Column): string {
    const cell = cells[column.at] ?? "";
    const read = this.readers.get(column);
    const refuse = (value: string, cause: string) =>
      refusal(`${place}, column ${column.title}`, `${quoted(value)} ${cause}`);
    const damage = this.damageTo(cell, place, column);
    if (damage) throw refuse(cell, damage);
    if (!read) return cell;
    const readValue = (padded: string) => {
      const value = padded.trim();
      const stored = value === "" ? "" : read(value, place, numbers?.[column.at]);
      if (stored instanceof Unsuitable) throw refuse(value, stored.cause);
      return stored;
    };
    return /[\xfc\xfd]/.test(cell) ? cell.replace(/[^\xfc\xfd]+/g, readValue) : readValue(cell);
  }

  private damageTo(cell: string, place: string, column: Column): string | undefined {
    if (/[\xfe\xff]/.test(cell)) return "has U+F8FE or U+F8FF, which stand for a field mark and an item mark";
    if (this.table.doubtfulMarks && !column.multivalued && /[\xfb-\xfd]/.test(cell))
      return "has a byte that is a letter in Windows-1252 and a mark in a report. Say which with ENCODING CP1252 or ENCODING UTF8";
    if (this.conventions.verbatim) return undefined;
    if (DAMAGED_NUMBER.test(cell))
      return "is a long number that a spreadsheet has rounded. Save that column as text, or keep this with VERBATIM";
    if (!ERROR_VALUE.test(cell) && !/^#{5,}$/.test(cell)) return undefined;
    if (column.location === 0) return "is a spreadsheet's error, and no id";
    this.noteOnce(column, `${place}, column ${column.title}, has a spreadsheet's error: ${cell}`);
    return undefined;
  }

  private noteOnce(column: Column, text: string): void {
    if (!this.noted.has(column)) this.conventions.note(text);
    this.noted.add(column);
  }

  private readerFor(column: Column): ValueReader {
    const code = column.conversion.trimStart();
    const type = typeOfConversion(code);
    const orAsReported = (read: ValueReader): ValueReader => {
      return (value, place, number) => {
        const stored = read(tidied(value), place, number);
        return stored instanceof Unsuitable ? (this.asReported(value, code) ?? stored) : stored;
      };
    };
    // However little of a date the code shows, a whole one is stored.
    if (/^D/i.test(code)) return this.dateReader(column, code, false);
    switch (type.kind) {
      case "moment":
        return this.dateReader(column, code, true);
      case "number":
        return this.amountReader(column, type.code!);
      case "time":
        return orAsReported((value) => {
          const time = readClock(value);
          return time instanceof Unsuitable ? time : `${type.milliseconds ? time : Math.trunc(time / 1000)}`;
        });
      case "boolean":
        return (value) =>
          TRUE.test(value) ? "1" : FALSE.test(value) ? "0" : new Unsuitable("is not true or false");
      default:
        return this.textReader(code);
    }
  }

  private textReader(code: string): ValueReader {
    const fault = new Unsuitable(`does not suit the conversion ${code}`);
    const mask = /^M[DLR][^\xfd]*$/i.test(code) ? parseDecimalCode(code)?.mask : undefined;
    if (mask !== undefined) return this.maskReader(code, /%|^$/.test(mask), fault);
    // A moment that is shown in part, or a chain of codes, must be just as a report shows it.
    const isStrict = /(^|\xfd) *(D|E|M[DLRT])/i.test(code);
    return (value) => (isStrict ? this.asReported(value, code) : this.converted(value, code)) ?? fault;
  }

  /** ICONV would take a mask's dashes for the end of a number. */
  private maskReader(code: string, fillsWithZeros: boolean, fault: Unsuitable): ValueReader {
    const show = (digits: string) => oconv(this.session, digits, code).trim();
    const places = show("7".repeat(MAX_MASKED_DIGITS)).split("7").length - 1;
    return (value) => {
      const digits = value.replace(/\D/g, "");
      const isPunctuated = /^\(?\d[\d ()/-]*$|^\d+(\.\d+){2,}$/.test(value) && digits.length === places;
      const bare = /^-?\d+$/.test(value)
        ? value
        : isPunctuated || show(digits) === value
          ? digits
          : undefined;
      return bare === undefined ? fault : fillsWithZeros ? bare.replace(/^0+(?=\d)/, "") : bare;
    };
  }

  /** The convention of the first value that shows one, in this column or else in any of its kinds. */
  private shownIn(column: Column, kinds: string[], conventionOf: (value: string) => string | undefined) {
    const alike = this.columns.filter(({ conversion }) => kinds.includes(typeOfConversion(conversion).kind));
    let elsewhere: string | undefined;
    for (const { cells, numbers } of this.table.rows()) {
      for (const { at } of elsewhere ? [column] : alike) {
        const values = numbers?.[at] === undefined ? (cells[at] ?? "").split(/[\xfc\xfd]/) : [];
        const shown = values.map((value) => conventionOf(tidied(value))).find(Boolean);
        if (shown && at === column.at) return shown;
        elsewhere ??= shown;
      }
    }
    return elsewhere;
  }

  private converted(value: string, code: string): string | undefined {
    const stored = iconv(this.session, value, code);
    return this.session.status === 0 && stored !== "" ? stored : undefined;
  }

  /** Undefined unless the value is just as a report with this conversion would show it. */
  private asReported(value: string, code: string): string | undefined {
    const stored = this.converted(value, code);
    return stored !== undefined && oconv(this.session, stored, code).trim() === value ? stored : undefined;
  }

  private dateReader(column: Column, code: string, isMoment: boolean): ValueReader {
    const { dateOrder } = this.conventions;
    const context = this.session.state(Conversions);
    const orderOf = (value: string) => dateOrderShownBy(splitMoment(value).date);
    const order = once(() => dateOrder ?? this.shownIn(column, ["date", "moment"], orderOf));
    const dates = new DateReader(context.yearBase, order);
    const zone = isMoment && !splitEpochCode(code).universal ? context.timeZone : TimeZone.UTC;
    const trustsCode = dateOrder === undefined && STATES_ORDER.test(code);
    const hasYearFirst = /^[^[]*Y[^[]*M/i.test(code);
    const stored = (date: number, time: number, offset: number | undefined): Stored => {
      if (!isMoment)
        return time === 0 ? `${date}` : new Unsuitable("has a time of day, which a date cannot hold");
      const clock = { date, time: Math.trunc(time / 1000) };
      const epoch = (offset === undefined ? zone : TimeZone.fixed("", offset)).epochOf(clock);
      if (epoch === undefined || clock.time > SECONDS_PER_DAY)
        return new Unsuitable("is not a date and time");
      return offset !== undefined || zone.clockAt(epoch).time === clock.time % SECONDS_PER_DAY
        ? `${epoch}`
        : new Unsuitable("is a time that the clocks skipped. Give its offset from UTC, or use SET.TIMEZONE");
    };
    return (value) => {
      const { date, time, offset } = splitMoment(tidied(value).replace(/^'/, ""));
      const isNumeric = hasNumericForm(date) || /^\d{6}(\d\d)?$/.test(date);
      const reported =
        isNumeric && trustsCode && (hasYearFirst || order() === undefined)
          ? this.asReported(value, code)
          : undefined;
      if (reported !== undefined) return reported;
      const day = dates.read(date);
      // A code with no year would give this one.
      if (day instanceof Unsuitable)
        return (!isNumeric && /\d{4}/.test(value) && this.asReported(value, code)) || day;
      return time instanceof Unsuitable ? time : stored(day, time, offset);
    };
  }

  private amountReader(column: Column, code: DecimalCode): ValueReader {
    const point = once(() => this.conventions.decimalPoint ?? this.shownIn(column, ["number"], pointShownBy));
    const isPercentage = code.suffix.trim() === "%";
    let usual = "";
    const scaled = (decimal: string, negative: boolean, value: string, place: string) => {
      const units = exactUnits(decimal, code.scale, false);
      const isShort = !decimal.includes("e") && (decimal.split(".")[1]?.length ?? 0) <= code.scale;
      if (!isShort && exactUnits(decimal, code.scale + 6, false) !== units * 1_000_000n)
        this.noteOnce(
          column,
          `Column ${column.title} is rounded to ${code.scale} places, starting with ${quoted(value)} in ${place.toLowerCase()}`,
        );
      return `${negative ? -units : units}`;
    };
    return (value, place, number) => {
      if (number !== undefined) return scaled(number, number.startsWith("-"), value, place);
      const amount = splitAmount(isPercentage ? tidied(value).replace(/ ?%/, "") : tidied(value), usual);
      if (amount instanceof Unsuitable) return this.asReported(value, column.conversion) ?? amount;
      if (code.sign === "D" && /CR$/i.test(value))
        return new Unsuitable("is a credit, in a column that marks its debits");
      usual ||= amount.currency;
      if (amount.currency !== "" && amount.currency !== usual)
        return new Unsuitable(`is not in ${usual}, as the amounts above it are`);
      const decimal = plainDecimal(amount.digits, point);
      if (!(decimal instanceof Unsuitable)) return scaled(decimal, amount.negative, value, place);
      const mayBeReport = decimal === EITHER_POINT || decimal === NOT_A_NUMBER;
      return (mayBeReport ? this.asReported(value, column.conversion) : undefined) ?? decimal;
    };
  }
}
