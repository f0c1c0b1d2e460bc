import type fs from "node:fs";
import path from "node:path";
import { FileError } from "../errors/errors";
import { type Drafter, replaceFile, syncPath, withOsFaults } from "../host/files";
import { Table } from "./lmdb/tables";
import type { CommitLog } from "./log/commit-log";
import { hasStamp, keptStamp, stamp, unstamp } from "./log/directory-texts";

/** A longer record is quicker to sync than to write twice. */
const MAX_LOGGED_BYTES = 2 ** 17;

/** Makes changes to the records of one directory file, and has the account's log answer for them. */
export class DirectoryLog {
  private readonly prefix: string;
  /** Whether this file system can show which files the log answers for. Undefined until one has been written. */
  private keepsStamps: boolean | undefined;

  constructor(
    private readonly log: CommitLog,
    account: string,
    private readonly directory: string,
  ) {
    this.prefix = path.relative(account, directory) || ".";
  }

  /** Gives false if the caller must sync the file. */
  write(file: string, bytes: Buffer, old: Buffer | undefined, drafter: Drafter): boolean {
    const name = this.nameOf(file);
    const isLogged = bytes.length > 0 && bytes.length <= MAX_LOGGED_BYTES && this.keepsStamps !== false;
    let stamped = false;
    const answerFor = (descriptor: number, replaced: fs.Stats | undefined): boolean => {
      // The old bytes may go only if recovery could put them, or earlier ones, in the place of a torn file.
      if (replaced && !(old && this.log.holdsText(name, old.toString("latin1"), hasStamp(replaced))))
        return false;
      stamp(descriptor);
      return (stamped = this.keepsStamps ??= keptStamp(descriptor));
    };
    replaceFile(file, bytes, isLogged ? answerFor : undefined, drafter);
    if (isLogged && this.keepsStamps !== false && this.record(name, bytes.toString("latin1"))) return true;
    if (stamped) {
      withOsFaults(`write ${file}`, () => unstamp(file));
      syncPath(file);
    }
    return false;
  }

  /** Follows a deletion. Gives false if the caller must sync the directory. */
  removed(file: string): boolean {
    return this.record(this.nameOf(file), undefined);
  }

  /** Follows a read: what is made of the record must not be shown before the record is on disk. */
  seen(): void {
    this.log.seeTexts();
  }

  private nameOf(file: string): string {
    return this.prefix + file.slice(this.directory.length);
  }

  private record(name: string, text: string | undefined): boolean {
    const { log } = this;
    try {
      log.write(() =>
        text === undefined ? log.remove(Table.TEXTS, name) : log.put(Table.TEXTS, name, text),
      );
      return true;
    } catch (error) {
      // The change has been made, and can still be synced without the log.
      if (error instanceof FileError) return false;
      throw error;
    }
  }
}
