// A BASIC call is usually a JavaScript call, but Node's stack holds only a thousand or so of those.
// Past a modest depth, the interpreter hands each call back to this loop, which keeps the callers on the heap.
import { programError, QmError } from "../errors/errors";
import type { Value } from "../values/value";
import { prepareError, resumeAfter } from "./exceptions";
import type { Frame } from "./frame";
import { interpret } from "./interpreter";
import { FINISHED } from "./linked";
import type { VirtualMachine } from "./virtual-machine";

const MAX_CALL_DEPTH = 10_000;
export const MAX_NATIVE_DEPTH = 200;

/** Where an interpreted frame stopped to make a call. */
export interface PendingCall {
  callee: Frame;
  asFunction: boolean;
  offset: number;
}

/** Runs the VM's current frame to its end, with all that it calls. */
export function runOnHeap(vm: VirtualMachine, first: Frame, start: number): void {
  let offset = start;
  let result: Value = "";
  for (;;) {
    try {
      const { frame } = vm;
      if (vm.depth > MAX_CALL_DEPTH) {
        throw programError("LIMIT.CALL_DEPTH", `Calls are nested more than ${MAX_CALL_DEPTH} deep`);
      }
      if (interpret(vm, frame, offset, result) !== FINISHED) {
        offset = 0;
        vm.enter(frame.pending!.callee);
        vm.poll();
      } else if (frame === first) return;
      else {
        const { pending } = frame.caller!;
        offset = pending!.offset;
        result = vm.finish(frame, pending!.asFunction);
      }
    } catch (thrown) {
      offset = unwind(vm, first, thrown);
    }
  }
}

/** Leaves frames until one catches the error, and gives the offset of its CATCH clause. */
function unwind(vm: VirtualMachine, first: Frame, thrown: unknown): number {
  while (vm.frame !== first) {
    try {
      thrown = prepareError(vm, thrown);
      const offset = thrown instanceof QmError ? resumeAfter(vm, thrown) : undefined;
      if (offset !== undefined) return offset;
    } catch (instead) {
      thrown = instead;
    }
    vm.finish(vm.frame, false);
  }
  // The first frame was entered in the usual way, which sees to its own CATCH clauses.
  throw thrown;
}
