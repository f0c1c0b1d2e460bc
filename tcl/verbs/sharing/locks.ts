import { CommandError } from "../../../src/errors/command-error";
import { AccountRegister } from "../../../src/session/accounts/account-register";
import type { Session } from "../../../src/session/session";
import type { LockEntry } from "../../../src/store/store";
import { swapMarks } from "../../../src/values/marks";
import { type Arguments, type Verb, verb } from "../../verb";
import { requireNumber, takeWords } from "./operands";
import { takeTaskLock } from "./task-locks";

/** The locks in every account that anyone could be using: this one, and the registered ones. */
function allLocks({ home, account, store }: Session): LockEntry[] {
  const register = new AccountRegister(home);
  const registered = register.names().flatMap((name) => register.find(name) ?? []);
  return store.locks.list([account.directory, ...registered]);
}

/** LIST.READU shows this number, and UNLOCK takes it. It depends on the path alone, so it cannot go stale. */
function fileNumber(path: string): number {
  let hash = 0;
  for (let at = 0; at < path.length; at++) hash = (hash * 31 + path.charCodeAt(at)) % 9973;
  return hash + 1;
}

function typeOf({ id, mode, waiting }: LockEntry): string {
  if (waiting) return "WAIT";
  return id === "" ? "FX" : mode === "update" ? "RU" : "RL";
}

function describe(lock: LockEntry): string {
  const numbers = [lock.user, fileNumber(lock.path)].map((number) => `${number}`.padStart(4)).join(" ");
  return `${numbers} ${swapMarks(lock.path).padEnd(31)} ${typeOf(lock).padEnd(4)} ${lock.id}`;
}

/** FILE takes the number that LIST.READU shows, or a VOC name. */
function takeFileTest(args: Arguments): (path: string) => boolean {
  const number = args.takeNumber();
  if (number !== undefined) return (path) => fileNumber(path) === number;
  const { file } = args.takeFile();
  return (path) => path === file.path;
}

function takeLockTest(args: Arguments): (lock: LockEntry) => boolean {
  let user: number | undefined;
  let isFile: ((path: string) => boolean) | undefined;
  for (;;) {
    if (args.takeKeyword("USER")) user = requireNumber(args, "User number");
    else if (args.takeKeyword("FILE")) isFile = takeFileTest(args);
    else break;
  }
  if (user === undefined && !isFile) throw new CommandError("A user number or a file must be given");
  const all = args.takeKeyword("ALL");
  const ids = args.takeKeyword("FILELOCK") ? [""] : takeWords(args);
  if (!all && ids.length === 0) throw new CommandError("Record ids, ALL or FILELOCK required");
  return (lock) =>
    (user ?? lock.user) === lock.user && (isFile?.(lock.path) ?? true) && (all || ids.includes(lock.id));
}

export const lockVerbs: Verb[] = [
  verb({
    name: "LIST.READU",
    syntax: "LIST.READU {user} {WAIT} {DETAIL}",
    doc:
      "Lists the record and file locks of all users, or of one: RU is an update lock, RL a shared lock and FX a " +
      "file lock. WAIT adds those who are waiting, and DETAIL a count.",
    example: "LIST.READU WAIT",
    run({ session, args }) {
      const { terminal } = session;
      const [wait, detail] = ["WAIT", "DETAIL", "NO.PAGE"].map((option) => args.takeOption(option));
      const user = args.takeNumber();
      args.expectEnd();
      const locks = allLocks(session).filter(
        (lock) => (user ?? lock.user) === lock.user && (wait || !lock.waiting),
      );
      if (detail)
        terminal.writeLine(
          `Record locks: Current = ${locks.filter((lock) => lock.id && !lock.waiting).length}`,
        );
      if (locks.length === 0) {
        const whose = user === undefined ? "any user" : `user ${user}`;
        return terminal.writeLine(`There are no active file, read or update locks held by ${whose}`);
      }
      terminal.writeLine(`User File ${"Path".padEnd(31, ".")} Type ${"Id".padEnd(32, ".")}`);
      for (const lock of locks) terminal.writeLine(describe(lock));
    },
  }),
  verb({
    name: "UNLOCK",
    syntax: "UNLOCK {USER user} {FILE file} {id... | ALL | FILELOCK}, or UNLOCK TASKLOCK number...",
    doc:
      "Takes locks away from whoever has them. The file is a name, or the number that LIST.READU shows. The " +
      "owner's program is not told, so LOGOUT is safer. The locks of a dead process free themselves.",
    example: "UNLOCK USER 4 ALL",
    run({ session, args }) {
      const { locks } = session.store;
      if (args.takeKeyword("TASKLOCK")) {
        do locks.revokeTask(takeTaskLock(args));
        while (args.peek());
        return;
      }
      const isNamed = takeLockTest(args);
      args.expectEnd();
      const named = allLocks(session).filter((lock) => !lock.waiting && isNamed(lock));
      for (const lock of named) locks.revoke(lock);
      session.terminal.writeLine(`${named.length} lock(s) released`);
    },
  }),
  verb({
    name: "RELEASE",
    syntax: "RELEASE {DICT} file id..., or RELEASE FILELOCK {DICT} file",
    doc: "Frees record locks, or the file lock, that this session has kept in a file.",
    example: "RELEASE ORDERS 1001",
    run({ args }) {
      const wholeFile = args.takeKeyword("FILELOCK");
      const { file } = args.takeFile();
      const ids = takeWords(args);
      if (wholeFile) file.unlockFile();
      else if (ids.length === 0) throw new CommandError("Record id required");
      for (const id of ids) file.unlock(id);
    },
  }),
];
