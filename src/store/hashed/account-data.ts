import { FileError } from "../../errors/errors";
import { Status } from "../../errors/status";
import type { KeyFunction, StoreHost } from "../backend";
import type { CommitLog } from "../log/commit-log";
import { pathWithin } from "../virtual-path";
import { HashedFile, type Update } from "./hashed-file";
import { type FileKey, type IndexDescriptor, Schema } from "./schema";
import type { Cipher } from "../encryption/cipher";
import { KEY_SETTING, Table } from "../lmdb/tables";

const unlocking = () => require("../encryption/unlocking") as typeof import("../encryption/unlocking");

export const readOnlyError = (what: string): FileError =>
  new FileError(Status.RDONLY, `${what} is read-only`, 0, "SYS.FILESYS.PERMISSIONS.READ_ONLY");

/** An account's hashed files, as one session sees them. */
export class AccountData {
  readonly schema: Schema;
  readonly isEncrypted: boolean;
  private accountCipher: Cipher | undefined;
  private readonly files = new Map<number, HashedFile>();

  constructor(
    readonly directory: string,
    readonly data: CommitLog,
    private readonly host: StoreHost,
  ) {
    this.schema = new Schema(data);
    // It is encrypted only while nobody has it open.
    this.isEncrypted = data.get(Table.SETTINGS, KEY_SETTING) !== undefined;
  }

  /** Undefined unless the account is encrypted. It throws if the session lacks the key. */
  get cipher(): Cipher | undefined {
    if (!this.isEncrypted) return undefined;
    return (this.accountCipher ??= unlocking().accountCipher(
      this.directory,
      this.data.get(Table.SETTINGS, KEY_SETTING)!,
      this.host.keyFile?.(),
    ));
  }

  /** For a file that has this key of its own, or none. */
  cipherOf(file: number, key: FileKey | undefined): Cipher | undefined {
    if (!key) return this.cipher;
    const place = `the file ${this.schema.nameOf(file)} of ${this.directory}`;
    return unlocking().fileCipher(place, key, this.namedKey(key.name));
  }

  namedKey(name: string): Buffer {
    const key = this.host.namedKey?.(name);
    if (key) return key;
    throw new FileError(Status.ENCRYPTED, `The key ${name} is not to be had here`);
  }

  file(name: string): HashedFile | undefined {
    const table = this.schema.tableOf(name);
    if (table === undefined) return undefined;
    const file = this.files.get(table) ?? new HashedFile(this, table);
    // It may have been deleted since its name was read.
    if (!file.descriptor) return undefined;
    this.files.set(table, file);
    return file;
  }

  compileKey({ definition, dictionaryPath }: IndexDescriptor): KeyFunction {
    return this.host.compileKey(definition, dictionaryPath && pathWithin(this.directory, dictionaryPath));
  }

  /** Makes one entry of the log. */
  change<T>(action: () => T): T {
    if (this.data.readOnly) throw readOnlyError(`The account ${this.directory}`);
    return this.data.write(action);
  }

  /** Makes all the updates, and whatever `also` puts, or none. No two may be to the same record. */
  commit(updates: Update[], also?: () => void): void {
    const store = () => {
      for (const update of updates) if (!update.file.isReady(update)) return false;
      for (const update of updates) update.file.store(update);
      also?.();
      return true;
    };
    // Another session has changed a file's indices. BASIC may not run inside a write, so the keys are made outside it.
    while (!this.change(store)) for (const update of updates) update.file.supplyKeys(update);
  }
}
