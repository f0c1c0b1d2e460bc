// Runs cold code, and everything while the debugger is watching.
import type { Routine } from "../bytecode/object-code";
import { INSTRUCTIONS, nextOffset, Op, Switch, CallKind } from "../bytecode/opcodes";
import type { Cell } from "../values/cell";
import { compareNumbers } from "../values/compare";
import { flag, isTrue, type Value } from "../values/value";
import { callBuiltin, type Operand, runStatement } from "./builtin-call";
import type { Frame } from "./frame";
import { viewOf } from "./inspect";
import { FINISHED } from "./linked";
import { invokeMember, openMethod } from "./objects";
import { concatenate, extractPart, OPERATIONS, replacePart } from "./operations";
import type { VirtualMachine } from "./virtual-machine";

type Argument = Cell | Value;

/**
 * The instructions that have a case of their own. V8 makes a jump table only of literal numbers, as these become.
 * Those before OTHER are the inner loop's, which relies on their order.
 */
// prettier-ignore
enum Case {
  INTEGER, LOAD, REFER, CONSTANT, STORE, ADD, SUBTRACT, MULTIPLY, GREATER, LESS, OTHER, OMITTED, LIST, POP,
  CONCATENATE, EXTRACT, REPLACE,
  JUMP, JUMP_IF, JUMP_UNLESS, SKIP_CLAUSE, GOSUB, RETURN, FUNCTION, STATEMENT, CALL, CALL_LOCAL, INVOKE,
}

const CASES = INSTRUCTIONS.map(({ name }) => Case[name as keyof typeof Case] ?? Case.OTHER);

/** As an enum, the bundler writes these in where they are used. */
enum Bits {
  CASE = 0x7f,
  STARTS_STATEMENT = 0x80,
}

/** The code, with each opcode replaced by its case and that flag in the low byte, and its length above. */
function decode({ code, lines }: Routine): Int32Array {
  const flags = new Uint8Array(code.length);
  for (let entry = 0; entry < lines.length; entry += 2) flags[lines[entry]!] = Bits.STARTS_STATEMENT;
  const decoded = new Int32Array(code);
  for (let at = 0, next; at < code.length; at = next) {
    next = nextOffset(code, at);
    decoded[at] = CASES[code[at]!]! | flags[at]! | ((next - at) << 8);
  }
  return decoded;
}

/** Runs an instruction from the table of operations. Gives the new height of the stack. */
function operate(vm: VirtualMachine, code: number[], at: number, stack: Operand[], height: number): number {
  const opcode = code[at]!;
  const { pops, gives, operands } = INSTRUCTIONS[opcode]!;
  const base = height - pops;
  // Operands follow what is popped. Passing as many arguments as the longest takes is quicker than spreading.
  stack[height] = code[at + 1];
  if (operands.length > 1) stack[height + 1] = code[at + 2];
  const operation = OPERATIONS[opcode] as (...args: unknown[]) => Operand | boolean;
  const result = operation(
    vm,
    stack[base],
    stack[base + 1],
    stack[base + 2],
    stack[base + 3],
    stack[base + 4],
    stack[base + 5],
  );
  if (gives === undefined) return base;
  stack[base] = typeof result === "boolean" ? flag(result) : result;
  return base + 1;
}

/** Gets ready for the call instruction at an offset, whose arguments start at `base` on the stack. */
function openCallee(
  vm: VirtualMachine,
  code: number[],
  at: number,
  stack: Operand[],
  base: number,
): Frame | undefined {
  const [first, second] = [code[at + 1]!, code[at + 2]!];
  if (code[at] === Op.CALL_LOCAL) return vm.openLocal(first, second);
  const name = vm.text(stack[base - 1] as Value);
  if (code[at] === Op.INVOKE)
    return openMethod(vm, stack[base - 2] as Value, name, first, second === CallKind.FUNCTION);
  return vm.open(vm.programs.callable(name), first, second === CallKind.FUNCTION);
}

/**
 * Runs until the routine ends, or until it is hot or a tick is due: then gives the offset to go on from.
 * Deep in a recursion, it also stops at each call, which it leaves in the frame.
 */
export function interpret(vm: VirtualMachine, frame: Frame, offset: number, height: number): number {
  const { linked, cells } = frame;
  const { module, routine } = linked;
  const { constants } = module.object;
  const stack = (frame.stack ??= new Array<Operand>(16).fill(undefined));
  const code = (linked.decoded ??= decode(routine));
  // This tells V8 that they are whole numbers, which it can then keep in registers.
  offset |= 0;
  height |= 0;
  statements: for (;;) {
    if (vm.onStatement !== undefined && (code[offset]! & Bits.STARTS_STATEMENT) !== 0) {
      frame.offset = offset;
      vm.onStatement(viewOf(frame));
      // The debugger may have jumped.
      if (frame.offset !== offset) {
        offset = frame.offset | 0;
        continue;
      }
    }
    const isWatched = vm.onStatement !== undefined;
    let at = offset;
    let word;
    // The usual cases of the commonest instructions. The rest break out to the switch.
    for (; ; at += 2) {
      word = code[at]!;
      if ((word & Bits.STARTS_STATEMENT) !== 0) {
        if (isWatched && at !== offset) {
          offset = at;
          continue statements;
        }
        frame.offset = at;
      }
      const kind = word & Bits.CASE;
      if (kind === Case.INTEGER) stack[height++] = code[at + 1];
      else if (kind === Case.LOAD) {
        const { held } = cells[code[at + 1]!]!;
        if (typeof held !== "number" && typeof held !== "string") break;
        stack[height++] = held;
      } else if (kind > Case.LESS) break;
      else if (kind >= Case.ADD) {
        const a = stack[height - 2];
        const b = stack[height - 1];
        if (typeof a !== "number" || typeof b !== "number") break;
        if (kind === Case.ADD) stack[--height - 1] = a + b;
        else if (kind === Case.SUBTRACT) stack[--height - 1] = a - b;
        else if (kind === Case.MULTIPLY) stack[--height - 1] = a * b;
        else stack[--height - 1] = flag(compareNumbers(a, b) === (kind === Case.LESS ? -1 : 1));
        // It has no operand to pass over.
        at--;
      } else if (kind === Case.STORE) {
        const cell = cells[code[at + 1]!]!;
        const value = stack[height - 1];
        if (typeof value !== "number" || typeof cell.held !== "number") break;
        cell.held = value;
        height--;
      } else stack[height++] = kind === Case.REFER ? cells[code[at + 1]!] : constants[code[at + 1]!];
    }
    const kind = word & Bits.CASE;
    offset = at + (word >> 8);
    switch (kind) {
      case Case.OMITTED:
        stack[height++] = undefined;
        continue;
      case Case.LIST:
        stack[height - code[at + 1]!] = stack.slice(height - code[at + 1]!, height);
        height += 1 - code[at + 1]!;
        continue;
      case Case.POP:
        height--;
        continue;
      case Case.LOAD:
        stack[height++] = vm.load(cells[code[at + 1]!]!);
        continue;
      case Case.STORE:
        cells[code[at + 1]!]!.set(stack[--height] as Value);
        continue;
      case Case.CONCATENATE:
        height--;
        stack[height - 1] = concatenate(vm, stack[height - 1] as Value, stack[height] as Value);
        continue;
      case Case.EXTRACT:
        height -= 3;
        stack[height - 1] = extractPart(
          vm,
          stack[height - 1] as Argument,
          stack[height] as Value,
          stack[height + 1] as Value,
          stack[height + 2] as Value,
        );
        continue;
      case Case.REPLACE:
        height -= 5;
        replacePart(
          vm,
          stack[height] as Cell,
          stack[height + 1] as Value,
          stack[height + 2] as Value,
          stack[height + 3] as Value,
          stack[height + 4] as Value,
          code[at + 1]!,
        );
        continue;
      case Case.FUNCTION:
        height -= code[at + 2]!;
        stack[height] = callBuiltin(
          vm,
          module.builtin("functions", code[at + 1]!),
          stack,
          height,
          code[at + 2]!,
        ) as Value;
        height++;
        continue;
      case Case.STATEMENT:
        height -= code[at + 2]!;
        frame.outcome = runStatement(
          vm,
          module.builtin("statements", code[at + 1]!),
          stack,
          height,
          code[at + 2]!,
          code[at + 3] === Switch.ON,
        );
        continue;
      case Case.CALL:
      case Case.CALL_LOCAL:
      case Case.INVOKE: {
        const count = code[kind === Case.CALL_LOCAL ? at + 2 : at + 1]!;
        const base = height - count;
        const callee = openCallee(vm, routine.code, at, stack, base);
        const asFunction =
          kind === Case.CALL_LOCAL ? callee!.linked.routine.isFunction : code[at + 2] === CallKind.FUNCTION;
        height = base - INSTRUCTIONS[routine.code[at]!]!.pops + 1;
        if (!callee) {
          const args = stack.slice(base, base + count) as Argument[];
          stack[height - 1] = invokeMember(
            vm,
            stack[base - 2] as Value,
            stack[base - 1] as Value,
            args,
            asFunction,
          );
          continue;
        }
        for (let index = 0; index < count; index++)
          callee.pass(asFunction ? index + 1 : index, stack[base + index] as Argument);
        if (vm.isDeep) {
          frame.pending = { callee, asFunction, offset, height };
          return offset;
        }
        stack[height - 1] = vm.run(callee, asFunction);
        continue;
      }
      case Case.RETURN:
        if (frame.gosubDepth === 0) return FINISHED;
        offset = frame.returns[--frame.gosubDepth]! | 0;
        if (linked.countsGosubs && vm.warm(linked, offset)) return offset;
        continue;
      case Case.GOSUB:
        frame.gosub(offset);
        break;
      case Case.JUMP:
        break;
      case Case.JUMP_IF:
        if (stack[--height] !== 0 && isTrue(stack[height] as Value)) break;
        continue;
      case Case.JUMP_UNLESS:
        if (stack[--height] !== 0 && isTrue(stack[height] as Value)) continue;
        break;
      case Case.SKIP_CLAUSE:
        if (frame.outcome === code[at + 2]) continue;
        break;
      default:
        height = operate(vm, routine.code, at, stack, height) | 0;
        continue;
    }
    // Only a jump that is taken comes here.
    offset = code[at + 1]!;
    if (offset <= at && --vm.fuel < 0) {
      // Ticking from outside lets V8 swap in its best code for this function.
      if (!vm.isDeep) return offset;
      vm.tickInLoop();
    }
    if ((kind === Case.GOSUB ? linked.countsGosubs : offset <= at) && vm.warm(linked, offset)) return offset;
  }
}
