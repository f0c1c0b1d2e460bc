// Breakpoints, steps and the tracing of lines. While any is wanted, this runs each line in place of the frame.
import type { Line } from "../routines/routine";
import { toKey } from "../values/value";
import type { Reference } from "../variables/reference";
import { type Frame, runLine } from "./calls";
import { type Flow, SKIP } from "./flow";
import type { MProcess } from "./process";

interface Breakpoint {
  action: string;
  /** How many more times the line is reached before the action first runs. */
  passes: number;
}

interface Count {
  runs: number;
  microseconds: number;
}

export class Debugger {
  /** $ZSTEP */
  stepAction = "B";
  /** Why an action is running, for BREAK's message. */
  cause: "BREAK" | "BREAKZBA" | "BREAKZST" = "BREAK";
  private readonly breakpoints = new Map<Line, Breakpoint>();
  /** The action runs at the start of the next line whose level is no deeper than this. */
  private step: { level: number; action: string | undefined } | undefined;
  private trace: { counts: Map<Line, Count>; destination: Reference | undefined } | undefined;

  constructor(private readonly m: MProcess) {}

  setBreakpoint(line: Line, action: string, count: number): void {
    this.breakpoints.set(line, { action, passes: count - 1 });
    this.update();
  }

  /** Without a line, removes all. Gives whether there was one. */
  removeBreakpoint(line?: Line): boolean {
    if (!line) this.breakpoints.clear();
    const found = !line || this.breakpoints.delete(line);
    this.update();
    return found;
  }

  stepTo(level: number | undefined, action?: string): void {
    this.step = level === undefined ? undefined : { level, action };
    this.update();
  }

  /** The lines of ZSHOW "B". */
  describe(): string[] {
    return Array.from(this.breakpoints, ([line, { action }]) => `${line.place}>${action}`);
  }

  startTrace(destination: Reference | undefined): void {
    this.trace = { counts: this.trace?.counts ?? new Map(), destination };
    this.update();
  }

  /** Sets `(routine,label)` and `(routine,label,offset)` to `count:user:system:total:elapsed`. */
  endTrace(destination = this.trace?.destination): void {
    const counts = this.trace?.counts ?? [];
    this.trace = undefined;
    this.update();
    for (const [line, { runs, microseconds }] of counts) {
      const [, label = "", offset = "0", routine = ""] = /^([^+^]*)(?:\+(\d+))?\^(.*)$/.exec(line.place)!;
      const time = Math.round(microseconds);
      const set = (...keys: string[]) =>
        destination
          ?.withKeys([...destination.keys, ...keys.map(toKey)])
          .set(`${runs}:${time}:0:${time}:${time}`);
      set(routine, label || "^", offset);
      if (offset === "0") set(routine, label);
    }
  }

  close(): void {
    this.endTrace();
  }

  run(): Flow {
    const { frame } = this.m;
    const { line } = frame;
    const flow = line.routine && (this.stopForStep(frame) ?? this.stopForBreakpoint(line));
    if (flow) return flow;
    if (!this.trace || !line.routine) return runLine(this.m, line);
    const count = this.trace.counts.get(line) ?? { runs: 0, microseconds: 0 };
    this.trace.counts.set(line, count);
    count.runs++;
    const start = performance.now();
    try {
      return runLine(this.m, line);
    } finally {
      count.microseconds += (performance.now() - start) * 1000;
    }
  }

  private stopForStep(frame: Frame): Flow {
    const { step } = this;
    if (!step || frame.level > step.level) return undefined;
    this.stepTo(undefined);
    return this.act("BREAKZST", step.action ?? this.stepAction);
  }

  private stopForBreakpoint(line: Line): Flow {
    const breakpoint = this.breakpoints.get(line);
    return breakpoint && breakpoint.passes-- <= 0 ? this.act("BREAKZBA", breakpoint.action) : undefined;
  }

  private act(cause: Debugger["cause"], action: string): Flow {
    this.cause = cause;
    try {
      const flow = runLine(this.m, this.m.texts.lines.get(action));
      return flow === SKIP ? undefined : flow;
    } finally {
      this.cause = "BREAK";
    }
  }

  private update(): void {
    this.m.watcher = this.breakpoints.size > 0 || this.step || this.trace ? this : undefined;
  }
}
