import { FileError, QmError } from "../errors/errors";
import type { SharedLog } from "./log/shared-log";
import type { FileDriver } from "./store";

/** A driver's changes that nobody waits for are synced when they are this old. */
const SYNC_MS = 100;

/**
 * All that must be on disk before anything leaves a session: the entries that it has written or read, and changes
 * that no log has. Only one account's is ever waiting when another is written to, so a crash loses only the latest.
 */
export class SyncGroup {
  private logs: SharedLog[] = [];
  private readonly drivers = new Set<FileDriver>();
  private since = 0;

  constructor(private readonly whenLost: () => void) {}

  get unsynced(): boolean {
    for (const log of this.logs) if (log.unsynced) return true;
    return this.drivers.size > 0;
  }

  add(log: SharedLog): void {
    this.logs.push(log);
  }

  remove(log: SharedLog): void {
    this.logs = this.logs.filter((other) => other !== log);
  }

  /** Follows a change that the driver has made and will sync later. */
  changed(driver: FileDriver): void {
    if (this.drivers.size === 0) this.since = Date.now();
    this.drivers.add(driver);
  }

  /** Comes before an entry in this log. */
  beforeEntry(log: SharedLog | undefined): void {
    if (this.drivers.size > 0) this.syncDrivers();
    const { logs } = this;
    for (let i = 0; i < logs.length; i++)
      if (logs[i] !== log && logs[i]!.unsynced) this.syncLog(logs[i]!, true);
  }

  /** Comes before a change that other programs will see at once. One directory record need not wait for another. */
  beforeExposing(): void {
    for (const log of this.logs) if (log.unsynced) this.syncLog(log, false);
  }

  sync(): void {
    this.beforeEntry(undefined);
  }

  tick(): void {
    if (this.drivers.size > 0 && Math.abs(Date.now() - this.since) >= SYNC_MS) this.syncDrivers();
  }

  private syncDrivers(): void {
    const drivers = [...this.drivers];
    this.drivers.clear();
    for (const driver of drivers) this.reporting(() => driver.sync!());
  }

  private syncLog(log: SharedLog, withTexts: boolean): void {
    this.reporting(() => log.sync(withTexts));
  }

  private reporting(sync: () => void): void {
    try {
      sync();
    } catch (error) {
      if (!(error instanceof FileError)) throw error;
      this.whenLost();
      // No ON ERROR clause may take this, as the statements that failed have already gone by.
      throw new QmError(error.exception, `${error.message}. The latest writes are not on disk`);
    }
  }
}
