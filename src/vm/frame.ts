import { programError } from "../errors/errors";
import { Cell } from "../values/cell";
import { DEFAULT_PRECISION } from "../values/numbers";
import type { Resource, Value } from "../values/value";
import type { PendingCall } from "./deep-calls";
import type { LinkedRoutine } from "./linked";

const MAX_GOSUB_DEPTH = 100_000;

/** What few calls need, kept apart so that the rest need not reset it. */
class Extras {
  /** The transaction level at each TRY. */
  readonly tryLevels: number[] = [];
  readonly onReturn: (() => void)[] = [];
  /** Results that nothing held when they were returned. Those that are never stored are disposed of later. */
  orphans: Resource[] = [];
}

/** One call of a routine. Frames are reused, cells and all: no cell is referred to after its frame has ended. */
export class Frame {
  /** The cell of each variable, wherever that lives. The interpreter adds its own at the end. */
  readonly cells: Cell[] = [];
  /** The frame's own cells. The first are for arguments that come as values. */
  readonly own: Cell[] = [];
  /** Somewhere in the current statement. */
  offset = 0;
  outcome = 0;
  pending: PendingCall | undefined = undefined;
  /** Offsets to return to. Only the first gosubDepth count: pushing and popping would keep resizing the array. */
  readonly returns: number[] = [];
  gosubDepth = 0;
  precision = DEFAULT_PRECISION;
  col1 = 0;
  col2 = 0;
  passed = 0;
  caller: Frame | undefined = undefined;
  /** The frame of the module's body, which LOCAL and public routines share variables with. */
  body: Frame = this;
  /** Whose PRECISION, COL1() and COL2() apply: a LOCAL routine uses those of the program that called it. */
  program: Frame = this;
  /** In the body of a class, the object. Such a frame lasts as long as the object does. */
  object: Resource | undefined = undefined;
  /** Which state of the session's common blocks the cells were taken from. */
  commonVersion = -1;
  extras: Extras | undefined = undefined;

  constructor(
    readonly linked: LinkedRoutine,
    at: (name: string) => Cell,
  ) {
    for (const { name, storage } of linked.routine.variables) {
      const cell = storage === "at" ? at(name) : new Cell();
      this.cells.push(cell);
      if (storage === "own") this.own.push(cell);
    }
  }

  pass(index: number, argument: Cell | Value): void {
    if (argument instanceof Borrowed) this.passValue(index, argument.peek());
    else if (argument instanceof Cell) this.cells[index] = argument;
    else this.passValue(index, argument);
  }

  passValue(index: number, value: Value | undefined): void {
    const cell = this.own[index]!;
    if (typeof value === "object") cell.set(value);
    else cell.held = value;
    cell.work = 0;
    if (this.cells[index] !== cell) this.cells[index] = cell;
  }

  /** For a call that passes fewer or more arguments than the routine declares. */
  omitArguments(passed: number, asFunction: boolean): void {
    const { linked } = this;
    linked.checkArgumentCount(passed, asFunction);
    for (let index = passed; index < linked.argCount; index++) this.passValue(index, undefined);
  }

  /** For the parameters that the routine declares in brackets. */
  copyArguments(): void {
    for (const index of this.linked.routine.byValue) {
      if (this.cells[index] !== this.own[index]) this.passValue(index, this.cells[index]!.peek());
    }
  }

  /** For a LOCAL or public routine. */
  shareWith(body: Frame): void {
    this.body = body;
    const { variables } = this.linked.routine;
    for (let index = this.linked.argCount; index < variables.length; index++) {
      const variable = variables[index]!;
      if (variable.storage === "outer") this.cells[index] = body.cells[variable.index]!;
    }
  }

  gosub(returnTo: number): void {
    if (this.gosubDepth >= MAX_GOSUB_DEPTH) {
      throw programError("LIMIT.GOSUB_DEPTH", `GOSUBs are nested more than ${MAX_GOSUB_DEPTH} deep`);
    }
    this.returns[this.gosubDepth++] = returnTo;
  }

  needExtras(): Extras {
    return (this.extras ??= new Extras());
  }

  /** Call only between statements, when no result can still be on its way to a variable. */
  disposeOfOrphans(): void {
    for (const orphan of this.extras?.orphans.splice(0) ?? []) if (orphan.holders === 0) orphan.dispose();
  }

  /** Lets go of everything, ready for another call. */
  empty(): void {
    if (this.extras !== undefined) this.finishExtras(this.extras);
    const { own } = this;
    for (let index = 0; index < own.length; index++) {
      const cell = own[index]!;
      const { held } = cell;
      // Comparing with undefined is quicker than asking for a type, and many cells are never set.
      if (held === undefined) continue;
      if (typeof held === "number" || typeof held === "string") cell.held = undefined;
      else cell.set(undefined);
    }
    this.precision = DEFAULT_PRECISION;
    this.offset = this.gosubDepth = this.col1 = this.col2 = 0;
  }

  private finishExtras({ onReturn }: Extras): void {
    this.disposeOfOrphans();
    this.extras = undefined;
    for (const action of onReturn.reverse()) action();
  }
}

/** Lends a resource to a builtin that takes a cell, without becoming one of its holders. */
class Borrowed extends Cell {}

export function borrow(source: Cell | Value): Cell {
  if (typeof source !== "object") return new Cell(source);
  if (source instanceof Cell) return source;
  const cell = new Borrowed();
  cell.held = source;
  return cell;
}
