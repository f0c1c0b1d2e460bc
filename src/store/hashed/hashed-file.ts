import { FileError } from "../../errors/errors";
import { Status } from "../../errors/status";
import { upcase } from "../../values/characters/letter-case";
import { IM } from "../../values/marks";
import { checkId, MAX_ID_LENGTH } from "../ids";
import { type Entry, type ScanOptions } from "../lmdb/tables";
import type { CommitLog } from "../log/commit-log";
import type { FileDriver, Trigger } from "../store";
import type { AccountData } from "./account-data";
import { HashedIndex } from "./hashed-index";
import { type FileDescriptor, recordsTable } from "./schema";

/** A write or a delete, ready to be stored. */
export interface Update {
  readonly file: HashedFile;
  readonly id: string;
  readonly record: string | undefined;
  /** The indices that were being kept up to date when it was prepared, and the record's keys in each. */
  indices: HashedIndex[];
  keys: string[][] | undefined;
}

/** No table has this number. */
const NOWHERE = 0x7fffffff;

function storeIfReady(update: Update): boolean {
  if (!update.file.isReady(update)) return false;
  update.file.store(update);
  return true;
}

export class HashedFile implements FileDriver {
  /** It outlasts a change of name. */
  readonly identity: string;
  noCase = false;
  collection = false;
  private readonly data: CommitLog;
  private version = -1;
  private description: string | undefined;
  private current: FileDescriptor | undefined;
  private table = NOWHERE;
  private indexByName = new Map<string, HashedIndex>();
  private maintained: HashedIndex[] = [];

  constructor(
    readonly account: AccountData,
    readonly number: number,
  ) {
    this.data = account.data;
    this.identity = `${account.directory}\0${number}`;
  }

  /** Undefined once the file has been deleted. Another session may change it at any moment. */
  get descriptor(): FileDescriptor | undefined {
    this.refresh();
    return this.current;
  }

  /** The table that holds its records now. */
  get recordsTable(): number {
    this.refresh();
    return this.table;
  }

  get trigger(): Trigger | undefined {
    this.refresh();
    return this.current?.trigger;
  }

  requireDescriptor(): FileDescriptor {
    const { descriptor } = this;
    if (!descriptor) throw new FileError(Status.FNF, "The file has been deleted since it was opened");
    return descriptor;
  }

  indices(): ReadonlyMap<string, HashedIndex> {
    this.refresh();
    return this.indexByName;
  }

  /** Those that each write is entered in, builds that are under way included. */
  maintainedIndices(): readonly HashedIndex[] {
    this.refresh();
    return this.maintained;
  }

  keyOf(id: string): string {
    return this.noCase ? upcase(id) : id;
  }

  read(id: string): string | undefined {
    if (id.length > MAX_ID_LENGTH) return undefined;
    this.refresh();
    if (!this.noCase) return this.data.get(this.table, id);
    const value = this.data.get(this.table, upcase(id));
    return value?.slice(value.indexOf(IM) + 1);
  }

  write(id: string, record: string): void {
    this.change(id, record);
  }

  delete(id: string): void {
    this.change(id, undefined);
  }

  clear(): void {
    this.account.change(() => this.account.schema.empty(this.number, this.requireDescriptor()));
  }

  *ids(): Iterable<string> {
    for (const batch of this.batches({ keysOnly: !this.noCase })) {
      for (let i = 0; i < batch.length; i++) yield this.recordOf(batch[i]!)[0];
    }
  }

  count(): number {
    let count = 0;
    for (const batch of this.batches({ keysOnly: true })) count += batch.length;
    return count;
  }

  *records(): Iterable<[id: string, record: string]> {
    const batches = this.batches();
    for (let before = this.updates(), next; !(next = batches.next()).done; before = this.updates()) {
      for (const entry of next.value) {
        const stored = this.recordOf(entry);
        // Anybody may have written to a record that was read ahead.
        const record = this.updates() === before ? stored[1] : this.read(stored[0]);
        if (record !== undefined) yield record === stored[1] ? stored : [stored[0], record];
      }
    }
  }

  batches(options?: ScanOptions): Generator<Entry[], void> {
    return this.data.batches(() => this.recordsTable, options);
  }

  close(): void {}

  updates(): number {
    const { descriptor } = this;
    return descriptor ? this.account.schema.updates(this.number, descriptor) : 0;
  }

  /** A case-insensitive file keeps the id, as it was first written, before the record. */
  recordOf(entry: Entry): [id: string, record: string] {
    if (!this.noCase) return entry;
    const mark = entry[1].indexOf(IM);
    return [entry[1].slice(0, mark), entry[1].slice(mark + 1)];
  }

  /** Does all that can run BASIC, and changes nothing. */
  prepare(givenId: string, record: string | undefined): Update {
    checkId(givenId);
    const id = this.noCase ? this.spellingOf(givenId) : givenId;
    const update: Update = { file: this, id, record, indices: this.maintained, keys: undefined };
    if (update.indices.length > 0) this.supplyKeys(update);
    return update;
  }

  supplyKeys(update: Update): void {
    this.refresh();
    const { id, record } = update;
    const indices = (update.indices = this.maintained);
    update.keys = record === undefined ? undefined : indices.map((index) => index.keysOf(id, record));
  }

  /** Inside a write. Whether the update has the keys of the indices as they now are. */
  isReady({ indices }: Update): boolean {
    if (this.data.structure !== this.version || !this.current) this.requireDescriptor();
    return indices === this.maintained || (indices.length === 0 && this.maintained.length === 0);
  }

  /** Inside a write, once it is ready. */
  store({ id, record, indices, keys }: Update): void {
    const key = this.keyOf(id);
    if (record === undefined) this.data.remove(this.table, key);
    else this.data.put(this.table, key, this.noCase ? id + IM + record : record);
    for (let i = 0; i < indices.length; i++) indices[i]!.enter(key, id, keys?.[i]);
  }

  private change(id: string, record: string | undefined): void {
    const update = this.prepare(id, record);
    while (!this.data.write(storeIfReady, update)) this.supplyKeys(update);
  }

  private spellingOf(id: string): string {
    const key = this.keyOf(id);
    const value = this.data.get(this.recordsTable, key);
    return value === undefined ? id : this.recordOf([key, value])[0];
  }

  private refresh(): void {
    const { data } = this;
    data.look();
    if (data.structure !== this.version) this.loadDescriptor(data.structure);
  }

  private loadDescriptor(version: number): void {
    const description = this.account.schema.describe(this.number);
    this.version = version;
    if (description === this.description) return;
    this.description = description;
    const current = (this.current =
      description === undefined ? undefined : (JSON.parse(description) as FileDescriptor));
    if (current) [this.noCase, this.collection] = [current.noCase, current.collection];
    this.table = current ? recordsTable(this.number, current) : NOWHERE;
    const indices = current?.indices.map((index) => new HashedIndex(this, index)) ?? [];
    this.indexByName = new Map(indices.map((index) => [index.name, index]));
    this.maintained = indices.flatMap((index) => {
      const { state, next, ...rest } = index.descriptor;
      const building =
        next === undefined ? [] : [new HashedIndex(this, { ...rest, table: next, state: "building" })];
      return state === "defined" ? building : [index, ...building];
    });
  }
}
