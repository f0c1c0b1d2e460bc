import { type Addon, loadAddon } from "../lmdb/addon";
import type { LogContext } from "./commit-log";
import { userName } from "../sharing/users";

/** For a command that uses one account's log without logging in. */
export function outsideSession(
  addon: Addon = loadAddon(),
  program = "fieldmark",
  warn = (notice: string): void => void process.stderr.write(`${notice}\n`),
): LogContext {
  return {
    addon,
    counts: { syncs: 0 },
    warn,
    whileHeldUp: (notice) => notice && warn(notice),
    userName,
    program: () => program,
  };
}
