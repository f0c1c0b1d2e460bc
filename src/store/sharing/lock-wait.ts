// Processes cannot wake each other cheaply, so a waiter naps and looks again. Handing a busy lock to a sleeper each
// time would leave it idle for most of the time. So a running session may take a free lock, until a waiter joins the
// queue, which is served in order. It does that soon if the lock is being held for long, and later if it is only busy.
import { sleep } from "../../host/sleep";
import { type Backoff, SHORTEST_NAP_MS } from "./backoff";
import { deadlockError, findCycle, type Link } from "./deadlock";
import type { Attempt, Claim, LockTable } from "./lock-table";
import { machineTime, type Wait } from "./roster";

const LONGEST_BUSY_NAP_MS = 12;
const NAP_PER_WAITER_AHEAD_MS = 1;
/** How often it shows its output and sees the break key. */
const TICK_MS = 100;
const LONG_QUEUE = 4;
const LONGEST_NAP_MS = 25;
const QUEUE_IF_HELD_MS = 25;
const SAME_TRIES = 4;
const QUEUE_IF_BUSY_MS = 250;
/** How often it looks for dead holders and deadlocks: the one at first, and the other in the end. */
const FIRST_CHECK_MS = 25;
const LAST_CHECK_MS = 250;
/** A free lock is not left for longer than this to a session ahead in the queue, which may be stopped. */
const PATIENCE_MS = 500;

export interface WaitContext {
  readonly userNumber: number;
  readonly backoff: Backoff;
  /** Whether the session has any lock, for which others may be waiting in turn. */
  readonly hasLocks: boolean;
  /** Those that this session has joined. */
  lockTables(): LockTable[];
  lockTableOf(directory: string): LockTable;
  whileWaiting(): void;
}

/** One wait for a lock. */
export class LockWait {
  private readonly wait: Wait;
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
  run(holder: Claim): void {
    const { backoff, hasLocks } = this.context;
    if (!this.tryFor(holder, hasLocks ? SHORTEST_NAP_MS : backoff.firstNap())) {
      try {
        this.queue();
      } catch (error) {
        this.table.withdraw(this.wait);
        throw error;
      } finally {
        if (this.announced) this.announce(undefined);
      }
    }
    backoff.ended();
  }

  private get waited(): number {
    return (machineTime() - this.wait.ticket) / 1000;
  }

  /** Gives false when it is time to join the queue. Time spent while one drains counts for little, or it never would. */
  private tryFor(holder: Claim, firstNap: number): boolean {
    const { table, attempt } = this;
    let [owner, waited, busy, heldSince, sameTries, ahead] = [holder.token, 0, 0, 0, 0, 0];
    while (busy < QUEUE_IF_BUSY_MS + firstNap * SAME_TRIES) {
      const nap = Math.max(
        firstNap,
        Math.min(waited / 2, LONGEST_BUSY_NAP_MS),
        ahead * NAP_PER_WAITER_AHEAD_MS,
      );
      sleep(nap * (0.5 + Math.random()));
      if (table.takeIfUnclaimed(table.prefixOf(attempt.file), attempt.id, attempt.mode)) return true;
      const seen = table.glance(attempt.file, attempt.id);
      ({ ahead } = seen);
      const rival = ahead > 0 ? seen.first : table.attempt(attempt)[0]?.token;
      if (rival === undefined) return true;
      const now = this.waited;
      busy += (now - waited) / (ahead > LONG_QUEUE ? 8 : 1);
      waited = now;
      if (rival !== owner) [owner, heldSince, sameTries] = [rival, waited, 0];
      else if (
        ++sameTries >= SAME_TRIES &&
        waited - heldSince >= QUEUE_IF_HELD_MS * (1 + ahead) + firstNap * SAME_TRIES * 2
      )
        break;
    }
    return false;
  }

  private queue(): void {
    const { table } = this;
    const attempt = { ...this.attempt, ticket: this.wait.ticket };
    let [first, moved, lastCheck, lastTick] = ["", 0, this.waited, -Infinity];
    for (let joined = false; ; joined = true) {
      const { waited } = this;
      const seen = table.glance(attempt.file, attempt.id);
      if (seen.first !== first) [first, moved] = [seen.first, waited];
      const interval =
        Math.min(FIRST_CHECK_MS + lastCheck / 10, LAST_CHECK_MS) * (1 + seen.ahead / LONG_QUEUE);
      const checks = waited - lastCheck >= interval;
      if (!joined || checks || seen.ahead === 0) {
        const rivals = table.attempt(attempt);
        if (rivals.length === 0) return;
        if (checks) lastCheck = waited;
        if (checks && this.check(rivals, waited - moved > PATIENCE_MS)) continue;
      }
      if (waited - lastTick >= TICK_MS) {
        lastTick = waited;
        this.context.whileWaiting();
      }
      const nap = Math.min(SHORTEST_NAP_MS + (waited - moved) / 20, LONGEST_NAP_MS);
      sleep(nap + seen.ahead * NAP_PER_WAITER_AHEAD_MS);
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
