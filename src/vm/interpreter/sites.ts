// Steps that call something: a builtin, an operation, a program or an object's routine.
import type { Param } from "../../bytecode/signature";
import type { Cell } from "../../values/cell";
import type { Value } from "../../values/value";
import { coerce, type Operand } from "../builtin-call";
import type { Frame } from "../frame";
import { invokeMember, openMethod } from "../objects";
import { CallSite } from "../programs";
import type { VirtualMachine as VM } from "../virtual-machine";
import { argumentAt, readyAt } from "./operands";

type Run = (...args: unknown[]) => unknown;

/** A step has at least as many arguments as the first of these that is enough. Spreading a list is slow. */
export const SPELT_OUT = [2, 5, 9];

/** A builtin or an operation. */
export class Callable {
  /** @param first The session for a builtin, and the VM for an operation. */
  constructor(
    private readonly first: unknown,
    private readonly run: Run,
    private readonly types: (Param["type"] | undefined)[],
  ) {}

  /** @param at The position of the count of its arguments. */
  call(vm: VM, cells: Cell[], code: Int32Array, at: number, accumulator: unknown): unknown {
    const { first, run } = this;
    const count = code[at]!;
    const a = readyAt(vm, cells, code[at + 1]!, accumulator);
    const b = readyAt(vm, cells, code[at + 2]!, accumulator);
    if (a !== null && b !== null) {
      if (count === 2) return run(first, a, b);
      const c = readyAt(vm, cells, code[at + 3]!, accumulator);
      const d = readyAt(vm, cells, code[at + 4]!, accumulator);
      const e = readyAt(vm, cells, code[at + 5]!, accumulator);
      if (c !== null && d !== null && e !== null) {
        if (count === 5) return run(first, a, b, c, d, e);
        const f = readyAt(vm, cells, code[at + 6]!, accumulator);
        const g = readyAt(vm, cells, code[at + 7]!, accumulator);
        const h = readyAt(vm, cells, code[at + 8]!, accumulator);
        const i = readyAt(vm, cells, code[at + 9]!, accumulator);
        if (count === 9 && f !== null && g !== null && h !== null && i !== null)
          return run(first, a, b, c, d, e, f, g, h, i);
      }
    }
    return run(first, ...this.coerced(vm, argumentsAt(vm, cells, code, at, accumulator)));
  }

  private coerced(vm: VM, args: unknown[]): unknown[] {
    const { types } = this;
    for (let index = 0; index < types.length; index++) {
      const type = types[index];
      if (type !== undefined) args[index] = coerce(vm, type, args[index] as Operand);
    }
    return args;
  }
}

export function argumentsAt(
  vm: VM,
  cells: Cell[],
  code: Int32Array,
  at: number,
  accumulator: unknown,
): unknown[] {
  const args = new Array<unknown>(code[at]!);
  for (let index = 0; index < args.length; index++)
    args[index] = argumentAt(vm, cells, code[at + 1 + index]!, accumulator);
  return args;
}

/** What a CALL step calls. */
export class Callee {
  private readonly site = new CallSite();

  /**
   * @param naming How many of the step's arguments name it: none for a LOCAL routine, a program's name, or an
   * object and a member's name.
   * @param next The offset of the instruction after the call.
   */
  constructor(
    private readonly naming: number,
    private readonly local: number,
    readonly asFunction: boolean,
    readonly next: number,
  ) {}

  /** Gives a frame that is ready to run, or undefined if the call is for `invoke`. */
  open(vm: VM, args: (Cell | Value)[]): Frame | undefined {
    const { naming, asFunction } = this;
    const count = args.length - naming;
    let frame;
    if (naming === 0) frame = vm.openLocal(this.local, count);
    else if (naming === 1) frame = vm.open(this.site.find(vm, args[0] as Value), count, asFunction);
    else frame = openMethod(vm, args[0] as Value, vm.text(args[1] as Value), count, asFunction);
    const first = asFunction ? 1 : 0;
    for (let index = 0; frame && index < count; index++) frame.pass(first + index, args[naming + index]!);
    return frame;
  }

  invoke(vm: VM, [object, name, ...args]: (Cell | Value)[]): Value {
    return invokeMember(vm, object as Value, name as Value, args, this.asFunction);
  }
}
