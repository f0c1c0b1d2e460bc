// What an account does beyond the usual. Files in its store's folder say so, and a shared word spares sessions the looking.
import path from "node:path";
import { FileError } from "../../errors/errors";
import { Status } from "../../errors/status";

export const Mode = { ARCHIVED: 1, FOLLOWED: 2, HAS_KEPT: 4, STANDBY: 8 } as const;
/** The modes in which a log file outlasts its checkpoint. */
export const KEEPING = Mode.ARCHIVED | Mode.FOLLOWED | Mode.HAS_KEPT;
/** The rest of the word counts its changes. */
export const MODE_BITS = 4;

export const ARCHIVE_FILE = "archiving.json";
export const STANDBY_FILE = "standby.json";
export const FOLLOWER_PREFIX = "follower-";
/** A log that has had its checkpoint, and waits for the archive or a follower. */
export const KEPT_PREFIX = "kept-";

export const standbyPath = (folder: string): string => path.join(folder, STANDBY_FILE);

export const standbyError = (account: string): FileError =>
  new FileError(
    Status.RDONLY,
    `The account ${account} is read-only: it is a standby`,
    0,
    "SYS.FILESYS.PERMISSIONS.READ_ONLY",
  );

export function modesIn(names: string[]): number {
  let modes = 0;
  for (const name of names) {
    if (name === ARCHIVE_FILE) modes |= Mode.ARCHIVED;
    else if (name === STANDBY_FILE) modes |= Mode.STANDBY;
    else if (name.startsWith(FOLLOWER_PREFIX)) modes |= Mode.FOLLOWED;
    else if (name.startsWith(KEPT_PREFIX)) modes |= Mode.HAS_KEPT;
  }
  return modes;
}
