// LMDB's errors, in words that say what to do.
import { constants } from "node:os";
import { FileError } from "../../errors/errors";
import { Status } from "../../errors/status";
import { osFault } from "../../host/files";

const { EPERM, EIO, EAGAIN, EACCES, EINVAL, EFBIG, ENOSPC, EROFS, EDQUOT } = constants.errno;
const READERS_FULL = -30790;
const BAD_READER_SLOT = -30783;
/** A page is missing or corrupt, or the file is of another version or not LMDB's at all. */
const DAMAGE: unknown[] = [-30797, -30796, -30794, -30793];

export const damaged = (path: string, how: string): FileError =>
  new FileError(Status.IOE, `The store ${path} is damaged: ${how}. Restore the account from a backup`);

export const codeOf = (error: unknown): unknown => (error as { code?: unknown } | undefined)?.code;

export const isDamage = (error: unknown): boolean => DAMAGE.includes(codeOf(error));

/** Whether another process has destroyed or remade what is in a lock file, so that it must be opened again. */
export const isLockFileStale = (error: unknown): boolean =>
  codeOf(error) === EINVAL || codeOf(error) === BAD_READER_SLOT;

export const isDiskFull = (error: unknown): boolean =>
  error instanceof FileError && [ENOSPC, EFBIG, EDQUOT].includes(error.osError);

/** Anything that did not come from LMDB is left as it is. */
export function storeFault(error: unknown, path: string): unknown {
  const code = codeOf(error);
  if (typeof code === "string") {
    const fault = osFault(error, `use ${path}`);
    if (!isDiskFull(fault)) return fault;
    return new FileError(Status.IOE, `Cannot use ${path}: the disk is full`, (fault as FileError).osError);
  }
  if (typeof code !== "number") return error;
  // After the first colon comes detail that only LMDB's authors can use.
  const reason = (error as Error).message.replace(/^MDB_\w+: /, "").split(":")[0]!;
  if (isDamage(error)) return damaged(path, reason.toLowerCase());
  if (code === READERS_FULL) return new FileError(Status.LIMIT, `Too many sessions are using ${path}`);
  if (code === EAGAIN) {
    const message =
      `Cannot use ${path}: a session in another container has this one's process id, ${process.pid}. ` +
      "Containers that share an account must share one process id namespace";
    return new FileError(Status.IN_USE, message, code);
  }
  if ([EPERM, EACCES, EROFS].includes(code))
    return new FileError(Status.PERM, `Cannot use ${path}: ${reason}`, code);
  // LMDB reports a write that only partly fitted as an input/output error.
  const cause =
    code === EIO
      ? "the disk is full or has failed"
      : [ENOSPC, EFBIG, EDQUOT].includes(code)
        ? "the disk is full"
        : reason;
  return new FileError(Status.IOE, `Cannot use ${path}: ${cause}`, Math.max(code, 0));
}

export function withStoreFaults<T>(path: string, attempt: () => T): T {
  try {
    return attempt();
  } catch (error) {
    throw storeFault(error, path);
  }
}
