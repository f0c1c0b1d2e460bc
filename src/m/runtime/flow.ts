// How a command tells the frame what comes next.
import { Unwind } from "../../errors/errors";

/** The rest of the line is passed over. */
export const SKIP = 1;
/** QUIT without a value. It ends a FOR, if it is in one. */
export const QUIT = 2;
/** QUIT with a value, which is in `m.result`. */
export const RETURN = 3;
/** GOTO: the frame goes on at `m.destination`. */
export const JUMP = 4;

/** Nothing, for the next command on the line. */
export type Flow = typeof SKIP | typeof QUIT | typeof RETURN | typeof JUMP | undefined | void;

/** Leaves every frame above a level. The frame at that level then runs the action, and goes on as it says. */
export class Resume extends Unwind {
  /** @param level As $STACK counts. */
  constructor(
    readonly level: number,
    readonly action: () => Flow,
  ) {
    super();
  }
}

/** HALT and ZHALT. */
export class Halt extends Unwind {
  constructor(readonly status = 0) {
    super();
  }
}
