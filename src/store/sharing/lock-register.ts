import path from "node:path";
import type { OpenAccounts } from "../open-accounts";
import type { LockEntry, LockRegister } from "../store";
import { isVirtualPath, pathFrom, pathWithin } from "../virtual-path";
import { TASKS } from "./deadlock";

export class AccountsLockRegister implements LockRegister {
  /** The task locks that this session has asked for since it last freed them all. */
  private readonly asked = new Set<number>();

  constructor(private readonly accounts: OpenAccounts) {}

  lockTask(number: number, wait: boolean): number {
    this.asked.add(number);
    return this.accounts.home.locks.acquire(TASKS, `${number}`, "update", wait);
  }

  unlockTask(number: number): boolean {
    const { locks } = this.accounts.home;
    const held = locks.holder(TASKS, `${number}`)?.own ?? false;
    locks.release(TASKS, `${number}`);
    return held;
  }

  unlockTasks(): void {
    for (const number of this.asked) this.unlockTask(number);
    this.asked.clear();
  }

  tasks(): Map<number, number> {
    this.accounts.group.sync();
    const claims = this.accounts.home.locks.table
      .all()
      .filter(({ file, ticket }) => file === TASKS && ticket === 0);
    return new Map(claims.map(({ id, user }) => [Number(id), user.number]));
  }

  list(accountDirectories: string[] = []): LockEntry[] {
    const { accounts } = this;
    accounts.group.sync();
    // Directory files outside any account are locked in the home's table.
    void accounts.home.locks;
    for (const directory of accountDirectories) accounts.holding(path.join(directory, "VOC"));
    const inUse = accounts.all().filter((account) => account.isInUse());
    const tables = new Set(inUse.map(({ locks }) => locks.table));
    return [...tables].flatMap((table) =>
      table
        .all()
        .filter(({ file }) => file !== TASKS)
        .map(({ user, file, id, mode, ticket }) => {
          return {
            user: user.number,
            path: pathWithin(table.directory, file),
            id,
            mode,
            waiting: ticket > 0,
          };
        }),
    );
  }

  revoke(lock: LockEntry): void {
    const account = isVirtualPath(lock.path) ? undefined : this.accounts.holding(lock.path);
    const { table } = (account ?? this.accounts.home).locks;
    table.revoke(pathFrom(table.directory, lock.path), lock.id, lock.user);
  }

  revokeTask(number: number): void {
    this.accounts.home.locks.table.revoke(TASKS, `${number}`);
  }
}
