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
import type { Cipher } from "../encryption/cipher";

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
  private isSealed = false;
  private knownCipher: Cipher | undefined;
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

  /** As of the last look at the descriptor. It throws if the session lacks the key. */
  get cipher(): Cipher | undefined {
    return (this.knownCipher ??= this.account.cipherOf(this.number, this.current?.key));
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
    if (!this.noCase && !this.isSealed) return this.data.get(this.table, id);
    const key = this.keyOf(id);
    const value = this.data.get(this.table, key);
    return value === undefined ? undefined : this.recordOf([key, value])[1];
  }

  write(id: string, record: string): void {
    this.change(id, record);
  }

  delete(id: string): void {
    this.change(id, undefined);
  }

  clear(): void {
    this.requireKey();
    this.account.change(() => this.account.schema.empty(this.number, this.requireDescriptor()));
  }

  *ids(): Iterable<string> {
    for (const batch of this.noCase ? this.openBatches() : this.batches({ keysOnly: true })) {
      for (let i = 0; i < batch.length; i++) yield this.split(batch[i]!)[0];
    }
  }

  count(): number {
    let count = 0;
    for (const batch of this.batches({ keysOnly: true })) count += batch.length;
    return count;
  }

  *records(): Iterable<[id: string, record: string]> {
    const batches = this.openBatches();
    for (let before = this.updates(), next; !(next = batches.next()).done; before = this.updates()) {
      for (const entry of next.value) {
        const stored = this.split(entry);
        // Anybody may have written to a record that was read ahead.
        const record = this.updates() === before ? stored[1] : this.read(stored[0]);
        if (record !== undefined) yield record === stored[1] ? stored : [stored[0], record];
      }
    }
  }

  /** As they are stored. */
  batches(options?: ScanOptions): Generator<Entry[], void> {
    return this.data.batches(() => this.recordsTable, options);
  }

  /** Decrypted, which is far quicker a batch at a time. */
  *openBatches(): Generator<Entry[], void> {
    for (const batch of this.batches())
      yield this.isSealed ? this.cipher!.openAll(this.number, batch) : batch;
  }

  close(): void {}

  updates(): number {
    const { descriptor } = this;
    return descriptor ? this.account.schema.updates(this.number, descriptor) : 0;
  }

  /** From an entry as it is stored. */
  recordOf(entry: Entry): [id: string, record: string] {
    return this.split(this.isSealed ? [entry[0], this.cipher!.open(this.number, entry[0], entry[1])] : entry);
  }

  /** From a decrypted entry. A case-insensitive file keeps the id, as it was first written, before the record. */
  split(entry: Entry): [id: string, record: string] {
    if (!this.noCase) return entry;
    const mark = entry[1].indexOf(IM);
    return [entry[1].slice(0, mark), entry[1].slice(mark + 1)];
  }

  /** Does all that can run BASIC, and changes nothing. */
  prepare(givenId: string, record: string | undefined): Update {
    checkId(givenId);
    this.requireKey();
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
    else {
      const text = this.noCase ? id + IM + record : record;
      this.data.put(this.table, key, this.isSealed ? this.cipher!.seal(this.number, key, text) : text);
    }
    for (let i = 0; i < indices.length; i++) indices[i]!.enter(key, id, keys?.[i]);
  }

  private change(id: string, record: string | undefined): void {
    const update = this.prepare(id, record);
    while (!this.data.write(storeIfReady, update)) this.supplyKeys(update);
  }

  /** It may take a while to find, so this comes before a write. A user who lacks it must not delete records either. */
  private requireKey(): void {
    if (this.isSealed) this.knownCipher ??= this.cipher;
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
    const oldKey = this.current?.key?.wrapped;
    const current = (this.current =
      description === undefined ? undefined : (JSON.parse(description) as FileDescriptor));
    if (current) [this.noCase, this.collection] = [current.noCase, current.collection];
    this.isSealed = this.account.isEncrypted || current?.key !== undefined;
    if (current?.key?.wrapped !== oldKey) this.knownCipher = undefined;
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
