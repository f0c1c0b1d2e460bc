// What the rest of Fieldmark sees of the VM, and what the VM needs of a session.
import type { ObjectCode, Routine } from "../bytecode/object-code";
import type { CallSite, QmError } from "../errors/errors";
import type { Cell } from "../values/cell";
import type { OptionName } from "../values/options";
import type { Coercion, Resource, Value } from "../values/value";

/** "auto" interprets cold code and translates hot code. */
export type Engine = "auto" | "interpret" | "translate";

export interface Machine extends Coercion {
  readonly engine: Engine;
  /** The running program's PRECISION. */
  precision: number;
  /** COL1() and COL2(), which each running program has its own of. */
  col1: number;
  col2: number;

  /** The value of a variable. One that is unassigned is an error, or under UNASS.WARNING a null string. */
  load(cell: Cell): Value;

  /** Throws the error, unless the option makes it a warning and lets a stand-in be used. */
  excuse<T>(error: QmError, option: string, standIn: T): T;

  /** The cell of an @-variable such as "@ID". */
  at(name: string): Cell;

  /** Runs a program or subroutine. A name is looked up in the catalogue. A function's result is args[0]. */
  call(program: ObjectCode | string, args?: Cell[]): void;

  /** Calls a function, or a subroutine whose first argument is its result, with copies of the values. */
  evaluate(program: ObjectCode | string, ...args: Value[]): Value;

  /** As evaluate, for a function that is to be called many times. */
  evaluator(program: ObjectCode): (args: readonly Value[]) => Value;

  /** Makes the next call of each name ask the catalogue again. */
  forgetPrograms(): void;

  /** OBJECT(). The caller retains what it keeps. */
  createObject(className: string, args?: Cell[]): Resource;

  /** Calls a public routine of an object. Gives undefined if it has none of that name and type. */
  invoke(object: Resource, type: "function" | "subroutine", name: string, args: Cell[]): Value | undefined;

  /** Runs a command with unnamed common of its own. */
  withOwnCommon<T>(command: () => T): T;

  /** A null string names the unnamed block. Returns false if there is no such block. */
  deleteCommon(name: string): boolean;
  commonNames(): string[];

  /** The running programs, innermost first. */
  stack(): FrameView[];

  /** The running routine's arguments, as many as were passed, without a function's result. */
  arguments(): Cell[];

  /** ME: the object whose routine is running. */
  currentObject(): Resource;

  /** CLEAR and CLEAR COMMON: sets the running program's own variables, or its unnamed common, to zero. */
  clear(which: "own" | "common", block?: string): void;

  /** Undefined if no program is running. */
  readonly programName: string | undefined;

  /** That of the running program, unless it is QM. */
  readonly dialect: ObjectCode["dialect"];

  /** Whether a running program has a CATCH for the exception. EXECUTE lets such an error pass. */
  catches(exception: string, counting?: { any: boolean; unhandled: boolean }): boolean;

  /** Runs the action when the running program returns or is abandoned. */
  onReturn(action: () => void): void;

  /** Call once a pass in any long loop: now and then it ticks the session, which may throw for the break key. */
  poll(): void;

  /** While set, everything is interpreted and this is called before each statement. */
  onStatement: ((frame: FrameView) => void) | undefined;

  /** While set, everything is interpreted and this is told of each step. It costs far less than onStatement. */
  tracer: Tracer | undefined;

  /** Is told of a run-time error that nothing will catch, while the programs are still there to look at. */
  onError: ((error: QmError) => void) | undefined;
  /** The latest such error, and the innermost of the programs that were running, for an editor to go to. */
  lastError: { message: string; stack: FrameView[] } | undefined;

  /** Lets go of common blocks, and gives the @-variables their first values, when a session ends or is reset. */
  close(): void;
}

export interface Tracer {
  enter(object: ObjectCode, routine: Routine): void;
  statement(object: ObjectCode, routine: Routine, offset: number): void;
  /** Follows each `enter`, however the routine ends. */
  leave(): void;
}

export interface FrameView extends CallSite {
  object: ObjectCode;
  /** The LOCAL or public routine, or a null string in the module's body. */
  routine: string;
  /** Of the current statement in the routine's code. */
  offset: number;
  /** The routine's line table. */
  statements: number[];
  /** Counts programs and GOSUBs, so that a debugger can step over either. */
  depth: number;
  /** `common` is the block's name, a null string for unnamed common. */
  variables(): { name: string; cell: Cell; common?: string }[];
  /** An offset in each GOSUB statement that has not returned, innermost first. */
  gosubOffsets(): number[];
  /** From within onStatement, makes the routine go on from another of its statements. */
  jumpTo(offset: number): void;
  /** Runs the action when this call ends. */
  onReturn(action: () => void): void;
}

export interface MachineHost {
  /** STATUS() and OS.ERROR() */
  status: number;
  osError: number;
  /** INMAT() */
  inmat: string | number;
  /** The names that the OPTION command has set. */
  readonly options: Set<OptionName>;
  readonly catalogue: { find(name: string): ObjectCode | undefined };
  readonly terminal: { error(message: string): void };
  readonly store: { readonly transactions: { readonly level: number; rollback(): void } };
  /** Comes every few milliseconds while BASIC runs. Sees the break key, and commits waiting writes. */
  tick(): void;
  /** Writes a process dump, for CATCH ... DUMPING. */
  dump(): void;
}
