import { LOCKED } from "../../bytecode/signature";
import { Status } from "../../errors/status";
import { toFile } from "../../session/files/file-variable";
import { VirtualFiles } from "../../session/vfs/virtual-files";
import type { LockMode } from "../../store/store";
import { type Builtin, builtin, statement } from "../declare";
import { withFile } from "./examples";
import { fileIn, granted, takeLock } from "./record-access";
import { SequentialFile } from "./sequential-file";

/** As RECORDLOCKED() has it. */
const OTHERS_FILE_LOCK = -3;

const SHOW_LOCK = "CRT RECORDLOCKED(F, 'K')";

function recordLock(name: string, mode: LockMode, state: string): Builtin {
  return statement({
    name,
    syntax: `${name} file, id {ON ERROR ...} {LOCKED ...}`,
    doc: `Takes a record's ${mode} lock without reading it. It waits unless there is a LOCKED clause.`,
    examples: [[withFile(`${name} F, 'K'`, SHOW_LOCK), state]],
    params: ["file?: value", "id: text", "LOCKED: clause"],
    run: (session, file, id, hasLocked) =>
      takeLock(session, fileIn(session, file).file, id, mode, hasLocked) || LOCKED,
  });
}

export const locking: Builtin[] = [
  recordLock("RECORDLOCKL", "shared", "1"),
  recordLock("RECORDLOCKU", "update", "2"),
  builtin({
    name: "RECORDLOCKED",
    doc:
      "How a record is locked: 0 not at all, 1 shared, 2 for update, 3 by a file lock. The number is negative if " +
      "the lock is another user's. STATUS() is the holder's user number.",
    examples: [[withFile("READU R FROM F, 'K' ELSE NULL", SHOW_LOCK), "2"]],
    params: ["file: value", "id: text"],
    returns: "number",
    run(session, file, id) {
      const { state, user } = toFile(file).lockState(id);
      session.status = user;
      return state;
    },
  }),
  statement({
    name: "RELEASE",
    syntax: "RELEASE {file {, id}} {ON ERROR ...}",
    doc: "Frees this session's lock on a record, all those taken through a file variable, or all its locks.",
    examples: [[withFile("RECORDLOCKU F, 'K'", "RELEASE F, 'K'", SHOW_LOCK), "0"]],
    params: ["file?: value", "id?: text"],
    run(session, file, id) {
      if (file === undefined) session.store.unlockAll();
      else if (file instanceof SequentialFile) file.unlock();
      else if (id === undefined) toFile(file).unlockAll();
      else toFile(file).unlock(id);
      session.state(VirtualFiles).confirmLocks();
    },
  }),
  statement({
    name: "FILELOCK",
    syntax: "FILELOCK file {ON ERROR ...} {LOCKED ...}",
    doc: "Keeps other users from locking any record of a file. It waits unless there is a LOCKED clause.",
    examples: [[withFile("FILELOCK F", SHOW_LOCK), "3"]],
    params: ["file: value", "LOCKED: clause"],
    run: (session, file, hasLocked) => granted(session, toFile(file).lockFile(!hasLocked)) || LOCKED,
  }),
  statement({
    name: "FILEUNLOCK",
    syntax: "FILEUNLOCK file {ON ERROR ...}",
    doc: "Frees a file lock. STATUS() is 3011 if another session holds it, and 3012 if none does.",
    examples: [[withFile("FILELOCK F", "FILEUNLOCK F", SHOW_LOCK), "0"]],
    params: ["file: value"],
    run(session, file) {
      const locked = toFile(file);
      if (locked.unlockFile()) session.status = 0;
      else session.status = locked.lockState("").state === OTHERS_FILE_LOCK ? Status.LCK : Status.NLK;
      session.state(VirtualFiles).confirmLocks();
    },
  }),
];
