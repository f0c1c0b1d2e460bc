// Processes cannot wake each other cheaply, so a waiter naps and looks again. Handing a busy lock to a sleeper each
// time would leave it idle for most of the time. So a running session may take a free lock until a waiter insists on
// its turn: the first in line does that soon, and all do, in order, if the line stops moving.
import { sleep } from "../../host/sleep";
import { deadlockError, findCycle, type Link } from "./deadlock";
import type { Attempt, Claim, LockTable } from "./lock-table";
import { machineTime, type Wait } from "./roster";
import type { WaitingLine } from "./waiting-line";

/** Most locks are held for microseconds, so the first tries are made without joining the line. */
const FIRST_TRIES = 2;
const SHORTEST_NAP_MS = 0.05;
const NAP_PER_WAITER_AHEAD_MS = 0.5;
const LONGEST_NAP_MS = 20;
const FIRST_INSISTS_MS = 1;
const ALL_INSIST_MS = 30;
/** From then on the session ticks, and so shows its output and sees the break key. */
const LONG_WAIT_MS = 5;
/** How often it looks for dead holders and deadlocks: the one at first, and the other in the end. */
const FIRST_CHECK_MS = 25;
const LAST_CHECK_MS = 250;
/** A free lock is not left for longer than this to a session ahead in the queue, which may be stopped. */
const PATIENCE_MS = 500;

export interface WaitContext {
  readonly userNumber: number;
  /** Those that this session has joined. */
  lockTables(): LockTable[];
  lockTableOf(directory: string): LockTable;
  whileWaiting(): void;
}

/** One wait for a lock. */
export class LockWait {
  private readonly wait: Wait;
  private insisted = false;
  private announced = false;
  private lastCycle = "";

  constructor(
    private readonly table: LockTable,
    private readonly attempt: Attempt,
    label: string,
    private readonly context: WaitContext,
  ) {
    const { file, id, mode } = attempt;
    this.wait = { file, id, mode, label, directory: table.directory, ticket: machineTime() };
  }

  /** Returns with the lock held, or throws and leaves the queue. */
  run(): void {
    const { table, attempt, wait } = this;
    for (let tries = 0; tries < FIRST_TRIES; tries++) {
      sleep(SHORTEST_NAP_MS);
      if (table.attempt(attempt).length === 0) return;
    }
    const line = table.lineFor(wait);
    let served = false;
    try {
      this.queue(line);
      served = true;
    } finally {
      if (!served && this.insisted) table.withdraw(wait);
      line.leave(served);
      if (this.announced) this.announce(undefined);
    }
  }

  private queue(line: WaitingLine): void {
    const { table, attempt } = this;
    const { ticket } = this.wait;
    let [first, moved, lastCheck, lastHeld] = [undefined as string | undefined, 0, 0, 0];
    for (;;) {
      const waited = (machineTime() - ticket) / 1000;
      const place = line.look();
      if (first !== undefined && place.first !== first) moved = lastHeld = waited;
      first = place.first;
      const still = waited - moved;
      this.insisted ||= still >= (place.ahead === 0 ? FIRST_INSISTS_MS : ALL_INSIST_MS);
      const checks =
        this.insisted && waited - lastCheck > Math.min(FIRST_CHECK_MS + waited / 10, LAST_CHECK_MS);
      // One that has its place in the queue need not ask again until its turn is near.
      if (place.ahead === 0 || checks || (this.insisted && !this.announced)) {
        const rivals = table.attempt(this.insisted ? { ...attempt, ticket } : attempt);
        if (rivals.length === 0) return;
        if (rivals[0]!.ticket === 0) lastHeld = waited;
        if (checks) {
          lastCheck = waited;
          if (this.check(rivals, waited - lastHeld > PATIENCE_MS)) continue;
        }
      }
      if (waited >= LONG_WAIT_MS) this.context.whileWaiting();
      sleep(Math.min(SHORTEST_NAP_MS + still / 20 + place.ahead * NAP_PER_WAITER_AHEAD_MS, LONGEST_NAP_MS));
    }
  }

  /** Gives true if the way may now be clear. */
  private check(rivals: Claim[], impatient: boolean): boolean {
    if (!this.announced) this.announce(this.wait);
    if (this.table.clearTheWay(rivals, impatient)) return true;
    this.checkForDeadlock(rivals[0]!);
    return false;
  }

  /** Whoever holds a lock in a table can be found there, so that is where its wait must be told. */
  private announce(wait: Wait | undefined): void {
    this.announced = true;
    for (const table of this.context.lockTables()) table.announce(wait);
  }

  private checkForDeadlock(rival: Claim): void {
    const { table, wait, context } = this;
    const { token, table: shared } = table.roster;
    const user = context.userNumber;
    const holder = table.member(rival.token);
    if (holder?.seat !== undefined && shared.gate.seats.sharesThread(holder.seat)) {
      throw deadlockError([{ user, wait, holder: holder.user.number }], ", who runs in the same thread");
    }
    const cycle = findCycle({ token, user, wait }, (directory) => context.lockTableOf(directory));
    if (this.isOursToBreak(cycle ?? [])) throw deadlockError(cycle!);
  }

  /** The last to join a cycle breaks it. It must be seen twice, since its links are not read at one moment. */
  private isOursToBreak(cycle: Link[]): boolean {
    const tickets = cycle.map(({ wait }) => wait.ticket);
    const seenBefore = tickets.join() === this.lastCycle;
    this.lastCycle = tickets.join();
    return seenBefore && Math.max(...tickets) === this.wait.ticket;
  }
}
