import { FileError, QmError } from "../errors/errors";
import type { AccountData } from "./hashed/account-data";
import type { FileDriver } from "./store";

/** A group stays open twice as long as the last took to commit, within these bounds. */
const SHORTEST_LIFE_MS = 50;
const LONGEST_LIFE_MS = 100;
const MAX_SIZE = 8 * 2 ** 20;

/**
 * The writes of a session that are not yet on disk. One synced commit of thousands costs little more than
 * that of one. They belong to one account at a time, so that a crash can lose only the latest.
 */
export class WriteGroup {
  private account: AccountData | undefined;
  private readonly drivers = new Set<FileDriver>();
  private size = 0;
  private started = 0;
  private life = SHORTEST_LIFE_MS;
  private syncing = false;

  /** @param whenStored Frees the locks that were kept until now. */
  constructor(
    private readonly whenStored: () => void,
    private readonly whenLost: () => void,
  ) {}

  get empty(): boolean {
    return this.started === 0;
  }

  get due(): boolean {
    return !this.empty && Math.abs(Date.now() - this.started) >= this.life;
  }

  /** @param hold Adds the writes to the account, and gives their size. */
  add(account: AccountData, hold: () => number): void {
    if (this.size > MAX_SIZE || (this.account && this.account !== account)) this.sync();
    this.account = account;
    this.started ||= Date.now();
    this.size += hold();
  }

  /** Comes before a change that others will see at once. */
  expose(driver: FileDriver): void {
    if (this.account) this.sync();
    if (!driver.sync) return;
    this.drivers.add(driver);
    this.started ||= Date.now();
  }

  /** As sync, for a statement that takes the failure of its own write, which is all that waits. */
  confirm(): void {
    if (this.empty || this.syncing) return;
    const start = Date.now();
    try {
      this.exclusively(() => {
        for (const driver of this.drivers) driver.sync!();
        // A session that sees the commit must not then find these locks still held.
        this.account?.commit(() => {}, this.whenStored);
      });
    } finally {
      this.account = undefined;
      this.drivers.clear();
      this.size = this.started = 0;
      this.life = Math.min(Math.max(2 * (Date.now() - start), SHORTEST_LIFE_MS), LONGEST_LIFE_MS);
      this.whenStored();
    }
  }

  sync(): void {
    try {
      this.confirm();
    } catch (error) {
      if (!(error instanceof FileError)) throw error;
      this.whenLost();
      // No ON ERROR clause may take this, as the statements that failed have already gone by.
      throw new QmError(error.exception, `${error.message}. The latest writes were not stored`);
    }
  }

  /** An index expression that runs during a commit must not start another. */
  exclusively<T>(commit: () => T): T {
    const was = this.syncing;
    this.syncing = true;
    try {
      return commit();
    } finally {
      this.syncing = was;
    }
  }
}
