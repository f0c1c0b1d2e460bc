import { FileError } from "../../errors/errors";
import { Status } from "../../errors/status";
import type { FileDesign, IndexDefinition, Trigger } from "../store";
import { pathFrom } from "../virtual-path";
import type { HashedFile } from "./hashed-file";
import type { HashedIndex } from "./hashed-index";
import { type FileDescriptor, type IndexDescriptor, tablesOfIndex } from "./schema";

interface Keyed {
  recordKey: string;
  id: string;
  keys: string[];
}

/** A build: the tables that it fills, and the records that it fills them from. */
interface Build {
  name: string;
  table: number;
  recordsTable: number;
}

export class HashedDesign implements FileDesign {
  constructor(private readonly file: HashedFile) {}

  setTrigger(trigger: Trigger | undefined): void {
    this.alter((descriptor) => ({ ...descriptor, trigger }));
  }

  get keyName(): string | undefined {
    return this.file.descriptor?.key?.name ?? (this.file.account.isEncrypted ? "" : undefined);
  }

  encrypt(keyName: string, progress?: (done: number) => void): number {
    const { encryptFile } =
      require("../encryption/encrypt-file") as typeof import("../encryption/encrypt-file");
    return encryptFile(this.file, keyName, progress);
  }

  createIndex(definition: IndexDefinition): void {
    const { account } = this.file;
    const dictionaryPath =
      definition.dictionaryPath && pathFrom(account.directory, definition.dictionaryPath);
    this.alter((descriptor) => {
      if (descriptor.indices.some(({ name }) => name === definition.name)) {
        throw new FileError(Status.EXISTS, `The file already has an index on ${definition.name}`);
      }
      const table = account.schema.newTables(2);
      const index: IndexDescriptor = { ...definition, dictionaryPath, table, state: "defined" };
      return { ...descriptor, indices: [...descriptor.indices, index] };
    });
  }

  deleteIndex(name: string): void {
    this.alter((descriptor) => {
      this.file.account.schema.discard(tablesOfIndex(this.index(name).descriptor));
      return { ...descriptor, indices: descriptor.indices.filter((index) => index.name !== name) };
    });
  }

  /**
   * The index is built in new tables, and the old ones serve until that is done. Every write after the start enters
   * its own record in both, so the scan need only enter the rest.
   */
  buildIndex(name: string, progress?: (done: number) => void): number {
    const { file } = this;
    const build = this.startBuild(name);
    let done = 0;
    try {
      for (const batch of file.openBatches()) {
        const index = this.building(build);
        if (!index) break;
        const keyed = batch.map((entry): Keyed => {
          const [id, record] = file.split(entry);
          return { recordKey: entry[0], id, keys: index.keysOf(id, record) };
        });
        file.account.change(() => this.enter(build, keyed));
        progress?.((done += batch.length));
      }
    } catch (error) {
      this.abandon(build);
      throw error;
    }
    this.alterIndex(name, (old) => {
      if (!this.building(build)) return old;
      file.account.schema.discard([old.table, old.table + 1]);
      return { ...old, table: build.table, state: "built", next: undefined };
    });
    return done;
  }

  private startBuild(name: string): Build {
    const { schema } = this.file.account;
    const build = { name, table: 0, recordsTable: 0 };
    this.alterIndex(name, (old) => {
      // An earlier build was killed, or will now find that it has been overtaken.
      if (old.next !== undefined) schema.discard([old.next, old.next + 1]);
      Object.assign(build, { table: schema.newTables(2), recordsTable: this.file.recordsTable });
      return { ...old, next: build.table };
    });
    return build;
  }

  /** Writers must not go on working out keys for a build that has failed, perhaps because they cannot be. */
  private abandon({ name, table }: Build): void {
    try {
      this.alterIndex(name, (old) => {
        if (old.next !== table) return old;
        this.file.account.schema.discard([table, table + 1]);
        return { ...old, next: undefined };
      });
    } catch (error) {
      if (!(error instanceof FileError)) throw error;
    }
  }

  /** Undefined if the file has been cleared, which finishes any build. */
  private building({ name, table, recordsTable }: Build): HashedIndex | undefined {
    this.index(name);
    const index = this.file.maintainedIndices().find(({ descriptor }) => descriptor.table === table);
    if (index || this.file.recordsTable !== recordsTable) return index;
    throw new FileError(
      Status.FAILED,
      `Another process changed the index on ${name} while it was being built`,
    );
  }

  private enter(build: Build, keyed: Keyed[]): void {
    const index = this.building(build);
    if (!index) return;
    const { data } = this.file.account;
    for (const { recordKey, id, keys } of keyed) {
      const untouched = !index.storedKeys(recordKey) && data.get(build.recordsTable, recordKey) !== undefined;
      if (untouched) index.enter(recordKey, id, keys);
    }
  }

  private index(name: string): HashedIndex {
    this.file.requireDescriptor();
    const index = this.file.indices().get(name);
    if (!index) throw new FileError(Status.AKNF, `The file has no index on ${name}`);
    return index;
  }

  private alterIndex(name: string, change: (index: IndexDescriptor) => IndexDescriptor): void {
    this.alter((descriptor) => {
      const changed = change(this.index(name).descriptor);
      return {
        ...descriptor,
        indices: descriptor.indices.map((index) => (index.name === name ? changed : index)),
      };
    });
  }

  private alter(change: (descriptor: FileDescriptor) => FileDescriptor): void {
    const { account, number } = this.file;
    account.change(() => {
      account.schema.note("alter", number);
      account.schema.setDescriptor(number, change(this.file.requireDescriptor()));
    });
  }
}
