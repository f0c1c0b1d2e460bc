import fs from "node:fs";
import path from "node:path";
import { statOf } from "../host/files";
import { Account, dataPath } from "./account";
import type { StoreHost } from "./backend";
import { type Addon, loadAddon } from "./lmdb/addon";
import type { LockTable } from "./sharing/lock-table";
import { newToken } from "./sharing/roster";
import type { LockContext } from "./sharing/shared-locks";
import { HomeUsers } from "./sharing/users";
import { WriteGroup } from "./write-group";

/** In the Fieldmark home. It stands as the account of directory files that lie outside any. */
const SESSIONS_FOLDER = ".sessions";
const MAIL_INTERVAL_MS = 50;

/** The path with links followed as far as it exists, so that a file has one name whichever way it is reached. */
export function canonical(file: string): string {
  const absolute = path.resolve(file);
  if (fs.existsSync(absolute)) return fs.realpathSync.native(absolute);
  const parent = path.dirname(absolute);
  return parent === absolute ? absolute : path.join(canonical(parent), path.basename(absolute));
}

/** The accounts that one session has touched, and what they have in common. */
export class OpenAccounts implements LockContext {
  readonly token = newToken();
  readonly users = new HomeUsers(() => this.home.openLockTable().table);
  readonly group = new WriteGroup(
    () => this.byDirectory.forEach((account) => account.openLocks?.releaseLapsed()),
    () => this.host.writesLost(),
  );
  private readonly byDirectory = new Map<string, Account>();
  private loadedAddon: Addon | undefined;
  private homeAccount: Account | undefined;
  private lastMail = 0;

  constructor(readonly host: StoreHost) {}

  get addon(): Addon {
    return (this.loadedAddon ??= loadAddon());
  }

  get home(): Account {
    return (this.homeAccount ??= this.at(canonical(path.join(this.host.home, SESSIONS_FOLDER))));
  }

  get userNumber(): number {
    return this.users.self.number;
  }

  all(): Account[] {
    return [...this.byDirectory.values()];
  }

  at(directory: string): Account {
    let account = this.byDirectory.get(directory);
    if (!account) this.byDirectory.set(directory, (account = new Account(directory, this)));
    return account;
  }

  /** The account with just this path, if its store is open and still there. */
  openAt(directory: string): Account | undefined {
    const account = this.byDirectory.get(directory);
    return account?.openData && fs.existsSync(account.openData.data.path) ? account : undefined;
  }

  /** The nearest account that is or holds the canonical path. */
  holding(file: string): Account | undefined {
    for (let directory = file; ; directory = path.dirname(directory)) {
      if (statOf(dataPath(directory))) return this.at(directory);
      // The account was deleted, and may yet be made again.
      if (directory !== this.homeAccount?.directory) this.forget(directory);
      if (directory === path.dirname(directory)) return undefined;
    }
  }

  lockTables(): LockTable[] {
    return this.all().flatMap(({ openLocks }) => openLocks?.table ?? []);
  }

  lockTableOf(directory: string): LockTable {
    return this.at(directory).locks.table;
  }

  settle(directory: string): void {
    this.at(directory).openData?.data.betweenCommits(() => {});
  }

  refresh(): void {
    for (const account of this.byDirectory.values()) account.openData?.data.refresh();
  }

  revealCommits(): void {
    for (const account of this.byDirectory.values()) account.openData?.data.revealLastCommit();
  }

  whileWaiting(): void {
    this.host.whileWaiting();
    this.tick();
  }

  tick(): void {
    if (this.group.due) this.group.sync();
    for (const account of this.byDirectory.values()) account.openLocks?.yieldIfWanted();
    this.refresh();
    const now = Date.now();
    if (!this.users.loggedIn || Math.abs(now - this.lastMail) < MAIL_INTERVAL_MS) return;
    this.lastMail = now;
    for (const request of this.users.takeRequests()) this.host.receive(request);
  }

  /** The user's number is given up last, when all the locks have gone. */
  close(): void {
    for (const account of this.byDirectory.values()) if (account !== this.homeAccount) account.close();
    this.homeAccount?.close();
  }

  /** Files that are still open in it go on working, so it is closed only with the session. */
  private forget(directory: string): void {
    const account = this.byDirectory.get(directory);
    if (!account) return;
    this.byDirectory.delete(directory);
    this.byDirectory.set(`deleted ${newToken()}`, account);
  }
}
