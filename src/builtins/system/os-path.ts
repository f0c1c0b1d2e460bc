import type * as ChildProcess from "node:child_process";
import fs from "node:fs";
import { constants } from "node:os";
import path from "node:path";
import { FileError, programError } from "../../errors/errors";
import { Status } from "../../errors/status";
import { makeDirectory, osFault, statOf } from "../../host/files";
import { createDirectory } from "../../host/ownership";
import { osPath } from "../../session/files/file-paths";
import type { Session } from "../../session/session";
import { FM, swapMarks } from "../../values/marks";
import { flag, type Scalar } from "../../values/value";
import { builtin } from "../declare";
import { FILE_TYPES, statusOfPath } from "../files/information";

interface Request {
  session: Session;
  /** As the program gave it. */
  given: string;
  /** Absolute. Using it is a fault if the program gave a null string, which must not mean the account. */
  readonly file: string;
  qualifier: string;
}

const MAX_NAME_BYTES = 255;

/** QM bars these on every platform, so that a name can move between them. */
const NOT_IN_NAMES = /[\x00-\x1f\xfb-\xff/\\*?"<>|:]/;

const isFileName = (name: string): boolean =>
  name !== "" && !NOT_IN_NAMES.test(name) && Buffer.byteLength(swapMarks(name)) <= MAX_NAME_BYTES;

const isPathname = (pathname: string): boolean =>
  pathname !== "" && pathname.split("/").every((name) => name === "" || isFileName(name));

/** A hashed file is a directory in QM, so it counts as one though it lives inside the account's store. */
const isDirectory = ({ session, file }: Request): boolean => session.store.kindOf(file) !== undefined;

function uniqueName({ session, given }: Request): string {
  for (;;) {
    const name = `D${Math.floor(Math.random() * 1e12)
      .toString(36)
      .toUpperCase()}`;
    if (!statOf(path.join(osPath(session, given), name))) return name;
  }
}

function remove({ session, file }: Request): void {
  if (!path.relative(file, session.account.directory).startsWith("..")) {
    throw new FileError(Status.IN_USE, `${file} holds the current account`, constants.errno.EBUSY);
  }
  if (session.store.kindOf(file) === "hashed") session.store.deleteFile(file);
  else session.store.changeFile(file, () => fs.rmSync(file, { recursive: true }));
}

/** For what Node has no call for. The operands are never seen by a shell or taken as options. */
function runTool(tool: string, ...operands: string[]): void {
  const { spawnSync } = require("node:child_process") as typeof ChildProcess;
  const { status } = spawnSync(tool, ["--", ...operands], { stdio: "ignore" });
  if (status !== 0) throw new FileError(Status.FAILED, `${tool} failed`, constants.errno.EINVAL);
}

function setOwner({ file, qualifier }: Request): void {
  const [user = "", group = ""] = qualifier.split(",").map((name) => name.trim());
  if (/^\d*$/.test(user + group)) fs.chownSync(file, Number(user || -1), Number(group || -1));
  else runTool("chown", group === "" ? user : `${user}:${group}`, file);
}

function space({ file }: Request): string {
  const { bsize, blocks, bavail } = fs.statfsSync(file);
  return `${bsize * blocks}${FM}${bsize * bavail}`;
}

function describe({ session, file }: Request): string {
  const kind = session.store.kindOf(file) ?? "sequential";
  return statusOfPath(file, FILE_TYPES[kind], kind === "hashed" ? 0 : fs.statSync(file).size);
}

const parentOf = ({ given, file }: Request): string =>
  path.dirname(given.startsWith("/") ? given : swapMarks(file));

/** By their OS$ names in KEYS.H. An action that gives nothing has succeeded. */
const ACTIONS: Readonly<Record<number, (request: Request) => Scalar | void>> = {
  /* PATHNAME */ 0: ({ given }) => flag(isPathname(given)),
  /* FILENAME */ 1: ({ given }) => flag(isFileName(given)),
  /* EXISTS */ 2: (request) => flag(statOf(request.file) !== undefined || isDirectory(request)),
  /* UNIQUE */ 3: uniqueName,
  /* FULLPATH */ 4: ({ session, given }) => swapMarks(osPath(session, given)),
  /* DELETE */ 5: remove,
  /* OPEN */ 6: ({ session, file }) => flag(session.store.openPaths().includes(file)),
  /* DTM */ 7: ({ file }) => Math.floor(fs.statSync(file).mtimeMs / 1000),
  /* FLUSH.CACHE */ 8: ({ session }) => session.store.sync(),
  /* FULLPATHX */ 9: ({ session, given }) => swapMarks(osPath(session, given)),
  /* PARENT */ 10: parentOf,
  /* UID */ 11: ({ file }) => fs.statSync(file).uid,
  /* GID */ 12: ({ file }) => fs.statSync(file).gid,
  /* MKDIR */ 13: ({ session, file }) => session.store.changeFile(file, () => createDirectory(file)),
  /* MKPATH */ 14: ({ session, file }) => session.store.changeFile(file, () => makeDirectory(file)),
  /* MODES */ 15: ({ file }) => fs.statSync(file).mode & 0o7777,
  /* IS.FILE */ 16: ({ file }) => flag(statOf(file)?.isFile() === true),
  /* IS.DIR */ 17: (request) => flag(isDirectory(request)),
  /* OWNER, which is for Windows */ 18: () => "",
  /* MKFIFO */ 19: ({ file }) => runTool("mkfifo", file),
  /* INFO */ 20: describe,
  /* SPACE */ 21: space,
  /* CHMOD */ 512: ({ session, file, qualifier }) =>
    session.store.changeFile(file, () => fs.chmodSync(file, modeFrom(session, qualifier)), { length: 0 }),
  /* SET.LINK */ 513: ({ session, file, qualifier }) => {
    const link = osPath(session, qualifier);
    session.store.changeFile(link, () => fs.linkSync(file, link));
  },
  /* SET.UID.GID */ 514: setOwner,
};

/** The keys that give a null string on failure. The others give zero. */
const TEXT_KEYS = [3, 10, 20, 21];

function modeFrom(session: Session, qualifier: string): number {
  const mode = session.vm.int(qualifier);
  if (qualifier !== "" && mode >= 0 && mode <= 0o7777) return mode;
  throw new FileError(Status.PARAMS, `"${qualifier}" is not a file mode`, constants.errno.EINVAL);
}

function requestFor(session: Session, given: string, qualifier: string): Request {
  return {
    session,
    given,
    qualifier,
    get file() {
      if (given === "") throw new FileError(Status.FNF, "No pathname was given", constants.errno.ENOENT);
      return osPath(session, given);
    },
  };
}

export const osPathFunction = builtin({
  name: "OSPATH",
  params: ["path: text", "key: int", "qualifier?: text"],
  doc: "Tests, describes, makes, deletes or changes an operating system file. The keys are the OS$ names in KEYS.H. OS$DELETE removes a directory with all that it holds. A failure gives zero or a null string, with STATUS() and OS.ERROR() set.",
  examples: [
    ['$INCLUDE KEYS.H\nIF OSPATH("WORK/IN", OS$MKPATH) THEN CRT OSPATH("WORK", OS$IS.DIR)', "1"],
    ['$INCLUDE KEYS.H\nCRT OSPATH("/var/data/in.csv", OS$PARENT)', "/var/data"],
  ],
  run(session, given, key, qualifier = "") {
    const action = ACTIONS[key];
    if (!action) throw programError("RANGE", `OSPATH() has no key ${key}`);
    try {
      session.status = 0;
      return session.outside(() => action(requestFor(session, given, qualifier))) ?? 1;
    } catch (error) {
      const fault = error instanceof FileError ? error : osFault(error, `use ${given}`);
      if (!(fault instanceof FileError)) throw fault;
      session.status = fault.status;
      session.osError = fault.osError;
      return TEXT_KEYS.includes(key) ? "" : 0;
    }
  },
});
