import { FileError, programError } from "../errors/errors";
import { Status } from "../errors/status";
import { type Backend, type Change, type Committer, identityOf } from "./backend";
import type { HeldLocks } from "./held-locks";
import type { Transactions } from "./store";

const MAX_LEVELS = 1000;

interface Level {
  id: number;
  opened: number;
  /** By file, then id. */
  changes: Map<string, Map<string, Change>>;
  committer?: Committer;
}

/** What has changes of its own in the open transaction, as M's globals do. */
export interface Participant {
  /** Stores its changes together with those to files. */
  commit(committer: Committer | undefined, changes: Change[]): void;
  /** @param kept Whether the level's changes have passed to the one outside it. */
  endLevel(level: number, kept: boolean): void;
}

/** A transaction only collects its changes. Nothing reaches a file until it commits. */
export class TransactionStack implements Transactions {
  /** Once there is one, nothing is stored until the outermost level commits. */
  participant: Participant | undefined = undefined;
  private readonly levels: Level[] = [];
  level = 0;
  private lastId = 0;

  constructor(private readonly locks: HeldLocks) {}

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
    this.level++;
    this.locks.beginLevel();
  }

  commit({ toParent = false } = {}): void {
    const { changes, committer } = this.innermost();
    const parent = toParent || this.participant ? this.levels.at(-2) : undefined;
    let passed = false;
    try {
      if (parent) {
        if (committer) enlist(parent, committer);
        for (const inFile of changes.values()) for (const [id, change] of inFile) record(parent, id, change);
        passed = true;
      } else {
        const all: Change[] = [];
        for (const inFile of changes.values()) for (const change of inFile.values()) all.push(change);
        if (this.levels.length === 1) changes.clear();
        if (this.participant) this.participant.commit(committer, all);
        else committer?.commit(all);
        // What an outer transaction wrote earlier must not come back over what has now been stored.
        for (const [file, inFile] of changes)
          for (const outer of this.levels.slice(0, -1))
            for (const id of inFile.keys()) outer.changes.get(file)?.delete(id);
      }
    } finally {
      this.endLevel(passed);
    }
  }

  rollback(): void {
    this.innermost();
    this.endLevel(false);
  }

  suspended<T>(action: () => T): T {
    if (this.level === 0) return action();
    const levels = this.levels.splice(0);
    this.level = 0;
    const { participant } = this;
    this.participant = undefined;
    const resumeLocks = this.locks.suspendLevels();
    try {
      return action();
    } finally {
      while (this.level > 0) this.rollback();
      this.level = this.levels.push(...levels);
      this.participant = participant;
      resumeLocks();
    }
  }

  /** @param id As the file compares ids. */
  add(id: string, change: Change): void {
    const level = this.innermost();
    enlist(level, change.file.committer);
    record(level, id, change);
  }

  find(file: Backend, id: string): Change | undefined {
    for (let at = this.levels.length - 1; at >= 0; at--) {
      const change = this.levels[at]!.changes.get(identityOf(file))?.get(id);
      if (change) return change;
    }
    return undefined;
  }

  enlist(committer: Committer): void {
    enlist(this.innermost(), committer);
  }

  private endLevel(toParent: boolean): void {
    this.participant?.endLevel(this.level, toParent);
    this.levels.pop();
    if (--this.level === 0) this.participant = undefined;
    this.locks.endLevel({ toParent });
  }

  private innermost(): Level {
    const level = this.levels[this.levels.length - 1];
    if (!level) throw programError("NOT_TXN", "There is no transaction to end");
    return level;
  }
}

function record({ changes }: Level, id: string, change: Change): void {
  const inFile = changes.get(identityOf(change.file));
  if (inFile) inFile.set(id, change);
  else changes.set(identityOf(change.file), new Map<string, Change>().set(id, change));
}

function enlist(level: Level, committer: Committer): void {
  level.committer ??= committer;
  if (level.committer === committer) return;
  const message = `A transaction that changes ${level.committer.name} cannot also change ${committer.name}`;
  throw new FileError(Status.TXN, message, 0, "SYS.PROGRAM.INVALID_IN_TXN");
}
