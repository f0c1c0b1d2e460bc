import { FileError, programError } from "../errors/errors";
import { Status } from "../errors/status";
import { type Backend, type Change, type Committer, identityOf } from "./backend";
import type { HeldLocks } from "./held-locks";
import type { Transactions } from "./store";

const MAX_LEVELS = 1000;

interface Level {
  id: number;
  opened: number;
  /** By file and id. */
  changes: Map<string, Change>;
  committer?: Committer;
}

const changeKey = (path: string, id: string): string => `${path}\0${id}`;

/** A transaction only collects its changes. Nothing reaches a file until it commits. */
export class TransactionStack implements Transactions {
  private readonly levels: Level[] = [];
  private lastId = 0;

  constructor(private readonly locks: HeldLocks) {}

  get level(): number {
    return this.levels.length;
  }

  get id(): number {
    return this.levels.at(-1)?.id ?? 0;
  }

  get opened(): number | undefined {
    return this.levels.at(-1)?.opened;
  }

  begin(): void {
    if (this.level === MAX_LEVELS)
      throw programError("LIMIT", `Transactions are nested more than ${MAX_LEVELS} deep`);
    this.levels.push({ id: ++this.lastId, opened: Date.now(), changes: new Map() });
    this.locks.beginLevel();
  }

  commit({ toParent = false } = {}): void {
    const { changes, committer } = this.innermost();
    const parent = toParent ? this.levels.at(-2) : undefined;
    let passed = false;
    try {
      if (parent) {
        if (committer) enlist(parent, committer);
        for (const [key, change] of changes) parent.changes.set(key, change);
        passed = true;
      } else {
        committer?.commit([...changes.values()]);
        // What an outer transaction wrote earlier must not come back over what has now been stored.
        for (const outer of this.levels.slice(0, -1))
          for (const key of changes.keys()) outer.changes.delete(key);
      }
    } finally {
      this.levels.pop();
      this.locks.endLevel({ toParent: passed });
    }
  }

  rollback(): void {
    this.innermost();
    this.levels.pop();
    this.locks.endLevel();
  }

  suspended<T>(action: () => T): T {
    if (this.level === 0) return action();
    const levels = this.levels.splice(0);
    const resumeLocks = this.locks.suspendLevels();
    try {
      return action();
    } finally {
      while (this.level > 0) this.rollback();
      this.levels.push(...levels);
      resumeLocks();
    }
  }

  /** @param id As the file compares ids. */
  add(id: string, change: Change): void {
    const level = this.innermost();
    enlist(level, change.file.committer);
    level.changes.set(changeKey(identityOf(change.file), id), change);
  }

  find(file: Backend, id: string): Change | undefined {
    const key = changeKey(identityOf(file), id);
    return this.levels.findLast(({ changes }) => changes.has(key))?.changes.get(key);
  }

  private innermost(): Level {
    const level = this.levels.at(-1);
    if (!level) throw programError("NOT_TXN", "There is no transaction to end");
    return level;
  }
}

function enlist(level: Level, committer: Committer): void {
  level.committer ??= committer;
  if (level.committer === committer) return;
  const message = `A transaction that changes ${level.committer.name} cannot also change ${committer.name}`;
  throw new FileError(Status.TXN, message, 0, "SYS.PROGRAM.INVALID_IN_TXN");
}
