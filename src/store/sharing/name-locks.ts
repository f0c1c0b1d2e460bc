// M's locks. Each is on a name, such as ^stock(7,"bin"), and keeps others from its ancestors and descendants too.
import { sleep } from "../../host/sleep";
import type { Account } from "../account";
import type { Claim } from "./lock-table";
import type { LockContext } from "./shared-locks";

/** The file that they are listed under. */
export const NAME_LOCKS = "(M)";

const SHORTEST_NAP_MS = 0.05;
const LONGEST_NAP_MS = 10;
/** From then on the session ticks, and so shows its output and sees the break key. */
const LONG_WAIT_MS = 5;
const CHECK_INTERVAL_MS = 50;

/** Whether one name is the other, or a descendant of it. */
function isWithin(name: string, ancestor: string): boolean {
  if (!ancestor.endsWith(")")) return name === ancestor || name.startsWith(`${ancestor}(`);
  return name === ancestor || name.startsWith(`${ancestor.slice(0, -1)},`);
}

const areRelated = (a: string, b: string): boolean => isWithin(a, b) || isWithin(b, a);

export class NameLocks {
  constructor(
    private readonly account: Account,
    private readonly context: LockContext,
  ) {}

  /**
   * Takes all of the names or none, and gives whether it did.
   * @param whileWaiting Comes before each nap.
   */
  take(names: readonly string[], timeoutMs: number, whileWaiting: () => void): boolean {
    const { context } = this;
    const table = this.account.lockTable;
    const attempt = (): Claim[] => table.takeUnlessRelated(NAME_LOCKS, names, areRelated);
    let rivals = attempt();
    const start = rivals.length > 0 ? performance.now() : 0;
    if (rivals.length > 0 && timeoutMs > 0) context.counts.lockWaits++;
    for (let lastCheck = 0; rivals.length > 0; rivals = attempt()) {
      const waited = performance.now() - start;
      const isLate = waited >= timeoutMs;
      if (isLate || waited - lastCheck > CHECK_INTERVAL_MS) {
        lastCheck = waited;
        if (table.reap(rivals)) continue;
      }
      if (isLate) return false;
      whileWaiting();
      if (waited >= LONG_WAIT_MS) context.whileWaiting();
      sleep(Math.min(SHORTEST_NAP_MS + waited / 20, LONGEST_NAP_MS, timeoutMs - waited));
    }
    context.lockTaken();
    return true;
  }

  release(name: string): void {
    const table = this.account.lockTable;
    table.release(table.prefixOf(NAME_LOCKS), NAME_LOCKS, name);
  }
}
