import type { Session } from "../../session/session";
import { mapElements } from "../../values/arrays/elementwise";
import { compareValues } from "../../values/compare";
import { formatNumber, MAX_PRECISION, parseNumber, TOLERANCE, truncate } from "../../values/numbers";
import { extreme, sumAll, sumLowestLevel } from "../../values/text/totals";
import { flag, type Scalar, toScalar, type Value } from "../../values/value";
import {
  add,
  divide,
  multiply,
  negate,
  operator,
  quotient,
  ratio,
  subtract,
  unary,
} from "../../vm/arithmetic";
import { builtin } from "../declare";
import { digit } from "../text/operands";

/** Has the sign of the dividend. A zero divisor gives the dividend. */
function remainder(dividend: number, divisor: number): number {
  if (divisor === 0) return dividend;
  const left = dividend % divisor;
  // Binary fractions leave 0.3 a shade short of three times 0.1.
  const size = Math.abs(left);
  return size < TOLERANCE || Math.abs(divisor) - size < TOLERANCE ? 0 : left;
}

/** Has the sign of the divisor. */
function modulo(dividend: number, divisor: number): number {
  // Whole numbers, the usual case, compile to one integer instruction.
  if ((dividend | 0) === dividend && (divisor | 0) === divisor && dividend >= 0 && divisor > 0) {
    return (dividend | 0) % (divisor | 0);
  }
  const left = remainder(dividend, divisor);
  return left * divisor < 0 ? left + divisor : left;
}

const wholeParts = unary(truncate);
const sizes = unary(Math.abs);
const moduli = operator(modulo, 0);
const remainders = operator(remainder, 0);

const roundHalfAway = (number: number): number => truncate(number + Math.sign(number) / 2);
const isNumeric = (text: string): boolean => text === "" || parseNumber(text) !== undefined;

/** The greater, or with a direction of -1 the lesser. Of two numbers it is a number, whatever its spelling. */
function choose(session: Session, left: Value, right: Value, direction: 1 | -1, noCase: boolean): Scalar {
  const a = toScalar(left);
  const b = toScalar(right);
  const chosen = compareValues(a, b, session.vm.precision, noCase) === direction ? a : b;
  const numeric = [a, b].every((each) => typeof each === "number" || parseNumber(each) !== undefined);
  return numeric ? session.vm.number(chosen) : chosen;
}

/** @param result What the example, which applies it to 6 and 8 with 2, gives. */
const ofOperator = (name: string, symbol: string, result: string, apply: typeof add) =>
  builtin({
    name,
    params: ["a: value", "b: value"],
    doc: `Applies the ${symbol} operator to matching elements of two dynamic arrays.`,
    examples: [[`${name}(6 : @VM : 8, REUSE(2))`, result]],
    run: (session, a, b) => apply(session.vm, a, b),
  });

export const arithmeticFunctions = [
  builtin({
    name: "INT",
    params: ["number: value"],
    doc: "Cuts the fraction off a number, or off each element of a dynamic array.",
    examples: [
      ["INT(3.99)", "3"],
      ["INT(-0.5)", "0"],
    ],
    run: (session, value) => (typeof value === "number" ? truncate(value) : wholeParts(session.vm, value)),
  }),
  builtin({
    name: "ABS",
    aliases: ["ABSS"],
    params: ["number: value"],
    doc: "A number, or each element of a dynamic array, without its sign.",
    examples: [["ABS(-2.5)", "2.5"]],
    run: (session, value) => (typeof value === "number" ? Math.abs(value) : sizes(session.vm, value)),
  }),
  builtin({
    name: "NEG",
    aliases: ["NEGS"],
    params: ["number: value"],
    doc: "A number, or each element of a dynamic array, with the opposite sign.",
    examples: [["NEG(4 : @VM : -1)", "-4]1"]],
    run: (session, value) => negate(session.vm, value),
  }),
  builtin({
    name: "MOD",
    params: ["dividend: number", "divisor: number"],
    returns: "number",
    doc: "What is left after division, with the sign of the divisor. A zero divisor gives the dividend.",
    examples: [
      ["MOD(-17, 5)", "3"],
      ["MOD(9, -2)", "-1"],
    ],
    run: (_, dividend, divisor) => modulo(dividend, divisor),
  }),
  builtin({
    name: "MODS",
    params: ["dividends: value", "divisors: value"],
    doc: "Applies MOD() to matching elements of two dynamic arrays.",
    examples: [["MODS(10 : @VM : 11, REUSE(4))", "2]3"]],
    run: (session, dividends, divisors) => moduli(session.vm, dividends, divisors),
  }),
  builtin({
    name: "REM",
    params: ["dividend: value", "divisor: value"],
    doc: "What is left after division, with the sign of the dividend. A zero divisor gives the dividend. Takes dynamic arrays too.",
    examples: [["REM(-17, 5)", "-2"]],
    run: (session, dividend, divisor) => remainders(session.vm, dividend, divisor),
  }),
  builtin({
    name: "DIV",
    params: ["dividend: number", "divisor: number"],
    returns: "number",
    doc: "Divides, and cuts off the fraction.",
    examples: [["DIV(-7, 2)", "-3"]],
    run: (session, dividend, divisor) => truncate(ratio(dividend, divisor, session.vm)),
  }),
  builtin({
    name: "IDIV",
    params: ["dividend: value", "divisor: value"],
    doc: "Divides, and cuts off the fraction. Takes dynamic arrays too.",
    examples: [["IDIV(7 : @VM : 9, REUSE(2))", "3]4"]],
    run: (session, dividend, divisor) => quotient(session.vm, dividend, divisor),
  }),
  builtin({
    name: "RDIV",
    params: ["dividend: number", "divisor: number"],
    returns: "number",
    doc: "Divides, and rounds to a whole number. A half goes away from zero.",
    examples: [["RDIV(-7, 2)", "-4"]],
    run: (session, dividend, divisor) => roundHalfAway(ratio(dividend, divisor, session.vm)),
  }),
  builtin({
    name: "FIX",
    params: ["number: number", "places?: int"],
    returns: "text",
    doc: "Rounds to a number of decimal places, by default the program's PRECISION. A half goes away from zero.",
    examples: [
      ["FIX(9.995, 2)", "10"],
      ["FIX(2 / 3, 6)", "0.666667"],
    ],
    run: (session, number, places = session.vm.precision) =>
      formatNumber(number, Math.min(Math.max(places, 0), MAX_PRECISION)),
  }),
  ofOperator("ADDS", "+", "8]10", add),
  ofOperator("SUBS", "-", "4]6", subtract),
  ofOperator("MULS", "*", "12]16", multiply),
  ofOperator("DIVS", "/", "3]4", divide),
  builtin({
    name: "NUM",
    params: ["value: value"],
    returns: "number",
    doc: "True for a null string, or for digits with at most a leading sign and one decimal point.",
    examples: [
      ['NUM("-1.5")', "1"],
      ['NUM("1,000")', "0"],
    ],
    run(_, value) {
      const scalar = typeof value === "object" ? value.scalar() : value;
      return flag(typeof scalar === "string" ? isNumeric(scalar) : scalar !== undefined);
    },
  }),
  builtin({
    name: "NUMS",
    params: ["array: text"],
    returns: "text",
    doc: "Applies NUM() to each element of a dynamic array.",
    examples: [['NUMS(1 : @VM : "x")', "1]0"]],
    run: (_, array) => mapElements(array, (element) => digit(isNumeric(element))),
  }),
  builtin({
    name: "SUM",
    params: ["array: text"],
    returns: "text",
    doc: "Adds up the lowest level of a dynamic array: its subvalues if it has any, else its values, else its fields. Elements that are not numbers are passed over.",
    examples: [
      ["SUM(1 : @VM : 2 : @FM : 3 : @VM : 4)", "3^7"],
      ['SUM(1 : @VM : "n/a" : @VM : 2)', "3"],
    ],
    run: (session, array) => sumLowestLevel(array, session.vm.precision),
  }),
  builtin({
    name: "SUMMATION",
    params: ["array: text"],
    returns: "number",
    doc: "Adds up every number in a dynamic array.",
    examples: [["SUMMATION(1 : @VM : 2 : @FM : 3)", "6"]],
    run: (_, array) => sumAll(array),
  }),
  builtin({
    name: "MAXIMUM",
    params: ["array: text"],
    returns: "text",
    doc: "The largest number in a dynamic array, or a null string if it has none.",
    examples: [["MAXIMUM(3 : @VM : 10 : @FM : 7)", "10"]],
    run: (_, array) => extreme(array, 1),
  }),
  builtin({
    name: "MINIMUM",
    params: ["array: text"],
    returns: "text",
    doc: "The smallest number in a dynamic array, or a null string if it has none.",
    examples: [["MINIMUM(3 : @VM : 10 : @FM : 7)", "3"]],
    run: (_, array) => extreme(array, -1),
  }),
  builtin({
    name: "MAX",
    params: ["a: value", "b: value", "NOCASE.STRINGS: mode"],
    doc: "The greater of two values, compared as numbers if both are and otherwise as text.",
    examples: [['MAX("9", "10")', "10"]],
    run: (session, a, b, noCase) =>
      typeof a === "number" && typeof b === "number" ? Math.max(a, b) : choose(session, a, b, 1, noCase),
  }),
  builtin({
    name: "MIN",
    params: ["a: value", "b: value", "NOCASE.STRINGS: mode"],
    doc: "The lesser of two values, compared as numbers if both are and otherwise as text.",
    examples: [['MIN("pear", "apple")', "apple"]],
    run: (session, a, b, noCase) =>
      typeof a === "number" && typeof b === "number" ? Math.min(a, b) : choose(session, a, b, -1, noCase),
  }),
];
