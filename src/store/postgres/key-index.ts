import { FileError } from "../../errors/errors";
import { Status } from "../../errors/status";
import type { KeyFunction } from "../backend";
import { byPlace, END_OF_PLACE, keysOf, packKeys } from "../hashed/index-keys";
import { entriesInRange, type IndexEntry } from "../hashed/index-range";
import type { IndexDescriptor } from "../hashed/schema";
import type { Index, KeyRange } from "../store";
import { inPages } from "../vfs/pages";
import type { PostgresFile } from "./file";

type EntryRow = [entry: string, keys: string];

/** An alternate key index in a B-tree of the server. Its entries, and so its order, are those of a hashed file's. */
export class PostgresIndex implements Index {
  readonly name!: string;
  readonly definition!: string;
  readonly multivalued!: boolean;
  readonly rightJustified!: boolean;
  readonly noNulls!: boolean;
  readonly built: boolean;
  private keyFunction: KeyFunction | undefined;

  constructor(
    private readonly file: PostgresFile,
    readonly descriptor: IndexDescriptor,
  ) {
    Object.assign(this, descriptor);
    this.built = descriptor.state === "built";
  }

  ids(key: string): string[] {
    return Array.from(this.entries({ from: key, to: key }), ([, id]) => id);
  }

  entries(range: KeyRange = {}): Iterable<IndexEntry> {
    return entriesInRange(this.rightJustified, range, (from, descending) =>
      inPages((after = from, limit) => this.page(after, descending, limit)),
    );
  }

  /** May run BASIC. */
  entriesOf(id: string, record: string): EntryRow[] {
    this.keyFunction ??= this.file.dictionaries.compileKey(this.descriptor);
    const places = byPlace(this.rightJustified, keysOf(this.descriptor, this.keyFunction(id, record)));
    return Array.from(places, ([place, keys]) => [place + END_OF_PLACE + id, packKeys(keys)]);
  }

  private page(after: string | undefined, descending: boolean, limit: number): EntryRow[] {
    if (!descending) return this.file.run("entriesAfter", () => [this.number(), after ?? "", limit]);
    if (after === undefined) return this.file.run("lastEntries", () => [this.number(), limit]);
    return this.file.run("entriesBefore", () => [this.number(), after, limit]);
  }

  /** An index that goes in the middle of a scan must not pass for one that has no more entries. */
  private number(): number {
    const { table } = this.descriptor;
    if (this.file.descriptor.indices.some((index) => index.table === table)) return table;
    throw new FileError(
      Status.AKNF,
      `The index on ${this.name} has been deleted or rebuilt while it was in use`,
    );
  }
}
