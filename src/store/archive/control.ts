// Starts and ends an account's archiving, prunes an archive, and says how things stand.
import fs from "node:fs";
import path from "node:path";
import { FileError } from "../../errors/errors";
import { Status } from "../../errors/status";
import { makeDirectory, removeFile, statOf, syncPath, withOsFaults } from "../../host/files";
import { copyOwnership } from "../../host/ownership";
import type { Progress } from "../../host/progress";
import { dataPath, STORE_FOLDER } from "../account";
import { storeOwnership, withLog } from "../backup/account-copy";
import { refuseOverlap } from "../backup/backup";
import { isBackup, readManifest } from "../backup/manifest";
import type { CommitLog } from "../log/commit-log";
import { historyOf } from "../log/format";
import { standbyError } from "../log/modes";
import type { SharedLog } from "../log/shared-log";
import { Archive, type Label, labelPath, readLabel } from "./archive";
import { recordDirectory, recordTree } from "./file-changes";
import { writeJson } from "./json-file";
import { piecesIn } from "./piece";
import { archivingPath, readArchiving, writeArchiving } from "./settings";

export const USUAL_LIMIT = 2 ** 30;
/** As the log names the program that copies the ordinary files to a new archive. */
export const STARTING_PROGRAM = "fieldmark archive";

const refusal = (message: string): FileError => new FileError(Status.EXISTS, message);

export function writable(log: CommitLog): SharedLog {
  if (log.isStandby) throw standbyError(log.shared!.account);
  if (log.shared) return log.shared;
  throw new FileError(Status.PERM, `Cannot write to ${log.stored.path}`);
}

/** Refuses an archive in which this account's entries could be mixed with another's. */
function openOwn(log: CommitLog, account: string, directory: string): Archive {
  const archive = new Archive(directory, historyOf(log.stored));
  const { source } = readLabel(directory);
  const other = source === account ? undefined : readArchiving(path.join(source, STORE_FOLDER));
  if (other?.directory === directory && other.account === source && other.history === archive.history)
    throw refusal(`${directory} is the archive of ${source}, of which this account is a copy`);
  if (archive.reaches() > log.lastNumber)
    throw refusal(
      `${directory} has later entries than this account, which must be an older copy. Use a new directory`,
    );
  return archive;
}

function prepare(log: CommitLog, account: { name: string; directory: string }, directory: string): void {
  const model = storeOwnership(account.directory);
  const label: Label = {
    account: account.name,
    source: account.directory,
    history: historyOf(log.stored),
    breaks: [],
  };
  if (statOf(labelPath(directory))) {
    openOwn(log, account.directory, directory);
    return writeJson(labelPath(directory), { ...label, breaks: readLabel(directory).breaks }, model);
  }
  if (!statOf(directory)) {
    makeDirectory(directory);
    // Whoever may read or write the store's files may do so in the directory.
    const mode = model.mode | ((model.mode & 0o444) >> 2);
    withOsFaults(`create ${directory}`, () => copyOwnership(directory, { ...model, mode }));
    syncPath(path.dirname(directory));
  }
  if (piecesIn(directory).length > 0)
    throw refusal(`${directory} has log files, but no ${labelPath(directory)}`);
  writeJson(labelPath(directory), label, model);
  new Archive(directory).noteLast(0, true);
}

/** Gives the number of the last entry. Paths have no links in them. */
export function startArchiving(
  account: { name: string; directory: string },
  directory: string,
  { limit, progress }: { limit?: number; progress?: Progress } = {},
): number {
  refuseOverlap(account.directory, directory);
  if (isBackup(account.directory)) throw refusal(`${account.directory} is a backup. Restore it first`);
  const start = (log: CommitLog) => {
    const shared = writable(log);
    const old = readArchiving(shared.folder.path);
    if (old?.directory === directory && old.stopped && statOf(labelPath(directory)))
      throw refusal(`This account cannot add to ${directory}: ${old.stopped}`);
    prepare(log, account, directory);
    log.upkeep!.checkpoint();
    const history = historyOf(log.stored);
    writeArchiving(shared.folder.path, {
      directory,
      account: account.directory,
      history,
      limit: limit ?? old?.limit ?? USUAL_LIMIT,
    });
    shared.findModes(true);
    if (old && old.directory !== directory)
      noteEnd(old, account.directory, `archiving was moved to ${directory}`);
    shared.keeper!.drain();
    // Until now the log has not told of all changes to these, so an earlier backup could not be brought forward.
    recordDirectory(log, "", "archive");
    recordTree(log, "", (files) => progress?.("Archiving file", files));
    shared.sync();
    if (shared.keeper!.fault) throw shared.keeper!.fault;
    return log.lastNumber;
  };
  return withLog(account.directory, start, STARTING_PROGRAM);
}

/** Gives the last entry that the archive has, if it can be reached. */
function noteEnd(
  old: { directory: string; history: string; account: string },
  account: string,
  why: string,
): number | undefined {
  try {
    if (old.account !== account) return undefined;
    const archive = new Archive(old.directory, old.history);
    archive.addBreak(archive.reaches(), why);
    return archive.reaches();
  } catch (error) {
    if (error instanceof FileError) return undefined;
    throw error;
  }
}

/** Undefined if it was not archiving. `isWhole` is false if entries that were waiting for the archive have been dropped. */
export function stopArchiving(account: string): { directory: string; isWhole: boolean } | undefined {
  const old = readArchiving(path.dirname(dataPath(account)));
  if (!old) return undefined;
  return withLog(account, (log) => {
    const shared = writable(log);
    const last = log.lastNumber;
    log.upkeep!.checkpoint();
    shared.keeper?.drain();
    removeFile(archivingPath(shared.folder.path));
    syncPath(shared.folder.path);
    shared.findModes(true);
    shared.keeper?.drain();
    shared.isBehind = false;
    return {
      directory: old.directory,
      isWhole: (noteEnd(old, account, "archiving was turned off") ?? -1) >= last,
    };
  });
}

/** Removes the pieces that lie wholly before a backup. The last always stays. */
export function prune(directory: string, backup: string): { pieces: number; bytes: number } {
  const { history, entry } = readManifest(backup);
  if (history === undefined || entry === undefined) throw refusal(`${backup} is older than any archive`);
  const pieces = new Archive(directory, history).pieces();
  const unwanted = pieces.filter((_, at) => (pieces[at + 1]?.first ?? Infinity) <= entry + 1);
  let bytes = 0;
  // Oldest first, so that a kill leaves no gap.
  for (const { path: file } of unwanted) {
    bytes += fs.statSync(file).size;
    removeFile(file);
  }
  return { pieces: unwanted.length, bytes };
}
