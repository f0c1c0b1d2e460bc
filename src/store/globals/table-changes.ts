// What one transaction has read and written of one account's globals.
import { type Entry, precedes, type ScanOptions, Table } from "../lmdb/tables";
import { SortedKeys } from "../log/sorted-keys";
import type { GlobalTable } from "./global-table";

/** Up to this many reads, all are checked again whenever the table has changed. */
const ALWAYS_CHECKED = 32;

export interface ChangesOwner {
  /** Comes before each change. `undo` puts the key back as it was. */
  changing(changes: TableChanges, undo: () => void): void;
  conflict(): never;
}

export class TableChanges {
  /** Undefined is a removal. */
  private readonly written = new Map<string, string | undefined>();
  /** The written keys that have values, and those not yet sorted among them, since most transactions never scan. */
  private readonly order = new SortedKeys();
  private unsorted: string[] = [];
  private readonly values = new Map<string, string | undefined>();
  private readonly seeks: [options: ScanOptions, found: Entry | undefined][] = [];
  /** The version of the table at which the reads were last all true. */
  private version: number;
  private readsSinceCheck = 0;

  constructor(
    readonly table: GlobalTable,
    private readonly owner: ChangesOwner,
  ) {
    this.version = table.data.version(Table.GLOBALS);
  }

  get hasWritten(): boolean {
    return this.written.size > 0;
  }

  get(key: string): string | undefined {
    const { written, values } = this;
    if (written.size > 0 && written.has(key)) return written.get(key);
    const value = values.has(key) ? values.get(key) : this.table.stored.get(key);
    values.set(key, value);
    this.afterRead();
    return value;
  }

  first(options: ScanOptions): Entry | undefined {
    const { written } = this;
    const { descending } = options;
    const own = this.firstWritten(options);
    const range = own === undefined ? options : { ...options, before: own };
    let entry = this.seek(range);
    // Only keys that it has removed can come before the first of its own.
    while (entry && written.has(entry[0]))
      entry = this.seek({ from: entry[0], after: true, before: range.before, descending });
    this.afterRead();
    return entry ?? (own === undefined ? undefined : [own, written.get(own)!]);
  }

  set(key: string, value: string | undefined): void {
    const { written } = this;
    const before = written.get(key);
    const undo = written.has(key) ? () => this.note(key, before) : () => this.forget(key);
    this.owner.changing(this, undo);
    this.note(key, value);
  }

  /** Whether all that it has read is still so. */
  isValid(): boolean {
    const { data, stored } = this.table;
    const version = data.version(Table.GLOBALS);
    if (version === this.version) return true;
    const isValid = data.atOneMoment(() => {
      for (const [key, value] of this.values) if (this.table.nodes.get(key) !== value) return false;
      return this.seeks.every(([options, found]) => {
        const entry = stored.first(options);
        return entry?.[0] === found?.[0] && (options.keysOnly || entry?.[1] === found?.[1]);
      });
    });
    if (isValid) [this.version, this.readsSinceCheck] = [version, 0];
    return isValid;
  }

  /** Inside a write. */
  store(): void {
    for (const [key, value] of this.written) this.table.store(key, value);
  }

  private note(key: string, value: string | undefined): void {
    if (value !== undefined && this.written.get(key) === undefined) this.unsorted.push(key);
    else if (value === undefined) this.order.delete(key);
    this.written.set(key, value);
  }

  private forget(key: string): void {
    this.written.delete(key);
    this.order.delete(key);
  }

  private seek(options: ScanOptions): Entry | undefined {
    const entry = this.table.stored.first(options);
    this.seeks.push([options, entry]);
    return entry;
  }

  private firstWritten({ from, after = false, before, descending = false }: ScanOptions): string | undefined {
    if (this.unsorted.length > 0) {
      this.order.addAll(this.unsorted.filter((key) => this.written.get(key) !== undefined));
      this.unsorted = [];
    }
    let first: string | undefined;
    this.order.walk(from, after, descending, (key) => {
      if (before === undefined || precedes(key, before, descending)) first = key;
      return false;
    });
    return first;
  }

  /** A program should not go on with values that were never true together. A long one checks less often. */
  private afterRead(): void {
    const reads = this.values.size + this.seeks.length;
    if ((reads <= ALWAYS_CHECKED || ++this.readsSinceCheck * 2 > reads) && !this.isValid())
      this.owner.conflict();
  }
}
