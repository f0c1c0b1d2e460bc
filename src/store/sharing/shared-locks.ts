import { type FileLocks, WHOLE_FILE } from "../backend";
import type { LockMode } from "../store";
import type { Attempt, Claim, LockTable } from "./lock-table";
import { LockWait, type WaitContext } from "./lock-wait";

export interface LockContext extends WaitContext {
  readonly counts: { lockWaits: number };
  /** Its last holder may have written anything, which the session now knows to have been done. */
  lockTaken(): void;
}

/** The locks of one file, in a lock table. A lock passes on at once: the writes made under it are in the log. */
export class SharedLocks implements FileLocks {
  private readonly prefix: string;

  /**
   * @param file What the table knows it by.
   * @param label What messages call it.
   */
  constructor(
    private readonly table: LockTable,
    private readonly context: LockContext,
    private readonly file: string,
    private readonly label = file,
  ) {
    this.prefix = table.prefixOf(file);
  }

  acquire(id: string, mode: LockMode, wait: boolean, holdsOthers = false): number {
    const { table, context, file } = this;
    if (!table.takeIfUnclaimed(this.prefix, id, mode)) {
      const attempt = { file, id, mode, passFileWaiters: !wait || holdsOthers };
      const rivals = table.attempt(attempt);
      if (rivals.length > 0 && wait) {
        context.counts.lockWaits++;
        new LockWait(table, attempt, this.label, context).run(rivals[0]!);
      } else if (rivals.length > 0) {
        const user = this.tryAgain(attempt, rivals);
        if (user !== 0) return user;
      }
    }
    context.lockTaken();
    return 0;
  }

  release(id: string): void {
    this.table.release(this.prefix, this.file, id);
  }

  holder(id: string): ReturnType<FileLocks["holder"]> {
    const { table, file } = this;
    const isOwn = ({ token }: Claim) => token === table.roster.token;
    let claims = table.heldOn(file, id);
    if (!claims.every(isOwn) && table.reap(claims)) claims = table.heldOn(file, id);
    const claim = claims.find(isOwn) ?? claims[0];
    if (!claim) return undefined;
    return {
      mode: claim.id === WHOLE_FILE ? "file" : claim.mode,
      user: this.userOf(claim),
      own: isOwn(claim),
    };
  }

  /** A lock is not refused for a session that has died, or that was stopped while it waited. */
  private tryAgain(attempt: Attempt, rivals: Claim[]): number {
    for (; rivals.length > 0; rivals = this.table.attempt(attempt)) {
      const user = this.table.clearTheWay(rivals) ? 0 : this.userOf(rivals[0]!);
      if (user !== 0) return user;
    }
    return 0;
  }

  /** 0 if the session has just ended. */
  private userOf({ token }: Claim): number {
    return this.table.member(token)?.user.number ?? 0;
  }
}

/** The lock table is joined only when a lock is wanted. */
export class LaterLocks implements FileLocks {
  private locks: SharedLocks | undefined;

  constructor(private readonly open: () => SharedLocks) {}

  acquire(id: string, mode: LockMode, wait: boolean, holdsOthers?: boolean): number {
    return (this.locks ??= this.open()).acquire(id, mode, wait, holdsOthers);
  }

  release(id: string): void {
    (this.locks ??= this.open()).release(id);
  }

  holder(id: string): ReturnType<FileLocks["holder"]> {
    return (this.locks ??= this.open()).holder(id);
  }
}
