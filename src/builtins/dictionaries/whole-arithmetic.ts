// The arithmetic of A and F correlatives, in which every step gives a whole number.
import { WHOLE_ARITHMETIC } from "../../query/dictionary/correlative-operands";
import { truncate } from "../../values/numbers";
import { operator, ratio } from "../../vm/arithmetic";
import { builtin } from "../declare";

/** The nudge lifts a whole number that binary fractions have left just short, such as 4.35 * 100. */
const roundDown = (number: number): number =>
  Number.isInteger(number) ? number + 0 : Math.floor(number + Math.abs(number) * 4 * Number.EPSILON);

/** For +, -, * and /. As in QM, only a division of whole numbers goes toward zero. */
const OPERATIONS = [
  operator((a, b) => roundDown(a + b), 0),
  operator((a, b) => roundDown(a - b), 0),
  operator((a, b) => roundDown(a * b), 0),
  operator(
    (a, b, vm) => (Number.isInteger(a) && Number.isInteger(b) ? truncate : roundDown)(ratio(a, b, vm)),
    1,
  ),
];

export const wholeArithmetic = builtin({
  name: WHOLE_ARITHMETIC,
  params: ["a: value", "b: value", "operator: int"],
  doc: "Applies an arithmetic operator of a correlative.",
  examples: [],
  run: ({ vm }, a, b, index) => OPERATIONS[index]!(vm, a, b),
});
