// Runs cold code, code too sprawling to translate, and everything while the debugger is watching.
import { Switch } from "../../bytecode/opcodes";
import type { Outcome } from "../../bytecode/signature";
import { appendTo, extractFrom } from "../../values/arrays/variable-text";
import type { Cell } from "../../values/cell";
import { isTrue, type Value } from "../../values/value";
import { add, divide, multiply, subtract } from "../arithmetic";
import { clauseFor, clauseForFault } from "../builtin-call";
import type { Frame } from "../frame";
import { FINISHED } from "../linked";
import { stepFor } from "../loops";
import { loadElement, referElement, storeElement } from "../matrices";
import { concatenate, isEqual, isGreater, isLess, isNull, replacePart } from "../operations";
import { substring } from "../substrings";
import type { VirtualMachine } from "../virtual-machine";
import { Decoded } from "./decoded";
import { cellAt, valueAt } from "./operands";
import { argumentsAt, type Callable } from "./sites";
import { Step, Target, Word } from "./steps";

function runGuarded(
  vm: VirtualMachine,
  statement: Callable,
  cells: Cell[],
  code: Int32Array,
  at: number,
  accumulator: unknown,
): number {
  try {
    return clauseFor(statement.call(vm, cells, code, at, accumulator) as Outcome);
  } catch (thrown) {
    return clauseForFault(vm, thrown);
  }
}

/**
 * Runs until the routine ends, or until it is hot or a tick is due: then gives the offset to go on from.
 * Deep in a recursion, it also stops at each call, which it leaves in the frame.
 * @param accumulator When it goes on after such a call, the result.
 */
export function interpret(vm: VirtualMachine, frame: Frame, offset: number, accumulator: unknown): number {
  const { linked, cells } = frame;
  const decoded = (linked.decoded ??= new Decoded(vm, linked));
  const { code, positions, callables, callees } = decoded;
  decoded.equip(frame);
  let at = positions[offset] || decoded.positionOf(offset);
  for (;;) {
    const word = code[at]!;
    frame.offset = word >>> Word.SHIFT;
    if (vm.isWatched && (word & Word.STARTS_STATEMENT) !== 0) {
      vm.beforeStatement(frame);
      // The debugger may have jumped.
      if (frame.offset !== word >>> Word.SHIFT) {
        at = decoded.positionOf(frame.offset);
        continue;
      }
    }
    const step = word & Word.STEP;
    let target = 0;
    let truth = false;
    let a: Value = 0;
    let b: Value = 0;
    if (step < Step.LIST) {
      a = valueAt(vm, cells, code[at + 1]!, accumulator);
      if (step < Step.LOAD) b = valueAt(vm, cells, code[at + 2]!, accumulator);
    }
    switch (step) {
      case Step.LOAD:
        accumulator = a;
        at += 2;
        continue;
      case Step.PUT_ASIDE:
        cells[code[at + 2]!]!.held = a;
        at += 3;
        continue;
      case Step.STORE: {
        const cell = cells[code[at + 2]!]!;
        if (typeof a === "object" || typeof cell.held === "object") cell.set(a);
        else cell.held = a;
        cell.jobs = 0;
        at += 3;
        continue;
      }
      case Step.ADD:
        accumulator = typeof a === "number" && typeof b === "number" ? a + b : add(vm, a, b);
        at += 3;
        continue;
      case Step.SUBTRACT:
        accumulator = typeof a === "number" && typeof b === "number" ? a - b : subtract(vm, a, b);
        at += 3;
        continue;
      case Step.MULTIPLY:
        accumulator = typeof a === "number" && typeof b === "number" ? a * b : multiply(vm, a, b);
        at += 3;
        continue;
      case Step.DIVIDE:
        accumulator = divide(vm, a, b);
        at += 3;
        continue;
      case Step.CONCATENATE:
        accumulator = concatenate(vm, a, b);
        at += 3;
        continue;
      case Step.ELEMENT:
        accumulator = loadElement(vm, cells[code[at + 2]!]!, a, undefined);
        at += 3;
        continue;
      case Step.REFER_ELEMENT:
        accumulator = referElement(vm, cells[code[at + 2]!]!, a, undefined);
        at += 3;
        continue;
      case Step.STORE_ELEMENT:
        storeElement(vm, cells[code[at + 3]!]!, a, undefined, b);
        at += 4;
        continue;
      case Step.EXTRACT:
        accumulator = extractFrom(vm, cellAt(cells, code[at + 3]!, accumulator), vm.int(a), vm.int(b), 0);
        at += 4;
        continue;
      case Step.SUBSTRING:
        accumulator = substring(vm, cellAt(cells, code[at + 3]!, accumulator), a, b);
        at += 4;
        continue;
      case Step.REPLACE:
        replacePart(
          vm,
          cellAt(cells, code[at + 5]!, accumulator),
          a,
          b,
          valueAt(vm, cells, code[at + 3]!, accumulator),
          valueAt(vm, cells, code[at + 4]!, accumulator),
          code[at + 6]!,
        );
        at += 7;
        continue;
      case Step.APPEND:
        appendTo(vm, cellAt(cells, code[at + 2]!, accumulator), vm.text(a));
        at += 3;
        continue;
      case Step.LIST:
        accumulator = argumentsAt(vm, cells, code, at + 1, accumulator);
        at += 2 + code[at + 1]!;
        continue;
      case Step.FUNCTION:
        accumulator = callables[code[at + 1]!]!.call(vm, cells, code, at + 2, accumulator);
        at += 3 + code[at + 2]!;
        continue;
      case Step.STATEMENT: {
        const statement = callables[code[at + 1]!]!;
        const end = at + 3 + code[at + 2]!;
        frame.outcome =
          code[end] === Switch.ON
            ? runGuarded(vm, statement, cells, code, at + 2, accumulator)
            : clauseFor(statement.call(vm, cells, code, at + 2, accumulator) as Outcome);
        at = end + 1;
        continue;
      }
      case Step.CALL: {
        const site = callees[code[at + 1]!]!;
        const args = argumentsAt(vm, cells, code, at + 2, accumulator) as (Cell | Value)[];
        const callee = site.open(vm, args);
        if (callee && vm.isDeep) {
          frame.pending = { callee, asFunction: site.asFunction, offset: site.next };
          return site.next;
        }
        accumulator = callee ? vm.run(callee, site.asFunction) : site.invoke(vm, args);
        at += 3 + args.length;
        continue;
      }
      case Step.JUMP:
        target = code[at + 1]!;
        at += 2;
        break;
      case Step.GOSUB:
        frame.gosub(code[at + 1]!);
        target = code[at + 2]!;
        break;
      case Step.RETURN:
        if (frame.gosubDepth === 0) return FINISHED;
        target = ~frame.returns[--frame.gosubDepth]!;
        break;

      case Step.IS_TRUE:
        truth = isTrue(a);
        at += 4;
        break;
      case Step.IS_NULL:
        truth = isNull(vm, cellAt(cells, code[at + 1]!, accumulator));
        at += 4;
        break;
      case Step.OUTCOME:
        truth = frame.outcome === code[at + 1];
        at += 4;
        break;
      case Step.EQUAL_WORD:
        truth = typeof a === "string" ? a === b : isEqual(vm, a, b);
        at += 5;
        break;
      case Step.EQUAL:
        truth = isEqual(vm, a, b);
        at += 5;
        break;
      case Step.GREATER:
        truth = isGreater(vm, a, b);
        at += 5;
        break;
      case Step.LESS:
        truth = isLess(vm, a, b);
        at += 5;
        break;
      case Step.AND:
        truth = isTrue(a) && isTrue(b);
        at += 5;
        break;
      case Step.OR:
        truth = isTrue(a) || isTrue(b);
        at += 5;
        break;
      case Step.FOR_STEP:
        truth = stepFor(vm, cellAt(cells, code[at + 3]!, accumulator), a, b, code[at + 4]!);
        at += 7;
        break;
      default:
        truth = callables[code[at + 1]!]!.call(vm, cells, code, at + 2, accumulator) === true;
        at += 5 + code[at + 2]!;
    }
    if (target === Target.NONE) {
      const isFound = truth === (code[at - 2] === 1);
      accumulator = isFound ? 1 : 0;
      target = code[at - 1]!;
      if (!isFound || target === Target.NONE) continue;
    }
    if (target > 0) {
      at = target < Target.UNRESOLVED ? target : decoded.resolve(at - 1);
      continue;
    }
    offset = ~target;
    if (--vm.fuel < 0) {
      // Ticking from outside lets V8 swap in its best code for this function.
      if (!vm.isDeep) return offset;
      vm.tickInLoop();
    }
    if (vm.warm(linked, offset)) return offset;
    at = positions[offset] || decoded.positionOf(offset);
  }
}
