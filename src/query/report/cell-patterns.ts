// The Excel number format that shows a value as its conversion does.
import type { ConversionContext } from "../../values/conversions/context";
import { type DateElement, parseDateCode } from "../../values/conversions/date-code";
import { shownElements } from "../../values/conversions/date-output";
import type { DecimalCode } from "../../values/conversions/decimal-code";
import { splitEpochCode } from "../../values/conversions/epoch";
import { parseFormat } from "../../values/format";
import { swapMarks } from "../../values/marks";

const ISO_DATE = "yyyy\\-mm\\-dd";

/** Even a slash is escaped, or it would become the separator of the reader's country. */
const literal = (text: string): string =>
  Array.from(swapMarks(text), (character) => (character < " " ? "" : `\\${character}`)).join("");

/** Separators are left to the spreadsheet, which uses those of its reader's country. */
export function amountPattern(code: DecimalCode, context: ConversionContext): string {
  const digits = (code.grouped ? "#,##0" : "0") + (code.places > 0 ? `.${"0".repeat(code.places)}` : "");
  const prefix = code.prefix ?? context.currency;
  const amount = (/^\p{Sc}$/u.test(prefix) ? `"${prefix}"` : literal(prefix)) + digits;
  const signs: Readonly<Record<string, string[]>> = {
    "+": [`${amount}\\+`, `${amount}\\-`],
    "-": [`${amount}_-`, `${amount}\\-`],
    "<": [`${amount}_>`, `\\<${amount}\\>`],
    "(": [`${amount}_)`, `\\(${amount}\\)`],
    C: [`${amount}_C_R`, `${amount}"CR"`],
    D: [`${amount}_D_B`, `${amount}"DB"`],
  };
  const sections = signs[code.sign] ?? (code.blankZero ? [amount, `\\-${amount}`] : [amount]);
  return sections.map((section) => section + literal(code.suffix)).join(";") + (code.blankZero ? ";" : "");
}

/** For a number with no conversion. Undefined if its format does not say how it is shown. */
export function formatPattern(format: string, context: ConversionContext): string | undefined {
  const { digits = "", codes = "" } = parseFormat(format) ?? {};
  if (digits.length !== 1) return undefined;
  const currency = codes.includes("$") ? literal(context.currency) : "";
  return (
    currency +
    (codes.includes(",") ? "#,##0" : "0") +
    (digits === "0" ? "" : `.${"0".repeat(Number(digits))}`)
  );
}

/** @param options What follows MT or MTM. */
export function timePattern(options: string, milliseconds = false, isDuration = false): string {
  const seconds = /^H?S/i.test(options) ? `:ss${milliseconds ? ".000" : ""}` : "";
  return isDuration ? `[hh]:mm${seconds}` : `hh:mm${seconds}${/^H/i.test(options) ? " AM/PM" : ""}`;
}

function elementPattern({ name, width, suppressZero }: DateElement, yearDigits: number): string | undefined {
  if (name.startsWith("T")) return timePattern(name.slice(1));
  const isShort = width > 0 && width <= 3;
  const patterns: Readonly<Record<string, string>> = {
    ...{ D: suppressZero ? "d" : "dd", DO: "d", M: suppressZero ? "m" : "mm" },
    ...{
      MA: isShort ? "mmm" : "mmmm",
      WA: isShort ? "ddd" : "dddd",
      Y: (width || yearDigits) > 2 ? "yyyy" : "yy",
    },
  };
  return patterns[name];
}

/** A code with something that Excel cannot show, such as a week or a zone, gives ISO 8601. */
export function datePattern(conversion: string, { european }: ConversionContext): string {
  const isEpoch = /^E/i.test(conversion);
  const code = parseDateCode(
    isEpoch ? splitEpochCode(conversion).options : conversion.slice(1),
    european,
    isEpoch,
  );
  const parts =
    code &&
    shownElements(code).map(([element, after]) => [elementPattern(element, code.yearDigits), literal(after)]);
  return parts?.every(([pattern]) => pattern)
    ? parts.flat().join("")
    : ISO_DATE + (isEpoch ? " hh:mm:ss" : "");
}
