// A directory file cannot be changed in the same step as the log. So a transaction first writes its records as drafts,
// which shows that there is room. It then logs a note of each change with its other writes, puts the drafts in place,
// and drops the notes. Whoever finds notes that have been left finishes the job before using those records.
import path from "node:path";
import { FileError } from "../errors/errors";
import type { FileDraft } from "../host/files";
import type { Change } from "./backend";
import { DirectoryDriver } from "./directory-driver";
import type { AccountData } from "./hashed/account-data";
import type { Update } from "./hashed/hashed-file";
import { Table, type Tables } from "./lmdb/tables";
import type { CommitLog } from "./log/commit-log";
import type { OpenOptions } from "./store";
import type { SyncGroup } from "./sync-group";
import { fileNameOf } from "./file-names";

export interface Note {
  /** Relative to the account. */
  directory: string;
  options: OpenOptions;
  id: string;
  before?: string;
  after?: string;
}

export type DirectoryChange = Change & { options: OpenOptions };

export const driverOf = (account: string, { directory, options }: Note): DirectoryDriver =>
  new DirectoryDriver(path.resolve(account, directory), options);

/** Leaves a record alone that another program has changed since. */
function applyLate(account: string, note: Note): void {
  const driver = driverOf(account, note);
  if (driver.read(note.id) === note.before) {
    if (note.after === undefined) driver.delete(note.id);
    else driver.write(note.id, note.after);
  }
  driver.syncRecord(note.id);
}

/** Gives the fault, if it is one that may pass, such as a full disk. */
function finish(account: string, notes: Note[]): FileError | undefined {
  let fault: FileError | undefined;
  for (const note of notes) {
    try {
      applyLate(account, note);
    } catch (error) {
      if (!(error instanceof FileError)) throw error;
      if (error.osError !== 0) fault = error;
    }
  }
  return fault;
}

const intentsIn = (tables: Tables): [key: string, notes: Note[]][] =>
  Array.from(tables.scan(Table.INTENTS), ([key, text]) => [key, JSON.parse(text) as Note[]]);

/**
 * For a copy of an account, which is made without the notes.
 * @param fetch Is first given the name of each record's file, in case the copy lacks it.
 */
export function finishIntentsIn(copy: string, source: Tables, fetch: (name: string) => void): void {
  for (const [, notes] of intentsIn(source)) {
    for (const { directory, id } of notes) fetch(path.join(directory, fileNameOf(id)));
    const fault = finish(copy, notes);
    if (fault) throw fault;
  }
}

export class DirectoryIntents {
  private readonly data: CommitLog;
  /** The version of the table of notes when it was last found empty. */
  private emptyAt = -1;

  constructor(
    private readonly account: AccountData,
    private readonly group: SyncGroup,
  ) {
    this.data = account.data;
  }

  commit(updates: Update[], changes: DirectoryChange[], also?: () => void): void {
    const { account, data } = this;
    const drafts: (FileDraft | undefined)[] = [];
    try {
      const notes = changes.map(({ file, id, record, options }): Note => {
        this.finishBeforeChanging(file.path, id);
        const directory = path.relative(account.directory, file.path);
        const note = { directory, options, id, before: file.driver.read(id, options), after: record };
        drafts.push(record === undefined ? undefined : driverOf(account.directory, note).draft(id, record));
        return note;
      });
      const key = `${process.pid} ${process.hrtime.bigint()}`;
      const log = () =>
        account.commit(updates, () => {
          also?.();
          data.put(Table.INTENTS, key, JSON.stringify(notes));
        });
      if (!data.shared) return log();
      // Its holder finishes what it has begun, so any notes that the next finds have been left.
      data.shared.intending.hold(() => {
        log();
        this.group.sync();
        this.apply(key, notes, drafts);
      });
    } finally {
      for (const draft of drafts) draft?.discard();
    }
  }

  /** Finishes what has been left, if that can be done now. */
  settle(): void {
    const mutex = this.data.shared?.intending;
    if (!this.any() || !mutex?.tryEnter()) return;
    try {
      this.finishAll();
    } finally {
      mutex.leave();
    }
  }

  /** A committed change to the record that its file does not have yet. */
  unfinished(directory: string, id: string): { after?: string } | undefined {
    if (!this.any()) return undefined;
    this.settle();
    return this.noteOn(directory, id);
  }

  /** With no id, before any record of the directory is changed. */
  finishBeforeChanging(directory: string, id?: string): void {
    if (!this.any() || !this.noteOn(directory, id)) return;
    const fault = this.data.shared?.intending.hold(() => this.finishAll());
    if (!fault || !this.noteOn(directory, id)) return;
    fault.message += ". An earlier transaction's change to this file is still waiting to be made";
    throw fault;
  }

  private apply(key: string, notes: Note[], drafts: (FileDraft | undefined)[]): void {
    const { directory } = this.account;
    try {
      notes.forEach((note, at) =>
        drafts[at] ? drafts[at].place() : driverOf(directory, note).delete(note.id),
      );
      for (const note of new Map(notes.map((note) => [note.directory, note])).values())
        driverOf(directory, note).syncNames();
      this.data.write(() => this.data.remove(Table.INTENTS, key));
    } catch (error) {
      // It is committed, and every session reads the notes until one can finish them.
      if (!(error instanceof FileError)) throw error;
    }
  }

  private any(): boolean {
    const version = this.data.version(Table.INTENTS);
    if (version === this.emptyAt) return false;
    if (!this.data.scan(Table.INTENTS, { keysOnly: true }).next().done) return true;
    this.emptyAt = version;
    return false;
  }

  private noteOn(directory: string, id: string | undefined): Note | undefined {
    const name = path.relative(this.account.directory, directory);
    const notes = intentsIn(this.data).flatMap(([, each]) => each);
    return notes.find((note) => note.directory === name && (id === undefined || note.id === id));
  }

  private finishAll(): FileError | undefined {
    const intents = intentsIn(this.data);
    this.group.sync();
    let fault: FileError | undefined;
    for (const [key, notes] of intents) {
      try {
        const found = finish(this.account.directory, notes);
        if (found) throw found;
        this.data.write(() => this.data.remove(Table.INTENTS, key));
      } catch (error) {
        if (!(error instanceof FileError)) throw error;
        fault = error;
      }
    }
    return fault;
  }
}
