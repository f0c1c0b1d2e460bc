import type { QmError } from "../errors/errors";
import type { FrameView } from "../vm/machine";
import type { Breakpoint, Line } from "./goals";

export interface Pause {
  frame: FrameView;
  /** What the user should be told of it. */
  notes: string[];
  breakpoint?: Breakpoint;
  /** The program has met a run-time error, and cannot go on. */
  error?: QmError;
}

/** How the debugger deals with its user: at the console, or through an editor. */
export interface FrontEnd {
  /** The line that a statement counts as being on. */
  lineOf(frame: FrameView): Line;
  /** Returns when the program is to go on, having set the debugger's goal. */
  hold(pause: Pause): void;
  log(message: string): void;
  /** Debugging is over. */
  detached(): void;
}
