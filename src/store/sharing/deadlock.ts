import { QmError } from "../../errors/errors";
import { WHOLE_FILE } from "../backend";
import type { LockTable } from "./lock-table";
import type { Wait } from "./roster";

/** The name under which task locks are kept in the lock table of the Fieldmark home. */
export const TASKS = "";

/** A session that waits, and the user who keeps it waiting. */
export interface Link {
  user: number;
  wait: Wait;
  holder: number;
}

/** Follows who waits for whom, through any accounts. Gives the links if they lead back to the start. */
export function findCycle(
  start: { token: string; user: number; wait: Wait },
  tableOf: (directory: string) => LockTable,
): Link[] | undefined {
  const visited = new Set<string>();
  function follow(token: string, user: number, wait: Wait): Link[] | undefined {
    const table = tableOf(wait.directory);
    for (const blocker of table.blockers(token, wait)) {
      const holder = table.member(blocker.token);
      if (!holder || visited.has(holder.token)) continue;
      visited.add(holder.token);
      const rest =
        holder.token === start.token
          ? []
          : holder.wait && follow(holder.token, holder.user.number, holder.wait);
      if (rest) return [{ user, wait, holder: holder.user.number }, ...rest];
    }
    return undefined;
  }
  return follow(start.token, start.user, start.wait);
}

export function describeLock({ file, label, id }: Wait): string {
  if (file === TASKS) return `task lock ${id}`;
  return id === WHOLE_FILE ? `the whole of ${label}` : `record ${id} of ${label}`;
}

export function deadlockError(links: Link[], remark = ""): QmError {
  const parts = links.map(
    ({ user, wait, holder }) => `user ${user} waits for ${describeLock(wait)}, locked by user ${holder}`,
  );
  return new QmError("SYS.LOCKS.DEADLOCK", `Deadlock: ${parts.join("; ")}${remark}`);
}
