import type { AccountData } from "../hashed/account-data";
import { type Batch, type ScanOptions, Table } from "../lmdb/tables";
import type { CommitLog } from "../log/commit-log";
import type { Cipher } from "../encryption/cipher";

/** The values of the stored globals, which an encrypted account seals. */
export class Nodes {
  private readonly data: CommitLog;
  private readonly cipher: Cipher | undefined;

  constructor(account: AccountData) {
    this.data = account.data;
    this.cipher = account.cipher;
  }

  get(key: string): string | undefined {
    const value = this.data.get(Table.GLOBALS, key);
    return this.cipher === undefined || value === undefined
      ? value
      : this.cipher.open(Table.GLOBALS, key, value);
  }

  batch(options: ScanOptions, limit: number): Batch {
    const batch = this.data.batch(Table.GLOBALS, options, limit);
    if (!options.keysOnly) this.cipher?.openAll(Table.GLOBALS, batch.entries);
    return batch;
  }

  /** Inside a write. */
  put(key: string, value: string): void {
    this.data.put(
      Table.GLOBALS,
      key,
      this.cipher === undefined ? value : this.cipher.seal(Table.GLOBALS, key, value),
    );
  }
}
