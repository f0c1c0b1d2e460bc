// An account's globals as one session sees them: ordered keys, under the changes of any open transaction.
import type { Account } from "../account";
import { type Entry, type ScanOptions, Table } from "../lmdb/tables";
import type { CommitLog } from "../log/commit-log";
import type { OpenAccounts } from "../open-accounts";
import { NameLocks } from "../sharing/name-locks";
import type { TransactionStack } from "../transactions";
import { GlobalTransaction } from "./global-transaction";
import { ReadAhead } from "./read-ahead";
import type { TableChanges } from "./table-changes";
import { WriterGate } from "./writer-gate";
import { Nodes } from "./nodes";

/** Well within what one entry of the log can hold. */
const MOST_REMOVED_AT_ONCE = 4_000_000;

export class GlobalTable {
  readonly data: CommitLog;
  readonly gate: WriterGate;
  readonly locks: NameLocks;
  readonly nodes: Nodes;
  readonly stored: ReadAhead;

  constructor(
    readonly account: Account,
    private readonly accounts: OpenAccounts,
    private readonly transactions: TransactionStack,
  ) {
    this.data = account.hashed.data;
    this.gate = new WriterGate(account, accounts);
    this.locks = new NameLocks(account, accounts);
    this.nodes = new Nodes(account.hashed);
    this.stored = new ReadAhead(this.data, this.nodes);
  }

  /** The part that globals have in the open transaction. */
  joinTransaction(): GlobalTransaction {
    const { transactions } = this;
    const { participant } = transactions;
    if (participant instanceof GlobalTransaction) return participant;
    return (transactions.participant = new GlobalTransaction(transactions));
  }

  get(key: string): string | undefined {
    this.accounts.counts.reads++;
    return this.transactions.level > 0 ? this.changes.get(key) : this.stored.get(key);
  }

  /** The first entry that a scan would give. */
  first(options: ScanOptions): Entry | undefined {
    return this.transactions.level > 0 ? this.changes.first(options) : this.stored.first(options);
  }

  /** Streams the entries from one key up to another, and stays valid while they are changed. */
  *scan(from: string | undefined, before: string | undefined): Generator<Entry, void> {
    for (
      let entry = this.first({ from, before });
      entry;
      entry = this.first({ from: entry[0], after: true, before })
    )
      yield entry;
  }

  /** With no value, it removes the key. */
  set(key: string, value: string | undefined): void {
    this.accounts.counts.writes++;
    if (this.transactions.level > 0) this.changes.set(key, value);
    else this.gate.write(() => this.store(key, value));
  }

  /** Stores them all in one step. */
  setAll(entries: readonly Entry[]): void {
    if (this.transactions.level > 0) return entries.forEach(([key, value]) => this.set(key, value));
    this.accounts.counts.writes += entries.length;
    this.gate.write(() => entries.forEach(([key, value]) => this.store(key, value)));
  }

  /** Nobody else writes between the reading and the writing. `change` may be run more than once. */
  update(key: string, change: (value: string | undefined) => string): void {
    this.accounts.counts.writes++;
    if (this.transactions.level > 0) this.changes.set(key, change(this.get(key)));
    else this.gate.write(() => this.store(key, change(this.nodes.get(key))));
  }

  removeRange(from: string, before: string): void {
    if (this.transactions.level > 0) {
      for (const [key] of this.scan(from, before)) this.set(key, undefined);
      return;
    }
    this.accounts.counts.writes++;
    while (this.gate.write(() => this.removeSome(from, before)));
  }

  /** Inside a write. */
  store(key: string, value: string | undefined): void {
    if (value === undefined) this.data.remove(Table.GLOBALS, key);
    else this.nodes.put(key, value);
  }

  private get changes(): TableChanges {
    return this.joinTransaction().changesOf(this);
  }

  /** Gives whether there may be more. */
  private removeSome(from: string, before: string): boolean {
    let count = 0;
    for (const batch of this.data.batches(Table.GLOBALS, { from, before, keysOnly: true })) {
      for (const [key] of batch) this.store(key, undefined);
      if ((count += batch.length) >= MOST_REMOVED_AT_ONCE) return true;
    }
    return false;
  }
}
