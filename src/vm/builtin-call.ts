// How arguments reach a builtin, and what a statement's result means.
import { Clause } from "../bytecode/opcodes";
import type { Outcome, Param, Signature } from "../bytecode/signature";
import { FileError } from "../errors/errors";
import type { Cell } from "../values/cell";
import { isTrue, type Scalar, type Value } from "../values/value";
import { borrow } from "./frame";
import { matrixIn } from "./matrices";
import type { VirtualMachine } from "./virtual-machine";

export type Operand = Value | Cell | undefined | Operand[];

/** What a builtin is given for one of its params. */
export function coerce(vm: VirtualMachine, type: Param["type"], operand: Operand): unknown {
  if (operand === undefined) return undefined;
  if (Array.isArray(operand)) return coerceList(vm, type, operand);
  switch (type) {
    case "text":
      return vm.text(operand as Value);
    case "number":
      return vm.number(operand as Value);
    case "int":
      return vm.int(operand as Value);
    case "bool":
    case "mode":
    case "clause":
      return isTrue(operand as Value);
    case "source":
      return borrow(operand);
    case "matrix":
      return matrixIn(operand as Cell);
    case "value":
    case "variable":
      return operand;
  }
}

/** Most operands need no coercing. */
const isReady = (type: Param["type"], operand: unknown): boolean =>
  typeof operand === "string"
    ? type === "text"
    : typeof operand === "number" && (type === "number" || (type === "int" && (operand | 0) === operand));

export function coerceList(vm: VirtualMachine, type: Param["type"], items: unknown[]): unknown[] {
  for (let index = 0; index < items.length; index++) {
    if (!isReady(type, items[index])) items[index] = coerce(vm, type, items[index] as Operand);
  }
  return items;
}

export const clauseFor = (outcome: Outcome): number =>
  outcome === false ? Clause.ELSE : typeof outcome === "number" ? Clause.LOCKED : Clause.THEN;

/** For a statement that has an ON ERROR clause. */
export function clauseForFault(vm: VirtualMachine, thrown: unknown): number {
  if (!(thrown instanceof FileError)) throw thrown;
  vm.host.status = thrown.status;
  vm.host.osError = thrown.osError;
  return Clause.ON_ERROR;
}

/** What a builtin is given for a literal, or undefined if that depends on PRECISION or may be an error. */
export function knownArgument({ type }: Param, literal: Scalar | undefined): unknown {
  if (literal === undefined) return undefined;
  if (type === "bool" || type === "mode" || type === "clause") return isTrue(literal);
  if (type === "text" && isReady("int", literal)) return `${literal}`;
  return type === "value" || isReady(type, literal) ? literal : undefined;
}

/** The function to call at one place in a program, where these arguments are always the same. */
export const runnerFor = ({ prepare, run }: Signature, known: unknown[]) =>
  (prepare?.(...(known as never[])) ?? run) as (...args: unknown[]) => Value | Outcome;
