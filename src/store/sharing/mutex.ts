import { sleep } from "../../host/sleep";
import { release } from "../lmdb/shared-words";
import { Backoff } from "./backoff";
import type { Occupant, Seats } from "./seats";

const FREE = 0;
/** It is mostly held for a microsecond or so, and trying for this long costs less than a sleep and a cold start. */
const SPIN_MS = 0.08;
const SPINS_BETWEEN_LOOKS = 40;
/** Its holder is then off the processor, and short naps would only keep it off. */
const FIRST_NAP_MS = 0.3;
const LONGEST_NAP_MS = 20;
const CHECK_INTERVAL_MS = 20;
/** After this long the user is told who is in the way, if that session is stopped, and the break key works. */
const PATIENCE_MS = 1000;
/** After this long the user is told even if it is not. */
const LONG_PATIENCE_MS = 15_000;

const { compareExchange, load } = Atomics;

/** Called again and again during a long wait, once with something to say. It may throw. */
export type WhileHeldUp = (notice: string | undefined) => void;

export const describeOccupant = ({ user, pid }: Occupant): string =>
  user === 0 ? `process ${pid}` : `user ${user} (process ${pid})`;

function noticeOf(holder: Occupant, what: string): string {
  const who = describeOccupant(holder);
  if (!holder.stopped) return `Waiting for ${who}, which has ${what}`;
  return `Waiting for ${who}, which was stopped while it had ${what}. Continue it (kill -CONT ${holder.pid}) or end it`;
}

/**
 * A word of shared memory that keeps all sessions out but one. It is taken from a holder that has died, so whatever
 * it guards must be whole at every step. Processes cannot wake each other cheaply, so a waiter naps and looks again.
 */
export class Mutex {
  private readonly token: number;
  private lastCheck = 0;
  private readonly backoff = new Backoff();

  /** @param what For messages: "the log of /srv/SALES". */
  constructor(
    private readonly word: Int32Array,
    private readonly seats: Seats,
    private readonly what: string,
    private readonly whileHeldUp: WhileHeldUp,
  ) {
    this.token = seats.token;
  }

  /** Who has it now. */
  get holder(): Occupant | undefined {
    return this.seats.occupant(load(this.word, 0));
  }

  enter(): void {
    if (compareExchange(this.word, 0, FREE, this.token) !== FREE) this.wait();
  }

  tryEnter(): boolean {
    const holder = compareExchange(this.word, 0, FREE, this.token);
    if (holder === FREE) return true;
    const now = performance.now();
    if (now - this.lastCheck < CHECK_INTERVAL_MS) return false;
    this.lastCheck = now;
    return this.takeFrom(holder);
  }

  leave(): void {
    release(this.word, 0, FREE);
  }

  hold<T>(action: () => T): T {
    this.enter();
    try {
      return action();
    } finally {
      this.leave();
    }
  }

  private wait(): void {
    const { word, token } = this;
    for (let spin = 0, start = 0; ; spin++) {
      if (load(word, 0) === FREE && compareExchange(word, 0, FREE, token) === FREE) return;
      if (spin % SPINS_BETWEEN_LOOKS !== SPINS_BETWEEN_LOOKS - 1) continue;
      const now = performance.now();
      if (now - (start ||= now) > SPIN_MS) return this.nap();
    }
  }

  private nap(): void {
    const { word, token } = this;
    const start = performance.now();
    const firstNap = Math.max(this.backoff.firstNap(), FIRST_NAP_MS);
    let checked = 0;
    let told = false;
    for (let waited = 0; ; waited = performance.now() - start) {
      sleep(Math.min(firstNap + waited / 8, LONGEST_NAP_MS) * (0.5 + Math.random()));
      const holder = compareExchange(word, 0, FREE, token);
      if (holder === FREE) return this.backoff.ended();
      if (waited - checked < CHECK_INTERVAL_MS + waited / 20 && waited - checked < PATIENCE_MS / 4) continue;
      checked = waited;
      if (this.takeFrom(holder)) return;
      if (waited < PATIENCE_MS) continue;
      const occupant: Occupant | undefined = told ? undefined : this.holder;
      const tell = occupant && (occupant.stopped || waited > LONG_PATIENCE_MS);
      if (tell) told = true;
      this.whileHeldUp(tell ? noticeOf(occupant, this.what) : undefined);
    }
  }

  /** This session can be the holder if its stack overflowed as it was leaving. */
  private takeFrom(holder: number): boolean {
    if (holder !== this.token && this.seats.occupant(holder)) return false;
    return compareExchange(this.word, 0, holder, this.token) === holder;
  }
}
