// The arithmetic operators on anything: numbers, numeric text, or dynamic arrays element by element.
import { programError } from "../errors/errors";
import { hasElements, mapElements, zipElements } from "../values/arrays/elementwise";
import { Reused } from "../values/cell";
import { parseNumber, truncate } from "../values/numbers";
import { sumLowestLevel, sumOfProducts } from "../values/text/totals";
import { toScalar, type Value } from "../values/value";
import type { Machine } from "./machine";

type Calculate = (a: number, b: number, vm: Machine) => number;

/** @param missing Stands in on the right where that operand has no such element. */
function general(vm: Machine, left: Value, right: Value, calculate: Calculate, missing: number): Value {
  const a = toScalar(left);
  const b = toScalar(right);
  const isList = (typeof a === "string" && hasElements(a)) || (typeof b === "string" && hasElements(b));
  if (!isList) return calculate(vm.number(a), vm.number(b), vm);
  return zipElements(
    { text: vm.text(a), reuse: left instanceof Reused },
    { text: vm.text(b), reuse: right instanceof Reused },
    (x, y) =>
      vm.text(calculate(x === undefined ? 0 : vm.number(x), y === undefined ? missing : vm.number(y), vm)),
  );
}

/** Fields are text, so numeric text is as usual an operand as a number. */
function plainNumber(value: Value): number | undefined {
  if (typeof value === "number") return value;
  return typeof value === "string" ? (value === "" ? 0 : parseNumber(value)) : undefined;
}

export function operator(calculate: Calculate, missing: number) {
  return (vm: Machine, left: Value, right: Value): Value => {
    const a = plainNumber(left);
    const b = plainNumber(right);
    return a !== undefined && b !== undefined
      ? calculate(a, b, vm)
      : general(vm, left, right, calculate, missing);
  };
}

const sum: Calculate = (a, b) => a + b;
const difference: Calculate = (a, b) => a - b;
const product: Calculate = (a, b) => a * b;
export const ratio: Calculate = (a, b, vm) =>
  b !== 0 ? a / b : vm.excuse(programError("DIV_ZERO", "Division by zero"), "DIV.ZERO.WARNING", 0);

// These four are spelt out so that V8 learns about each separately.
export function add(vm: Machine, left: Value, right: Value): Value {
  const a = plainNumber(left);
  const b = plainNumber(right);
  return a !== undefined && b !== undefined ? a + b : general(vm, left, right, sum, 0);
}

export function subtract(vm: Machine, left: Value, right: Value): Value {
  const a = plainNumber(left);
  const b = plainNumber(right);
  return a !== undefined && b !== undefined ? a - b : general(vm, left, right, difference, 0);
}

export function multiply(vm: Machine, left: Value, right: Value): Value {
  const a = plainNumber(left);
  const b = plainNumber(right);
  return a !== undefined && b !== undefined ? a * b : general(vm, left, right, product, 0);
}

export function divide(vm: Machine, left: Value, right: Value): Value {
  const a = plainNumber(left);
  const b = plainNumber(right);
  return a !== undefined && b !== undefined ? ratio(a, b, vm) : general(vm, left, right, ratio, 1);
}

export const quotient = operator((a, b, vm) => truncate(ratio(a, b, vm)), 1);
export const power = operator((a, b) => a ** b, 1);

/** `SUM(left * right)`, where the list of products can usually go unmade. */
export function sumProducts(vm: Machine, left: Value, right: Value): string {
  const total =
    typeof left === "string" && typeof right === "string"
      ? sumOfProducts(left, right, vm.precision)
      : undefined;
  return total === undefined
    ? sumLowestLevel(vm.text(multiply(vm, left, right)), vm.precision)
    : vm.text(total);
}

export function unary(change: (number: number) => number) {
  return (vm: Machine, value: Value): Value => {
    const number = plainNumber(value);
    if (number !== undefined) return change(number);
    const scalar = toScalar(value);
    if (typeof scalar === "number" || !hasElements(scalar)) return change(vm.number(scalar));
    return mapElements(scalar, (element) => vm.text(change(vm.number(element))));
  };
}

export const negate = unary((number) => 0 - number);
