import { Abort } from "../errors/errors";
import { fullness, outOfMemory } from "../values/memory";
import type { Session } from "./session";

/** How full the heap is at each error. The room between them is for the program's CATCH clause. */
const LEVELS = [0.7, 0.74, 0.78];
/** Garbage is collected to make sure only once the heap has grown by this much since the last time. */
const STEP = 0.03;
/** Or by this much, if it has just been found too full. */
const GROWTH = 0.005;
/** Below this, a session does not even load node:v8. */
const SMALL_BYTES = 24 * 2 ** 20;
const TICKS_WHILE_SMALL = 3;

/** Stops a program that is filling the heap: with an error, and if it catches that and goes on, with an abort. */
export class HeapWatch {
  private ticks = 0;
  private isSmall = true;
  /** How many errors there have been since there was last room. */
  private warnings = 0;
  /** What the heap held after garbage was last collected. */
  private kept = 0;
  private isSuspect = false;

  constructor(private readonly session: Session) {}

  tick(): void {
    if (this.isSmall) {
      if (++this.ticks % TICKS_WHILE_SMALL !== 0 || process.memoryUsage().heapUsed < SMALL_BYTES) return;
      this.isSmall = false;
    }
    const level = LEVELS[Math.min(this.warnings, LEVELS.length - 1)]!;
    const bar = Math.max(level, this.kept + (this.isSuspect ? GROWTH : STEP));
    const seen = fullness(Infinity);
    if (seen < LEVELS[0]!) this.warnings = this.kept = 0;
    if (seen <= bar) return;
    const before = this.kept;
    this.kept = fullness(bar);
    if (this.kept < before - STEP) this.warnings = 0;
    // A program that has stopped growing is left alone, so it must be found over the level twice, and larger.
    const isGrowing = before > level && this.kept > before + GROWTH / 2;
    this.isSuspect = this.kept > level && before <= level;
    if (!isGrowing) return;
    const error = outOfMemory();
    if (++this.warnings < LEVELS.length) throw error;
    this.session.terminal.error(error.message);
    throw new Abort(1, error.message);
  }
}
