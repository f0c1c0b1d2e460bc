// Fetching what a step names.
import { Cell } from "../../values/cell";
import { Matrix } from "../../values/matrices/matrix";
import { parseNumber } from "../../values/numbers";
import { isTrue, type Value } from "../../values/value";
import type { VirtualMachine as VM } from "../virtual-machine";
import { Argument, indirect, Passing } from "./steps";

/** For a usual case to test. It is short enough for V8 to inline everywhere. */
export const heldAt = (cells: Cell[], operand: number, accumulator: unknown): unknown =>
  operand < 0 ? accumulator : cells[operand]!.held;

export function valueAt(vm: VM, cells: Cell[], operand: number, accumulator: unknown): Value {
  if (operand < 0) return accumulator as Value;
  const { held } = cells[operand]!;
  return typeof held === "string" || typeof held === "number" ? held : vm.load(cells[operand]!);
}

export function cellAt(cells: Cell[], reference: number, accumulator: unknown): Cell {
  if (reference >= 0) return cells[reference]!;
  const operand = indirect(reference);
  return (operand < 0 ? accumulator : cells[operand]!.held) as Cell;
}

/** An argument before any coercion. */
export function argumentAt(vm: VM, cells: Cell[], argument: number, accumulator: unknown): unknown {
  const operand = argument >> Argument.SHIFT;
  const passing = argument & Argument.PASSING;
  if (operand < 0) return accumulator;
  if (passing === Passing.REFERENCE || passing === Passing.MATRIX) return cells[operand];
  return passing === Passing.AS_IS ? cells[operand]!.held : valueAt(vm, cells, operand, accumulator);
}

/** An argument as its param needs it, or null if getting that might be an error, which must come in its turn. */
export function readyAt(vm: VM, cells: Cell[], argument: number, accumulator: unknown): unknown {
  const operand = argument >> Argument.SHIFT;
  const passing = argument & Argument.PASSING;
  if (passing === Passing.REFERENCE) return cells[operand];
  const held = operand < 0 ? accumulator : cells[operand]!.held;
  if (passing === Passing.AS_IS) return held;
  const isReady =
    typeof held === "string"
      ? passing <= Passing.TEXT
      : typeof held === "number" &&
        (passing === Passing.WHOLE
          ? (held | 0) === held
          : passing === Passing.NUMBER || passing === Passing.VALUE);
  return isReady ? held : makeReady(vm, passing, operand < 0 ? held : cells[operand]!.peek());
}

function makeReady(vm: VM, passing: Passing, value: unknown): unknown {
  if (passing === Passing.VALUE) return value ?? null;
  if (passing === Passing.MATRIX) return value instanceof Matrix ? value : null;
  if (passing === Passing.WHOLES) return (value as unknown[]).every(isWhole) ? value : null;
  if (passing === Passing.OTHER || (typeof value !== "string" && typeof value !== "number")) return null;
  if (passing === Passing.TEXT) return vm.text(value);
  if (passing === Passing.SOURCE) return new Cell(value);
  if (passing === Passing.TRUTH) return isTrue(value);
  const number = typeof value === "string" ? parseNumber(value) : value;
  return number !== undefined && (passing === Passing.NUMBER || isWhole(number)) ? number : null;
}

const isWhole = (value: unknown): boolean => typeof value === "number" && (value | 0) === value;
