// LMDB cannot commit a change to a directory file. So a transaction commits a note of each such change with
// its other writes, then makes the changes, then drops the note. If it dies in between, another session
// finishes the job before the dead one's locks are freed.
import path from "node:path";
import { FileError } from "../errors/errors";
import type { Change } from "./backend";
import { DirectoryDriver } from "./directory-driver";
import type { AccountData } from "./hashed/account-data";
import type { HashedFile, Update } from "./hashed/hashed-file";
import { Table } from "./hashed/schema";
import type { OpenOptions } from "./store";

interface Note {
  /** Relative to the account. */
  directory: string;
  options: OpenOptions;
  id: string;
  before?: string;
  after?: string;
}

type IntentStore = Pick<AccountData, "directory" | "data">;

export type DirectoryChange = Change & { options: OpenOptions };

export function commitWithIntents(
  account: AccountData,
  token: string,
  updates: [HashedFile, Update][],
  changes: DirectoryChange[],
): void {
  const notes = changes.map(({ file, id, record, options }): Note => {
    const before = file.driver.read(id, options);
    return { directory: path.relative(account.directory, file.path), options, id, before, after: record };
  });
  const key = `${token} ${process.hrtime.bigint()}`;
  account.change(() => account.data.put(Table.INTENTS, key, JSON.stringify(notes)), updates);
  try {
    for (const note of notes) apply(account, note, false);
  } catch (error) {
    if (error instanceof FileError)
      error.message += ". The transaction is committed, and is finished after you log out";
    throw error;
  }
  account.change(() => account.data.remove(Table.INTENTS, key));
}

const entriesOf = ({ data }: IntentStore) => [...data.scan(Table.INTENTS)];

export const hasIntents = (account: AccountData): boolean => entriesOf(account).length > 0;

/** Finishes the transactions of dead sessions. */
export function replayIntents(account: IntentStore, isDead: (token: string) => boolean): void {
  const { data } = account;
  data.revealLastCommit();
  const orphans = () => entriesOf(account).filter(([key]) => isDead(key.split(" ")[0]!));
  if (data.readOnly || orphans().length === 0) return;
  data.write(() => {
    for (const [key, text] of orphans()) {
      if (finish(account, JSON.parse(text) as Note[])) data.remove(Table.INTENTS, key);
    }
  });
}

/** A fault that may pass, such as a full disk, leaves the note for the next session. */
function finish(account: IntentStore, notes: Note[]): boolean {
  const results = notes.map((note) => {
    try {
      apply(account, note, true);
      return true;
    } catch (error) {
      if (!(error instanceof FileError)) throw error;
      return error.osError === 0;
    }
  });
  return results.every(Boolean);
}

/** @param late Leaves a record alone that has been changed since. */
function apply(account: IntentStore, { directory, options, id, before, after }: Note, late: boolean): void {
  const driver = new DirectoryDriver(path.resolve(account.directory, directory), options);
  if (late && driver.read(id) !== before) return;
  if (after === undefined) driver.delete(id);
  else driver.write(id, after);
  driver.sync();
}
