// Operating system files, with their faults as FileErrors.
import fs from "node:fs";
import { constants } from "node:os";
import path from "node:path";
import { FileError } from "../errors/errors";
import { Status } from "../errors/status";

/** Starts the name of the hidden file that a record is written to before it takes its place. */
export const DRAFT_PREFIX = ".fieldmark-";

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

/**
 * Puts the bytes in place in one step, so that neither a reader nor a crash finds half a file.
 * What replaces a file is on disk before the old one goes; a new file is left for the caller to sync.
 */
export function replaceFile(file: string, bytes: Buffer): void {
  const old = statOf(file);
  withOsFaults(`write ${file}`, () => {
    // A device or a pipe is written to, not replaced.
    if (old && !old.isFile()) return fs.writeFileSync(file, bytes);
    if (old) fs.accessSync(file, fs.constants.W_OK);
    const target = old ? fs.realpathSync.native(file) : file;
    const draft = path.join(path.dirname(target), DRAFT_PREFIX + Math.random().toString(36).slice(2));
    const descriptor = fs.openSync(draft, "wx");
    try {
      fs.writeFileSync(descriptor, bytes);
      if (old) {
        fs.fchmodSync(descriptor, old.mode);
        fs.fdatasyncSync(descriptor);
      }
      fs.renameSync(draft, target);
    } catch (error) {
      removeFile(draft);
      throw error;
    } finally {
      fs.closeSync(descriptor);
    }
  });
}

/** Makes a directory and any above it. Node's own way of doing so never returns for a path under /proc. */
export function makeDirectory(directory: string): void {
  if (statOf(directory)?.isDirectory()) return;
  if (path.dirname(directory) !== directory) makeDirectory(path.dirname(directory));
  withOsFaults(`create ${directory}`, () => {
    try {
      fs.mkdirSync(directory);
    } catch (error) {
      // Another process may have just made it.
      if (!statOf(directory)?.isDirectory()) throw error;
    }
  });
}
