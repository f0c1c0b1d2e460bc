// What an account's store says about its files.
import { FileError } from "../../errors/errors";
import { Status } from "../../errors/status";
import { Table } from "../lmdb/tables";
import type { CommitLog } from "../log/commit-log";
import type { IndexDefinition, Trigger } from "../store";

export interface IndexDescriptor extends IndexDefinition {
  /** Holds the entries. The next table holds each record's keys. */
  table: number;
  /** Only format 1 has "building". Writers keep an index up to date in any state but "defined". */
  state: "defined" | "building" | "built";
  /** The tables of a build that is under way, which take the place of the others when it ends. */
  next?: number;
}

/** A file's own data key, wrapped by a named key from the vault. */
export interface FileKey {
  name: string;
  wrapped: string;
}

export interface FileDescriptor {
  noCase: boolean;
  collection: boolean;
  trigger?: Trigger;
  key?: FileKey;
  indices: IndexDescriptor[];
  /** Once the file has been cleared: the table that now holds its records, and how many updates it had before. */
  cleared?: { table: number; updates: number };
}

export const tablesOfIndex = ({ table, next }: IndexDescriptor): number[] =>
  next === undefined ? [table, table + 1] : [table, table + 1, next, next + 1];

export const recordsTable = (file: number, { cleared }: FileDescriptor): number => cleared?.table ?? file;

const tablesOfFile = (file: number, descriptor: FileDescriptor): number[] => [
  recordsTable(file, descriptor),
  ...descriptor.indices.flatMap(tablesOfIndex),
];

/**
 * A file is known by the number of the table that it started with. Numbers are never used again, so emptying
 * anything takes one step: it is given new tables, and the old are discarded. Changes are made inside a write.
 */
export class Schema {
  constructor(private readonly data: CommitLog) {}

  /** Gives the first of them. A write can ask only once. */
  newTables(count: number): number {
    const first = Number(this.data.get(Table.SETTINGS, "tables"));
    this.data.put(Table.SETTINGS, "tables", `${first + count}`);
    return first;
  }

  discard(tables: number[]): void {
    for (const table of tables) this.data.put(Table.DISCARDED, `${table}`, "");
  }

  names(): string[] {
    return Array.from(this.data.scan(Table.NAMES, { keysOnly: true }), ([name]) => name);
  }

  tableOf(name: string): number | undefined {
    const table = this.data.get(Table.NAMES, name);
    return table === undefined ? undefined : Number(table);
  }

  nameOf(file: number): string | undefined {
    for (const [name, table] of this.data.scan(Table.NAMES)) if (Number(table) === file) return name;
    return undefined;
  }

  /** By table. */
  descriptors(): Map<number, FileDescriptor> {
    const entries = [...this.data.scan(Table.DESCRIPTORS)];
    return new Map(entries.map(([table, text]) => [Number(table), JSON.parse(text) as FileDescriptor]));
  }

  /** Every table that a copy of the account needs, in order. */
  tables(): number[] {
    const ofFiles = [...this.descriptors()].flatMap(([file, descriptor]) => tablesOfFile(file, descriptor));
    return [
      Table.SETTINGS,
      Table.NAMES,
      Table.DESCRIPTORS,
      Table.GLOBALS,
      Table.GLOBAL_TRIGGERS,
      ...ofFiles.sort((a, b) => a - b),
    ];
  }

  /** The descriptor as JSON, which is cheap to compare. */
  describe(table: number): string | undefined {
    return this.data.get(Table.DESCRIPTORS, `${table}`);
  }

  setDescriptor(table: number, descriptor: FileDescriptor): void {
    this.data.put(Table.DESCRIPTORS, `${table}`, JSON.stringify(descriptor));
  }

  updates(file: number, descriptor: FileDescriptor): number {
    return this.data.changes(recordsTable(file, descriptor)) + (descriptor.cleared?.updates ?? 0);
  }

  create(name: string, descriptor: FileDescriptor): void {
    const table = this.newTables(1);
    this.data.note("create", name);
    this.setName(name, table);
    this.setDescriptor(table, descriptor);
  }

  rename(name: string, newName: string): void {
    this.data.note("rename", name, newName);
    this.setName(newName, this.requireTable(name));
    this.data.remove(Table.NAMES, name);
    // It may be the dictionary of an index.
    for (const [table, descriptor] of this.descriptors()) {
      const users = descriptor.indices.filter(({ dictionaryPath }) => dictionaryPath === name);
      for (const index of users) index.dictionaryPath = newName;
      if (users.length > 0) this.setDescriptor(table, descriptor);
    }
  }

  /** @param updates Refuses a file whose count is not this. */
  delete(name: string, updates?: number): void {
    const file = this.requireTable(name);
    const descriptor = JSON.parse(this.describe(file)!) as FileDescriptor;
    if (updates !== undefined && this.updates(file, descriptor) !== updates)
      throw new FileError(Status.IN_USE, `${name} has been changed by another user`);
    this.data.note("delete", name);
    this.discard(tablesOfFile(file, descriptor));
    this.data.remove(Table.NAMES, name);
    this.data.remove(Table.DESCRIPTORS, `${file}`);
  }

  empty(file: number, descriptor: FileDescriptor): void {
    this.note("clear", file);
    const table = this.newTables(1 + 2 * descriptor.indices.length);
    // There is nothing left for a build to do.
    const indices = descriptor.indices.map(({ next, state, ...index }, at): IndexDescriptor => {
      const isBuilt = state !== "defined" || next !== undefined;
      return { ...index, table: table + 1 + 2 * at, state: isBuilt ? "built" : "defined" };
    });
    this.discard(tablesOfFile(file, descriptor));
    this.setDescriptor(file, {
      ...descriptor,
      indices,
      cleared: { table, updates: this.updates(file, descriptor) },
    });
  }

  note(action: string, file: number): void {
    if (this.data.isArchived) this.data.note(action, this.nameOf(file) ?? "");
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
