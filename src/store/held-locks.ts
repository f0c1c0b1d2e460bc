import { type Backend, identityOf } from "./backend";
import type { LockMode } from "./store";

interface Held {
  readonly file: Backend;
  readonly id: string;
  mode: LockMode;
}

/** The locks that a session holds in one file. Mostly there is one, and a Map would cost more than the lock. */
class FileHoldings {
  private first: Held | undefined = undefined;
  private rest: Map<string, Held> | undefined = undefined;

  get any(): boolean {
    return this.first !== undefined || this.rest !== undefined;
  }

  get(id: string): Held | undefined {
    return this.first?.id === id ? this.first : this.rest?.get(id);
  }

  add(held: Held): void {
    if (this.first === undefined) this.first = held;
    else (this.rest ??= new Map()).set(held.id, held);
  }

  delete(held: Held): void {
    if (this.first === held) this.first = undefined;
    else if (this.rest!.size === 1) this.rest = undefined;
    else this.rest!.delete(held.id);
  }

  all(): Held[] {
    return [...(this.first ? [this.first] : []), ...(this.rest?.values() ?? [])];
  }
}

/** The record and file locks that a session's programs hold, and when each may go. */
export class HeldLocks {
  count = 0;
  private readonly files = new Map<string, FileHoldings>();
  /** For each open transaction, the locks that were taken in it, and what is to follow its end. */
  private readonly levels: (Held | (() => void))[][] = [];

  modeOf(file: Backend, id: string): LockMode | undefined {
    return this.files.get(identityOf(file))?.get(id)?.mode;
  }

  acquire(file: Backend, id: string, mode: LockMode, wait: boolean): number {
    const { levels } = this;
    const locks = this.locksIn(file);
    let held = locks.get(id);
    // A transaction may have written the record, so it never weakens a lock.
    if (levels.length > 0 && held?.mode === "update") mode = "update";
    const user = file.locks.acquire(id, mode, wait, locks.any);
    if (user !== 0) return user;
    if (held) held.mode = mode;
    else {
      locks.add((held = { file, id, mode }));
      this.count++;
      if (levels.length > 0) levels[levels.length - 1]!.push(held);
    }
    return 0;
  }

  /** Inside a transaction no lock is freed. */
  release(file: Backend, id: string): void {
    if (this.count > 0 && this.levels.length === 0) this.free(file, id);
  }

  /** Frees the locks taken through one opening of a file, or all of them. */
  releaseAll(file?: Backend): void {
    if (this.levels.length > 0) return;
    if (file) return this.freeThrough(file);
    for (const locks of this.files.values()) for (const held of locks.all()) this.free(held.file, held.id);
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
    for (const held of this.levels.pop()!) {
      if (toParent) this.levels.at(-1)!.push(held);
      else if (typeof held === "function") held();
      else this.free(held.file, held.id);
    }
  }

  /** Until the result is called, locks come and go as they do outside a transaction. */
  suspendLevels(): () => void {
    const levels = this.levels.splice(0);
    return () => void this.levels.push(...levels);
  }

  private freeThrough(file: Backend): void {
    if (this.count > 0)
      for (const held of this.locksIn(file).all()) if (held.file === file) this.free(file, held.id);
  }

  private free(file: Backend, id: string): void {
    const locks = this.locksIn(file);
    const held = locks.get(id);
    if (!held) return;
    locks.delete(held);
    this.count--;
    held.file.locks.release(id);
  }

  private locksIn(file: Backend): FileHoldings {
    let locks = this.files.get(identityOf(file));
    if (!locks) this.files.set(identityOf(file), (locks = new FileHoldings()));
    return locks;
  }
}
