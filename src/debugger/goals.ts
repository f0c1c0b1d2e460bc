// Where a program is to stop.
import type { FrameView } from "../vm/machine";

export interface Breakpoint {
  program: string;
  line: number;
}

export const isAt = ({ program, line }: Breakpoint, place: Breakpoint): boolean =>
  place.line === line && place.program === program;

/** Is asked before each statement whether the program has gone far enough. */
export type Goal = (frame: FrameView, startsLine: boolean) => boolean;

export const NEXT_STATEMENT: Goal = () => true;
