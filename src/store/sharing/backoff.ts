export const SHORTEST_NAP_MS = 0.05;
const LONGEST_NAP_MS = 40;
/** A turn on the processor that is shorter than this is mostly spent on filling its caches. */
const WORTHWHILE_TURN_MS = 3;
/** After this long without a wait, the crowd is taken to have gone. */
const FORGET_MS = 200;

function processorTime(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
}

/**
 * How long a session first naps when a lock is taken. With more sessions than processors, those that are kept off a
 * processor still have their locks, so the rest soon meet one and every turn is short. A session that keeps finding
 * this naps for longer, with no lock, and so a few at a time run undisturbed.
 */
export class Backoff {
  private nap = SHORTEST_NAP_MS;
  private lastWait = -Infinity;
  private lastTime = 0;

  firstNap(): number {
    const isCrowded = performance.now() - this.lastWait < FORGET_MS;
    const factor = !isCrowded ? 0 : processorTime() - this.lastTime < WORTHWHILE_TURN_MS ? 3 : 0.7;
    return (this.nap = Math.min(Math.max(this.nap * factor, SHORTEST_NAP_MS), LONGEST_NAP_MS));
  }

  ended(): void {
    this.lastWait = performance.now();
    this.lastTime = processorTime();
  }
}
