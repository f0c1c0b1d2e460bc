// What an account's store says about itself and its files.
import { FileError } from "../../errors/errors";
import { Status } from "../../errors/status";
import type { Environment } from "../lmdb/environment";
import { damaged } from "../lmdb/faults";
import type { IndexDefinition, Trigger } from "../store";

const FORMAT_VERSION = 1;

export const Table = { SETTINGS: 0, NAMES: 1, DESCRIPTORS: 2, UPDATES: 3, INTENTS: 4 };
const FIRST_FILE_TABLE = 16;

export interface IndexDescriptor extends IndexDefinition {
  /** Holds the entries. The next table holds each record's keys. */
  table: number;
  /** Writers keep an index up to date from the moment its building starts. */
  state: "defined" | "building" | "built";
}

export interface FileDescriptor {
  noCase: boolean;
  collection: boolean;
  trigger?: Trigger;
  indices: IndexDescriptor[];
}

/** A file is known by the number of the table that holds its records. Numbers are never used again. */
export class Schema {
  constructor(private readonly data: Environment) {}

  /** Inside a write. */
  initialise(): void {
    if (this.data.get(Table.SETTINGS, "format") !== undefined) return;
    this.data.put(Table.SETTINGS, "format", `${FORMAT_VERSION}`);
    this.data.put(Table.SETTINGS, "tables", `${FIRST_FILE_TABLE}`);
  }

  checkFormat(): void {
    const format = this.data.get(Table.SETTINGS, "format");
    if (format === undefined) throw damaged(this.data.path, "it has no format version");
    if (Number(format) === FORMAT_VERSION) return;
    throw new FileError(
      Status.UNSUPPORTED,
      `The store ${this.data.path} has format ${format}, and this Fieldmark reads format ${FORMAT_VERSION}. ` +
        "Use a newer Fieldmark",
    );
  }

  /** Inside a write. Gives the first of them. */
  newTables(count: number): number {
    const first = Number(this.data.get(Table.SETTINGS, "tables"));
    this.data.put(Table.SETTINGS, "tables", `${first + count}`);
    return first;
  }

  names(): string[] {
    return Array.from(this.data.scan(Table.NAMES, { keysOnly: true }), ([name]) => name);
  }

  tableOf(name: string): number | undefined {
    const table = this.data.get(Table.NAMES, name);
    return table === undefined ? undefined : Number(table);
  }

  /** By table. */
  descriptors(): Map<number, FileDescriptor> {
    const entries = [...this.data.scan(Table.DESCRIPTORS)];
    return new Map(entries.map(([table, text]) => [Number(table), JSON.parse(text) as FileDescriptor]));
  }

  /** Every table that is in use, in order. */
  tables(): number[] {
    const ofFiles = [...this.descriptors()].flatMap(([table, { indices }]) => [
      table,
      ...indices.flatMap((index) => [index.table, index.table + 1]),
    ]);
    return [...Object.values(Table), ...ofFiles].sort((a, b) => a - b);
  }

  /** The descriptor as JSON, which is cheap to compare. */
  describe(table: number): string | undefined {
    return this.data.get(Table.DESCRIPTORS, `${table}`);
  }

  setDescriptor(table: number, descriptor: FileDescriptor): void {
    this.data.put(Table.DESCRIPTORS, `${table}`, JSON.stringify(descriptor));
  }

  updates(table: number): number {
    return Number(this.data.get(Table.UPDATES, `${table}`) ?? 1);
  }

  countUpdates(table: number, count: number): void {
    this.data.put(Table.UPDATES, `${table}`, `${this.updates(table) + count}`);
  }

  create(name: string, descriptor: FileDescriptor): void {
    const table = this.newTables(1);
    this.setName(name, table);
    this.setDescriptor(table, descriptor);
  }

  rename(name: string, newName: string): void {
    this.setName(newName, this.requireTable(name));
    this.data.remove(Table.NAMES, name);
    // It may be the dictionary of an index.
    for (const [table, descriptor] of this.descriptors()) {
      const users = descriptor.indices.filter(({ dictionaryPath }) => dictionaryPath === name);
      for (const index of users) index.dictionaryPath = newName;
      if (users.length > 0) this.setDescriptor(table, descriptor);
    }
  }

  delete(name: string): void {
    const table = this.requireTable(name);
    this.empty(table, JSON.parse(this.describe(table)!) as FileDescriptor);
    this.data.remove(Table.NAMES, name);
    for (const kind of [Table.DESCRIPTORS, Table.UPDATES]) this.data.remove(kind, `${table}`);
  }

  empty(table: number, { indices }: FileDescriptor): void {
    this.data.removeAll(table);
    this.countUpdates(table, 1);
    for (const index of indices) this.emptyIndex(index);
  }

  emptyIndex({ table }: IndexDescriptor): void {
    this.data.removeAll(table);
    this.data.removeAll(table + 1);
  }

  private setName(name: string, table: number): void {
    if (this.tableOf(name) !== undefined)
      throw new FileError(Status.EXISTS, `The file ${name} already exists`);
    this.data.put(Table.NAMES, name, `${table}`);
  }

  private requireTable(name: string): number {
    const table = this.tableOf(name);
    if (table === undefined) throw new FileError(Status.FNF, `There is no file ${name}`);
    return table;
  }
}
