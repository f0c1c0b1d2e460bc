// THROW and CATCH. A run-time error is an exception like any other.
import type { CatchClause } from "../bytecode/object-code";
import { programError, QmError, Unwind } from "../errors/errors";
import { upcase } from "../values/characters/letter-case";
import { tooLargeToHold } from "../values/memory";
import { FM, SM, VM } from "../values/marks";
import type { Frame } from "./frame";
import { explain, framesOf } from "./inspect";
import type { FrameView } from "./machine";
import type { VirtualMachine } from "./virtual-machine";

/** What THROW throws. Its data is already in @EXCEPTION.DATA. */
export class Thrown extends QmError {
  constructor(exception: string) {
    super(exception, `No CATCH for the exception ${exception}`);
  }
}

/** ENTER under PICK.ENTER: leaves the running programs for another. */
export class Enter extends Unwind {
  constructor(readonly program: string) {
    super();
  }
}

interface Handler {
  frame: Frame;
  clause: CatchClause;
  tryIndex: number;
  gosubDepth: number;
}

/** A frame's active CATCH clauses, innermost first. */
function* handlersIn(frame: Frame): Generator<Handler> {
  const { tries } = frame.linked.routine;
  for (let gosubDepth = frame.gosubDepth; gosubDepth >= 0 && tries.length > 0; gosubDepth--) {
    const offset = gosubDepth === frame.gosubDepth ? frame.offset : frame.returns[gosubDepth]! - 1;
    for (let tryIndex = tries.length - 1; tryIndex >= 0; tryIndex--) {
      const { start, end, catches } = tries[tryIndex]!;
      if (offset >= start && offset < end)
        for (const clause of catches) yield { frame, clause, tryIndex, gosubDepth };
    }
  }
}

function handlerAmong(frames: Frame[], takes: (name: string) => boolean): Handler | undefined {
  for (const frame of frames)
    for (const handler of handlersIn(frame)) if (handler.clause.names.some(takes)) return handler;
  return undefined;
}

/** A name takes that exception and every one below it: ACCOUNT takes ACCOUNT.INVALID. */
function takerOf(exception: string, countingAny: boolean): (name: string) => boolean {
  const path = `${upcase(exception)}.`;
  return (name) => path.startsWith(`${name}.`) || (countingAny && name === "SYS$ANY");
}

export function findHandler(
  vm: VirtualMachine,
  exception: string,
  counting = { any: true, unhandled: true },
): Handler | undefined {
  const frames = framesOf(vm);
  const handler = handlerAmong(frames, takerOf(exception, counting.any));
  return (
    handler ?? (counting.unhandled ? handlerAmong(frames, (name) => name === "SYS$UNHANDLED") : undefined)
  );
}

/** Whatever JavaScript throws reaches the user as an ordinary run-time error. */
function toQmError(thrown: unknown): QmError {
  if (thrown instanceof QmError) return thrown;
  const { name, message = `${thrown}` } = Object(thrown) as Partial<Error>;
  if (name === "RangeError" && message.includes("call stack")) {
    return programError("LIMIT.CALL_DEPTH", "Calls are nested too deeply");
  }
  if (
    name === "RangeError" &&
    /string length|array length|count value|allocation|maximum size/.test(message)
  ) {
    return tooLargeToHold();
  }
  return name === "Error"
    ? new QmError("SYS.KERNEL", message)
    : new QmError("SYS.KERNEL.INTERNAL", `Internal error: ${message}`);
}

const KEPT_CALLS = 50;

/** Does what must be done while the whole call stack is still there. */
export function prepareError(vm: VirtualMachine, thrown: unknown): QmError | Unwind {
  if (thrown instanceof Unwind) return thrown;
  const error = toQmError(thrown);
  if (error.trace) return error;
  explain(vm, error);
  const clause = findHandler(vm, error.exception)?.clause;
  if (clause ? clause.dumping : vm.host.options.has("DUMP.ON.ERROR")) vm.host.dump();
  if (clause) vm.at("@EXCEPTION.STACK").set(clause.savingStack ? callStackText(vm.stack()) : "");
  else {
    vm.lastError = { message: error.message, stack: vm.stack().slice(0, KEPT_CALLS) };
    vm.onError?.(error);
  }
  return error;
}

/** If the running frame catches the error, gets ready for its CATCH clause and gives the offset of that. */
export function resumeAfter(vm: VirtualMachine, error: QmError): number | undefined {
  const { frame } = vm;
  if (frame.linked.routine.tries.length === 0) return undefined;
  const handler = findHandler(vm, error.exception);
  if (handler?.frame !== frame) return undefined;
  frame.gosubDepth = handler.gosubDepth;
  const { transactions } = vm.host.store;
  const level = frame.extras?.tryLevels[handler.tryIndex] ?? transactions.level;
  while (transactions.level > level) transactions.rollback();
  const origin = error.trace?.[0];
  vm.at("@EXCEPTION").set(error.exception);
  vm.at("@EXCEPTION.ORIGIN").set(origin ? origin.program + FM + origin.line : "");
  if (!(error instanceof Thrown)) vm.at("@EXCEPTION.DATA").set(error.message);
  return handler.clause.offset;
}

/** As SYSTEM(1002): a field for each program, holding its name, then its place and that of each GOSUB. */
export function callStackText(stack: FrameView[]): string {
  const fieldOf = ({ program, offset, line, gosubs }: FrameView) =>
    [program, offset + SM + line, ...gosubs.map((gosubLine) => 0 + SM + gosubLine)].join(VM);
  return stack.map(fieldOf).join(FM);
}
