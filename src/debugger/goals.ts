// Where a program is to stop.
import type { FrameView } from "../vm/machine";

/** The console names a program, and an editor a source file. */
export interface Line {
  program: string;
  line: number;
}

export interface Breakpoint extends Line {
  /** An expression that must be true. */
  condition?: string;
  /** Is asked each time that the condition holds. */
  countsHit?(): boolean;
  /** Shown in place of stopping, with each {expression} worked out. */
  logMessage?: string;
}

export const isAt = ({ program, line }: Line, place: Line): boolean =>
  place.line === line && place.program === program;

/** Is asked before each statement whether the program has gone far enough. */
export type Goal = (frame: FrameView, startsLine: boolean) => boolean;

export const NEXT_STATEMENT: Goal = () => true;
export const NEXT_LINE: Goal = (_frame, startsLine) => startsLine;

export function overCalls(depth: number): Goal {
  return (frame, startsLine) => {
    // Having returned, it must not step into the caller's next call.
    depth = Math.min(depth, frame.depth);
    return startsLine && frame.depth === depth;
  };
}

export const outOf =
  (depth: number): Goal =>
  (frame) =>
    frame.depth < depth;
