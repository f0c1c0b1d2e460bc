// Decides where a program stops. A front end deals with the user once it has.
import type { ObjectCode } from "../bytecode/object-code";
import { Abort, type QmError } from "../errors/errors";
import type { Session } from "../session/session";
import { isTrue } from "../values/value";
import { describeWarning } from "../vm/describe-error";
import type { FrameView } from "../vm/machine";
import { Console } from "./console";
import { summarise } from "./describe-value";
import type { FrontEnd, Pause } from "./front-end";
import { type Breakpoint, type Goal, isAt, type Line, NEXT_STATEMENT } from "./goals";
import { isRefusal, referenceTo } from "./references";
import { isUsersOwn } from "./sources";
import type { Watch } from "./watch";

export class Debugger {
  frontEnd: FrontEnd;
  breakpoints: Breakpoint[] = [];
  watches: Watch[] = [];
  goal: Goal | undefined;
  private attached = false;
  private stopped = false;
  /** The statement that ran last at each depth. */
  private readonly lastAt: ({ frame: FrameView; line: Line } | undefined)[] = [];

  constructor(private readonly session: Session) {
    this.frontEnd = new Console(session, this);
  }

  /** The DEBUG verb. */
  run(program: ObjectCode): void {
    this.during(() => this.session.vm.call(program));
  }

  /** Stops at the first statement that the action runs. */
  during(action: () => void): void {
    const wasAttached = this.attached;
    this.attach(NEXT_STATEMENT);
    try {
      action();
    } finally {
      if (!wasAttached) this.detach();
    }
  }

  /** The DEBUG statement. Debugging lasts until the outermost program ends. */
  breakIn(): void {
    if (!this.attached)
      this.session.vm
        .stack()
        .at(-1)
        ?.onReturn(() => this.detach());
    this.attach(NEXT_STATEMENT);
  }

  /** Starts debugging, or takes in a new goal or breakpoints while the program runs. */
  attach(goal: Goal | undefined): void {
    const { terminal } = this.session;
    this.attached = true;
    if (this.stopped) return;
    this.goal = goal;
    this.resume();
    if (terminal.interactive) terminal.breakKey.handler ??= this.onBreakKey;
  }

  /** Lets the program run on by itself. */
  detach(): void {
    const { vm, terminal } = this.session;
    this.attached = false;
    this.breakpoints = [];
    this.watches = [];
    this.lastAt.length = 0;
    this.frontEnd.detached();
    this.goal = vm.onStatement = vm.onError = undefined;
    if (terminal.breakKey.handler === this.onBreakKey) terminal.breakKey.handler = undefined;
  }

  close(): void {
    this.detach();
  }

  /** A program that is waiting reaches no statement, so a second press aborts it. */
  private readonly onBreakKey = (): void => {
    if (this.goal === NEXT_STATEMENT) throw new Abort(2);
    this.attach(NEXT_STATEMENT);
  };

  private readonly onError = (error: QmError): void => {
    const [frame] = this.session.vm.stack();
    if (frame) this.stop({ frame, notes: [describeWarning(error)], error });
  };

  private readonly onStatement = (frame: FrameView): void => {
    if (!isUsersOwn(frame.object)) return;
    const line = this.frontEnd.lineOf(frame);
    const startsLine = this.noteStatement(frame, line);
    const notes = this.watches
      .filter((watch) => watch.hasChanged())
      .flatMap(({ name, value }) => [`Watched variable ${name} has changed`, summarise(value)]);
    const [breakpoint] = startsLine
      ? this.breakpoints.filter((each) => isAt(each, line) && this.holds(each, frame, notes))
      : [];
    if (breakpoint || notes.length > 0 || this.goal?.(frame, startsLine))
      this.stop({ frame, notes, breakpoint });
  };

  /** Whether a breakpoint that has been reached stops the program. One whose condition fails does. */
  private holds(
    { condition, countsHit, logMessage }: Breakpoint,
    frame: FrameView,
    notes: string[],
  ): boolean {
    try {
      if (condition && !isTrue(referenceTo(this.session, frame, condition).get())) return false;
    } catch (error) {
      if (!isRefusal(error)) throw error;
      notes.push(`The condition ${condition} cannot be tested: ${error.message}`);
      return true;
    }
    if (countsHit?.() === false) return false;
    if (logMessage === undefined) return true;
    this.frontEnd.log(
      logMessage.replace(/\{((?:[^{}]|\{[^{}]*\})+)\}/g, (_, text: string) => this.show(frame, text)),
    );
    return false;
  }

  private show(frame: FrameView, expression: string): string {
    try {
      const value = referenceTo(this.session, frame, expression).peek();
      return typeof value === "string" || typeof value === "number"
        ? this.session.vm.text(value)
        : summarise(value);
    } catch (error) {
      if (isRefusal(error)) return `(${error.message})`;
      throw error;
    }
  }

  /** Gives whether the statement begins a visit to its line, which a loop within one line does on each pass. */
  private noteStatement(frame: FrameView, line: Line): boolean {
    const { depth, offset, statements } = frame;
    const last = this.lastAt[depth];
    this.lastAt.length = depth;
    this.lastAt.push({ frame, line });
    // The code that closes a routine has the line of its last statement, which may not have run.
    if (offset === statements.at(-2) && statements.length > 2) return false;
    return last?.frame.object !== frame.object || !isAt(last.line, line) || last.frame.offset >= offset;
  }

  /** Leaves STATUS() and the break key as the program had them. */
  private stop(pause: Pause): void {
    const { session } = this;
    const { vm, status, osError } = session;
    const { breakKey } = session.terminal;
    const { handler } = breakKey;
    // SET may let go of an object, whose DESTROY.OBJECT must not stop in turn.
    this.goal = vm.onStatement = vm.onError = breakKey.handler = undefined;
    this.stopped = true;
    try {
      this.frontEnd.hold(pause);
    } finally {
      this.stopped = false;
      Object.assign(session, { status, osError });
      if (this.attached || handler !== this.onBreakKey) breakKey.handler = handler;
      if (this.attached) this.resume();
    }
  }

  private resume(): void {
    const { vm } = this.session;
    // What the user has set is no news.
    for (const watch of this.watches) watch.hasChanged();
    vm.onError = this.onError;
    // With nothing to stop for, the program runs at full speed.
    const isWanted = this.goal || this.breakpoints.length + this.watches.length > 0;
    vm.onStatement = isWanted ? this.onStatement : undefined;
    if (!isWanted) this.lastAt.length = 0;
  }
}
