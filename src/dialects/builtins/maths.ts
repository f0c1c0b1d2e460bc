import { runFunction } from "../../builtins/by-name";
import { builtin, type Builtin, type Example } from "../../builtins/declare";
import { zipElements } from "../../values/arrays/elementwise";
import { cutOff, formatNumber, MAX_PRECISION, truncate } from "../../values/numbers";
import { operator, ratio, unary } from "../../vm/arithmetic";

const placesOf = (places: number): number => Math.min(Math.max(places, 0), MAX_PRECISION);

/** It has the sign of the dividend, which is also what a divisor of zero gives. */
const remainder = (a: number, b: number): number => (b === 0 ? a : a - truncate(a / b) * b);
const remainders = operator(remainder, 0);

const floating = (name: string, calculate: (a: number, b: number) => number, example: Example): Builtin =>
  builtin({
    name,
    params: ["left: number", "right: number"],
    returns: "text",
    doc: "Floating point arithmetic, to ten places whatever the PRECISION.",
    examples: [example],
    run: ({ vm }, left, right) =>
      formatNumber(
        name === "FDIV" ? ratio(left, right, vm) : calculate(left, right),
        Math.max(vm.precision, 10),
      ),
  });

const hyperbolic = (name: string, calculate: (angle: number) => number, ofZero: string): Builtin =>
  builtin({
    name,
    params: ["angle: number", "RADIANS: mode"],
    returns: "number",
    doc: "A hyperbolic function of an angle in degrees.",
    examples: [[`${name}(0)`, ofZero]],
    run: (_, angle, radians) => calculate(radians ? angle : (angle * Math.PI) / 180),
  });

const inRadians = (
  name: "SIN" | "COS" | "TAN" | "ASIN" | "ACOS" | "ATAN",
  calculate: (x: number) => number,
  example: Example,
): Builtin =>
  builtin({
    name,
    params: ["number: number", "RADIANS: mode"],
    doc: "As QM's, but under the mode RADIANS angles are in radians.",
    examples: [[`$MODE RADIANS\nCRT ${example[0]}`, example[1]]],
    run: (session, number, radians) => (radians ? calculate(number) : runFunction(session, name, number)),
  });

export const maths: Builtin[] = [
  builtin({
    name: "FIX",
    params: ["number: number", "places?: int", "cuts?: int"],
    returns: "text",
    doc: "As QM's, but if the third argument is true the other places are cut off.",
    examples: [["FIX(2 / 3, 2) : ' ' : FIX(2 / 3, 2, 1)", "0.67 0.66"]],
    run: ({ vm }, number, places = vm.precision, cuts) =>
      formatNumber(cuts ? cutOff(number, placesOf(places)) : number, placesOf(places)),
  }),
  builtin({
    name: "MOD",
    aliases: ["REM"],
    params: ["dividend: value", "divisor: value"],
    doc: "The remainder, with the sign of the dividend. A divisor of zero gives the dividend.",
    examples: [["MOD(-7, 3)", "-1"]],
    run: ({ vm }, dividend, divisor) => remainders(vm, dividend, divisor),
  }),
  builtin({
    name: "MODS",
    params: ["dividends: text", "divisors: text"],
    returns: "text",
    doc: "MOD() of each pair of elements. A divisor of zero gives zero.",
    examples: [["MODS(3:@VM:7, 2:@SM:7:@VM:4)", "1\\0]3"]],
    run: ({ vm }, dividends, divisors) =>
      zipElements({ text: dividends, reuse: false }, { text: divisors, reuse: false }, (a = "", b = "") =>
        vm.text(vm.number(b) === 0 ? 0 : remainder(vm.number(a), vm.number(b))),
      ),
  }),
  builtin({
    name: "ROUND",
    aliases: ["DROUND"],
    params: ["number: number", "places?: int"],
    returns: "text",
    doc: "Rounds to a number of places, by default the PRECISION.",
    examples: [["DROUND(28.274333, 2)", "28.27"]],
    run: ({ vm }, number, places = vm.precision) => formatNumber(number, placesOf(places)),
  }),
  builtin({
    name: "TRUNC",
    params: ["number: number", "places?: int"],
    returns: "text",
    doc: "Cuts off at a number of places, by default none.",
    examples: [["TRUNC(1.239, 2)", "1.23"]],
    run: (_, number, places = 0) => formatNumber(cutOff(number, placesOf(places)), placesOf(places)),
  }),
  builtin({
    name: "CUT OFF",
    params: ["value: value"],
    doc: "Drops the places that are past the PRECISION.",
    examples: [["$MODE CUT.PRODUCTS\nCRT 10 / 3 * 3", "9.9999"]],
    run: ({ vm }, value) =>
      typeof value === "number"
        ? cutOff(value, vm.precision)
        : unary((each) => cutOff(each, vm.precision))(vm, value),
  }),
  floating("FADD", (a, b) => a + b, ["FADD(0.000001, 1)", "1.000001"]),
  floating("FSUB", (a, b) => a - b, ["FSUB(2.54, 5.703358)", "-3.163358"]),
  floating("FMUL", (a, b) => a * b, ["FMUL(4.0017, -1.83)", "-7.323111"]),
  floating("FDIV", (a, b) => a / b, ["FDIV(0.41, 3.14)", "0.1305732484"]),
  builtin({
    name: "FFIX",
    params: ["number: number"],
    returns: "text",
    doc: "The number as text, at the PRECISION.",
    examples: [["FFIX(1.5)", "1.5"]],
    run: ({ vm }, number) => vm.text(number),
  }),
  builtin({
    name: "FFLT",
    params: ["number: number"],
    returns: "text",
    doc: "The number as text, to 13 places.",
    examples: [["FFLT(1.0000001)", "1.0000001"]],
    run: (_, number) => formatNumber(number, 13),
  }),
  builtin({
    name: "REAL",
    params: ["number: number"],
    returns: "number",
    doc: "The value as a number.",
    examples: [['REAL("01.50")', "1.5"]],
    run: (_, number) => number,
  }),
  hyperbolic("SINH", Math.sinh, "0"),
  hyperbolic("COSH", Math.cosh, "1"),
  hyperbolic("TANH", Math.tanh, "0"),
  inRadians("SIN", Math.sin, ["SIN(1.1)", "0.8912"]),
  inRadians("COS", Math.cos, ["COS(2)", "-0.4161"]),
  inRadians("TAN", Math.tan, ["TAN(1)", "1.5574"]),
  inRadians("ASIN", Math.asin, ["ASIN(0.3) > 0.3046", "1"]),
  inRadians("ACOS", Math.acos, ["ACOS(0.3)", "1.2661"]),
  inRadians("ATAN", Math.atan, ["ATAN(2)", "1.1071"]),
  builtin({
    name: "BITNOT",
    params: ["number: int", "bit?: int"],
    returns: "number",
    doc: "Inverts one bit, or all 32.",
    examples: [["BITNOT(15, 1)", "13"]],
    run: (_, number, bit) => (bit === undefined ? ~number : number ^ (1 << bit)),
  }),
];
