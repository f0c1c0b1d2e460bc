import type { Cell } from "../values/cell";
import { FM, SM, splitOn, VM } from "../values/marks";
import { PACKED_LENGTH, reserveParts } from "../values/memory";
import { TOLERANCE } from "../values/numbers";
import { release, Resource, retain, type Value } from "../values/value";
import type { VirtualMachine } from "./virtual-machine";

const isWithin = (value: number, limit: number, step: number): boolean =>
  (step > 0 ? value - limit : limit - value) < TOLERANCE;

export const testFor = (vm: VirtualMachine, cell: Cell, limit: Value, step: Value): boolean =>
  isWithin(vm.number(vm.load(cell)), vm.number(limit), vm.number(step));

/** The variable is left at the last value that was used, unless told to store first. */
export function stepFor(
  vm: VirtualMachine,
  cell: Cell,
  limit: Value,
  step: Value,
  storesFirst: number,
): boolean {
  const stride = vm.number(step);
  const next = vm.number(vm.load(cell)) + stride;
  const within = isWithin(next, vm.number(limit), stride);
  if (within || storesFirst) cell.set(next);
  return within;
}

/** What is left for a FOR EACH loop to visit, last first. */
class Remaining extends Resource {
  readonly typeName = "FOR EACH list";
  readonly vartype = 0;

  constructor(readonly values: Value[]) {
    super();
    values.reverse().forEach(retain);
  }

  override dispose(): void {
    this.values.splice(0).forEach(release);
  }
}

export function startEach(vm: VirtualMachine, list: Value | Value[], delimiter: Value | undefined): Value {
  if (Array.isArray(list)) return new Remaining(list);
  const text = vm.text(list);
  if (delimiter !== undefined) return new Remaining(splitOn(text, vm.text(delimiter)));
  if (text.length > PACKED_LENGTH) for (const mark of FM + VM + SM) reserveParts(text, mark);
  return new Remaining(text === "" ? [] : text.split(/[\xfb-\xff]/));
}

export function nextOfEach(_vm: VirtualMachine, remaining: Value, cell: Cell): boolean {
  const value = remaining instanceof Remaining ? remaining.values.pop() : undefined;
  if (value === undefined) return false;
  cell.set(value);
  release(value);
  return true;
}
