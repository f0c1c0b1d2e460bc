// Decides where a program stops. dialogue.ts deals with the user once it has.
import type { ObjectCode } from "../bytecode/object-code";
import { Abort, type QmError } from "../errors/errors";
import type { Session } from "../session/session";
import { describeWarning } from "../vm/describe-error";
import type { FrameView } from "../vm/machine";
import { summarise } from "./describe-value";
import { Dialogue } from "./dialogue";
import { type Breakpoint, type Goal, isAt, NEXT_STATEMENT } from "./goals";
import { isUsersOwn } from "./sources";
import type { Watch } from "./watch";

export class Debugger {
  breakpoints: Breakpoint[] = [];
  watches: Watch[] = [];
  goal: Goal | undefined;
  /** The command that an empty line repeats. */
  lastStep = "";
  readonly history: string[] = [];
  /** The programs whose source the user has been warned about. */
  readonly warnedOf = new WeakSet<ObjectCode>();
  private attached = false;
  private lastProgram = "";
  /** The statement that ran last at each depth. */
  private readonly lastAt: (FrameView | undefined)[] = [];

  constructor(private readonly session: Session) {}

  /** The DEBUG verb. */
  run(program: ObjectCode): void {
    const wasAttached = this.attached;
    this.attach();
    try {
      this.session.vm.call(program);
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
    this.attach();
  }

  /** Lets the program run on by itself. */
  detach(): void {
    const { vm, terminal } = this.session;
    this.attached = false;
    this.breakpoints = [];
    this.watches = [];
    this.lastAt.length = 0;
    this.lastProgram = this.lastStep = "";
    this.goal = vm.onStatement = vm.onError = undefined;
    if (terminal.breakKey.handler === this.onBreakKey) terminal.breakKey.handler = undefined;
  }

  close(): void {
    this.detach();
  }

  private attach(): void {
    const { vm, terminal } = this.session;
    this.attached = true;
    this.goal = NEXT_STATEMENT;
    vm.onStatement = this.onStatement;
    vm.onError = this.onError;
    if (terminal.interactive) terminal.breakKey.handler ??= this.onBreakKey;
  }

  /** A program that is waiting reaches no statement, so a second press aborts it. */
  private readonly onBreakKey = (): void => {
    if (this.goal === NEXT_STATEMENT) throw new Abort(2);
    this.attach();
  };

  private readonly onError = (error: QmError): void => {
    const [frame] = this.session.vm.stack();
    if (frame) this.stop(frame, [describeWarning(error)], true);
  };

  private readonly onStatement = (frame: FrameView): void => {
    if (!isUsersOwn(frame.object)) return;
    const startsLine = this.noteStatement(frame);
    const reasons = this.watches
      .filter((watch) => watch.hasChanged())
      .flatMap(({ name, value }) => [`Watched variable ${name} has changed`, summarise(value)]);
    const atBreakpoint = startsLine && this.breakpoints.some((breakpoint) => isAt(breakpoint, frame));
    if (atBreakpoint || reasons.length > 0 || this.goal?.(frame, startsLine))
      this.stop(frame, reasons, false);
  };

  /** Gives whether the statement begins a visit to its line, which a loop within one line does on each pass. */
  private noteStatement(frame: FrameView): boolean {
    const { depth } = frame;
    const last = this.lastAt[depth];
    this.lastAt.length = depth;
    this.lastAt.push(frame);
    return last?.object !== frame.object || last.line !== frame.line || last.offset >= frame.offset;
  }

  private stop(frame: FrameView, reasons: string[], failed: boolean): void {
    const { session } = this;
    const { vm } = session;
    const isElsewhere = frame.program !== this.lastProgram;
    this.lastProgram = frame.program;
    // SET may let go of an object, whose DESTROY.OBJECT must not stop in turn.
    this.goal = vm.onStatement = vm.onError = undefined;
    try {
      new Dialogue(session, this, failed).hold(reasons, isElsewhere);
    } finally {
      if (this.attached) this.resume();
    }
  }

  private resume(): void {
    const { vm } = this.session;
    // What the user has set is no news.
    for (const watch of this.watches) watch.hasChanged();
    vm.onError = this.onError;
    // With nothing to stop for, the program runs at full speed.
    if (this.goal || this.breakpoints.length + this.watches.length > 0) vm.onStatement = this.onStatement;
    else this.lastAt.length = 0;
  }
}
