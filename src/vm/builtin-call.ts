// How arguments reach a builtin, and what a statement's result means.
import { Clause } from "../bytecode/opcodes";
import type { Outcome, Param, Signature } from "../bytecode/signature";
import { FileError } from "../errors/errors";
import type { Cell } from "../values/cell";
import { isTrue, type Value } from "../values/value";
import { borrow } from "./frame";
import { matrixIn } from "./matrices";
import type { VirtualMachine } from "./virtual-machine";

export type Operand = Value | Cell | undefined | Operand[];

/** What a builtin is given for one of its params. */
function coerce(vm: VirtualMachine, type: Param["type"], operand: Operand): unknown {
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

const ready = (vm: VirtualMachine, { type }: Param, operand: Operand): unknown =>
  isReady(type, operand) ? operand : coerce(vm, type, operand);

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

/** Calls a builtin with operands from the interpreter's stack. */
export function callBuiltin(
  vm: VirtualMachine,
  builtin: Signature,
  stack: Operand[],
  base: number,
  count: number,
): Value | Outcome {
  const { params } = builtin;
  const run = builtin.run as (...args: unknown[]) => Value | Outcome;
  const { host } = vm;
  if (count === 2 && params.length === 2)
    return run(host, ready(vm, params[0]!, stack[base]), ready(vm, params[1]!, stack[base + 1]));
  // Object code from an earlier release gives nothing for params that have been added since.
  for (let index = 0; index < params.length; index++) {
    stack[base + index] = ready(
      vm,
      params[index]!,
      index < count ? stack[base + index] : undefined,
    ) as Operand;
  }
  // Spreading is slow, so the usual counts are spelt out.
  if (params.length === 1) return run(host, stack[base]);
  if (params.length === 3) return run(host, stack[base], stack[base + 1], stack[base + 2]);
  return run(host, ...stack.slice(base, base + params.length));
}

/** Gives the clause to take. */
export function runStatement(
  vm: VirtualMachine,
  statement: Signature,
  stack: Operand[],
  base: number,
  count: number,
  hasOnError: boolean,
): number {
  try {
    return clauseFor(callBuiltin(vm, statement, stack, base, count) as Outcome);
  } catch (thrown) {
    if (hasOnError) return clauseForFault(vm, thrown);
    throw thrown;
  }
}
