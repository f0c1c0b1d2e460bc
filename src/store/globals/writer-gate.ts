// Lets one transaction keep all other writers of an account's globals waiting. It holds a lock for that, and raises a
// flag in shared memory, so that a writer need only look at the flag. If it dies, the next writer lowers the flag.
import type { Account } from "../account";
import { readOnlyError } from "../hashed/account-data";
import { NAME_LOCKS } from "../sharing/name-locks";
import { type LockContext, SharedLocks } from "../sharing/shared-locks";
import type { SharedTable } from "../sharing/shared-table";

const LOCK_ID = "(transaction)";

/** Abandons a write that has found the gate shut. */
class Shut {}

export class WriterGate {
  /** Whether it is this session that has shut it. */
  private isOurs = false;
  private sharedTable: SharedTable | undefined;

  constructor(
    private readonly account: Account,
    private readonly context: LockContext,
  ) {}

  requireWritable(): void {
    if (this.account.hashed.data.readOnly) throw readOnlyError(`The account ${this.account.directory}`);
  }

  shut(): void {
    const { data } = this.account.hashed;
    if (this.isOurs || data.readOnly) return;
    this.lock.acquire(LOCK_ID, "update", true);
    this.isOurs = true;
    this.shared.globalsShut = true;
    // A writer that has already looked at the flag finishes first.
    data.write(() => {});
  }

  open(): void {
    if (!this.isOurs) return;
    this.isOurs = false;
    this.shared.globalsShut = false;
    this.lock.release(LOCK_ID);
  }

  /** Inside a write that `passing` runs. */
  requireOpen(): void {
    if (this.shared.globalsShut && !this.isOurs) throw new Shut();
  }

  /** Runs a write, and if that finds the gate shut, runs it again in its turn. */
  passing<T>(write: () => T): T {
    void this.shared;
    try {
      return write();
    } catch (thrown) {
      if (!(thrown instanceof Shut)) throw thrown;
    }
    // Raising no flag lets the writers who come after go on without waiting.
    this.lock.acquire(LOCK_ID, "update", true);
    try {
      this.shared.globalsShut = false;
      return write();
    } finally {
      this.lock.release(LOCK_ID);
    }
  }

  /** Makes one entry of the log. */
  write<T>(action: () => T): T {
    return this.passing(() =>
      this.account.hashed.change(() => {
        this.requireOpen();
        return action();
      }),
    );
  }

  private get shared(): SharedTable {
    return (this.sharedTable ??= this.account.lockTable.roster.table);
  }

  private get lock(): SharedLocks {
    return new SharedLocks(this.account.lockTable, this.context, NAME_LOCKS);
  }
}
