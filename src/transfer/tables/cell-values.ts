// Applies a column's conversion to its cells. ICONV alone would guess at what is ambiguous, and pass over what is wrong.
import { iconv, oconv } from "../../session/conversions/convert";
import type { Session } from "../../session/session";
import { parseDecimalCode } from "../../values/conversions/decimal-code";
import { exactUnits } from "../../values/format/fixed-point";
import type { Column } from "./columns";
import { quoted, refusal, type Row } from "./table";

export const DATE_ORDERS = ["DMY", "MDY", "YMD"];

export interface Conventions {
  dateOrder?: string;
  decimalPoint?: string;
}

/** Why a value cannot be taken. */
class Fault {
  constructor(readonly cause: string) {}
}

type ValueReader = (value: string) => string | Fault;

const MIDNIGHT = /[ T](?:0?0:00(?::00(?:\.0+)?)?Z?|12:00(?::00)? ?AM)$/i;
const NUMERIC_DATE = /^(\d\d?)([-/. ]) ?(\d\d?)\2 ?(\d\d|\d{4})$/;
const YEAR_FIRST = /^\d{4}(?:([-/. ])\d\d?\1\d\d?|\d{4})$/;
const NAMED_MONTH =
  /^(?:\d\d?\W{0,2}[A-Z]{3,9}|[A-Z]{3,9}\W{1,2}\d\d?)\W{0,2}(?:\b|(?<=[A-Z]))(?:\d\d|\d{4})$/i;
const WEEKDAY_OR_ORDINAL = /^(?:Mon|Tue|Wed|Thu|Fri|Sat|Sun)[a-z]*,? |(?<=\d)(?:st|nd|rd|th)\b/gi;
const STATES_ORDER = /^D\d?[^A-Z]?(E|[DMY])/i;

const CURRENCY_OR_SPACE = /[\p{Sc}\s'’]/gu;
const NEGATIVE = /^\((.*)\)$|^<(.*)>$|^[-−](.*)|(.*)(?:-|CR)$/i;
/** One separator with three digits after it, which may be thousands or thousandths. */
const EITHER_WAY = /^[1-9]\d{0,2}[.,]\d{3}$/;
const AMOUNTS: Readonly<Record<string, RegExp>> = {
  ".": /^(?=.*\d)(?:\d*|[1-9]\d{0,2}(?:,\d{2,3})*,\d{3})(?:\.\d*)?$/,
  ",": /^(?=.*\d)(?:\d*|[1-9]\d{0,2}(?:\.\d{3})+)(?:,\d*)?$/,
};
/** Up to E+10. From there on a spreadsheet uses this form unasked, and drops digits. */
const SCIENTIFIC = /^\d+(?:[.,]\d+)?E(?:-\d\d?|\+?(?:0?\d|10))$/i;
const MAX_AMOUNT_LENGTH = 100;

const isDateCode = (code: string): boolean => /^D(?!TX)/i.test(code);
/** Undefined unless the code is one conversion of amounts. */
const scaleOf = (code: string): number | undefined =>
  /^M[DLR][^\xfd]*$/i.test(code) ? parseDecimalCode(code)?.scale : undefined;
const bareDate = (value: string): string => value.replace(MIDNIGHT, "").replace(WEEKDAY_OR_ORDINAL, "");

function dateOrderShownBy(value: string): string | undefined {
  const [, first = 0, , second = 0] = NUMERIC_DATE.exec(bareDate(value)) ?? [];
  if (Number(first) > 31) return "YMD";
  return Number(first) > 12 ? "DMY" : Number(second) > 12 ? "MDY" : undefined;
}

function splitAmount(value: string): { negative: boolean; digits: string } {
  const bare = value.slice(0, MAX_AMOUNT_LENGTH + 1).replace(CURRENCY_OR_SPACE, "");
  const negative = NEGATIVE.exec(bare)?.slice(1).join("");
  return {
    negative: negative !== undefined,
    digits: value.length > MAX_AMOUNT_LENGTH ? "" : (negative ?? bare.replace(/^\+/, "")),
  };
}

function pointShownBy(value: string): string | undefined {
  const { digits } = splitAmount(value);
  const points = [".", ","].filter((point) => AMOUNTS[point]!.test(digits));
  return points.length === 1 ? points[0] : undefined;
}

export class CellReader {
  private readonly readers = new Map<Column, ValueReader>();

  constructor(
    private readonly session: Session,
    private readonly rows: Row[],
    private readonly columns: Column[],
    private readonly conventions: Conventions,
  ) {}

  /** The cell as it is to be stored. */
  read({ place, cells }: Row, column: Column): string {
    const cell = cells[column.at] ?? "";
    if (column.conversion === "") return cell;
    if (!this.readers.has(column)) this.readers.set(column, this.readerFor(column));
    const read = this.readers.get(column)!;
    return cell.replace(/[^\xfc\xfd]+/g, (padded) => {
      const value = padded.trim();
      const stored = value === "" ? "" : read(value);
      if (stored instanceof Fault)
        throw refusal(`${place}, column ${column.title}`, `${quoted(value)} ${stored.cause}`);
      return stored;
    });
  }

  private readerFor(column: Column): ValueReader {
    const { conversion } = column;
    if (isDateCode(conversion)) {
      const dates = this.columns.filter((other) => isDateCode(other.conversion));
      const order =
        this.conventions.dateOrder ??
        this.shownIn([column], dateOrderShownBy) ??
        this.shownIn(dates, dateOrderShownBy);
      return (value) => this.date(bareDate(value), conversion, order);
    }
    const scale = scaleOf(conversion);
    if (scale === undefined)
      return (value) =>
        this.converted(value, conversion) ?? new Fault(`does not suit the conversion ${conversion}`);
    const amounts = this.columns.filter((other) => scaleOf(other.conversion) !== undefined);
    const point =
      this.conventions.decimalPoint ??
      this.shownIn([column], pointShownBy) ??
      this.shownIn(amounts, pointShownBy);
    return (value) => this.amount(value, conversion, scale, point);
  }

  /** The convention of the first value that shows one. A value that goes against it is refused in its turn. */
  private shownIn(
    columns: Column[],
    conventionOf: (value: string) => string | undefined,
  ): string | undefined {
    for (const { cells } of this.rows) {
      const values = columns.flatMap(({ at }) => (cells[at] ?? "").split(/[\xfc\xfd]/));
      const shown = values.map((value) => conventionOf(value.trim())).find(Boolean);
      if (shown) return shown;
    }
    return undefined;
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

  private date(value: string, code: string, order: string | undefined): string | Fault {
    const [numeric, first, , second] = NUMERIC_DATE.exec(value) ?? [];
    if (numeric === undefined) {
      const general = YEAR_FIRST.test(value) ? "DYMD" : NAMED_MONTH.test(value) ? "DDMY" : undefined;
      return (
        this.asReported(value, code) ??
        (general && this.converted(value, general)) ??
        new Fault("is not a date")
      );
    }
    const reported =
      STATES_ORDER.test(code) && this.conventions.dateOrder === undefined
        ? this.asReported(value, code)
        : undefined;
    if (reported !== undefined && (order === undefined || /^D[^[]*YM/i.test(code))) return reported;
    if (order === undefined && Number(first) !== Number(second)) {
      return new Fault(
        "could have its day or its month first. Say which with DATE.ORDER DMY or DATE.ORDER MDY",
      );
    }
    return (
      this.converted(value, `D${order ?? "DMY"}`) ??
      new Fault(
        order
          ? `is not a date in the order ${order}, which the file's dates are taken to have`
          : "is not a date",
      )
    );
  }

  private amount(value: string, code: string, scale: number, point: string | undefined): string | Fault {
    const { negative, digits } = splitAmount(value);
    const scaled = (decimal: string) => `${exactUnits(`0${decimal}`, scale, false) * (negative ? -1n : 1n)}`;
    if (SCIENTIFIC.test(digits)) return scaled(digits.replace(",", ".").toLowerCase());
    if (point === undefined && EITHER_WAY.test(digits)) {
      return (
        this.asReported(value, code) ??
        new Fault('could have thousands or decimals. Name the decimal point with DECIMAL "." or DECIMAL ","')
      );
    }
    point ??= ".";
    if (!AMOUNTS[point]!.test(digits)) {
      const clash = pointShownBy(value)
        ? ` with ${quoted(point)} as its decimal point, which the file's numbers are taken to have`
        : "";
      return (clash ? undefined : this.asReported(value, code)) ?? new Fault(`is not a number${clash}`);
    }
    const [whole = "", fraction = ""] = digits.split(point);
    return scaled(`${whole.replace(/\D/g, "")}.${fraction}`);
  }
}
