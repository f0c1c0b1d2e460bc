// C and S build their result from literals, fields of @RECORD (0 is @ID) and the data itself, written *.
import { extract } from "../arrays/dynamic-array";
import { isTrue } from "../value";
import type { CodeParser, Converter } from "./context";

const OPERAND = /\d+|\*|"[^"]*"|'[^']*'|\\[^\\]*\\/.source;
const LEADING_OPERAND = new RegExp(`^(?:${OPERAND})`);
const SUBSTITUTION = new RegExp(`^S;(${OPERAND})?(?:;(${OPERAND})?)?$`, "i");

function operand(text: string): Converter {
  if (text === "*") return (value) => value;
  if (!/^\d/.test(text)) return () => text.slice(1, -1);
  const field = Number(text);
  return (_, context) =>
    field === 0 ? context.variable("@ID") : extract(context.variable("@RECORD"), field);
}

/** Before each operand may come one character to insert, or spaces, or a semicolon for nothing. */
export const concatenation: CodeParser = (code) => {
  const parts: Converter[] = [];
  for (let rest = code.slice(1); rest !== "";) {
    const [whole, separator = ""] = /^(?:;+| +|([^\d"'\\]))?/.exec(rest)!;
    const inserted = whole.startsWith(" ") ? whole : separator;
    rest = rest.slice(whole.length);
    parts.push(() => inserted);
    if (rest === "") break;
    const text = LEADING_OPERAND.exec(rest)?.[0];
    if (!text) return undefined;
    parts.push(operand(text));
    rest = rest.slice(text.length);
  }
  return (value, context) => parts.reduce((text, part) => text + context.text(part(value, context)), "");
};

/** S;if true;if zero or null */
export const substitution: CodeParser = (code) => {
  const match = SUBSTITUTION.exec(code);
  if (!match) return undefined;
  const whenTrue = operand(match[1] ?? "''");
  const whenFalse = operand(match[2] ?? "''");
  return (value, context) => (isTrue(value) ? whenTrue : whenFalse)(value, context);
};
