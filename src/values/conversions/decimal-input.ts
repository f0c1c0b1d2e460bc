// ICONV with MD, ML or MR.
import { isDigit } from "../characters/character-class";
import { EXACT_DIGITS, exactUnits } from "../format/fixed-point";
import type { Scalar } from "../value";
import type { ConversionContext, Converter } from "./context";
import { type DecimalCode, parseDecimalCode } from "./decimal-code";

const MINUS = 45;

/** The common case, read without making strings: digits and separators that need no rounding. */
function readPlainAmount(text: string, thousands: number, point: number, scale: number): number | undefined {
  if (text.length + scale > EXACT_DIGITS) return undefined;
  const negative = text.charCodeAt(0) === MINUS;
  let units = 0;
  let digits = 0;
  let wholeDigits = -1;
  for (let at = negative ? 1 : 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (isDigit(code)) {
      units = units * 10 + code - 48;
      digits++;
    } else if (code === point && wholeDigits < 0) wholeDigits = digits;
    else if (code !== thousands) return undefined;
  }
  let places = wholeDigits < 0 ? 0 : digits - wholeDigits;
  if (digits === 0 || places > scale) return undefined;
  for (; places < scale; places++) units *= 10;
  return negative ? 0 - units : units;
}

function withoutFill(text: string, fill: string): string {
  let start = 0;
  let end = text.length;
  while (text[start] === fill) start++;
  while (end > start && text[end - 1] === fill) end--;
  return text.slice(start, end);
}

/** Leaves the sign, the digits and the point. */
function withoutDecoration(text: string, code: DecimalCode, context: ConversionContext): string {
  const point = code.point ?? context.decimal;
  const thousands = code.thousands ?? context.thousands;
  const fill = code.mask.startsWith("*") ? "*" : code.fill;
  // A fill that could be part of the amount is taken as fill only where it has filled the field.
  const isFill = !/\d/.test(fill) && (fill !== point || text.length === code.width);
  let bare = isFill ? withoutFill(text, fill) : text;
  bare = bare.replace((code.prefix || context.currency).trim(), "");
  if (code.suffix !== "" && bare.endsWith(code.suffix)) bare = bare.slice(0, -code.suffix.length);
  if (thousands !== point) bare = bare.replaceAll(thousands, "");
  return bare.replaceAll(" ", "");
}

function splitSign(text: string): { negative: boolean; amount: string } {
  if (/^(\(.*\)|<.*>)$/s.test(text)) return { negative: true, amount: text.slice(1, -1) };
  const trailing = /(-|CR|DB)$/i.exec(text)?.[0] ?? "";
  const amount = text.slice(0, text.length - trailing.length).replace(/^[-+]/, "");
  return { negative: trailing !== "" || text.startsWith("-"), amount };
}

/** As in QM, the amount ends at the first character that cannot be part of it. */
function readAmount(text: string, code: DecimalCode, context: ConversionContext): Scalar {
  const { negative, amount } = splitSign(withoutDecoration(text, code, context));
  if (amount === "") return "";
  const whole = /^\d*/.exec(amount)![0];
  const hasPoint = amount[whole.length] === (code.point ?? context.decimal);
  if (whole === "" && !hasPoint) return context.reject();
  const fraction = hasPoint ? /^\d*/.exec(amount.slice(whole.length + 1))![0] : "";
  const units = exactUnits(`${whole}.${fraction}`, code.scale, false);
  const signed = negative ? -units : units;
  return units > Number.MAX_SAFE_INTEGER ? `${signed}` : Number(signed);
}

export function decimalInput(text: string): Converter | undefined {
  const code = parseDecimalCode(text);
  if (!code) return undefined;
  return (value, context) => {
    if (value === "") return "";
    const amount = context.text(value);
    const thousands = (code.thousands ?? context.thousands).charCodeAt(0);
    const point = (code.point ?? context.decimal).charCodeAt(0);
    return readPlainAmount(amount, thousands, point, code.scale) ?? readAmount(amount, code, context);
  };
}
