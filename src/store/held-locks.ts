import { type Backend, identityOf } from "./backend";
import type { LockMode } from "./store";

interface Held {
  file: Backend;
  mode: LockMode;
}

/** The record and file locks that a session's programs hold, and when each may go. */
export class HeldLocks {
  count = 0;
  /** By file, then id. */
  private readonly files = new Map<string, Map<string, Held>>();
  /** For each open transaction, what frees the locks that were taken in it. */
  private readonly levels: (() => void)[][] = [];

  modeOf(file: Backend, id: string): LockMode | undefined {
    return this.files.get(identityOf(file))?.get(id)?.mode;
  }

  acquire(file: Backend, id: string, mode: LockMode, wait: boolean): number {
    const path = identityOf(file);
    const locks = this.locksIn(path);
    const held = locks.size === 0 ? undefined : locks.get(id);
    // A transaction may have written the record, so it never weakens a lock.
    if (this.levels.length > 0 && held?.mode === "update") mode = "update";
    const user = file.locks.acquire(id, mode, wait, locks.size > 0);
    if (user !== 0) return user;
    if (held) held.mode = mode;
    else {
      this.locksIn(path).set(id, { file, mode });
      this.count++;
      this.levels.at(-1)?.push(() => this.free(path, id));
    }
    return 0;
  }

  /** Inside a transaction no lock is freed. */
  release(file: Backend, id: string): void {
    if (this.levels.length === 0) this.free(identityOf(file), id);
  }

  /** Frees the locks taken through one opening of a file, or all of them. */
  releaseAll(file?: Backend): void {
    if (this.levels.length > 0) return;
    if (file) return this.freeThrough(file);
    for (const [path, locks] of this.files) for (const id of locks.keys()) this.free(path, id);
  }

  /** Frees the locks taken through one opening of a file: now, or when the transaction ends. */
  releaseOnClose(file: Backend, close: () => void): void {
    const release = () => {
      this.freeThrough(file);
      close();
    };
    if (this.levels.length === 0) release();
    else this.levels[0]!.push(release);
  }

  beginLevel(): void {
    this.levels.push([]);
  }

  endLevel({ toParent = false } = {}): void {
    const releases = this.levels.pop()!;
    for (const release of releases) {
      if (toParent) this.levels.at(-1)!.push(release);
      else release();
    }
  }

  /** Until the result is called, locks come and go as they do outside a transaction. */
  suspendLevels(): () => void {
    const levels = this.levels.splice(0);
    return () => void this.levels.push(...levels);
  }

  private freeThrough(file: Backend): void {
    for (const [id, held] of this.locksIn(identityOf(file)))
      if (held.file === file) this.free(identityOf(file), id);
  }

  private free(path: string, id: string): void {
    const locks = this.files.get(path);
    const held = locks?.get(id);
    if (!held) return;
    // Emptying a Map makes V8 rebuild it, which takes longer than making another.
    if (locks!.size === 1) this.files.set(path, new Map());
    else locks!.delete(id);
    this.count--;
    held.file.locks.release(id);
  }

  private locksIn(path: string): Map<string, Held> {
    let locks = this.files.get(path);
    if (!locks) this.files.set(path, (locks = new Map()));
    return locks;
  }
}
