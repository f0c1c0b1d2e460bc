// Runs cold code, code too sprawling to translate, and everything while the debugger is watching.
import { Switch } from "../../bytecode/opcodes";
import type { Outcome } from "../../bytecode/signature";
import { appendTo, extractFrom } from "../../values/arrays/variable-text";
import type { Cell } from "../../values/cell";
import { TOLERANCE } from "../../values/numbers";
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
import { cellAt, heldAt, valueAt } from "./operands";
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
    const first = code[at + 1]!;
    const second = code[at + 2]!;
    let target = 0;
    let truth = false;
    switch (word & Word.STEP) {
      case Step.LOAD:
        accumulator = valueAt(vm, cells, first, accumulator);
        at += 2;
        continue;
      case Step.PUT_ASIDE:
        cells[second]!.held = valueAt(vm, cells, first, accumulator);
        at += 3;
        continue;
      case Step.STORE: {
        const value = heldAt(cells, first, accumulator);
        const cell = cells[second]!;
        if (typeof value === "number" && typeof cell.held === "number") cell.held = value;
        else cell.set(valueAt(vm, cells, first, accumulator));
        at += 3;
        continue;
      }
      case Step.ADD: {
        const a = heldAt(cells, first, accumulator);
        const b = heldAt(cells, second, accumulator);
        accumulator =
          typeof a === "number" && typeof b === "number"
            ? a + b
            : add(vm, valueAt(vm, cells, first, accumulator), valueAt(vm, cells, second, accumulator));
        at += 3;
        continue;
      }
      case Step.SUBTRACT: {
        const a = heldAt(cells, first, accumulator);
        const b = heldAt(cells, second, accumulator);
        accumulator =
          typeof a === "number" && typeof b === "number"
            ? a - b
            : subtract(vm, valueAt(vm, cells, first, accumulator), valueAt(vm, cells, second, accumulator));
        at += 3;
        continue;
      }
      case Step.MULTIPLY: {
        const a = heldAt(cells, first, accumulator);
        const b = heldAt(cells, second, accumulator);
        accumulator =
          typeof a === "number" && typeof b === "number"
            ? a * b
            : multiply(vm, valueAt(vm, cells, first, accumulator), valueAt(vm, cells, second, accumulator));
        at += 3;
        continue;
      }
      case Step.DIVIDE:
        accumulator = divide(
          vm,
          valueAt(vm, cells, first, accumulator),
          valueAt(vm, cells, second, accumulator),
        );
        at += 3;
        continue;
      case Step.CONCATENATE:
        accumulator = concatenate(
          vm,
          valueAt(vm, cells, first, accumulator),
          valueAt(vm, cells, second, accumulator),
        );
        at += 3;
        continue;
      case Step.ELEMENT:
        accumulator = loadElement(vm, cells[second]!, valueAt(vm, cells, first, accumulator), undefined);
        at += 3;
        continue;
      case Step.REFER_ELEMENT:
        accumulator = referElement(vm, cells[second]!, valueAt(vm, cells, first, accumulator), undefined);
        at += 3;
        continue;
      case Step.STORE_ELEMENT:
        storeElement(
          vm,
          cells[code[at + 3]!]!,
          valueAt(vm, cells, first, accumulator),
          undefined,
          valueAt(vm, cells, second, accumulator),
        );
        at += 4;
        continue;
      case Step.EXTRACT: {
        const field = valueAt(vm, cells, first, accumulator);
        const value = valueAt(vm, cells, second, accumulator);
        accumulator = extractFrom(
          vm,
          cellAt(cells, code[at + 3]!, accumulator),
          vm.int(field),
          vm.int(value),
          0,
        );
        at += 4;
        continue;
      }
      case Step.SUBSTRING:
        accumulator = substring(
          vm,
          cellAt(cells, code[at + 3]!, accumulator),
          valueAt(vm, cells, first, accumulator),
          valueAt(vm, cells, second, accumulator),
        );
        at += 4;
        continue;
      case Step.REPLACE:
        replacePart(
          vm,
          cellAt(cells, code[at + 5]!, accumulator),
          valueAt(vm, cells, first, accumulator),
          valueAt(vm, cells, second, accumulator),
          valueAt(vm, cells, code[at + 3]!, accumulator),
          valueAt(vm, cells, code[at + 4]!, accumulator),
          code[at + 6]!,
        );
        at += 7;
        continue;
      case Step.APPEND:
        appendTo(vm, cellAt(cells, second, accumulator), vm.text(valueAt(vm, cells, first, accumulator)));
        at += 3;
        continue;
      case Step.LIST:
        accumulator = argumentsAt(vm, cells, code, at + 1, accumulator);
        at += 2 + first;
        continue;
      case Step.FUNCTION:
        accumulator = callables[first]!.call(vm, cells, code, at + 2, accumulator);
        at += 3 + second;
        continue;
      case Step.STATEMENT: {
        const statement = callables[first]!;
        const end = at + 3 + second;
        frame.outcome =
          code[end] === Switch.ON
            ? runGuarded(vm, statement, cells, code, at + 2, accumulator)
            : clauseFor(statement.call(vm, cells, code, at + 2, accumulator) as Outcome);
        at = end + 1;
        continue;
      }
      case Step.CALL: {
        const site = callees[first]!;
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
        target = first;
        at += 2;
        break;
      case Step.GOSUB:
        frame.gosub(first);
        target = second;
        break;
      case Step.RETURN:
        if (frame.gosubDepth === 0) return FINISHED;
        target = ~frame.returns[--frame.gosubDepth]!;
        break;

      case Step.IS_TRUE:
        truth = isTrue(valueAt(vm, cells, first, accumulator));
        at += 4;
        break;
      case Step.IS_NULL:
        truth = isNull(vm, cellAt(cells, first, accumulator));
        at += 4;
        break;
      case Step.OUTCOME:
        truth = frame.outcome === first;
        at += 4;
        break;
      case Step.EQUAL_WORD: {
        const a = heldAt(cells, first, accumulator);
        truth =
          typeof a === "string"
            ? a === cells[second]!.held
            : isEqual(vm, valueAt(vm, cells, first, accumulator), valueAt(vm, cells, second, accumulator));
        at += 5;
        break;
      }
      case Step.EQUAL:
        truth = isEqual(vm, valueAt(vm, cells, first, accumulator), valueAt(vm, cells, second, accumulator));
        at += 5;
        break;
      case Step.GREATER: {
        const a = heldAt(cells, first, accumulator);
        const b = heldAt(cells, second, accumulator);
        truth =
          typeof a === "number" && typeof b === "number"
            ? a - b >= TOLERANCE
            : isGreater(vm, valueAt(vm, cells, first, accumulator), valueAt(vm, cells, second, accumulator));
        at += 5;
        break;
      }
      case Step.LESS: {
        const a = heldAt(cells, first, accumulator);
        const b = heldAt(cells, second, accumulator);
        truth =
          typeof a === "number" && typeof b === "number"
            ? b - a >= TOLERANCE
            : isLess(vm, valueAt(vm, cells, first, accumulator), valueAt(vm, cells, second, accumulator));
        at += 5;
        break;
      }
      case Step.AND: {
        const a = isTrue(valueAt(vm, cells, first, accumulator));
        truth = isTrue(valueAt(vm, cells, second, accumulator)) && a;
        at += 5;
        break;
      }
      case Step.OR: {
        const a = isTrue(valueAt(vm, cells, first, accumulator));
        truth = isTrue(valueAt(vm, cells, second, accumulator)) || a;
        at += 5;
        break;
      }
      case Step.FOR_STEP:
        truth = stepFor(
          vm,
          cellAt(cells, code[at + 3]!, accumulator),
          valueAt(vm, cells, first, accumulator),
          valueAt(vm, cells, second, accumulator),
          code[at + 4]!,
        );
        at += 7;
        break;
      default:
        truth = callables[first]!.call(vm, cells, code, at + 2, accumulator) === true;
        at += 5 + second;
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
    const counts = linked.countsGosubs || (word & Word.STEP) < Step.GOSUB;
    if (counts && vm.warm(linked, offset)) return offset;
    at = positions[offset] || decoded.positionOf(offset);
  }
}
