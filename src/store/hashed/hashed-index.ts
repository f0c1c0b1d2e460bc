import { FileError } from "../../errors/errors";
import { Status } from "../../errors/status";
import { IM } from "../../values/marks";
import type { KeyFunction } from "../backend";
import type { CommitLog } from "../log/commit-log";
import { unbuiltIndex } from "../index-scan";
import type { Index, KeyRange } from "../store";
import type { HashedFile } from "./hashed-file";
import {
  AFTER_PLACE,
  byPlace,
  END_OF_PLACE,
  keysOf,
  packKeys,
  placeOf,
  sharesPlace,
  unpackKeys,
} from "./index-keys";
import { entriesInRange, type EntryBatches, type IndexEntry } from "./index-range";
import type { IndexDescriptor } from "./schema";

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
  private readonly data: CommitLog;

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

  ids(key: string): string[] {
    if (sharesPlace(this.rightJustified, key))
      return Array.from(this.entries({ from: key, to: key }), ([, id]) => id);
    const place = placeOf(this.rightJustified, key);
    const range = { from: place + END_OF_PLACE, before: place + AFTER_PLACE, keysOnly: true };
    const ids: string[] = [];
    for (const batch of this.data.batches(() => this.servingTable(), range))
      for (const [entryKey] of batch) ids.push(entryKey.slice(range.from.length));
    return ids;
  }

  entries(range: KeyRange = {}): Iterable<IndexEntry> {
    const batches: EntryBatches = (from, descending) =>
      this.data.batches(() => this.servingTable(), { from, descending });
    return entriesInRange(this.rightJustified, range, batches);
  }

  /** Another session may have cleared the file or built the index again since this was handed out. */
  private servingTable(): number {
    const index = this.file.indices().get(this.name);
    if (index?.definition !== this.definition)
      throw new FileError(Status.AKNF, `The index on ${this.name} has been deleted`);
    if (!index.built) throw unbuiltIndex(this.name);
    return index.descriptor.table;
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

  hasEntry(key: string, id: string): boolean {
    const packed = this.data.get(
      this.descriptor.table,
      placeOf(this.rightJustified, key) + END_OF_PLACE + id,
    );
    return unpackKeys(packed ?? "").includes(key);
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
    const packed = keys && id + IM + packKeys(keys);
    if (packed === old) return;
    const oldKeys = unpackKeys(old ?? "");
    const oldId = oldKeys.shift();
    if (oldKeys.length <= 1 && keys?.length === 1) this.move(oldId, oldKeys[0], id, keys[0]!);
    else {
      const [places, oldPlaces] = [byPlace(rightJustified, keys ?? []), byPlace(rightJustified, oldKeys)];
      for (const place of oldPlaces.keys())
        if (oldId !== id || !places.has(place)) data.remove(table, place + END_OF_PLACE + oldId);
      for (const [place, keysThere] of places) {
        const entry = packKeys(keysThere);
        if (oldId !== id || entry !== packKeys(oldPlaces.get(place) ?? []))
          data.put(table, place + END_OF_PLACE + id, entry);
      }
    }
    if (packed === undefined) data.remove(table + 1, recordKey);
    else data.put(table + 1, recordKey, packed);
  }

  /** The usual case, of one key to a record. */
  private move(oldId: string | undefined, oldKey: string | undefined, id: string, key: string): void {
    const { data, rightJustified } = this;
    const { table } = this.descriptor;
    if (oldKey !== undefined) data.remove(table, placeOf(rightJustified, oldKey) + END_OF_PLACE + oldId);
    data.put(table, placeOf(rightJustified, key) + END_OF_PLACE + id, key + IM);
  }
}
