import fs from "node:fs";
import path from "node:path";
import { isWritable, statOf, syncPath, withOsFaults } from "../../host/files";
import { type Addon, READ_ONLY } from "./addon";
import { Environment } from "./environment";
import { Gate } from "./gate";
import { checkHeader } from "./header";

/** Address space, not memory or disk. LMDB enlarges it when the data outgrows it. */
const MAP_SIZE = 2 ** 30;
const READER_CHECK_INTERVAL_MS = 1000;

/** An environment whose every commit is synced. */
export class DurableEnvironment extends Environment {
  private lastReaderCheck = Date.now();
  private knownSize = 0;

  static open(addon: Addon, file: string, { create = false } = {}): DurableEnvironment {
    const writable = isWritable(path.dirname(file)) && (!statOf(file) || isWritable(file));
    const gate = writable ? Gate.open(addon, `${file}-gate`) : undefined;
    const open = () => {
      const isNew = create && !statOf(file)?.size;
      if (!isNew) checkHeader(file);
      const options = { flags: gate ? 0 : READ_ONLY, mapSize: MAP_SIZE };
      const environment = new DurableEnvironment(addon, file, gate, options);
      if (gate) environment.recoverWriterLock();
      if (isNew) syncPath(path.dirname(file));
      return environment;
    };
    try {
      return gate ? gate.hold(open) : open();
    } catch (error) {
      gate?.close();
      throw error;
    }
  }

  static isInUse(addon: Addon, file: string): boolean {
    let alone = false;
    Gate.open(addon, `${file}-gate`, () => (alone = true)).close();
    return !alone;
  }

  get readOnly(): boolean {
    return !this.gate;
  }

  /** Waits for a commit that is under way, and for what was to follow it. No other starts until the action ends. */
  betweenCommits<T>(action: () => T): T {
    return this.gate ? this.gate.hold(action) : action();
  }

  /**
   * A writer killed at the very end of a commit leaves it on disk but hidden from readers, until LMDB's writer lock
   * is next taken. Whoever takes over a lock of that writer would read the old record.
   */
  revealLastCommit(): void {
    this.gate?.hold(() => this.recoverWriterLock());
    this.refresh();
  }

  private recoverWriterLock(): void {
    this.env.beginTxn(0);
    this.env.abortTxn();
  }

  protected override prepareToWrite(): void {
    // The snapshot of a reader that has died would make the file grow for ever.
    if (Date.now() - this.lastReaderCheck > READER_CHECK_INTERVAL_MS) {
      this.env.readerCheck();
      this.lastReaderCheck = Date.now();
    }
    this.padToLastPage();
  }

  /** LMDB does not write free pages at the end of the file. With them, checkHeader can tell a short file. */
  private padToLastPage(): void {
    const size = (this.env.info().lastPageNumber + 1) * this.env.stat().pageSize;
    if (size <= this.knownSize) return;
    this.knownSize = statOf(this.path)?.size ?? size;
    if (this.knownSize < size) withOsFaults(`write ${this.path}`, () => fs.truncateSync(this.path, size));
  }
}
