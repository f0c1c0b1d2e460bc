import { FileError } from "../../errors/errors";
import { Status } from "../../errors/status";
import type { FileDescriptor, IndexDescriptor } from "../hashed/schema";
import type { FileDesign, IndexDefinition, Trigger } from "../store";
import { columnsOf } from "../vfs/pages";
import { pathFrom } from "../virtual-path";
import type { PostgresFile } from "./file";

export class PostgresDesign implements FileDesign {
  constructor(private readonly file: PostgresFile) {}

  setTrigger(trigger: Trigger | undefined): void {
    this.alter(() => ({ trigger }));
  }

  createIndex({ dictionaryPath, ...definition }: IndexDefinition): void {
    // Each host has the dictionary in its own copy of the account.
    dictionaryPath &&= pathFrom(this.file.dictionaries.account, dictionaryPath);
    const index: IndexDescriptor = {
      ...definition,
      dictionaryPath,
      table: this.newNumber(),
      state: "defined",
    };
    this.alter(({ indices }) => {
      if (indices.every(({ name }) => name !== index.name)) return { indices: [...indices, index] };
      throw new FileError(Status.EXISTS, `The file already has an index on ${index.name}`);
    });
  }

  deleteIndex(name: string): void {
    this.alter(({ indices }) => ({ indices: indices.filter((index) => index.name !== name) }), name);
  }

  /** Every write after the start enters its own record, so the scan need only enter the rest. */
  buildIndex(name: string, progress?: (done: number) => void): number {
    const { file } = this;
    const table = this.newNumber();
    const marked = (state: IndexDescriptor["state"]) => ({
      indices: file.descriptor.indices.map((index) =>
        index.name === name ? { ...index, table, state } : index,
      ),
    });
    const started = this.alter(() => marked("building"), name);
    const undisturbed = <T>(value: T): T => {
      if (file.version === started) return value;
      throw new FileError(
        Status.FAILED,
        `Another process changed the file's indices while ${name} was being built`,
      );
    };
    const index = undisturbed(file.indices().get(name))!;
    let done = 0;
    for (const page of file.pages("records")) {
      const rows = page.flatMap(([key, id, record]) =>
        index.entriesOf(id, record).map((entry) => [...entry, key]),
      );
      file.run("enter", () => undisturbed([table, ...columnsOf(rows, 3)]));
      done += page.length;
      progress?.(done);
    }
    this.alter(() => undisturbed(marked("built")));
    return done;
  }

  private newNumber(): number {
    return this.file.link.run<[number]>("newIndexNumber")[0]![0];
  }

  private numberOf(name: string): number {
    const index = this.file.descriptor.indices.find((each) => each.name === name);
    if (!index) throw new FileError(Status.AKNF, `The file has no index on ${name}`);
    return index.table;
  }

  /** Gives the new version. @param emptied The index whose entries go. */
  private alter(change: (descriptor: FileDescriptor) => Partial<FileDescriptor>, emptied?: string): number {
    const { file } = this;
    file.link.host.store.sync();
    file.reload();
    file.run("redesign", () => [
      JSON.stringify({ ...file.descriptor, ...change(file.descriptor) }),
      emptied === undefined ? null : this.numberOf(emptied),
    ]);
    const version = file.version + 1;
    file.reload();
    return version;
  }
}
