// The binary operators. All have the same precedence, and work from left to right.
import { call, choose, constant, isConstant, type Operation } from "../engine/operation";
import type { Expression } from "../syntax/tree";
import {
  add,
  compareNumbers,
  divide,
  integerDivide,
  modulo,
  multiply,
  power,
  subtract,
} from "../values/arithmetic";
import type { Numeric } from "../values/decimal";
import { compareKeys, equals, type Key, type Value } from "../values/value";
import type { Compiler } from "./compiler";

export const ARITHMETIC: Readonly<Record<string, (a: Numeric, b: Numeric) => Numeric>> = {
  "+": add,
  "-": subtract,
  "*": multiply,
  "/": divide,
  "\\": integerDivide,
  "#": modulo,
  "**": power,
};

export const not = (truth: boolean): boolean => !truth;

const isLess = (a: Numeric, b: Numeric): boolean =>
  typeof a === "number" && typeof b === "number" ? a < b : compareNumbers(a, b) < 0;
const isGreater = (a: Numeric, b: Numeric): boolean => isLess(b, a);
const contains = (a: string, b: string): boolean => a.includes(b);
const follows = (a: string, b: string): boolean => a > b;
const sortsAfter = (a: Key, b: Key): boolean => compareKeys(a, b) > 0;
const isNull = (value: Value): boolean => typeof value === "string" && value.length === 0;

function equality(left: Operation<Value>, right: Operation<Value>): Operation<boolean> {
  return isConstant(right) && right.subject === "" ? call(isNull, left) : call(equals, left, right);
}

/** For any operator but those of arithmetic and `_`. */
export function compileRelation(
  c: Compiler,
  operator: string,
  left: Expression,
  right: Expression,
): Operation<boolean> {
  switch (operator) {
    case "=":
      return equality(c.value(left), c.value(right));
    case "<":
      return call(isLess, c.number(left), c.number(right));
    case ">":
      return call(isGreater, c.number(left), c.number(right));
    case "[":
      return call(contains, c.text(left), c.text(right));
    case "]":
      return call(follows, c.text(left), c.text(right));
    case "]]":
      return call(sortsAfter, c.key(left), c.key(right));
    case "&":
      if (c.m.settings.fullBoolean)
        return call((a: boolean, b: boolean) => a && b, c.truth(left), c.truth(right));
      return choose(c.truth(left), c.truth(right), constant(false));
    case "!":
      if (c.m.settings.fullBoolean)
        return call((a: boolean, b: boolean) => a || b, c.truth(left), c.truth(right));
      return choose(c.truth(left), constant(true), c.truth(right));
    default:
      return call(
        not,
        compileRelation(
          c,
          operator === "<=" ? ">" : operator === ">=" ? "<" : operator.slice(1),
          left,
          right,
        ),
      );
  }
}
