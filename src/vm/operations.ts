// What the instructions do, apart from those that move data or control. Both engines call these.
// Each takes the VM, then what the instruction pops, then its operands.
import { Clause, INSTRUCTIONS, type OpName, Switch } from "../bytecode/opcodes";
import { extract } from "../values/arrays/dynamic-array";
import { appendTo, countBelow, extractFrom, lengthOf, replaceIn } from "../values/arrays/variable-text";
import { Cell } from "../values/cell";
import { compareNumbers, compareValues } from "../values/compare";
import { mayBeNumber, TOLERANCE } from "../values/numbers";
import { isTrue, Resource, toScalar, type Value } from "../values/value";
import { add, divide, multiply, negate, power, quotient, subtract, sumProducts } from "./arithmetic";
import { Enter } from "./exceptions";
import { borrow } from "./frame";
import { nextOfEach, startEach, stepFor, testFor } from "./loops";
import {
  copyMatrix,
  dimension,
  dimensionCommon,
  fillMatrix,
  loadElement,
  overlayCommon,
  referElement,
  storeElement,
} from "./matrices";
import { overlay, setTail, substring, tail } from "./substrings";
import type { VirtualMachine as VM } from "./virtual-machine";

export type Operation = (vm: VM, ...args: never[]) => unknown;
type Source = Cell | Value;

const compare = (vm: VM, a: Value, b: Value, noCase = false): number =>
  compareValues(toScalar(a), toScalar(b), vm.precision, noCase);

export function isEqual(vm: VM, a: Value, b: Value): boolean {
  if (typeof a === "string" && typeof b === "string") {
    if (a === b) return true;
    if (!mayBeNumber(a) || !mayBeNumber(b)) return false;
  } else if (typeof a === "number" && typeof b === "number") return compareNumbers(a, b) === 0;
  return compare(vm, a, b) === 0;
}

export const isGreater = (vm: VM, a: Value, b: Value): boolean =>
  typeof a === "number" && typeof b === "number" ? a - b >= TOLERANCE : compare(vm, a, b) > 0;

export const isLess = (vm: VM, a: Value, b: Value): boolean =>
  typeof a === "number" && typeof b === "number" ? b - a >= TOLERANCE : compare(vm, a, b) < 0;

/** A file or an object is not a null string, which is how programs ask whether a variable is in use. */
export function isNull(vm: VM, source: Source): boolean {
  const held = source instanceof Cell ? source.held : source;
  if (typeof held === "string") return held.length === 0;
  if (held instanceof Resource) return held.scalar() === "";
  return typeof held !== "number" && lengthOf(vm, borrow(source)) === 0;
}

export const concatenate = (vm: VM, a: Value, b: Value) => vm.text(a) + vm.text(b);

export const extractPart = (vm: VM, source: Source, field: Value, value: Value, subvalue: Value) =>
  source instanceof Cell
    ? extractFrom(vm, source, vm.int(field), vm.int(value), vm.int(subvalue))
    : extract(vm.text(source), vm.int(field), vm.int(value), vm.int(subvalue));

export const replacePart = (
  vm: VM,
  cell: Cell,
  field: Value,
  value: Value,
  subvalue: Value,
  text: Value,
  reuseLast: number,
) =>
  replaceIn(vm, cell, vm.int(field), vm.int(value), vm.int(subvalue), vm.text(text), reuseLast === Switch.ON);

const BY_NAME: Partial<Record<OpName, Operation>> = {
  LOAD_ELEMENT: loadElement,
  STORE_ELEMENT: storeElement,
  REFER_ELEMENT: referElement,
  FETCH: (vm, cell: Cell) => vm.load(cell),
  PUT: (_vm, cell: Cell, value: Value) => cell.set(value),

  FORGET_GOSUB: ({ frame }) => frame.gosubDepth > 0 && --frame.gosubDepth >= 0,
  FOR_TEST: testFor,
  FOR_STEP: stepFor,
  EACH: startEach,
  EACH_NEXT: nextOfEach,
  TRY: (vm, index: number) => (vm.frame.needExtras().tryLevels[index] = vm.host.store.transactions.level),
  SUCCEEDED: (vm) => vm.frame.outcome === Clause.THEN,
  ENTER: (vm, name: Value) => {
    vm.programs.callable(vm.text(name));
    throw new Enter(vm.text(name));
  },
  ME: (vm) => vm.currentObject(),

  ADD: add,
  SUBTRACT: subtract,
  MULTIPLY: multiply,
  DIVIDE: divide,
  QUOTIENT: quotient,
  POWER: power,
  NEGATE: negate,
  SUM_PRODUCTS: sumProducts,
  NUMBER: (vm, value: Value) => vm.number(value),
  WHOLE: (vm, value: Value) => vm.int(value),
  CONCATENATE: concatenate,
  EQUAL: isEqual,
  UNEQUAL: (vm, a: Value, b: Value) => !isEqual(vm, a, b),
  LESS: isLess,
  GREATER: isGreater,
  AT_MOST: (vm, a: Value, b: Value) => !isGreater(vm, a, b),
  AT_LEAST: (vm, a: Value, b: Value) => !isLess(vm, a, b),
  COMPARE_NOCASE: (vm, a: Value, b: Value) => compare(vm, a, b, true),
  AND: (_vm, a: Value, b: Value) => isTrue(a) && isTrue(b),
  OR: (_vm, a: Value, b: Value) => isTrue(a) || isTrue(b),
  NOT: (_vm, a: Value) => !isTrue(a),

  IS_NULL: isNull,
  LENGTH: (vm, source: Source) => (source instanceof Cell ? lengthOf(vm, source) : vm.text(source).length),
  EXTRACT: extractPart,
  COUNT_BELOW: (vm, source: Source, field: Value, value: Value, mark: Value) =>
    countBelow(vm, borrow(source), vm.int(field), vm.int(value), vm.text(mark)),
  REPLACE: replacePart,
  APPEND: (vm, cell: Cell, text: Value) => appendTo(vm, cell, vm.text(text)),
  SUBSTRING: substring,
  TAIL: tail,
  OVERLAY: overlay,
  SET_TAIL: setTail,

  DIM: dimension,
  DIM_COMMON: dimensionCommon,
  DIM_OVERLAY: overlayCommon,
  MAT_FILL: fillMatrix,
  MAT_COPY: copyMatrix,
};

/** By opcode. */
export const OPERATIONS = INSTRUCTIONS.map(({ name }) => BY_NAME[name as OpName]);
