// Operating system files, with their faults as FileErrors.
import fs from "node:fs";
import { constants } from "node:os";
import path from "node:path";
import { FileError } from "../errors/errors";
import { Status } from "../errors/status";
import { DRAFT_PREFIX, draftNamer } from "./drafts";
import { createDirectory, FileMaker, openFile } from "./ownership";

const ABSENT = ["ENOENT", "ENOTDIR", "EISDIR", "ENAMETOOLONG", "ERR_INVALID_ARG_VALUE"];
const REFUSED = ["EACCES", "EPERM", "EROFS"];

const codeOf = (error: unknown): string => (error as NodeJS.ErrnoException).code ?? "";

/** Whether the error only means that there is no such file. */
export const isAbsence = (error: unknown): boolean => ABSENT.includes(codeOf(error));

/** @param action What was being done: "write /tmp/x". */
export function osFault(error: unknown, action: string): unknown {
  const code = codeOf(error);
  if (code === "") return error;
  const reason = (error as Error).message.replace(/^\w+: ([^,]*).*/s, "$1");
  const status = REFUSED.includes(code) ? Status.PERM : code === "ENOENT" ? Status.FNF : Status.IOE;
  const number = (constants.errno as Record<string, number>)[code];
  return new FileError(status, `Cannot ${action}: ${reason}`, number);
}

export function withOsFaults<T>(action: string, attempt: () => T): T {
  try {
    return attempt();
  } catch (error) {
    throw osFault(error, action);
  }
}

/** Whether an absolute path is a directory or lies under it. */
export const isWithin = (file: string, directory: string): boolean =>
  path.join(file, path.sep).startsWith(path.join(directory, path.sep));

export function statOf(file: string): fs.Stats | undefined {
  try {
    return fs.statSync(file, { throwIfNoEntry: false });
  } catch (error) {
    if (isAbsence(error)) return undefined;
    throw osFault(error, `examine ${file}`);
  }
}

export function isWritable(file: string): boolean {
  try {
    fs.accessSync(file, fs.constants.W_OK);
    return true;
  } catch {
    return false;
  }
}

export function readBytes(file: string): Buffer | undefined {
  try {
    return fs.readFileSync(file);
  } catch (error) {
    if (isAbsence(error)) return undefined;
    throw osFault(error, `read ${file}`);
  }
}

/** Returns false if there was no such file. */
export function removeFile(file: string): boolean {
  try {
    fs.unlinkSync(file);
    return true;
  } catch (error) {
    if (isAbsence(error)) return false;
    throw osFault(error, `delete ${file}`);
  }
}

/** Waits until a file, or the names in a directory, are on disk. */
export function syncPath(file: string): void {
  let descriptor: number | undefined;
  try {
    descriptor = fs.openSync(file, "r");
    fs.fsyncSync(descriptor);
  } catch (error) {
    // Some file systems cannot sync a directory.
    if (!isAbsence(error) && codeOf(error) !== "EINVAL") throw osFault(error, `write ${file}`);
  } finally {
    if (descriptor !== undefined) fs.closeSync(descriptor);
  }
}

/** A file's new bytes, written beside it. */
export interface FileDraft {
  /** Puts them in place in one step, so that neither a reader nor a crash finds half a file. */
  place(): void;
  /** Does nothing once they are in place. */
  discard(): void;
}

/** Is given a draft, and the file that it is to replace. Gives true if the draft need not be synced first. */
export type DraftCheck = (descriptor: number, replaced: fs.Stats | undefined) => boolean;

const isNewFile: DraftCheck = (_descriptor, replaced) => !replaced;

/** Whoever writes many files in one folder keeps one of these, which learns about the folder once. */
export class Drafter extends FileMaker {
  readonly nextName = draftNamer();
}

export function draftFile(
  file: string,
  bytes: Buffer,
  needsNoSync = isNewFile,
  drafter = new Drafter(path.dirname(file)),
): FileDraft {
  const action = `write ${file}`;
  const found = withOsFaults(action, () => fs.lstatSync(file, { throwIfNoEntry: false }));
  const old = found?.isSymbolicLink() ? statOf(file) : found;
  // A device or a pipe is written to, not replaced.
  if (old && !old.isFile())
    return { place: () => withOsFaults(action, () => fs.writeFileSync(file, bytes)), discard() {} };
  return withOsFaults(action, () => {
    if (old) fs.accessSync(file, fs.constants.W_OK);
    const isLink = old !== undefined && old !== found;
    const target = isLink ? fs.realpathSync.native(file) : file;
    let draft: string | undefined = `${path.dirname(target)}/${DRAFT_PREFIX}${drafter.nextName()}`;
    const discard = () => void (draft !== undefined && removeFile(draft));
    const descriptor = (isLink ? new FileMaker(path.dirname(target)) : drafter).create(draft, "wx", old);
    try {
      fs.writeFileSync(descriptor, bytes);
      if (isLink || !needsNoSync(descriptor, old)) fs.fdatasyncSync(descriptor);
    } catch (error) {
      discard();
      throw error;
    } finally {
      fs.closeSync(descriptor);
    }
    const place = () => {
      withOsFaults(action, () => fs.renameSync(draft!, target));
      draft = undefined;
    };
    return { place, discard };
  });
}

/** What replaces a file is on disk before the old one goes; a new file is left for the caller to sync. */
export function replaceFile(file: string, bytes: Buffer, needsNoSync?: DraftCheck, drafter?: Drafter): void {
  const draft = draftFile(file, bytes, needsNoSync, drafter);
  try {
    draft.place();
  } finally {
    draft.discard();
  }
}

/** Writes in place, with no sync, making the file if need be. */
export function writeFile(file: string, bytes: Uint8Array, { append = false } = {}): void {
  const { O_WRONLY, O_CREAT, O_APPEND, O_TRUNC } = fs.constants;
  withOsFaults(`write ${file}`, () => {
    const descriptor = openFile(file, O_WRONLY | O_CREAT | (append ? O_APPEND : O_TRUNC));
    try {
      fs.writeFileSync(descriptor, bytes);
    } finally {
      fs.closeSync(descriptor);
    }
  });
}

/** Makes a directory and any above it. Node's own way of doing so never returns for a path under /proc. */
export function makeDirectory(directory: string, atMost?: number): void {
  if (statOf(directory)?.isDirectory()) return;
  if (path.dirname(directory) !== directory) makeDirectory(path.dirname(directory));
  withOsFaults(`create ${directory}`, () => {
    try {
      createDirectory(directory, atMost);
    } catch (error) {
      // Another process may have just made it.
      if (!statOf(directory)?.isDirectory()) throw error;
    }
  });
}
