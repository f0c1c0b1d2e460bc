// Select lists that are kept by name, as records of $SAVEDLISTS.
import { FileError } from "../../errors/errors";
import type { DataFile } from "../../store/store";
import { FM } from "../../values/marks";
import type { Session } from "../session";
import { entriesOf } from "./select-lists";

export const SAVED_LISTS = "$SAVEDLISTS";

export function withSavedLists<T>(session: Session, use: (file: DataFile) => T): T {
  const file = session.files.open(SAVED_LISTS, { nonTransactional: true });
  if (!file) throw new FileError(session.status, `Cannot open ${SAVED_LISTS}: UPDATE.ACCOUNT restores it`);
  try {
    return use(file);
  } finally {
    file.close();
  }
}

export function readSavedList(session: Session, name: string): string[] | undefined {
  const record = withSavedLists(session, (file) => file.read(name));
  return record === undefined ? undefined : entriesOf(record);
}

export const writeSavedList = (session: Session, name: string, entries: string[]): void =>
  withSavedLists(session, (file) => file.write(name, entries.join(FM)));

/** Returns false if there was no such list. */
export const deleteSavedList = (session: Session, name: string): boolean =>
  withSavedLists(session, (file) => {
    const exists = file.read(name) !== undefined;
    if (exists) file.delete(name);
    return exists;
  });
