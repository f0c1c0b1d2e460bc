import { FileError, programError } from "../errors/errors";
import { Status } from "../errors/status";
import { type Backend, type Change, type Committer, identityOf } from "./backend";
import { FileChanges } from "./file-changes";
import type { HeldLocks } from "./held-locks";
import type { Transactions } from "./store";

const MAX_LEVELS = 1000;

interface Level {
  id: number;
  opened: number;
  /** By file. */
  changes: Map<string, FileChanges>;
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
        for (const inFile of changes.values()) inFile.passTo(changesTo(parent, inFile.file));
        passed = true;
      } else {
        const isStored =
          isLarge(changes) && !this.participant && committer?.commitMany?.([...changes.values()]);
        if (!isStored) this.store(changes, committer);
        // What an outer transaction wrote earlier must not come back over what has now been stored.
        for (const [file, inFile] of changes)
          for (const outer of this.levels.slice(0, -1))
            for (const id of inFile.byId.keys()) outer.changes.get(file)?.byId.delete(id);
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

  /** @param key The id as the file compares ids. */
  add(key: string, file: Backend, id: string, record: string | undefined, options: Change["options"]): void {
    const level = this.innermost();
    enlist(level, file.committer);
    changesTo(level, file).set(key, file, id, record, options);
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

  private store(changes: Level["changes"], committer: Committer | undefined): void {
    const all: Change[] = [];
    for (const inFile of changes.values()) inFile.addTo(all);
    if (this.levels.length === 1) changes.clear();
    if (this.participant) this.participant.commit(committer, all);
    else committer?.commit(all);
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

function changesTo({ changes }: Level, file: Backend): FileChanges {
  let inFile = changes.get(identityOf(file));
  if (!inFile) changes.set(identityOf(file), (inFile = new FileChanges(file)));
  return inFile;
}

function isLarge(changes: Level["changes"]): boolean {
  for (const inFile of changes.values()) if (inFile.model) return true;
  return false;
}

function enlist(level: Level, committer: Committer): void {
  level.committer ??= committer;
  if (level.committer === committer) return;
  const message = `A transaction that changes ${level.committer.name} cannot also change ${committer.name}`;
  throw new FileError(Status.TXN, message, 0, "SYS.PROGRAM.INVALID_IN_TXN");
}
