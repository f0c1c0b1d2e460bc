import fs from "node:fs";
import path from "node:path";
import { FileError } from "../errors/errors";
import { Status } from "../errors/status";
import { statOf, syncPath, withOsFaults } from "../host/files";
import type { Account } from "./account";
import type { Backend, StoreHost } from "./backend";
import type { GlobalTable } from "./globals/global-table";
import { HeldLocks } from "./held-locks";
import { OpenAccounts, canonical } from "./open-accounts";
import { type FileContext, OpenFile } from "./open-file";
import { AccountsLockRegister } from "./sharing/lock-register";
import type { DataFile, Findings, LockRegister, OpenOptions, Store, StoreCounts, Users } from "./store";
import { TransactionStack } from "./transactions";
import { isVirtualPath } from "./virtual-path";
import { type FilePart, OsFile } from "./os-file";
import type { Cipher } from "./encryption/cipher";

const isDirectory = (file: string): boolean => statOf(file)?.isDirectory() ?? false;

class SessionStore implements Store {
  readonly counts: StoreCounts;
  readonly transactions: TransactionStack;
  readonly users: Users;
  readonly locks: LockRegister;
  private readonly accounts: OpenAccounts;
  private readonly context: FileContext;

  constructor(host: StoreHost) {
    const held = new HeldLocks();
    this.accounts = new OpenAccounts(host, held);
    this.counts = this.accounts.counts;
    this.transactions = new TransactionStack(held);
    this.users = this.accounts.users;
    this.locks = new AccountsLockRegister(this.accounts);
    this.context = {
      host,
      counts: this.counts,
      held,
      group: this.accounts.group,
      transactions: this.transactions,
      openFiles: new Set(),
    };
  }

  get userNumber(): number {
    return this.accounts.userNumber;
  }

  initialise(accountDirectory: string): void {
    const directory = canonical(accountDirectory);
    // This forgets an account that has been deleted from there.
    this.accounts.holding(directory);
    this.accounts.at(directory).initialise();
  }

  kindOf(file: string): DataFile["kind"] | undefined {
    if (isVirtualPath(file)) return "vfs";
    if (isDirectory(file)) return "directory";
    return this.findHashed(canonical(file)) && "hashed";
  }

  open(file: string, options: OpenOptions = {}): DataFile | undefined {
    const backend = this.backendOf(file, options);
    return backend && new OpenFile(backend, this.context, options);
  }

  createHashedFile(file: string, { noCase = false, collection = false } = {}): void {
    const { account, name } = this.placeFor(file);
    const { hashed } = account;
    hashed.change(() => hashed.schema.create(name, { noCase, collection, indices: [] }));
  }

  deleteFile(file: string, updates?: number): void {
    if (isDirectory(file))
      return this.changeDirectory(file, "delete", () => fs.rmSync(file, { recursive: true }));
    const { account, name } = this.requireHashed(file);
    account.hashed.change(() => account.hashed.schema.delete(name, updates));
  }

  renameFile(file: string, newFile: string): void {
    if (this.kindOf(newFile) || statOf(newFile))
      throw new FileError(Status.EXISTS, `${newFile} already exists`);
    if (isDirectory(file)) {
      // The log knows its records by their old names.
      this.accounts.holding(canonical(file))?.hashed.data.upkeep?.checkpoint();
      this.changeDirectory(file, "rename", () =>
        this.changeFile(newFile, () => fs.renameSync(file, newFile)),
      );
      return syncPath(path.dirname(newFile));
    }
    const { account, name } = this.requireHashed(file);
    const target = this.placeFor(newFile);
    if (target.account !== account) {
      throw new FileError(
        Status.INVAPATH,
        `The hashed file ${name} cannot be moved out of its account: copy its records`,
      );
    }
    account.hashed.change(() => account.hashed.schema.rename(name, target.name));
  }

  changeFile<T>(file: string, action: () => T, part?: FilePart): T {
    return this.osFile(file).change(action, part);
  }

  osFile(file: string): OsFile {
    // Nothing can be made under a name that the system cannot even look up.
    if (file.includes("\0")) return new OsFile(file, undefined);
    const folder = canonical(path.dirname(file));
    return new OsFile(path.join(folder, path.basename(file)), this.accounts.holding(folder)?.logOfFiles());
  }

  cipherOf(file: string): Cipher | undefined {
    if (isVirtualPath(file)) return undefined;
    const real = canonical(file);
    const account = this.accounts.holding(real);
    return account && (account.hashed.file(account.nameOf(real)) ?? account.hashed).cipher;
  }

  openPaths(): string[] {
    return [...new Set(Array.from(this.context.openFiles, (file) => file.path))];
  }

  verify(accountDirectory: string): Findings {
    const { verifyHashedFiles } = require("./hashed/verify") as typeof import("./hashed/verify");
    return verifyHashedFiles(this.accounts.at(canonical(accountDirectory)).hashed);
  }

  hashedFiles(accountDirectory: string): string[] {
    return this.accounts.at(canonical(accountDirectory)).hashed.schema.names();
  }

  globals(accountDirectory: string): GlobalTable | undefined {
    const { GlobalTable } = require("./globals/global-table") as typeof import("./globals/global-table");
    const directory = canonical(accountDirectory);
    const account = this.accounts.holding(directory);
    if (account?.directory !== directory) return undefined;
    return (account.globals ??= new GlobalTable(account, this.accounts, this.transactions));
  }

  unlockAll(): void {
    this.context.held.releaseAll();
  }

  reclaim(file: string): void {
    if (!isVirtualPath(file))
      this.accounts.holding(path.dirname(canonical(file)))?.openData?.data.upkeep?.reclaimIfMuch();
  }

  get unsynced(): boolean {
    return this.accounts.group.unsynced;
  }

  sync(): void {
    this.accounts.group.sync();
    // A session that kept its snapshot while it waited would stop every other from reusing pages.
    this.accounts.refresh();
  }

  refresh(): void {
    this.accounts.refresh();
  }

  lockTaken(): void {
    this.accounts.lockTaken();
  }

  tick(): void {
    this.accounts.tick();
  }

  close(): void {
    try {
      while (this.transactions.level > 0) this.transactions.rollback();
      this.sync();
    } finally {
      this.accounts.close();
    }
  }

  private changeDirectory(directory: string, verb: string, change: () => void): void {
    this.sync();
    this.changeFile(directory, () => withOsFaults(`${verb} ${directory}`, change));
    syncPath(path.dirname(directory));
  }

  private backendOf(file: string, options: OpenOptions): Backend | undefined {
    if (isVirtualPath(file))
      return this.context.host.openVirtual?.(file, options, (name) => this.accounts.home.locksOf(name));
    // Most files are hashed files of an open account. Knowing that saves the system calls below.
    const hashed = this.accounts.hashedBackendAt(file);
    if (hashed) return hashed;
    const real = canonical(file);
    if (isDirectory(real))
      return (this.accounts.holding(real) ?? this.accounts.home).directoryBackend(real, options);
    return this.findHashed(real)?.account.hashedBackend(real);
  }

  private findHashed(real: string): { account: Account; name: string } | undefined {
    const account = this.accounts.holding(path.dirname(real));
    if (!account) return undefined;
    const name = account.nameOf(real);
    return account.hashed.schema.tableOf(name) === undefined ? undefined : { account, name };
  }

  private requireHashed(file: string): { account: Account; name: string } {
    const found = this.findHashed(canonical(file));
    if (!found) throw new FileError(Status.FNF, `There is no file ${file}`);
    return found;
  }

  private placeFor(file: string): { account: Account; name: string } {
    const real = canonical(file);
    const account = this.accounts.holding(path.dirname(real));
    if (!account)
      throw new FileError(Status.INVAPATH, `A hashed file must lie in an account, and ${file} does not`);
    if (isDirectory(real)) throw new FileError(Status.EXISTS, `${file} already exists`);
    return { account, name: account.nameOf(real) };
  }
}

/** Touches no file until one is asked for. */
export const createStore = (host: StoreHost): Store => new SessionStore(host);
