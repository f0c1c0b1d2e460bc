// Tells the log what an account's ordinary files are like after a change. It says what is there and not what was done,
// and looks while it has the log's mutex, so that the last word on each file is right and may be replayed twice.
import fs from "node:fs";
import path from "node:path";
import { withDescriptor } from "../../host/blocks";
import { isAbsence, isWithin, osFault } from "../../host/files";
import { walk } from "../backup/directory-copy";
import { Table } from "../lmdb/tables";
import type { CommitLog } from "../log/commit-log";
import { readBytesAt } from "../log/log-file";
import { canonical } from "../open-accounts";
import type { FilePart } from "../os-file";

/** The first line of a value. A file's bytes follow it. */
export type FileState =
  | { kind: "file"; mode: number; size: number; start: number }
  | { kind: "directory"; mode: number; names: string[] }
  | { kind: "link"; to: string };

/** A longer file takes several entries. */
const BYTES_PER_ENTRY = 2 ** 24;

export function parseState(value: string): { state: FileState; text: string } {
  const end = value.indexOf("\n");
  const state = JSON.parse(Buffer.from(value.slice(0, end), "latin1").toString()) as FileState;
  return { state, text: value.slice(end + 1) };
}

const valueOf = (state: FileState, bytes?: Buffer): string =>
  `${Buffer.from(JSON.stringify(state)).toString("latin1")}\n${bytes?.toString("latin1") ?? ""}`;

export function lstatOf(file: string): fs.Stats | undefined {
  try {
    return fs.lstatSync(file);
  } catch (error) {
    if (isAbsence(error)) return undefined;
    throw osFault(error, `examine ${file}`);
  }
}

/** Inside a write. Gives whether the file goes on beyond what it has put. */
function putState(log: CommitLog, name: string, start: number, length: number): boolean {
  const file = path.join(log.shared!.account, name);
  try {
    const stats = fs.lstatSync(file);
    const [mode, size] = [stats.mode & 0o7777, stats.size];
    if (stats.isSymbolicLink())
      log.put(Table.FILES, name, valueOf({ kind: "link", to: fs.readlinkSync(file) }));
    else if (stats.isDirectory())
      log.put(Table.FILES, name, valueOf({ kind: "directory", mode, names: fs.readdirSync(file) }));
    else if (stats.isFile()) {
      const bytes = withDescriptor(file, "r", (from) =>
        readBytesAt(from, start, Math.min(length, size - start)),
      );
      log.put(Table.FILES, name, valueOf({ kind: "file", mode, size, start }, bytes));
      return start + length < size;
    }
  } catch (error) {
    if (!isAbsence(error)) throw osFault(error, `archive ${file}`);
    log.remove(Table.FILES, name);
  }
  return false;
}

/** @param name Relative to the account. Of a directory, only the names that it holds are told. */
export function recordState(log: CommitLog, name: string, start = 0, length = Infinity): void {
  for (let more = true, done = 0; more && (done === 0 || done < length); done += BYTES_PER_ENTRY)
    more = log.write(() => putState(log, name, start + done, Math.min(length - done, BYTES_PER_ENTRY)));
}

/** The same for a directory, saying what was done to it. */
export function recordDirectory(log: CommitLog, name: string, action: string): void {
  log.write(() => {
    log.note(action, name);
    putState(log, name || ".", 0, BYTES_PER_ENTRY);
  });
}

/** All that lies under a directory. */
export function recordTree(log: CommitLog, name: string, progress?: (files: number) => void): void {
  let files = 0;
  for (const [inner] of walk(log.shared!.account, name)) {
    recordState(log, inner);
    progress?.(++files);
  }
}

export function recordChange<T>(log: CommitLog, name: string, action: () => T, part?: FilePart): T {
  const { account } = log.shared!;
  const file = path.join(account, name);
  const before = lstatOf(file);
  try {
    return action();
  } finally {
    const after = lstatOf(file);
    if (after?.isDirectory() && after.ino !== before?.ino) {
      recordDirectory(log, name, "create");
      recordTree(log, name);
    } else if (before?.isDirectory() && !after) recordDirectory(log, name, "delete");
    else if (part && before?.isFile()) recordState(log, name, part.start ?? before.size, part.length);
    else if (before ?? after) recordState(log, name);
    // A write goes through a link.
    const target = after?.isSymbolicLink() ? canonical(file) : file;
    if (target !== file && isWithin(target, account)) recordState(log, path.relative(account, target));
  }
}
