// Numbers and money as people and spreadsheets write them.
import { Unsuitable } from "../../../query/dictionary/value-types";
import { quoted } from "../table";

const MAX_LENGTH = 100;
const PLAIN = /^-?\d+$/;
/** What is in front of the digits, the digits with their separators, and what follows. */
const PARTS = /^(.*?)((?:\d|(?<!\p{L})[.,](?=\d))(?:[\d.,]|[ '’](?=\d)|(?<=\d)E[-+]?(?=\d))*)(\D*)$/iu;
const SIGN = /^(?:\((.*)\)|<(.*)>|([^-]*)-([^-]*)|(.*) ?CR|\+?(.*))$/i;
const CURRENCY =
  /^(?:(?:US|AU?|CA?|NZ|HK|SG?|R|MX|NT|AR|CL|CO|CN|JP|GB)?\p{Sc}(?: ?(?:US|CA))?|kr\.?|S?Fr\.?|Rs\.?|Rp|RM|R|zł|Kč|Ft|lei|TL|руб\.?|грн|円|元|원|[Ee]uros?)$/u;
/** Hundredths, whose number is not that of the currency. */
const SMALL_CHANGE = /[¢₥]|^(?:p|c|ct|cents?|pence)$/i;
/** One separator with three digits after it, which may be thousands or thousandths. */
const EITHER_WAY = /^[1-9]\d{0,2}[.,]\d{3}$/;
const GROUPED: Readonly<Record<string, RegExp>> = {
  ".": /^(?:\d*|[1-9]\d{0,2}([, '’])(?:\d{3}\1)*\d{3}|[1-9]\d?(?:,\d\d)+,\d{3})(?:\.\d*)?$/,
  ",": /^(?:\d*|[1-9]\d{0,2}([. '’])(?:\d{3}\1)*\d{3})(?:,\d*)?$/,
};
/** Up to E+10. From there on a spreadsheet uses this form unasked, and drops digits. */
const SCIENTIFIC = /^\d+(?:[.,]\d+)?E(?:-\d\d?|\+?(?:0?\d|10))$/i;

export const NOT_A_NUMBER = new Unsuitable("is not a number");

export interface Amount {
  negative: boolean;
  /** With its separators. */
  digits: string;
  currency: string;
}

const isCurrency = (text: string): boolean =>
  CURRENCY.test(text) ||
  (/^(\p{Sc} ?)?[A-Z]{3}( ?\p{Sc})?$/u.test(text) && currencyName(text.replace(/[^A-Z]/g, "")) !== undefined);

const currencyName = (code: string): string | undefined =>
  new Intl.DisplayNames("en", { type: "currency", fallback: "none" }).of(code);

/** @param known Currencies that need no checking. */
export function splitAmount(value: string, known = ""): Amount | Unsuitable {
  if (PLAIN.test(value) && value.length <= MAX_LENGTH)
    return { negative: value[0] === "-", digits: value.replace("-", ""), currency: "" };
  if (value.length > MAX_LENGTH) return NOT_A_NUMBER;
  const text = value
    .replace(/^'/, "")
    .replace(/[−–—]/g, "-")
    // A dash stands for no pence in "12,-", and for zero in the Accounting format.
    .replace(/(?<=\d[.,])(?:--?|=)(?!\d)/, "00")
    .replace(/^([^\d-]*)-(?:\?\?)?([^\d-]*)$/, (_, before: string, after: string) => `${before}0${after}`);
  const [, before = "", digits, after = ""] = PARTS.exec(text) ?? [];
  // "-,50" is half a euro to some, and less than nothing to others.
  if (digits === undefined || (before.endsWith("-") && digits.startsWith(","))) return NOT_A_NUMBER;
  const around = `${before}\0${after}`.replace(/^([^(<]*)([(<])(.*)([)>])([^)>]*)$/, "$2$1$3$5$4");
  const signed = SIGN.exec(around)!;
  const [front = "", back = ""] = signed
    .slice(1)
    .join("")
    .split("\0")
    .map((part) => part.trim());
  const currency = [front.replace(/ ?\+$/, ""), back.replace(/^\+ ?/, "")].filter(Boolean).join(" ");
  if (SMALL_CHANGE.test(currency))
    return new Unsuitable("is in cents or pence. Write it as a part of the whole unit, such as 0.50");
  if (currency.includes("%")) return new Unsuitable("is a percentage. Save the number that is to be stored");
  if (currency !== "" && currency !== known && !isCurrency(currency)) return NOT_A_NUMBER;
  return { negative: signed[6] === undefined, digits, currency };
}

export function pointShownBy(value: string): string | undefined {
  const amount = /[.,]/.test(value) ? splitAmount(value) : NOT_A_NUMBER;
  if (amount instanceof Unsuitable) return undefined;
  const points = [".", ","].filter((point) => GROUPED[point]!.test(amount.digits));
  return points.length === 1 ? points[0] : undefined;
}

export const EITHER_POINT = new Unsuitable(
  'could have thousands or decimals. Name the decimal point with DECIMAL "." or DECIMAL ","',
);

/**
 * The digits with a full stop for their point, and perhaps an exponent.
 * @param pointOf Is asked only for digits that need it.
 */
export function plainDecimal(digits: string, pointOf: () => string | undefined): string | Unsuitable {
  if (PLAIN.test(digits)) return digits;
  if (SCIENTIFIC.test(digits)) return digits.replace(",", ".").toLowerCase();
  if (/^[\d.,]+E\+?\d+$/i.test(digits))
    return new Unsuitable("is a long number that a spreadsheet has rounded. Save it with all its digits");
  const known = pointOf();
  if (known === undefined && EITHER_WAY.test(digits)) return EITHER_POINT;
  const point = known ?? ".";
  if (!GROUPED[point]!.test(digits))
    return pointShownBy(digits)
      ? new Unsuitable(
          `is not a number with ${quoted(point)} as its decimal point, which the file's numbers are taken to have`,
        )
      : NOT_A_NUMBER;
  const [whole = "", fraction = ""] = digits.split(point);
  return `0${whole.replace(/\D/g, "")}.${fraction}`;
}
