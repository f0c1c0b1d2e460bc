import path from "node:path";
import type { OpenAccounts } from "../open-accounts";
import type { LockEntry, LockRegister } from "../store";
import { isVirtualPath } from "../virtual-path";
import { TASKS } from "./deadlock";
import { SharedLocks } from "./shared-locks";

export class AccountsLockRegister implements LockRegister {
  /** The task locks that this session has asked for since it last freed them all. */
  private readonly asked = new Set<number>();

  constructor(private readonly accounts: OpenAccounts) {}

  private get taskLocks(): SharedLocks {
    return new SharedLocks(this.accounts.home.lockTable, this.accounts, TASKS);
  }

  lockTask(number: number, wait: boolean): number {
    this.asked.add(number);
    return this.taskLocks.acquire(`${number}`, "update", wait);
  }

  unlockTask(number: number): boolean {
    const locks = this.taskLocks;
    const held = locks.holder(`${number}`)?.own ?? false;
    locks.release(`${number}`);
    return held;
  }

  unlockTasks(): void {
    for (const number of this.asked) this.unlockTask(number);
    this.asked.clear();
  }

  tasks(): Map<number, number> {
    const claims = this.accounts.home.lockTable
      .all()
      .filter(({ file, ticket }) => file === TASKS && ticket === 0);
    return new Map(claims.map(({ id, user }) => [Number(id), user.number]));
  }

  list(accountDirectories: string[] = []): LockEntry[] {
    const { accounts } = this;
    // Directory files outside any account are locked in the home's table.
    void accounts.home.lockTable;
    for (const directory of accountDirectories) accounts.holding(path.join(directory, "VOC"));
    const inUse = accounts.all().filter((account) => account.isInUse());
    const tables = new Set(inUse.map(({ lockTable }) => lockTable));
    return [...tables].flatMap((table) =>
      table
        .all()
        .filter(({ file }) => file !== TASKS)
        .map(({ user, file, id, mode, ticket }) => {
          return {
            user: user.number,
            path: accounts.at(table.directory).pathOfLocks(file),
            id,
            mode,
            waiting: ticket > 0,
          };
        }),
    );
  }

  revoke(lock: LockEntry): void {
    const account = isVirtualPath(lock.path) ? undefined : this.accounts.holding(lock.path);
    const owner = account ?? this.accounts.home;
    owner.lockTable.revoke(owner.lockNameOf(lock.path), lock.id, lock.user);
  }

  revokeTask(number: number): void {
    this.accounts.home.lockTable.revoke(TASKS, `${number}`);
  }
}
