// What A and F correlatives have in common.
import { binary, call, number, text, variable } from "../../compiler/shorthand";
import type { BinaryOperator, Expression } from "../../compiler/syntax-tree";
import { upcase } from "../../values/characters/letter-case";
import { COUNTER_LOCATION, ExpressionError, LENGTH_LOCATION } from "./field";

const COUNTERS = ["NI", "ND", "NB", "NV", "NS"];

export function fieldAt(location: number): Expression {
  if (location === 0) return variable("@ID");
  if (location === COUNTER_LOCATION) return variable("@NI");
  if (location === LENGTH_LOCATION) return call("LEN", variable("@RECORD"));
  return { kind: "extract", of: variable("@RECORD"), positions: [number(location)] };
}

/** The builtin that does a correlative's arithmetic. No program can name it. */
export const WHOLE_ARITHMETIC = "(WHOLE.ARITHMETIC)";

const ARITHMETIC_OPERATORS = ["+", "-", "*", "/"] as const;

/** An operator of a correlative, whose arithmetic gives whole numbers. */
export function operation(left: Expression, operator: BinaryOperator, right: Expression): Expression {
  const index = ARITHMETIC_OPERATORS.findIndex((symbol) => symbol === operator);
  return index < 0 ? binary(left, operator, right) : call(WHOLE_ARITHMETIC, left, right, number(index));
}

export const convertEach = (value: Expression, code: string): Expression => call("OCONVS", value, text(code));

/** A quoted constant, a field number with R to repeat it, or the name of a counter, the date or the time. */
export function operandOf(token: string, previous: Expression): Expression | undefined {
  if (/^(["'\\])[^]*\1$/.test(token)) return text(token.slice(1, -1));
  const [, location, repeat] = /^(\d+)(R{0,2})$/i.exec(token) ?? [];
  if (location) return repeat ? call("REUSE", fieldAt(Number(location))) : fieldAt(Number(location));
  const word = upcase(token).replace(/^@/, "");
  if (COUNTERS.includes(word)) return variable(`@${word}`);
  if (word === "D" || word === "T") return call(word === "D" ? "DATE" : "TIME");
  return word === "LPV" ? previous : undefined;
}

/** The position after the bracket that closes the one at `start`. */
export function endOfBrackets(source: string, start: number): number {
  let depth = 0;
  for (let at = start; at < source.length; at++) {
    if (source[at] === "(") depth++;
    else if (source[at] === ")" && --depth === 0) return at + 1;
  }
  throw new ExpressionError("*** Mismatched brackets");
}
