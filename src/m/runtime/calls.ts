// Frames. A frame is a loop over lines, and a call in M is a call in JavaScript.
import { fail, type MError } from "../errors/m-error";
import { Line } from "../routines/routine";
import type { Value } from "../values/value";
import { Node } from "../variables/node";
import { type Flow, JUMP, RETURN, SKIP } from "./flow";
import type { MProcess } from "./process";

/** An argument: a value, the node of a variable that is passed by reference, or nothing. */
export type Passed = Value | Node | undefined;

export const Kind = {
  DO: 0,
  XECUTE: 1,
  /** The kinds from here on restore $TEST. */
  BLOCK: 2,
  EXTRINSIC: 3,
  /** An extrinsic on the right of SET *. */
  ALIAS: 4,
} as const;

export type Kind = (typeof Kind)[keyof typeof Kind];

/** GT.M has about 2,400. Node's stack may run out first, which is the same error. */
export const MAX_LEVEL = 10_000;
/** Levels that a trap may still use after that. */
const TRAP_LEVELS = 200;

/** Frames are reused: each level has one. */
export class Frame {
  kind: Kind = Kind.DO;
  /** `locals.depth` and $TEST at the call. */
  depth = 0;
  test = true;
  /** The error that $ETRAP ran for here. Unless $ECODE is cleared, it goes to the caller as the frame ends. */
  failure: MError | undefined = undefined;
  above: Frame | undefined = undefined;

  /** @param level $STACK */
  constructor(
    readonly level: number,
    readonly caller: Frame | undefined,
    public line: Line,
  ) {}
}

export function enter(m: MProcess, kind: Kind, line: Line): Frame {
  const caller = m.frame;
  if (caller.level >= MAX_LEVEL && (m.traps.ecode === "" || caller.level >= MAX_LEVEL + TRAP_LEVELS))
    fail("STACKCRIT");
  m.poll();
  const frame = (caller.above ??= new Frame(caller.level + 1, caller, line));
  frame.kind = kind;
  frame.line = line;
  frame.depth = m.locals.depth;
  frame.test = m.test;
  frame.failure = undefined;
  return (m.frame = frame);
}

export function leave(m: MProcess, frame: Frame): void {
  if (m.locals.depth > frame.depth) m.locals.restore(frame.depth);
  if (frame.kind >= Kind.BLOCK) m.test = frame.test;
  m.frame = frame.caller!;
}

export function runLine(m: MProcess, line: Line): Flow {
  return (line.code ??= m.texts.compileLine(line)).run();
}

function codeFor(m: MProcess, { line }: Frame): { run(): Flow } {
  return m.watcher ?? (line.code ??= m.texts.compileLine(line));
}

/**
 * Runs the frame that has just been entered, and leaves it. Compiled code calls this itself, with nothing between,
 * because the depth of M's calls is limited by what each takes of Node's stack.
 */
export function runFrame(m: MProcess, frame: Frame, start?: () => Flow): void {
  let gaveValue;
  for (let action = start; ;) {
    try {
      let flow = action ? action() : codeFor(m, frame).run();
      for (;;) {
        let line: Line | undefined;
        if (flow === undefined || flow === SKIP) {
          line = frame.line.next;
          if (line === undefined) break;
          if (line.hasFormals) fail("FALLINTOFLST", line.place);
        } else if (flow === JUMP) {
          line = m.destination;
          m.poll();
        } else break;
        frame.line = line;
        flow = codeFor(m, frame).run();
      }
      gaveValue = flow === RETURN;
      m.transaction?.quitting(frame);
      break;
    } catch (thrown) {
      action = m.traps.receive(frame, thrown);
    }
  }
  leave(m, frame);
  if (frame.failure !== undefined) throw frame.failure;
  if (!gaveValue && frame.kind >= Kind.EXTRINSIC) m.result = m.settings.anyQuit ? "" : fail("QUITARGREQD");
}

function enterWith(m: MProcess, kind: Kind, line: Line, actuals: readonly Passed[]): Frame {
  const parameters = (line.parameters ??= parametersOf(m, line));
  if (actuals.length > parameters.length) fail("ACTLSTTOOLONG", line.place);
  const frame = enter(m, kind, line);
  for (let at = 0; at < parameters.length; at++) {
    const actual = at < actuals.length ? actuals[at] : undefined;
    m.locals.bind(parameters[at]!, actual instanceof Node ? actual : new Node(actual));
  }
  return frame;
}

function parametersOf(m: MProcess, line: Line) {
  return (line.head.formals ?? fail("FMLLSTMISSING", line.place)).map((name) => m.locals.symbol(name));
}

const NO_ACTUALS: readonly Passed[] = [];

/** A DO to a line inside a block goes on at the first line after that block. */
function outsideBlocks({ routine, number }: Line): Line {
  return routine!.lines.find((later) => later.number > number && later.head.level === 0) ?? Line.ofText("");
}

export function enterRoutine(m: MProcess, line: Line, actuals: readonly Passed[] | undefined): Frame {
  if (actuals !== undefined) return enterWith(m, Kind.DO, line, actuals);
  const start = line.head.level === 0 ? line : outsideBlocks(line);
  return start.hasFormals ? enterWith(m, Kind.DO, start, NO_ACTUALS) : enter(m, Kind.DO, start);
}

export const enterFunction = (m: MProcess, line: Line, actuals: readonly Passed[] = NO_ACTUALS): Frame =>
  enterWith(m, Kind.EXTRINSIC, line, actuals);

export const enterText = (m: MProcess, text: string): Frame => enter(m, Kind.XECUTE, m.texts.lines.get(text));

export const resultOf = (m: MProcess, _ended: void): Value => m.result;

/** DO */
export const callRoutine = (m: MProcess, line: Line, actuals: readonly Passed[] | undefined): void =>
  runFrame(m, enterRoutine(m, line, actuals));

export const callFunction = (m: MProcess, line: Line, actuals?: readonly Passed[]): Value =>
  resultOf(m, runFrame(m, enterFunction(m, line, actuals)));

export function callForAlias(m: MProcess, line: Line, actuals: readonly Passed[] = NO_ACTUALS): Node {
  runFrame(m, enterWith(m, Kind.ALIAS, line, actuals));
  const node = m.aliasResult ?? fail("ALIASEXPECTED");
  m.aliasResult = undefined;
  return node;
}

export const hasBlock = (m: MProcess): boolean => m.frame.line.block !== undefined;

export const enterBlock = (m: MProcess): Frame => enter(m, Kind.BLOCK, m.frame.line.block!);

/** XECUTE */
export const execute = (m: MProcess, text: string): void => runFrame(m, enterText(m, text));

export function jump(m: MProcess, line: Line): Flow {
  m.destination = line;
  return JUMP;
}
