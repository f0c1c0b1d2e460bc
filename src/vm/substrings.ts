// `X[start, length]` and `X[length]`, read and assigned.
import { OverlayStyle } from "../bytecode/opcodes";
import { lengthOf, overlayIn, sliceOf, textIn } from "../values/arrays/variable-text";
import { Cell } from "../values/cell";
import type { Value } from "../values/value";
import { borrow } from "./frame";
import type { VirtualMachine } from "./virtual-machine";

export function substring(vm: VirtualMachine, source: Cell | Value, start: Value, length: Value): string {
  const cell = source instanceof Cell ? source : borrow(source);
  return sliceOf(vm, cell, Math.max(vm.int(start), 1) - 1, vm.int(length));
}

export function tail(vm: VirtualMachine, source: Cell | Value, length: Value): string {
  const cell = borrow(source);
  const count = vm.int(length);
  return sliceOf(vm, cell, Math.max(lengthOf(vm, cell) - count, 0), count);
}

export function overlay(
  vm: VirtualMachine,
  cell: Cell,
  start: Value,
  length: Value,
  value: Value,
  style: number,
): void {
  const from = Math.max(vm.int(start), 1) - 1;
  const count = Math.max(vm.int(length), 0);
  const text = vm.text(value);
  const room = lengthOf(vm, cell) - from;
  const keepsLength =
    style === OverlayStyle.REPLACING ? text.length === count && count <= room : count <= room;
  if (style === OverlayStyle.FIXED || keepsLength) {
    const width = Math.min(count, room);
    if (width > 0) overlayIn(vm, cell, from, text.slice(0, width).padEnd(width));
    return;
  }
  if (style === OverlayStyle.EXTENDING && count === 0) return;
  const whole = textIn(vm, cell);
  const part = style === OverlayStyle.REPLACING ? text : text.slice(0, count).padEnd(count);
  cell.set(whole.slice(0, from).padEnd(from) + part + whole.slice(from + count));
}

export function setTail(vm: VirtualMachine, cell: Cell, length: Value, value: Value): void {
  const whole = textIn(vm, cell);
  cell.set(whole.slice(0, Math.max(whole.length - Math.max(vm.int(length), 0), 0)) + vm.text(value));
}
