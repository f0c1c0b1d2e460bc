// Looks at running programs, for error messages, dumps and the debugger.
import { nextOffset, Op } from "../bytecode/opcodes";
import type { CallSite, QmError } from "../errors/errors";
import { Cell } from "../values/cell";
import { Matrix } from "../values/matrices/matrix";
import type { Frame } from "./frame";
import type { FrameView } from "./machine";
import type { VirtualMachine } from "./virtual-machine";

/** Innermost first. */
export function framesOf(vm: VirtualMachine): Frame[] {
  const frames: Frame[] = [];
  for (let frame = vm.frame; frame.caller; frame = frame.caller) frames.push(frame);
  return frames;
}

function callSiteOf({ linked, offset, returns, gosubDepth }: Frame): CallSite {
  return {
    program: linked.module.object.name,
    line: linked.lineAt(offset),
    gosubs: returns
      .slice(0, gosubDepth)
      .map((returnTo) => linked.lineAt(returnTo - 1))
      .reverse(),
  };
}

function variablesOf(frame: Frame): ReturnType<FrameView["variables"]> {
  const { routine, module } = frame.linked;
  const own = routine.variables.flatMap((variable, index) => {
    if (variable.name[0] === "~" || variable.storage === "at") return [];
    const common = variable.storage === "common" ? module.object.commons[variable.block]!.name : undefined;
    return [{ name: variable.name, cell: frame.cells[index]!, common }];
  });
  if (frame.body === frame) return own;
  return [...own, ...variablesOf(frame.body).filter(({ name }) => !own.some((other) => other.name === name))];
}

export function viewOf(frame: Frame): FrameView {
  const { routine, module } = frame.linked;
  return {
    ...callSiteOf(frame),
    object: module.object,
    routine: routine.scope === "main" ? "" : routine.name,
    offset: frame.offset,
    statements: routine.lines,
    get depth() {
      let depth = 0;
      for (let inner = frame; inner.caller; inner = inner.caller) depth += 1 + inner.gosubDepth;
      return depth;
    },
    variables: () => variablesOf(frame),
    gosubOffsets: () =>
      frame.returns
        .slice(0, frame.gosubDepth)
        .map((returnTo) => returnTo - 1)
        .reverse(),
    jumpTo: (offset) => void (frame.offset = offset),
    onReturn: (action) => void frame.needExtras().onReturn.push(action),
  };
}

/** The variables that the current statement mentions, and the elements of those that are matrices. */
function* mentioned({ linked, offset, cells }: Frame): Generator<[name: () => string, cell: Cell]> {
  const { code, variables } = linked.routine;
  const { start, end } = linked.statementAt(offset);
  for (let at = start; at < end; at = nextOffset(code, at)) {
    if (code[at] !== Op.LOAD && code[at] !== Op.REFER) continue;
    const { name } = variables[code[at + 1]!]!;
    const cell = cells[code[at + 1]!]!;
    if (name[0] === "~") continue;
    yield [() => name, cell];
    const matrix = cell.held;
    if (!(matrix instanceof Matrix)) continue;
    for (const [index, slot] of matrix.slots.entries()) {
      yield [() => `${name}(${matrix.subscripts(index)})`, slot instanceof Cell ? slot : new Cell(slot)];
    }
  }
}

function nameOf(frame: Frame, isCulprit: (cell: Cell) => boolean): string | undefined {
  for (const [name, cell] of mentioned(frame)) if (isCulprit(cell)) return name();
  return undefined;
}

function holdsElement(cell: Cell, element: string): boolean {
  const value = cell.peek();
  return typeof value === "string" && value.split(/[\xfb-\xff]/).includes(element);
}

/** Adds the call stack to an error, and the variable to its message. Finding that now costs running code nothing. */
export function explain(vm: VirtualMachine, error: QmError): void {
  const { frame } = vm;
  const { cause } = error;
  error.trace = framesOf(vm).map(callSiteOf);
  if (cause instanceof Cell) {
    const name = nameOf(frame, (cell) => cell === cause);
    if (name) error.message += ` ${name}`;
  } else if (cause !== undefined) {
    const name =
      nameOf(frame, (cell) => cell.peek() === cause) ??
      (typeof cause === "string" ? nameOf(frame, (cell) => holdsElement(cell, cause)) : undefined);
    if (name) error.message += ` (variable ${name})`;
  }
}
