// What the compiler and the VM need to know of a builtin. src/builtins/declare.ts makes these.
import type { VendorName } from "./dialects";
import type { Cell } from "../values/cell";
import type { Matrix } from "../values/matrices/matrix";
import type { Value } from "../values/value";

/** How each kind of param reaches a builtin. The VM does the coercing, under the program's PRECISION. */
export interface ParamTypes {
  text: string;
  number: number;
  /** A number with its fraction cut off. */
  int: number;
  /** The truth of a value, or whether a keyword was given. */
  bool: boolean;
  value: Value;
  /** Something that can be assigned to, which may be unassigned. */
  variable: Cell;
  /** Any expression, in a cell: a variable's own, so that it is neither copied nor required to be assigned. */
  source: Cell;
  /** A matrix, named with or without MAT. */
  matrix: Matrix;
  /** Not written by the programmer: whether the $MODE of this param's name is in force. */
  mode: boolean;
  /** Not written by the programmer: whether the statement has the clause LOCKED, ON.ERROR, THEN or ELSE. */
  clause: boolean;
}

export interface Param {
  name: string;
  type: keyof ParamTypes;
  optional: boolean;
  /** Any number of them, as an array. */
  list: boolean;
}

/** Besides true for THEN and false for ELSE, a statement may give this for its LOCKED clause. */
export const LOCKED = 2;
export type Outcome = boolean | typeof LOCKED | void;

export interface Signature {
  name: string;
  params: readonly Param[];
  /** What a function always gives, if that is known. Translated code then leaves out its type checks. */
  returns?: "number" | "text";
  /** A function that may run BASIC, which may start the debugger. Every statement is taken to. */
  runsBasic?: true;
  run(session: never, ...args: never[]): Value | Outcome;
  /**
   * Given those arguments of one call that are literals, may give a quicker `run` for that place. What it
   * keeps outlives a reset of the session, so it must depend on nothing but the literals.
   */
  prepare?(...literals: never[]): Signature["run"] | undefined;
}

/** An @-variable that programs and the system set, held in a cell of the session. */
export interface AtCellSignature {
  name: string;
  writable: boolean;
  initial: string | number;
  /** Never changes, so the compiler uses the value itself. */
  constant?: boolean;
}

/** Every builtin, by the name that source and object code know it by. A computed @-variable is a function. */
export interface Library {
  functions: ReadonlyMap<string, Signature>;
  statements: ReadonlyMap<string, Signature>;
  atCells: ReadonlyMap<string, AtCellSignature>;
  /** A number is cut off at the PRECISION when it becomes text, and not rounded. */
  truncates?: true;
  /** A variable that is unassigned or not numeric, or a division by zero, is only a warning. */
  forgives?: true;
  dialect?(name: VendorName): Library;
}
