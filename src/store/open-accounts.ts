import fs from "node:fs";
import path from "node:path";
import { statOf } from "../host/files";
import { Account, dataPath } from "./account";
import type { Backend, StoreHost } from "./backend";
import type { HeldLocks } from "./held-locks";
import { type Addon, loadAddon } from "./lmdb/addon";
import type { LogContext } from "./log/commit-log";
import type { LockTable } from "./sharing/lock-table";
import { Backoff } from "./sharing/backoff";
import { newToken } from "./sharing/roster";
import type { LockContext } from "./sharing/shared-locks";
import { HomeUsers } from "./sharing/users";
import type { StoreCounts } from "./store";
import { SyncGroup } from "./sync-group";

/** In the Fieldmark home. It stands as the account of directory files that lie outside any. */
export const SESSIONS_FOLDER = ".sessions";
const MAIL_INTERVAL_MS = 50;

/** The path with links followed as far as it exists, so that a file has one name whichever way it is reached. */
export function canonical(file: string): string {
  const absolute = path.resolve(file);
  if (fs.existsSync(absolute)) return fs.realpathSync.native(absolute);
  const parent = path.dirname(absolute);
  return parent === absolute ? absolute : path.join(canonical(parent), path.basename(absolute));
}

/** The accounts that one session has touched, and what they have in common. */
export class OpenAccounts implements LockContext, LogContext {
  readonly token = newToken();
  readonly backoff = new Backoff();
  readonly counts: StoreCounts = { reads: 0, writes: 0, lockWaits: 0, syncs: 0 };
  readonly users = new HomeUsers(
    () => (this.userTable ??= this.home.openTable("users")),
    () => this.opened.forEach((account) => account.identify()),
  );
  readonly group = new SyncGroup(() => this.host.writesLost());
  /** Those whose stores are open. */
  readonly opened: Account[] = [];
  private readonly byDirectory = new Map<string, Account>();
  /** Paths that have been found to be in an open account and not on disk, since the last tick or wait. */
  private readonly checked = new Map<string, { account: Account; name: string }>();
  /** It is apart from the home's locks, so that nothing that is done with those can hold up a login. */
  private userTable: LockTable | undefined;
  private loadedAddon: Addon | undefined;
  private homeAccount: Account | undefined;
  private lastMail = 0;

  constructor(
    readonly host: StoreHost,
    private readonly held: HeldLocks,
  ) {}

  readonly whileHeldUp = (notice: string | undefined): void => {
    if (notice) this.warn(notice);
    this.host.whileWaiting(true);
  };

  warn(notice: string): void {
    this.host.warn(notice);
  }

  userName(): string {
    return this.users.self.name;
  }

  program(): string {
    return this.host.program?.() ?? "";
  }

  get addon(): Addon {
    return (this.loadedAddon ??= loadAddon());
  }

  get home(): Account {
    return (this.homeAccount ??= this.at(canonical(path.join(this.host.home, SESSIONS_FOLDER))));
  }

  get hasLocks(): boolean {
    return this.held.count > 0;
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

  /** Opens a hashed file that lies straight under an account whose store is open, and is still there. */
  hashedBackendAt(file: string): Backend | undefined {
    const known = this.checked.get(file);
    if (known) return known.account.hashedBackend(file, known.name);
    const [account, name] = [this.byDirectory.get(path.dirname(file)), path.basename(file)];
    const backend = account?.openData && account.hashedBackend(file, name);
    if (!backend || fs.existsSync(file) || !fs.existsSync(dataPath(account.directory))) return undefined;
    this.checked.set(file, { account, name });
    return backend;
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
    return this.all().flatMap(({ openLocks }) => openLocks ?? []);
  }

  lockTableOf(directory: string): LockTable {
    return this.at(directory).lockTable;
  }

  refresh(): void {
    if (this.checked.size > 0) this.checked.clear();
    for (const account of this.opened) account.hashed.data.refresh();
  }

  lockTaken(): void {
    const { opened } = this;
    for (let i = 0; i < opened.length; i++) opened[i]!.openData!.data.seeAll();
  }

  whileWaiting(): void {
    this.host.whileWaiting();
    this.tick(true);
  }

  tick(waiting = false): void {
    this.group.tick();
    for (const account of this.opened) account.tick(waiting || this.hasLocks);
    this.refresh();
    const now = Date.now();
    if (!this.users.loggedIn || Math.abs(now - this.lastMail) < MAIL_INTERVAL_MS) return;
    this.lastMail = now;
    for (const request of this.users.takeRequests()) this.host.receive(request);
  }

  /** The user's number is given up last, when all the locks have gone. */
  close(): void {
    try {
      // Nobody need wait for these while the last to leave makes its checkpoint.
      for (const account of this.byDirectory.values()) account.closeLocks();
      for (const account of this.opened.splice(0)) account.closeData();
    } finally {
      this.userTable?.close();
      this.userTable = undefined;
    }
  }

  /** Files that are still open in it go on working, so it is closed only with the session. */
  private forget(directory: string): void {
    const account = this.byDirectory.get(directory);
    if (!account) return;
    this.checked.clear();
    this.byDirectory.delete(directory);
    this.byDirectory.set(`deleted ${newToken()}`, account);
  }
}
