// Numbers and text laid out for people.
import { displayWidth } from "../../values/characters/display-width";
import { mFunction, type Topic } from "../compiler/declarations";
import { fail } from "../errors/m-error";
import type { MProcess } from "../runtime/process";
import { isNegative, negate } from "../values/arithmetic";
import type { Numeric } from "../values/decimal";
import { quote, unquote } from "../values/names";
import { fromBytes, isBadCharacter, splitCharacters, toBytes } from "../values/utf8";
import { checkLength, concatenate, spaces, toNumber, toText, type Value } from "../values/value";
import { lengthOf } from "./strings";

/** Rounds half away from zero, and has a digit before the point. */
function fixed(number: Numeric, decimals: number): string {
  if (decimals < 0) fail("JUSTFRACT");
  checkLength(decimals + 2);
  const [whole = "", fraction = ""] = toText(isNegative(number) ? negate(number) : number).split(".");
  let digits = whole + fraction.slice(0, decimals).padEnd(decimals, "0");
  if ((fraction[decimals] ?? "0") >= "5") digits = String(BigInt(digits) + 1n);
  digits = digits.padStart(decimals + 1, "0");
  const sign = isNegative(number) && /[1-9]/.test(digits) ? "-" : "";
  return decimals === 0 ? sign + digits : `${sign}${digits.slice(0, -decimals)}.${digits.slice(-decimals)}`;
}

function justify(
  value: Value,
  width: number,
  decimals: number | undefined,
  measure: (text: string) => number,
): string {
  const text = decimals === undefined ? toText(value) : fixed(toNumber(value), decimals);
  return concatenate(spaces(width - measure(text)), text);
}

function formatNumber(_m: MProcess, number: Numeric, codeText: string, decimals: number | undefined): string {
  const codes = codeText.toUpperCase();
  const has = (code: string) => codes.includes(code);
  if (/[^-+,PT]/.test(codes)) fail("FNUMARG", codeText);
  if (has("P") && /[-+T]/.test(codes)) fail("FNARGINC", codeText);
  const plain = decimals === undefined ? toText(number) : fixed(number, decimals);
  const negative = plain.startsWith("-");
  let digits = negative ? plain.slice(1) : plain;
  if (has(",")) digits = digits.replace(/^\d+/, (whole) => whole.replace(/\B(?=(\d{3})+$)/g, ","));
  if (has("P")) return negative ? `(${digits})` : ` ${digits} `;
  const sign = negative ? (has("-") ? "" : "-") : has("+") && /[1-9]/.test(digits) ? "+" : "";
  return has("T") ? digits + (sign || " ") : sign + digits;
}

function changeCase(m: MProcess, text: string, code: string): string {
  if (!["U", "L", "T"].includes(code)) fail("BADCASECODE", code);
  if (m.isWide(text)) m.characters(text);
  const change = (part: string) => (code === "U" ? part.toUpperCase() : part.toLowerCase());
  const capital = (word: string) =>
    code === "T" ? word[0]!.toUpperCase() + change(word.slice(1)) : change(word);
  if (!m.utf8) return text.replace(/[A-Za-z]+/g, capital);
  const changed = change(fromBytes(text));
  return toBytes(
    code === "T"
      ? changed.replace(/(?<![\p{L}\p{M}\p{N}']) *\p{L}/gu, (start) => start.toUpperCase())
      : changed,
  );
}

export function recode(bytes: string, from: string, to: string): string {
  for (const name of [from, to])
    if (!/^(M|UTF-8|UTF-16|UTF-16LE|UTF-16BE)$/.test(name)) fail("BADCHSET", name);
  const swapped = (buffer: Buffer, name: string) => (name === "UTF-16LE" ? buffer : buffer.swap16());
  const source = Buffer.from(bytes, "latin1");
  if (from.startsWith("UTF-16") && source.length % 2 === 1) fail("BADCHAR");
  const text = from.startsWith("UTF-16")
    ? swapped(source, from).toString("utf16le")
    : source.toString(from === "M" ? "latin1" : "utf8");
  const result = to.startsWith("UTF-16")
    ? swapped(Buffer.from(text, "utf16le"), to)
    : Buffer.from(text, to === "M" ? "latin1" : "utf8");
  return result.toString("latin1");
}

function convert(m: MProcess, text: string, code: string, to: string | undefined): string {
  const converted =
    to === undefined
      ? changeCase(m, text, code.toUpperCase())
      : recode(text, code.toUpperCase(), to.toUpperCase());
  checkLength(converted.length);
  return converted;
}

/** The columns that the text takes on a screen. */
export function widthOf(m: MProcess, text: string): number {
  const shown = text.replace(/[\x00-\x1f\x7f]/g, "");
  return m.isWide(shown) ? displayWidth(fromBytes(shown)) : shown.length;
}

function substring(m: MProcess, text: string, start: number, bytes = Infinity): string {
  if (bytes <= 0) return "";
  if (!m.isWide(text)) return text.slice(Math.max(start - 1, 0), Math.max(start - 1, 0) + bytes);
  let taken = "";
  for (const character of splitCharacters(text).slice(Math.max(start - 1, 0))) {
    if (taken.length + character.length > bytes) break;
    if (isBadCharacter(character)) m.characters(character);
    taken += character;
  }
  return taken;
}

function zwrite(m: MProcess, value: Value, reverses = false): Value {
  const result = reverses ? (unquote(toText(value), m.utf8) ?? "") : quote(value, m.utf8);
  checkLength(toText(result).length);
  return result;
}

export const formattingTopic: Topic = {
  title: "Formatting",
  functions: [
    mFunction({
      name: "JUSTIFY",
      short: ["J"],
      params: ["value: value", "width: integer", "decimals?: integer"],
      doc: "Pads on the left to the width. With decimals, first rounds it as a number.",
      examples: [["$JUSTIFY(.125,6,2)", "  0.13"]],
      run: (m, value, width, decimals) => justify(value, width, decimals, (text) => lengthOf(m, text)),
    }),
    mFunction({
      name: "ZJUSTIFY",
      short: ["ZJ"],
      params: ["value: value", "width: integer", "decimals?: integer"],
      doc: "$JUSTIFY, in bytes.",
      run: (_m, value, width, decimals) => justify(value, width, decimals, (text) => text.length),
    }),
    mFunction({
      name: "FNUMBER",
      short: ["FN"],
      params: ["number: number", "codes: text", "decimals?: integer"],
      doc: "Formats a number. The codes are `,` for thousands, `+` to show that sign, `-` to hide that one, `T` for a trailing sign and `P` for parentheses.",
      examples: [['$FNUMBER(-1234.5,",P",2)', "(1,234.50)"]],
      run: formatNumber,
    }),
    mFunction({
      name: "ZCONVERT",
      short: ["ZCO"],
      params: ["text: text", "code: text", "to?: text"],
      doc: 'Changes case, to "U", "L" or "T" for title. With three arguments, converts between "UTF-8", "UTF-16LE" and "UTF-16BE".',
      examples: [['$ZCONVERT("Quay","U")', "QUAY"]],
      run: convert,
    }),
    mFunction({
      name: "ZWRITE",
      params: ["value: value", "reverse?: truth"],
      doc: "The value as ZWRITE shows it, or in reverse the value that such a text stands for.",
      examples: [['$ZWRITE("a"_$CHAR(9))', '"a"_$C(9)']],
      run: zwrite,
    }),
    mFunction({
      name: "ZWIDTH",
      short: ["ZW"],
      params: ["text: text"],
      doc: "The columns that the text takes on a screen.",
      run: (m, text) => (m.utf8 ? widthOf(m, m.characters(text).join("")) : text.length),
    }),
    mFunction({
      name: "ZSUBSTR",
      short: ["ZSUB"],
      params: ["text: text", "start: integer", "bytes?: integer"],
      doc: "As many whole characters from the start as fit in the bytes.",
      examples: [['$ZSUBSTR("harbour",2,3)', "arb"]],
      run: substring,
    }),
  ],
};
