import { FileError } from "../../errors/errors";
import { Status } from "../../errors/status";
import { upcase } from "../../values/characters/letter-case";
import { IM } from "../../values/marks";
import { checkId, isLegalId, isPossibleId, MAX_ID_LENGTH } from "../ids";
import type { Entry } from "../lmdb/environment";
import type { FileDriver } from "../store";
import type { AccountData } from "./account-data";
import { HashedIndex } from "./hashed-index";
import type { FileDescriptor } from "./schema";

/** A write or a delete that is not yet committed. */
export interface Update {
  id: string;
  record: string | undefined;
  /** The record's keys, by the table of their index. */
  keys: Map<number, string[]> | undefined;
}

/** A hashed file as one session sees it: the snapshot, under its own writes that wait to be committed. */
export class HashedFile implements FileDriver {
  readonly noCase: boolean;
  readonly pending = new Map<string, Update>();
  private pendingCount = 0;
  private generation = -1;
  private description: string | undefined;
  private current: FileDescriptor | undefined;
  private indexByName = new Map<string, HashedIndex>();
  private maintained: HashedIndex[] = [];
  /** The tables of indices for which a key could not be worked out after the write had been accepted. */
  private readonly spoilt = new Set<number>();

  constructor(
    readonly account: AccountData,
    readonly table: number,
  ) {
    this.noCase = this.descriptor!.noCase;
  }

  /** Undefined once the file has been deleted. Another process may change it at any commit. */
  get descriptor(): FileDescriptor | undefined {
    if (this.generation !== this.account.data.generation) this.loadDescriptor();
    return this.current;
  }

  requireDescriptor(): FileDescriptor {
    const { descriptor } = this;
    if (!descriptor) throw new FileError(Status.FNF, "The file has been deleted since it was opened");
    return descriptor;
  }

  indices(): ReadonlyMap<string, HashedIndex> {
    return this.descriptor ? this.indexByName : new Map();
  }

  keyOf(id: string): string {
    return this.noCase ? upcase(id) : id;
  }

  read(id: string): string | undefined {
    if (id.length > MAX_ID_LENGTH) return undefined;
    const key = this.keyOf(id);
    const update = this.pending.size > 0 ? this.pending.get(key) : undefined;
    if (update) return update.record;
    const value = this.account.data.get(this.table, key);
    return this.noCase ? value?.slice(value.indexOf(IM) + 1) : value;
  }

  write(id: string, record: string): void {
    this.account.stage([[this, this.prepare(id, record)]]);
  }

  delete(id: string): void {
    this.account.stage([[this, this.prepare(id, undefined)]]);
  }

  clear(): void {
    this.account.change(() => this.account.schema.empty(this.table, this.requireDescriptor()));
  }

  ids(): string[] {
    this.commitPending();
    const ids: string[] = [];
    for (const batch of this.account.data.batches(this.table, { keysOnly: !this.noCase })) {
      for (const entry of batch) ids.push(this.recordOf(entry)[0]);
    }
    return ids;
  }

  *records(): Iterable<[id: string, record: string]> {
    this.commitPending();
    const { account } = this;
    for (const batch of account.data.batches(this.table)) {
      const { updateCount } = account;
      const unchanged = this.pending.size === 0;
      for (const entry of batch) {
        const stored = this.recordOf(entry);
        // Whoever is scanning may have written to a record that was read ahead.
        const record = unchanged && updateCount === account.updateCount ? stored[1] : this.read(stored[0]);
        if (record !== undefined) yield record === stored[1] ? stored : [stored[0], record];
      }
    }
  }

  close(): void {}

  updates(): number {
    return this.account.schema.updates(this.table) + this.pendingCount;
  }

  hold(update: Update): void {
    this.pending.set(this.keyOf(update.id), update);
    this.pendingCount++;
  }

  dropPending(): void {
    this.pending.clear();
    this.pendingCount = 0;
  }

  /** Scans and indices read only what is committed. */
  commitPending(): void {
    if (this.pending.size > 0) this.account.sync();
  }

  /** A case-insensitive file keeps the id, as it was first written, before the record. */
  recordOf(entry: Entry): [id: string, record: string] {
    if (!this.noCase) return entry;
    const mark = entry[1].indexOf(IM);
    return [entry[1].slice(0, mark), entry[1].slice(mark + 1)];
  }

  /** A record of a case-insensitive file keeps the id that it was first written with. */
  private spellingOf(id: string): string {
    const key = this.keyOf(id);
    const update = this.pending.get(key);
    if (update) return update.record === undefined ? id : update.id;
    const value = this.account.data.get(this.table, key);
    return value === undefined ? id : this.recordOf([key, value])[0];
  }

  /** Does all that can fail or run BASIC, and changes nothing. */
  prepare(givenId: string, record: string | undefined): Update {
    checkId(givenId);
    this.requireDescriptor();
    const id = this.noCase ? this.spellingOf(givenId) : givenId;
    if (record === undefined || this.maintained.length === 0) return { id, record, keys: undefined };
    const keys = new Map(this.maintained.map((index) => [index.descriptor.table, index.keysOf(id, record)]));
    return { id, record, keys };
  }

  /** Whether another process has started an index since some of the pending writes were prepared. */
  lacksKeys(): boolean {
    return !this.missingKeys().next().done;
  }

  supplyKeys(): void {
    for (const [update, index] of this.missingKeys()) {
      const { table } = index.descriptor;
      update.keys ??= new Map();
      try {
        update.keys.set(table, index.keysOf(update.id, update.record!));
      } catch {
        // Whatever went wrong, even the break key, must not cost the writes that wait.
        update.keys.set(table, []);
        this.spoilt.add(table);
      }
    }
  }

  /** Inside a write. */
  storePending(): void {
    const { data, schema } = this.account;
    const descriptor = this.requireDescriptor();
    const { table, maintained } = this;
    // In key order, each page is found once and is still in the processor's cache for the next write.
    for (const key of [...this.pending.keys()].sort()) {
      const { id, record, keys } = this.pending.get(key)!;
      if (record === undefined) data.remove(table, key);
      else data.put(table, key, this.noCase ? id + IM + record : record);
      for (const index of maintained) index.enter(key, id, keys?.get(index.descriptor.table));
    }
    schema.countUpdates(table, this.pendingCount);
    if (this.spoilt.size === 0) return;
    // The record matters more than the index, which goes out of use until it is built again.
    const indices = descriptor.indices.map((index) =>
      this.spoilt.delete(index.table) ? { ...index, state: "defined" as const } : index,
    );
    schema.setDescriptor(table, { ...descriptor, indices });
  }

  private *missingKeys(): Generator<[Update, HashedIndex]> {
    for (const index of this.descriptor ? this.maintained : []) {
      for (const update of this.pending.values()) {
        if (update.record !== undefined && !update.keys?.has(index.descriptor.table)) yield [update, index];
      }
    }
  }

  private loadDescriptor(): void {
    const description = this.account.schema.describe(this.table);
    this.generation = this.account.data.generation;
    if (description === this.description) return;
    this.description = description;
    this.current = description === undefined ? undefined : (JSON.parse(description) as FileDescriptor);
    const indices = this.current?.indices.map((index) => new HashedIndex(this, index)) ?? [];
    this.indexByName = new Map(indices.map((index) => [index.name, index]));
    this.maintained = indices.filter((index) => index.descriptor.state !== "defined");
  }
}
