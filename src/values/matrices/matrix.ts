import { programError } from "../../errors/errors";
import { Cell } from "../cell";
import { reserve } from "../memory";
import { Resource, type Scalar, type Value } from "../value";

/** V8 keeps a longer array as a hash table. */
const MAX_MATRIX_ELEMENTS = 30_000_000;
const SLOT_BYTES = 8;

const FEW = 256;
const UNASSIGNED: readonly undefined[] = new Array<undefined>(FEW).fill(undefined);

export class Matrix extends Resource {
  readonly typeName = "matrix";
  readonly vartype = 7;

  /**
   * The zero element, then the others row by row. An element gets a cell only when it needs one: to be passed
   * by reference, changed in place or given a resource. The rest are a fifth of the size, and lie together.
   */
  slots: (Scalar | Cell | undefined)[] = [undefined];
  hasCells = false;
  rows = 0;
  /** Zero for a matrix of one dimension. */
  columns = 0;

  /** @param pickStyle Such a matrix has no zero element: excess data goes in its last one. */
  constructor(
    rows: number,
    columns = 0,
    readonly pickStyle = false,
  ) {
    super();
    this.resize(rows, columns);
  }

  /** The number of elements, without the zero element. */
  get size(): number {
    return this.slots.length - 1;
  }

  /** Keeps the elements in storage order. */
  resize(rows: number, columns: number): void {
    const size = rows * Math.max(columns, 1);
    if (rows < 0 || columns < 0) throw programError("INVALID_MATRIX_SIZE", "A matrix dimension is negative");
    if (size > MAX_MATRIX_ELEMENTS) {
      throw programError("INVALID_MATRIX_SIZE", `A matrix may have at most ${MAX_MATRIX_ELEMENTS} elements`);
    }
    if (size > this.size) reserve(size * SLOT_BYTES);
    const { slots } = this;
    const dropped = slots.length > size + 1 ? slots.splice(size + 1) : [];
    // A subroutine makes its matrices at every call, and V8's fill() takes long to start.
    if (slots.length === 1 && size < FEW) {
      this.slots = UNASSIGNED.slice(0, size + 1);
      this.slots[0] = slots[0];
    } else {
      const kept = slots.length;
      slots.length = size + 1;
      slots.fill(undefined, kept);
    }
    this.rows = rows;
    this.columns = columns;
    emptyCells(dropped);
  }

  /** Where the element at whole-number subscripts is stored. */
  indexOf(row: number, column?: number): number {
    const width = this.columns || 1;
    const across = column ?? 1;
    if (row >= 1 && row <= this.rows && across >= 1 && across <= width) return (row - 1) * width + across;
    if ((row === 0 || column === 0) && !this.pickStyle) return 0;
    throw this.outside(row, column);
  }

  /** The value at an index, or undefined if it is unassigned. */
  peek(index: number): Value | undefined {
    const slot = this.slots[index];
    return typeof slot === "object" ? slot.peek() : slot;
  }

  put(index: number, value: Value | undefined): void {
    if (typeof value === "object" || typeof this.slots[index] === "object") this.cell(index).set(value);
    else this.slots[index] = value;
  }

  cell(index: number): Cell {
    const slot = this.slots[index];
    this.hasCells = true;
    return typeof slot === "object" ? slot : (this.slots[index] = new Cell(slot));
  }

  /** The cell of the element at whole-number subscripts. */
  element(row: number, column?: number): Cell {
    return this.cell(this.indexOf(row, column));
  }

  /** The value at each index, the zero element first. */
  values(): (Value | undefined)[] {
    return this.slots.map((_, index) => this.peek(index));
  }

  /** Sets every element but the zero element. */
  fill(value: Value | undefined): void {
    if (!this.hasCells && typeof value !== "object" && this.slots.length > FEW) this.slots.fill(value, 1);
    else for (let index = 1; index < this.slots.length; index++) this.put(index, value);
  }

  /** The subscripts, as a program would write them, of the element at an index. */
  subscripts(index: number): string {
    const { columns } = this;
    if (columns === 0) return `${index}`;
    return index === 0 ? "0,0" : `${Math.ceil(index / columns)},${((index - 1) % columns) + 1}`;
  }

  override dispose(): void {
    if (this.hasCells) emptyCells(this.slots);
  }

  private outside(row: number, column: number | undefined): Error {
    const wanted = column === undefined ? row : `${row},${column}`;
    const bounds = this.columns ? `${this.rows},${this.columns}` : this.rows;
    const error = programError(
      "INVALID_MATRIX_INDEX",
      `Subscript (${wanted}) is outside the matrix (${bounds})`,
    );
    error.cause = this;
    return error;
  }
}

function emptyCells(slots: Matrix["slots"]): void {
  for (let index = 0; index < slots.length; index++) {
    const slot = slots[index];
    if (typeof slot === "object") slot.set(undefined);
  }
}
