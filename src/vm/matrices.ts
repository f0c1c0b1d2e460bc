import { Switch } from "../bytecode/opcodes";
import { programError } from "../errors/errors";
import type { Cell } from "../values/cell";
import { Matrix } from "../values/matrices/matrix";
import type { Value } from "../values/value";
import type { VirtualMachine } from "./virtual-machine";

/** A Pick-style matrix in COMMON. Its elements belong to the block. */
class Overlay extends Matrix {
  override dispose(): void {}
}

export function matrixIn(cell: Cell): Matrix {
  if (cell.held instanceof Matrix) return cell.held;
  const error = programError("DATATYPE.NOT_MATRIX", "No DIM has been executed for the matrix");
  error.cause = cell;
  throw error;
}

const indexIn = (vm: VirtualMachine, matrix: Matrix, row: Value, column: Value | undefined): number =>
  matrix.indexOf(vm.int(row), column === undefined ? undefined : vm.int(column));

export function referElement(vm: VirtualMachine, cell: Cell, row: Value, column: Value | undefined): Cell {
  const matrix = matrixIn(cell);
  return matrix.cell(indexIn(vm, matrix, row, column));
}

export function loadElement(vm: VirtualMachine, cell: Cell, row: Value, column: Value | undefined): Value {
  const matrix = matrixIn(cell);
  const index = indexIn(vm, matrix, row, column);
  return matrix.peek(index) ?? vm.load(matrix.cell(index));
}

export function storeElement(
  vm: VirtualMachine,
  cell: Cell,
  row: Value,
  column: Value | undefined,
  value: Value,
): void {
  const matrix = matrixIn(cell);
  matrix.put(indexIn(vm, matrix, row, column), value);
}

export function dimension(
  vm: VirtualMachine,
  cell: Cell,
  rows: Value,
  columns: Value,
  pickStyle: number,
): void {
  if (cell.held instanceof Matrix) cell.held.resize(vm.int(rows), vm.int(columns));
  else cell.set(new Matrix(vm.int(rows), vm.int(columns), pickStyle === Switch.ON));
  vm.host.inmat = 0;
}

/** The elements start as the block's other variables do: zero, or unassigned. */
export function dimensionCommon(vm: VirtualMachine, cell: Cell, rows: Value, columns: Value): void {
  if (cell.held instanceof Matrix) return;
  const matrix = new Matrix(vm.int(rows), vm.int(columns));
  if (cell.assigned) matrix.slots.fill(cell.held === "" ? "" : 0);
  cell.set(matrix);
}

export function overlayCommon(
  vm: VirtualMachine,
  cell: Cell,
  rows: Value,
  columns: Value,
  block: number,
  index: number,
): void {
  const cells = vm.commons.cellsOf(vm.frame.linked.module.object.commons[block]!);
  const matrix = new Overlay(0, 0, true);
  matrix.hasCells = true;
  matrix.rows = vm.int(rows);
  matrix.columns = vm.int(columns);
  matrix.slots = matrix.slots.concat(cells.slice(index, index + matrix.rows * (matrix.columns || 1)));
  cell.set(matrix);
}

export function fillMatrix(_vm: VirtualMachine, cell: Cell, value: Value): void {
  const matrix = matrixIn(cell);
  matrix.fill(value);
  matrix.put(0, "");
}

export function copyMatrix(_vm: VirtualMachine, target: Cell, source: Cell): void {
  const to = matrixIn(target);
  const from = matrixIn(source);
  for (let index = 0; index <= to.size && index <= from.size; index++) to.put(index, from.peek(index));
}

export function zeroVariables(cells: Cell[]): void {
  for (const cell of cells) {
    if (!(cell.held instanceof Matrix)) cell.set(0);
    else if (!(cell.held instanceof Overlay)) {
      cell.held.fill(0);
      cell.held.put(0, 0);
    }
  }
}
