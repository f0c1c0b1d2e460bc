import { truncate } from "../../values/numbers";
import { operator, unary } from "../../vm/arithmetic";
import { builtin } from "../declare";

/** A quotient this near a whole number is that number: binary fractions leave 0.3 / 0.1 a shade short of 3. */
function settled(number: number): number {
  const nearest = Math.round(number);
  const isNear = Math.abs(number - nearest) <= Math.max(Math.abs(number), 1) * 8 * Number.EPSILON;
  return isNear ? nearest : number;
}

const ceilings = unary((number) => Math.ceil(settled(number)) + 0);
const floors = unary((number) => Math.floor(settled(number)) + 0);

const inSteps = (round: (steps: number) => number) =>
  operator((number, increment) => {
    const step = Math.abs(increment);
    return step === 0 ? number : Math.sign(number) * round(settled(Math.abs(number) / step)) * step + 0;
  }, 1);

const awayFromZero = inSteps(Math.ceil);
const towardZero = inSteps(truncate);

export const roundingFunctions = [
  builtin({
    name: "CEIL",
    params: ["number: value"],
    doc: "The smallest whole number that is not less than the number.",
    examples: [["CEIL(2.1) : ' ' : CEIL(-2.1) : ' ' : CEIL(0.1 * 3 * 10)", "3 -2 3"]],
    run: ({ vm }, number) => ceilings(vm, number),
  }),
  builtin({
    name: "FLOOR",
    params: ["number: value"],
    doc: "The largest whole number that is not more than the number.",
    examples: [["FLOOR(2.9) : ' ' : FLOOR(-2.1) : ' ' : FLOOR(0.3 / 0.1)", "2 -3 3"]],
    run: ({ vm }, number) => floors(vm, number),
  }),
  builtin({
    name: "ROUNDUP",
    params: ["number: value", "increment: value"],
    doc: "Rounds away from zero to a multiple of the increment.",
    examples: [["ROUNDUP(23, 5) : ' ' : ROUNDUP(-23, 5) : ' ' : ROUNDUP(25, 5)", "25 -25 25"]],
    run: ({ vm }, number, increment) => awayFromZero(vm, number, increment),
  }),
  builtin({
    name: "ROUNDDOWN",
    params: ["number: value", "increment: value"],
    doc: "Rounds toward zero to a multiple of the increment.",
    examples: [["ROUNDDOWN(23, 5) : ' ' : ROUNDDOWN(-23, 5) : ' ' : ROUNDDOWN(-3, 5)", "20 -20 0"]],
    run: ({ vm }, number, increment) => towardZero(vm, number, increment),
  }),
];
