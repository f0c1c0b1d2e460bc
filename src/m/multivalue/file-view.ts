// One MultiValue file as M uses it. Everything goes through the open file, so its indices, triggers and locks hold.
import { sleep } from "../../host/sleep";
import type { DataFile } from "../../store/store";
import type { LockPlace } from "../database/locks";
import type { MProcess } from "../runtime/process";
import { type Key, toKey } from "../values/value";
import { Node } from "../variables/node";
import { assign, type Direction, order, remove } from "../variables/tree";
import { textFromM, textToM } from "./values";

const LOCK_NAP_MS = 2;

/** Its locks are the file's own. A null string for an id is the lock on the whole file. */
export class FileView implements LockPlace {
  /** The ids in M's order, and the file's count of updates when they were read. Some may since have been deleted. */
  private ids: Node | undefined = undefined;
  private updates = 0;
  private mayHaveGaps = false;
  private lastGiven: Key | undefined = undefined;
  /** What the open transaction has written, which a scan of the file does not find. */
  private readonly uncommitted = new Set<string>();

  constructor(
    private readonly m: MProcess,
    readonly file: DataFile,
  ) {}

  /** In a transaction the record is locked until the end, so that what was read stays true. */
  read(id: string): string | undefined {
    if (this.inTransaction && !this.file.readOnly) this.file.lock(id, "update", true);
    return this.file.read(id);
  }

  /** Waits for the record's lock, and leaves it as it found it. */
  change(id: string, action: () => string | undefined): void {
    const { file } = this;
    const { state } = file.lockState(id);
    file.lock(id, "update", true);
    try {
      const record = action();
      if (record === undefined) file.delete(id);
      else file.write(id, record);
      this.mayHaveGaps = true;
      if (record !== undefined && this.inTransaction) this.uncommitted.add(id);
      if (record !== undefined && this.ids) this.note(this.ids, id);
    } finally {
      if (state === 1) file.lock(id, "shared", false);
      else if (state !== 2) file.unlock(id);
    }
  }

  /** A walk goes by the ids as they were when it began, and looks again at its end. It never gives one that has gone. */
  next(from: Key, direction: Direction): Key {
    const isStale = this.file.updates() !== this.updates || this.file.kind === "vfs";
    const continues = this.ids !== undefined && (!isStale || (from !== "" && from === this.lastGiven));
    let key = this.step(continues ? this.ids! : this.readIds(), from, direction);
    if (key === "" && continues && isStale) key = this.step(this.readIds(), from, direction);
    return (this.lastGiven = key);
  }

  take(ids: readonly string[], timeoutMs: number, whileWaiting: () => void): boolean {
    const { file } = this;
    const deadline = performance.now() + timeoutMs;
    const attempt = (id: string, wait: boolean) =>
      (id === "" ? file.lockFile(wait) : file.lock(id, "update", wait)) === 0;
    for (;;) {
      const refused = ids.findIndex((id) => !attempt(id, false));
      if (refused < 0) return true;
      for (const id of ids.slice(0, refused)) this.release(id);
      if (performance.now() >= deadline) return false;
      whileWaiting();
      if (timeoutMs === Infinity && ids.length === 1) return attempt(ids[0]!, true);
      this.m.session.tick();
      sleep(LOCK_NAP_MS);
    }
  }

  release(id: string): void {
    if (id === "") this.file.unlockFile();
    else this.file.unlock(id);
  }

  private get inTransaction(): boolean {
    return this.m.session.store.transactions.level > 0;
  }

  private step(ids: Node, from: Key, direction: Direction): Key {
    const checks = this.mayHaveGaps || this.inTransaction || this.file.updates() !== this.updates;
    for (let key = from; ;) {
      key = order(ids, [key], direction);
      if (key === "" || !checks || this.file.read(textFromM(key)) !== undefined) return key;
      // A rollback may bring it back.
      if (!this.inTransaction) remove(ids, [key], false);
    }
  }

  private readIds(): Node {
    const ids = new Node(undefined);
    if (!this.inTransaction) this.uncommitted.clear();
    this.updates = this.file.updates();
    this.mayHaveGaps = this.uncommitted.size > 0;
    for (const id of this.file.ids()) this.note(ids, id);
    for (const id of this.uncommitted) this.note(ids, id);
    return (this.ids = ids);
  }

  private note(ids: Node, id: string): void {
    assign(ids.child(toKey(textToM(id))), "");
  }
}
