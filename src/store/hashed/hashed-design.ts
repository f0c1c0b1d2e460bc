import { FileError } from "../../errors/errors";
import { Status } from "../../errors/status";
import type { FileDesign, IndexDefinition, Trigger } from "../store";
import { pathFrom } from "../virtual-path";
import type { HashedFile } from "./hashed-file";
import type { HashedIndex } from "./hashed-index";
import type { FileDescriptor, IndexDescriptor } from "./schema";

/** Others wait for the writer lock no longer than it takes to enter this many records. */
const RECORDS_PER_COMMIT = 20_000;

interface Keyed {
  recordKey: string;
  id: string;
  keys: string[];
}

export class HashedDesign implements FileDesign {
  constructor(private readonly file: HashedFile) {}

  setTrigger(trigger: Trigger | undefined): void {
    this.alter((descriptor) => ({ ...descriptor, trigger }));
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
      this.file.account.schema.emptyIndex(this.index(name).descriptor);
      return { ...descriptor, indices: descriptor.indices.filter((index) => index.name !== name) };
    });
  }

  /** Every write that commits after the start enters its own record, so the scan need only enter the rest. */
  buildIndex(name: string, progress?: (done: number) => void): number {
    const { account, table } = this.file;
    // New tables make sure that a build which starts later is not mistaken for this one.
    let indexTable = 0;
    this.alterIndex(name, (old) => {
      account.schema.emptyIndex(old);
      indexTable = account.schema.newTables(2);
      return { ...old, table: indexTable, state: "building" };
    });
    const index = this.index(name, indexTable);
    const keyed: Keyed[] = [];
    let done = 0;
    for (const batch of account.data.batches(table)) {
      for (const entry of batch) {
        const [id, record] = this.file.recordOf(entry);
        keyed.push({ recordKey: entry[0], id, keys: index.keysOf(id, record) });
      }
      progress?.((done += batch.length));
      if (keyed.length >= RECORDS_PER_COMMIT) account.change(() => this.enter(index, keyed.splice(0)));
    }
    this.alterIndex(name, (building) => {
      this.enter(index, keyed);
      return { ...building, state: "built" };
    });
    return done;
  }

  private enter({ name, descriptor }: HashedIndex, keyed: Keyed[]): void {
    const { account, table } = this.file;
    const index = this.index(name, descriptor.table);
    for (const { recordKey, id, keys } of keyed) {
      const untouched = !index.storedKeys(recordKey) && account.data.get(table, recordKey) !== undefined;
      if (untouched) index.enter(recordKey, id, keys);
    }
  }

  /** @param buildingIn The table of a build that must still be under way. */
  private index(name: string, buildingIn?: number): HashedIndex {
    const index = this.file.indices().get(name);
    if (!index) throw new FileError(Status.AKNF, `The file has no index on ${name}`);
    const { table, state } = index.descriptor;
    if (buildingIn === undefined || (table === buildingIn && state === "building")) return index;
    throw new FileError(
      Status.FAILED,
      `Another process changed the index on ${name} while it was being built`,
    );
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
    const { account, table } = this.file;
    account.change(() => account.schema.setDescriptor(table, change(this.file.requireDescriptor())));
  }
}
