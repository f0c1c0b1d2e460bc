import { FileError } from "../../errors/errors";
import { Status } from "../../errors/status";
import type { Statement } from "../../host/postgres/statements";
import type { Column, Parameter } from "../../host/postgres/terms";
import { upcase } from "../../values/characters/letter-case";
import type { KeyFunction } from "../backend";
import type { FileDescriptor } from "../hashed/schema";
import { checkId, MAX_ID_LENGTH } from "../ids";
import type { FileDriver, IndexDefinition } from "../store";
import { columnsOf, inPages } from "../vfs/pages";
import { PostgresIndex } from "./key-index";
import { type PostgresLink, StaleDescriptor } from "./link";

export type FileRow = [number: number, version: number, descriptor: string];
type RecordRow = [key: string, id: string, record: string];

/** Where a file was opened from, which is where the names in its index expressions are looked up. */
export interface Dictionaries {
  readonly account: string;
  compileKey(index: IndexDefinition): KeyFunction;
}

export interface PostgresChange {
  file: PostgresFile;
  id: string;
  record: string | undefined;
}

/** One opening of a file that a PostgreSQL server holds. Every read and write goes to the server. */
export class PostgresFile implements FileDriver {
  readonly number: number;
  version = 0;
  descriptor!: FileDescriptor;
  private indexByName = new Map<string, PostgresIndex>();

  constructor(
    readonly link: PostgresLink,
    row: FileRow,
    readonly dictionaries: Dictionaries,
  ) {
    this.number = row[0];
    this.adopt(row);
  }

  /** Makes all the changes, with their index entries, in one transaction of the server. */
  static store(link: PostgresLink, changes: PostgresChange[]): void {
    if (changes.length === 0) return;
    // Nothing outside the session may see what followed a local write before that write is on disk.
    link.host.store.sync();
    for (;;) {
      const records: Column[][] = [];
      const entries: Column[][] = [];
      for (const change of changes) change.file.prepare(change, records, entries);
      try {
        link.changes++;
        return void link.run("store", ...columnsOf(records, 5), ...columnsOf(entries, 5));
      } catch (error) {
        if (!(error instanceof StaleDescriptor)) throw error;
        for (const file of new Set(changes.map(({ file }) => file))) file.reload();
      }
    }
  }

  read(id: string): string | undefined {
    return id.length > MAX_ID_LENGTH ? undefined : this.run<[string]>("read", () => [this.keyOf(id)])[0]?.[0];
  }

  write(id: string, record: string): void {
    PostgresFile.store(this.link, [{ file: this, id, record }]);
  }

  delete(id: string): void {
    PostgresFile.store(this.link, [{ file: this, id, record: undefined }]);
  }

  clear(): void {
    this.link.changes++;
    this.run("clear");
  }

  *ids(): Iterable<string> {
    for (const page of this.pages("ids")) for (const [, id] of page) yield id;
  }

  *records(): Iterable<[id: string, record: string]> {
    for (const page of this.pages("records")) {
      const { changes } = this.link;
      for (const [, id, stored] of page) {
        // Whoever is scanning may have written to a record that was read ahead.
        const record = changes === this.link.changes ? stored : this.read(id);
        if (record !== undefined) yield [id, record];
      }
    }
  }

  close(): void {}

  updates(): number {
    return this.run<[number]>("updates")[0]![0];
  }

  indices(): ReadonlyMap<string, PostgresIndex> {
    this.reload();
    return this.indexByName;
  }

  pages(statement: "ids" | "records"): Iterable<RecordRow[]> {
    return inPages((after = "", limit) => this.run<RecordRow>(statement, () => [after, limit]));
  }

  /** @param parameters Worked out again if the descriptor proves to have changed. */
  run<Row>(statement: Statement, parameters: () => Parameter[] = () => []): Row[] {
    for (;;) {
      try {
        return this.link.run<Row>(statement, this.number, this.version, ...parameters());
      } catch (error) {
        if (!(error instanceof StaleDescriptor)) throw error;
        this.reload();
      }
    }
  }

  reload(): void {
    const [row] = this.link.run<FileRow>("describe", this.number);
    if (!row) throw new FileError(Status.FNF, "The file has been deleted or moved since it was opened");
    if (row[1] !== this.version) this.adopt(row);
  }

  private adopt([, version, descriptor]: FileRow): void {
    this.version = version;
    this.descriptor = JSON.parse(descriptor) as FileDescriptor;
    this.indexByName = new Map(
      this.descriptor.indices.map((index) => [index.name, new PostgresIndex(this, index)]),
    );
  }

  private keyOf(id: string): string {
    return this.descriptor.noCase ? upcase(id) : id;
  }

  /** Adds the rows that a change comes to. This may run BASIC. */
  private prepare({ id, record }: PostgresChange, records: Column[][], entries: Column[][]): void {
    checkId(id);
    const key = this.keyOf(id);
    records.push([this.number, this.version, key, id, record ?? null]);
    if (record === undefined) return;
    for (const index of this.indexByName.values()) {
      const { state, table } = index.descriptor;
      if (state === "defined") continue;
      for (const entry of index.entriesOf(id, record)) entries.push([table, ...entry, this.number, key]);
    }
  }
}
