import { IM } from "../../values/marks";
import type { KeyFunction } from "../backend";
import type { Environment } from "../lmdb/environment";
import type { Index, KeyRange } from "../store";
import type { HashedFile } from "./hashed-file";
import { byPlace, compareKeys, END_OF_PLACE, keysOf, packKeys, unpackKeys } from "./index-keys";
import { entriesInRange, type EntryBatches, type IndexEntry } from "./index-range";
import type { IndexDescriptor } from "./schema";

const MAX_UPDATES_SEARCHED = 100;

/**
 * An alternate key index. Beside its entries it keeps each record's keys, so that a commit knows which entries
 * to remove without running BASIC, even if an expression would now give another answer.
 */
export class HashedIndex implements Index {
  readonly name: string;
  readonly definition: string;
  readonly built: boolean;
  readonly multivalued: boolean;
  readonly rightJustified: boolean;
  readonly noNulls: boolean;
  private keyFunction: KeyFunction | undefined;
  private readonly data: Environment;

  constructor(
    private readonly file: HashedFile,
    readonly descriptor: IndexDescriptor,
  ) {
    this.name = descriptor.name;
    this.definition = descriptor.definition;
    this.built = descriptor.state === "built";
    this.multivalued = descriptor.multivalued;
    this.rightJustified = descriptor.rightJustified;
    this.noNulls = descriptor.noNulls;
    this.data = file.account.data;
  }

  /** A program that looks up a key after each write must not pay for a commit each time. */
  ids(key: string): string[] {
    const { file, rightJustified } = this;
    if (file.pending.size > MAX_UPDATES_SEARCHED || file.lacksKeys()) file.commitPending();
    const committed = Array.from(this.committed({ from: key, to: key }), ([, id]) => id);
    if (file.pending.size === 0) return committed;
    const isKey = (other: string) => compareKeys(rightJustified, key, other) === 0;
    const added = [...file.pending.values()].filter(({ keys }) =>
      keys?.get(this.descriptor.table)?.some(isKey),
    );
    return [
      ...committed.filter((id) => !file.pending.has(file.keyOf(id))),
      ...added.map(({ id }) => id),
    ].sort();
  }

  entries(range: KeyRange = {}): Iterable<IndexEntry> {
    this.file.commitPending();
    return this.committed(range);
  }

  private committed(range: KeyRange): Iterable<IndexEntry> {
    const batches: EntryBatches = (from, descending) =>
      this.data.batches(this.descriptor.table, { from, descending });
    return entriesInRange(this.rightJustified, range, batches);
  }

  /** May run BASIC, so never inside a write. */
  keysOf(id: string, record: string): string[] {
    this.keyFunction ??= this.file.account.compileKey(this.descriptor);
    return keysOf(this.descriptor, this.keyFunction(id, record));
  }

  /** The keys that a record is entered under. Undefined if it has not been entered. */
  storedKeys(recordKey: string): string[] | undefined {
    const packed = this.data.get(this.descriptor.table + 1, recordKey);
    return packed === undefined ? undefined : unpackKeys(packed.slice(packed.indexOf(IM) + 1));
  }

  hasEntries(id: string, keys: string[]): boolean {
    return [...byPlace(this.rightJustified, keys)].every(
      ([place, keysThere]) =>
        this.data.get(this.descriptor.table, place + END_OF_PLACE + id) === packKeys(keysThere),
    );
  }

  /** Inside a write. With no keys given, the record is forgotten. */
  enter(recordKey: string, id: string, keys: string[] | undefined): void {
    const { data, rightJustified } = this;
    const { table } = this.descriptor;
    const old = data.get(table + 1, recordKey);
    const packed = keys && packKeys([id, ...keys]);
    if (packed === old) return;
    const places = byPlace(rightJustified, keys ?? []);
    const [oldId, ...oldKeys] = unpackKeys(old ?? "");
    for (const place of byPlace(rightJustified, oldKeys).keys()) {
      if (oldId !== id || !places.has(place)) data.remove(table, place + END_OF_PLACE + oldId);
    }
    for (const [place, keysThere] of places) data.put(table, place + END_OF_PLACE + id, packKeys(keysThere));
    if (packed === undefined) data.remove(table + 1, recordKey);
    else data.put(table + 1, recordKey, packed);
  }
}
