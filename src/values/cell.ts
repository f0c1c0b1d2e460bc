import { QmError } from "../errors/errors";
import { release, Resource, type Scalar, type Value } from "./value";

/** Text that a variable holds in a form that is quick to change. It belongs to one cell and never leaves it. */
export abstract class EditableText {
  /** Where REMOVE goes on from. Any change but an overlay puts it back to the start. */
  removeAt = 0;
  length = 0;

  abstract text(): string;
  abstract slice(start: number, end: number): string;
  abstract append(text: string): void;
  /** `X<position>` */
  abstract extractField(position: number): string;
  /** `X<-1> = text` */
  abstract appendField(text: string): void;
}

/** The mark that REUSE() puts on an operand. Storing the value drops it. */
export class Reused extends Resource {
  readonly typeName = "reused operand";
  readonly vartype = 5;

  constructor(readonly value: Scalar) {
    super();
  }

  override scalar(): Scalar {
    return this.value;
  }
}

export class UnassignedError extends QmError {
  constructor(cell: Cell) {
    super("SYS.PROGRAM.DATATYPE.UNASSIGNED", "Unassigned variable");
    // The VM looks for this cell among the program's variables, to name it.
    this.cause = cell;
  }
}

/** A variable or a matrix element. Sharing a cell is what passes by reference and makes COMMON. */
export class Cell {
  /** Only the VM and the dynamic array operations touch this directly. */
  held: Value | EditableText | undefined;
  /** How much has been done to its text as a plain string since it was assigned. Only a hint. */
  work = 0;

  constructor(initial?: Value) {
    if (typeof initial === "object") {
      this.held = undefined;
      this.set(initial);
    } else this.held = initial;
  }

  get assigned(): boolean {
    return this.held !== undefined;
  }

  /** The value, or undefined if there is none. */
  peek(): Value | undefined {
    const held = this.held;
    return typeof held === "object" && held instanceof EditableText ? held.text() : held;
  }

  get(): Value {
    const value = this.peek();
    if (value === undefined) throw new UnassignedError(this);
    return value;
  }

  /** Stores a value, or with undefined leaves the cell unassigned. */
  set(value: Value | undefined): void {
    const old = this.held;
    if (typeof value === "object") {
      if (value instanceof Reused) value = value.value;
      else value.holders++;
    }
    this.held = value;
    this.work = 0;
    if (typeof old === "object" && old instanceof Resource) release(old);
  }
}
