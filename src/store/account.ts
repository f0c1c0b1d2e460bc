import path from "node:path";
import { sweepAllDrafts } from "../host/drafts";
import { isWritable, makeDirectory, statOf } from "../host/files";
import { ignoresCase, refuseNetworkFileSystem, refuseOtherSystems } from "../host/platform";
import { AccountDirectory } from "./account-directory";
import type { Backend, Change, Committer, FileLocks } from "./backend";
import { illegalFileName, recordPath } from "./directory-driver";
import { type DirectoryChange, DirectoryIntents } from "./directory-intents";
import { DirectoryLog } from "./directory-log";
import type { FileChanges } from "./file-changes";
import type { GlobalTable } from "./globals/global-table";
import { AccountData, readOnlyError } from "./hashed/account-data";
import { HashedBackend } from "./hashed/hashed-backend";
import { HashedFile, type Update } from "./hashed/hashed-file";
import { CommitLog } from "./log/commit-log";
import { FORMAT_VERSION, formatOf } from "./log/format";
import { isInUse } from "./log/shared-log";
import type { OpenAccounts } from "./open-accounts";
import { LockTable } from "./sharing/lock-table";
import { Roster } from "./sharing/roster";
import { LaterLocks, SharedLocks } from "./sharing/shared-locks";
import { SharedTable } from "./sharing/shared-table";
import type { OpenOptions } from "./store";
import { pathFrom, pathWithin } from "./virtual-path";
import { ARCHIVE_FILE, STANDBY_FILE } from "./log/modes";

/** The folder of an account directory that holds its store. */
export const STORE_FOLDER = ".fieldmark";

export const dataPath = (directory: string): string => path.join(directory, STORE_FOLDER, "data.mdb");

export const manifestPath = (backup: string): string => path.join(backup, STORE_FOLDER, "backup.json");

/** Starts the name of a hashed file in a lock table, which goes on with its number. */
const BY_NUMBER = "\x01";

/** The files under one directory: they share a store, a lock table and transactions. Each is opened on first use. */
export class Account implements Committer {
  readonly name: string;
  openData: AccountData | undefined;
  openLocks: LockTable | undefined;
  globals: GlobalTable | undefined;
  private intents: DirectoryIntents | undefined;
  private readonly directoryOptions = new WeakMap<Backend, OpenOptions>();

  constructor(
    readonly directory: string,
    private readonly accounts: OpenAccounts,
  ) {
    this.name = `the account ${directory}`;
  }

  get hashed(): AccountData {
    return this.openData ?? this.open(false);
  }

  get lockTable(): LockTable {
    return this.openLocks ?? this.join();
  }

  /** Makes the store if there is none. */
  initialise(): AccountData {
    this.makeFolder();
    return this.openData ?? this.open(true);
  }

  /** Whether any session has it open, and so could have locks in it. */
  isInUse(): boolean {
    if (this.openLocks || this.openData) return true;
    const file = dataPath(this.directory);
    return isWritable(file) && isInUse(this.accounts.addon, file);
  }

  /** Undefined if it has no interest in changes to ordinary files, and would have to be opened. */
  logOfFiles(): CommitLog | undefined {
    if (this.openData) return this.openData.data;
    const has = (name: string) => statOf(path.join(this.directory, STORE_FOLDER, name)) !== undefined;
    return has(ARCHIVE_FILE) || has(STANDBY_FILE) ? this.hashed.data : undefined;
  }

  nameOf(file: string): string {
    return path.relative(this.directory, file);
  }

  hashedBackend(filePath: string, name = this.nameOf(filePath)): Backend | undefined {
    const file = this.hashed.file(name);
    return file && new HashedBackend(filePath, file, this.locksOf(filePath, file.number), this);
  }

  directoryBackend(directory: string, options: OpenOptions): Backend {
    const data = this.openIfStored()?.data;
    const noCase = ignoresCase(directory);
    // A directory that lies in no account is in no log, and the log must know a record by one name.
    const log =
      data?.shared && this !== this.accounts.home && !noCase
        ? new DirectoryLog(data, this.directory, directory)
        : undefined;
    const backend: Backend = {
      kind: "directory",
      path: directory,
      readOnly: data?.isStandby ?? false,
      noCase,
      collection: false,
      driver: new AccountDirectory(directory, options, log, () => this.intents, data),
      locks: this.locksOf(directory),
      committer: this,
      updates: () => Math.floor(statOf(directory)?.mtimeMs ?? 0),
      checkWrite(id) {
        const file = recordPath(directory, id);
        if (file === undefined) throw illegalFileName(id);
        if (!isWritable(directory)) throw readOnlyError(directory);
        if (statOf(file) && !isWritable(file)) throw readOnlyError(file);
      },
    };
    this.directoryOptions.set(backend, options);
    return backend;
  }

  /** @param also Runs inside the write, and may add to it. */
  commit(changes: Change[], also?: () => void): void {
    const updates: Update[] = [];
    const others: DirectoryChange[] = [];
    for (const change of changes) {
      const { file, id, record, options } = change;
      if (file.driver instanceof HashedFile) updates.push(file.driver.prepare(id, record));
      else others.push({ ...change, options: { ...this.directoryOptions.get(file), ...given(options) } });
    }
    if (others.length === 0) return this.hashed.commit(updates, also);
    this.initialise();
    this.intents!.commit(updates, others, also);
  }

  /** Only where no record needs BASIC run for it, as an index may, can each be prepared inside the write. */
  commitMany(files: FileChanges[]): boolean {
    const drivers = files.map(({ file }) => file.driver);
    if (!drivers.every((driver) => driver instanceof HashedFile)) return false;
    return this.hashed.change(() => {
      if (drivers.some((driver) => driver.requireDescriptor().indices.length > 0)) return false;
      for (const [at, driver] of drivers.entries())
        files[at]!.forEach(({ id, record }) => driver.store(driver.prepare(id, record)));
      return true;
    });
  }

  /** @param busy Whether others may be waiting for this session. */
  tick(busy: boolean): void {
    this.hashed.data.upkeep?.tick(busy);
  }

  closeLocks(): void {
    this.openLocks?.close();
    this.openLocks = undefined;
  }

  closeData(): void {
    const { data } = this.hashed;
    this.openData = this.intents = undefined;
    if (data.shared) this.accounts.group.remove(data.shared);
    data.close();
    this.sweepAfterKill(data);
  }

  openTable(name: string): LockTable {
    this.makeFolder();
    const table = new SharedTable(this.accounts, path.join(this.directory, STORE_FOLDER, name));
    return new LockTable(this.directory, new Roster(table, this.accounts.token));
  }

  /** @param number That of a hashed file. */
  locksOf(filePath: string, number?: number): FileLocks {
    return new LaterLocks(() => {
      const table = this.lockTable;
      return new SharedLocks(
        table,
        this.accounts,
        this.lockNameOf(filePath, number),
        pathFrom(table.directory, filePath) || ".",
      );
    });
  }

  /** A hashed file's locks go by its number, so that sessions agree on them though it has been renamed. */
  lockNameOf(filePath: string, number = this.numberOf(filePath)): string {
    const { directory } = this.lockTable;
    return number !== undefined && directory === this.directory
      ? BY_NUMBER + number
      : pathFrom(directory, filePath) || ".";
  }

  pathOfLocks(name: string): string {
    if (!name.startsWith(BY_NUMBER)) return pathWithin(this.directory, name);
    return path.join(this.directory, this.hashed.schema.nameOf(Number(name.slice(1))) ?? "(deleted)");
  }

  private numberOf(filePath: string): number | undefined {
    return this.openIfStored()?.schema.tableOf(this.nameOf(filePath));
  }

  private openIfStored(): AccountData | undefined {
    return this.openData ?? (statOf(dataPath(this.directory)) && this.open(false));
  }

  private open(create: boolean): AccountData {
    const { accounts } = this;
    // Looking at a backup must not keep the release that made it from restoring it.
    const keepFormat = statOf(manifestPath(this.directory)) !== undefined;
    // A backup is only read, so it may be kept anywhere.
    if (!keepFormat) refuseNetworkFileSystem(path.join(this.directory, STORE_FOLDER));
    const data = CommitLog.open(dataPath(this.directory), accounts, { create, keepFormat });
    const account = (this.openData = new AccountData(this.directory, data, accounts.host));
    accounts.opened.push(this);
    if (data.shared) accounts.group.add(data.shared);
    if (accounts.users.loggedIn) this.identify();
    this.intents = new DirectoryIntents(account, accounts.group);
    this.intents.settle();
    this.sweepAfterKill(data);
    return account;
  }

  private sweepAfterKill({ shared }: CommitLog): void {
    if (!shared?.gate.seats.foundDead) return;
    shared.gate.seats.foundDead = false;
    sweepAllDrafts(this.directory);
  }

  /** Follows logging in: the log's entries, and those who wait for the session, then have its number. */
  identify(): void {
    const { data } = this.hashed;
    data.user = this.accounts.userNumber;
    if (data.shared) data.shared.gate.seats.user = data.user;
  }

  private join(): LockTable {
    const { home, users } = this.accounts;
    const user = users.self;
    // Nobody can change what is read-only, so its locks need only be shared within the Fieldmark home.
    if (this !== home && !isWritable(path.join(this.directory, STORE_FOLDER))) return home.lockTable;
    // An older release has a lock table of its own, so it must be kept out first.
    const data = this.openIfStored()?.data;
    if (data && formatOf(data.stored) < FORMAT_VERSION) data.upkeep?.recover();
    const table = (this.openLocks = this.openTable("locks"));
    table.roster.table.hold(() => table.roster.join(user));
    return table;
  }

  private makeFolder(): void {
    const folder = path.join(this.directory, STORE_FOLDER);
    refuseOtherSystems();
    makeDirectory(folder);
    if (this === this.accounts.home) refuseNetworkFileSystem(folder);
  }
}

const given = (options: object = {}): object =>
  Object.fromEntries(Object.entries(options).filter(([, value]) => value !== undefined && value !== ""));
