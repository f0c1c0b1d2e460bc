import path from "node:path";
import { isWritable, makeDirectory, statOf } from "../host/files";
import type { Backend, Change, Committer, FileLocks } from "./backend";
import { DirectoryDriver, illegalFileName, recordPath } from "./directory-driver";
import { commitWithIntents, type DirectoryChange, hasIntents, replayIntents } from "./directory-intents";
import { AccountData, readOnlyError } from "./hashed/account-data";
import { HashedDesign } from "./hashed/hashed-design";
import { HashedFile, type Update } from "./hashed/hashed-file";
import { checkId } from "./ids";
import { DurableEnvironment } from "./lmdb/durable-environment";
import type { OpenAccounts } from "./open-accounts";
import { LockTable } from "./sharing/lock-table";
import { Roster } from "./sharing/roster";
import { SharedLocks } from "./sharing/shared-locks";
import type { OpenOptions } from "./store";
import { pathFrom } from "./virtual-path";

/** The folder of an account directory that holds its store. */
export const STORE_FOLDER = ".fieldmark";

export const dataPath = (directory: string): string => path.join(directory, STORE_FOLDER, "data.mdb");

/** The files under one directory: they share a store, a lock table and transactions. Each is opened on first use. */
export class Account implements Committer {
  readonly name: string;
  openData: AccountData | undefined;
  openLocks: SharedLocks | undefined;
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

  get locks(): SharedLocks {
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
    return isWritable(file) && DurableEnvironment.isInUse(this.accounts.addon, file);
  }

  nameOf(file: string): string {
    return path.relative(this.directory, file);
  }

  hashedBackend(filePath: string): Backend | undefined {
    const file = this.hashed.file(this.nameOf(filePath));
    if (!file) return undefined;
    return {
      kind: "hashed",
      path: filePath,
      readOnly: this.hashed.data.readOnly,
      noCase: file.noCase,
      collection: file.requireDescriptor().collection,
      driver: file,
      locks: this.locksOf(filePath),
      committer: this,
      design: new HashedDesign(file),
      get trigger() {
        return file.descriptor?.trigger;
      },
      indices: () => file.indices(),
      updates: () => file.updates(),
      checkWrite: checkId,
    };
  }

  directoryBackend(directory: string, options: OpenOptions): Backend {
    const backend: Backend = {
      kind: "directory",
      path: directory,
      readOnly: false,
      noCase: false,
      collection: false,
      driver: new DirectoryDriver(directory, options),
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

  commit(changes: Change[]): void {
    const updates: [HashedFile, Update][] = [];
    const others: DirectoryChange[] = [];
    for (const change of changes) {
      const { file, id, record, options } = change;
      if (file.driver instanceof HashedFile) updates.push([file.driver, file.driver.prepare(id, record)]);
      else others.push({ ...change, options: { ...this.directoryOptions.get(file), ...given(options) } });
    }
    if (others.length === 0) this.hashed.stage(updates);
    else commitWithIntents(this.initialise(), this.accounts.token, updates, others);
  }

  close(): void {
    this.openLocks?.table.close();
    this.openData?.data.close();
    this.openLocks = this.openData = undefined;
  }

  /** The home's table, which also lists the users. Others join it by logging in. */
  openLockTable(): SharedLocks {
    if (this.openLocks) return this.openLocks;
    this.makeFolder();
    const { addon, token } = this.accounts;
    const roster = new Roster(addon, path.join(this.directory, STORE_FOLDER, "locks"), token);
    const table = new LockTable(this.directory, roster, (isDead) => this.finishTransactions(isDead));
    return (this.openLocks = new SharedLocks(table, this.accounts));
  }

  private open(create: boolean): AccountData {
    const { addon, group, host } = this.accounts;
    const data = DurableEnvironment.open(addon, dataPath(this.directory), { create });
    const account = new AccountData(this.directory, data, group, host);
    try {
      if (create && !data.readOnly) data.write(() => account.schema.initialise());
      account.schema.checkFormat();
    } catch (error) {
      data.close();
      throw error;
    }
    this.openData = account;
    if (!this.openLocks && hasIntents(account)) this.join();
    return account;
  }

  private join(): SharedLocks {
    const { home, users } = this.accounts;
    const user = users.self;
    if (this === home) return this.openLockTable();
    // Nobody can change what is read-only, so its locks need only be shared within the Fieldmark home.
    if (!isWritable(path.join(this.directory, STORE_FOLDER))) return home.locks;
    const locks = this.openLockTable();
    const { roster } = locks.table;
    roster.table.hold(() => roster.join(user));
    locks.table.reap();
    this.finishTransactions((token) => !locks.table.member(token));
    return locks;
  }

  private finishTransactions(isDead: (token: string) => boolean): void {
    if (statOf(dataPath(this.directory))) replayIntents(this.hashed, isDead);
  }

  locksOf(filePath: string): FileLocks {
    let name: string | undefined;
    const file = () => (name ??= pathFrom(this.locks.table.directory, filePath) || ".");
    return {
      acquire: (id, mode, wait) => this.locks.acquire(file(), id, mode, wait),
      release: (id) => this.locks.release(file(), id),
      holder: (id) => this.locks.holder(file(), id),
    };
  }

  private makeFolder(): void {
    const folder = path.join(this.directory, STORE_FOLDER);
    makeDirectory(folder);
  }
}

const given = (options: object = {}): object =>
  Object.fromEntries(Object.entries(options).filter(([, value]) => value !== undefined && value !== ""));
