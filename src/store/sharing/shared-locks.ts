import { type FileLocks, WHOLE_FILE } from "../backend";
import type { LockMode } from "../store";
import type { WriteGroup } from "../write-group";
import type { Attempt, Claim, LockTable } from "./lock-table";
import { LockWait, type WaitContext } from "./lock-wait";
import type { LockRequest } from "./roster";

/** How often a session asks whether others want the locks that it has finished with. */
const COURTESY_INTERVAL_MS = 5;

export interface LockContext extends WaitContext {
  readonly group: WriteGroup;
  refresh(): void;
  revealCommits(): void;
  /** Waits for any commit that is under way in the account. */
  settle(directory: string): void;
}

/**
 * A session's side of an account's lock table. A lock that the program frees while writes wait only lapses:
 * it stays in the table until they are on disk, so that nobody else reads a record that is out of date.
 */
export class SharedLocks {
  /** The locks that the table has in this session's name, by file and id. */
  private readonly taken = new Map<string, Map<string, LockRequest>>();
  private readonly lapsed = new Set<LockRequest>();
  private deathsSeen = -1;
  private lastCourtesy = 0;

  constructor(
    readonly table: LockTable,
    private readonly context: LockContext,
  ) {}

  acquire(file: string, id: string, mode: LockMode, wait: boolean): number {
    const taken = this.takenIn(file);
    if (taken.has(id)) {
      this.yieldIfWanted();
      const earlier = taken.get(id);
      if (earlier?.mode === mode && this.lapsed.delete(earlier)) return 0;
      // Giving up an update lock for a shared one lets others in.
      if (this.hasLapsed(file, id) || (mode === "shared" && earlier?.mode === "update"))
        this.context.group.sync();
    }
    const attempt = { file, id, mode, passFileWaiters: !wait || taken.size > 0 };
    if (this.table.attempt(attempt).length > 0) {
      const user = wait ? this.waitFor(attempt) : this.tryAgain(attempt);
      if (user !== 0) return user;
    }
    taken.set(id, attempt);
    this.catchUp();
    return 0;
  }

  release(file: string, id: string): void {
    const lock = this.takenIn(file).get(id);
    if (!lock) return;
    this.lapsed.add(lock);
    if (this.context.group.empty) this.releaseLapsed();
  }

  holder(file: string, id: string): ReturnType<FileLocks["holder"]> {
    const { table } = this;
    const isOwn = ({ token }: Claim) => token === table.roster.token;
    const held = () =>
      table.heldOn(file, id).filter((claim) => !(isOwn(claim) && this.hasLapsed(file, claim.id)));
    let claims = held();
    if (!claims.every(isOwn)) {
      this.clearTheWay(claims);
      claims = held();
    }
    const claim = claims.find(isOwn) ?? claims[0];
    if (!claim) return undefined;
    return {
      mode: claim.id === WHOLE_FILE ? "file" : claim.mode,
      user: this.userOf(claim),
      own: isOwn(claim),
    };
  }

  releaseLapsed(): void {
    if (this.lapsed.size === 0) return;
    this.table.release(this.lapsed);
    for (const { file, id } of this.lapsed) this.takenIn(file).delete(id);
    this.lapsed.clear();
  }

  /** Commits early if that is all that keeps another session from a lock. */
  yieldIfWanted(): void {
    const now = Date.now();
    if (this.lapsed.size === 0 || Math.abs(now - this.lastCourtesy) < COURTESY_INTERVAL_MS) return;
    this.lastCourtesy = now;
    if (this.table.takeWanted().some(({ file, id }) => this.hasLapsed(file, id))) this.context.group.sync();
  }

  private hasLapsed(file: string, id: string): boolean {
    const lock = this.takenIn(file).get(id);
    return lock !== undefined && this.lapsed.has(lock);
  }

  /** A lock can guard data in any account, and its last holder may have died in the middle of a commit there. */
  private catchUp(): void {
    const { deaths } = this.table.roster.table;
    if (deaths === this.deathsSeen) return this.context.refresh();
    this.context.revealCommits();
    this.deathsSeen = deaths;
  }

  private waitFor(attempt: Attempt): 0 {
    this.context.group.sync();
    const passFileWaiters = this.takenIn(attempt.file).size > 0;
    new LockWait(this.table, { ...attempt, passFileWaiters }, this.context).run();
    // Each turn costs a commit, so it is worth having for more than one update.
    this.lastCourtesy = Date.now();
    return 0;
  }

  /** A lock is not refused for a session that has died, or that is in the act of freeing it. */
  private tryAgain(attempt: Attempt): number {
    for (;;) {
      this.context.settle(this.table.directory);
      const rivals = this.table.attempt(attempt);
      if (rivals.length === 0) return 0;
      const user = this.table.reap(rivals) ? 0 : this.userOf(rivals[0]!);
      if (user !== 0) return user;
    }
  }

  private clearTheWay(claims: Claim[]): void {
    this.context.settle(this.table.directory);
    this.table.reap(claims);
  }

  /** 0 if the session has just ended. */
  private userOf({ token }: Claim): number {
    return this.table.member(token)?.user.number ?? 0;
  }

  private takenIn(file: string): Map<string, LockRequest> {
    let taken = this.taken.get(file);
    if (!taken) this.taken.set(file, (taken = new Map()));
    return taken;
  }
}
