// Opens an LMDB environment while other processes may be opening and closing it.
import fs from "node:fs";
import { writeZeros } from "../../host/blocks";
import { createInFolder } from "../../host/ownership";
import { sleep } from "../../host/sleep";
import { type Addon, type Env, READ_ONLY, type ReadTxn } from "./addon";
import { isLockFileStale } from "./faults";

const NO_SUBDIRECTORY = 0x4000;
const ATTEMPTS = 40;
/** Each session is one reader. */
export const MAX_READERS = 2048;
const READER_BYTES = 64;
const LOCK_HEADER_BYTES = 512;

export interface Opening {
  keyBytes: Buffer;
  flags: number;
  mapSize: number;
  maxReaders?: number;
}

export interface Opened {
  env: Env;
  /** It holds a place in the reader table. */
  reader: ReadTxn;
}

/** LMDB would make a lock file with holes, and under this user's umask. */
function makeLockFile(path: string, maxReaders: number): void {
  if (fs.existsSync(path)) return;
  // Appending cannot undo the work of a process that opens it meanwhile.
  const descriptor = createInFolder(path, "ax");
  if (descriptor === undefined) return;
  try {
    writeZeros(descriptor, 0, LOCK_HEADER_BYTES + maxReaders * READER_BYTES);
  } catch (error) {
    fs.unlinkSync(path);
    throw error;
  } finally {
    fs.closeSync(descriptor);
  }
}

export function makeEmptyFile(path: string): void {
  const descriptor = createInFolder(path);
  if (descriptor !== undefined) fs.closeSync(descriptor);
}

/** A process that has the file open already shares that opening, whichever thread made it. */
export function openEnv(addon: Addon, path: string, opening: Opening): Opened {
  const { keyBytes, flags, mapSize, maxReaders = MAX_READERS } = opening;
  if (!(flags & READ_ONLY)) makeLockFile(`${path}-lock`, maxReaders);
  for (let attempt = 1; ; attempt++) {
    const env = new addon.Env();
    env.open(
      { path, keyBytes, mapSize, maxReaders, maxDbs: 1, permissionsMode: 0o666 },
      flags | NO_SUBDIRECTORY,
      0,
    );
    try {
      env.readerCheck();
      return { env, reader: new addon.Txn(env, READ_ONLY) };
    } catch (error) {
      env.close();
      // The last process to close an environment destroys its mutexes, even as another is opening it.
      if (attempt === ATTEMPTS || !isLockFileStale(error)) throw error;
      sleep(Math.random() * attempt);
    }
  }
}

export interface Reader {
  pid: number;
  /** The commit whose snapshot it holds, if any. */
  commit: number | undefined;
}

/** The readers that are alive. LMDB tells the living by a file lock, which ends with its process. */
export function readersOf(env: Env): Reader[] {
  env.readerCheck();
  return env.readerList().flatMap((line) => {
    const [, pid, commit] = /^\s*(\d+) \w+ (\d+|-)$/m.exec(line) ?? [];
    return pid ? { pid: Number(pid), commit: commit === "-" ? undefined : Number(commit) } : [];
  });
}
