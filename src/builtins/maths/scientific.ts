import { programError } from "../../errors/errors";
import { power, unary } from "../../vm/arithmetic";
import { builtin, type Example } from "../declare";

const DEGREE = Math.PI / 180;

function ofNumber(name: string, meaning: string, example: Example, calculate: (number: number) => number) {
  const apply = unary(calculate);
  return builtin({
    name,
    params: ["number: value"],
    doc: `${meaning} Takes a dynamic array too.`,
    examples: [example],
    run: (session, value) => apply(session.vm, value),
  });
}

function notNegative(name: string, number: number): number {
  if (number < 0) throw programError("RANGE", `${name}() attempted for negative value`);
  return number;
}

export const scientificFunctions = [
  builtin({
    name: "PWR",
    params: ["base: value", "exponent: value"],
    doc: "Raises a number to a power. Takes dynamic arrays too.",
    examples: [
      ["PWR(2, 10)", "1024"],
      ["PWR(2 : @VM : 3, REUSE(2))", "4]9"],
    ],
    run: (session, base, exponent) => power(session.vm, base, exponent),
  }),
  ofNumber("SQRT", "The square root. A negative number is an error.", ["SQRT(144)", "12"], (number) =>
    Math.sqrt(notNegative("SQRT", number)),
  ),
  ofNumber("LN", "The natural logarithm. A negative number is an error.", ["LN(10)", "2.3026"], (number) =>
    Math.log(notNegative("LN", number)),
  ),
  ofNumber("EXP", "Raises e to a power.", ["EXP(1)", "2.7183"], Math.exp),
  ofNumber("SIN", "The sine of an angle in degrees.", ["SIN(30)", "0.5"], (angle) =>
    Math.sin(angle * DEGREE),
  ),
  ofNumber("COS", "The cosine of an angle in degrees.", ["COS(60)", "0.5"], (angle) =>
    Math.cos(angle * DEGREE),
  ),
  ofNumber("TAN", "The tangent of an angle in degrees.", ["TAN(45)", "1"], (angle) =>
    Math.tan(angle * DEGREE),
  ),
  ofNumber(
    "ASIN",
    "The angle in degrees that has this sine.",
    ["ASIN(0.5)", "30"],
    (sine) => Math.asin(sine) / DEGREE,
  ),
  ofNumber(
    "ACOS",
    "The angle in degrees that has this cosine.",
    ["ACOS(0.5)", "60"],
    (cosine) => Math.acos(cosine) / DEGREE,
  ),
  ofNumber(
    "ATAN",
    "The angle in degrees that has this tangent.",
    ["ATAN(1)", "45"],
    (tangent) => Math.atan(tangent) / DEGREE,
  ),
];
