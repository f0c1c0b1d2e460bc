import { FileError } from "../../errors/errors";
import { Status } from "../../errors/status";
import type { Backend, Change, Committer } from "../backend";
import type { FileDescriptor } from "../hashed/schema";
import { checkId } from "../ids";
import { PostgresDesign } from "./design";
import { type Dictionaries, type FileRow, PostgresFile } from "./file";
import type { PostgresLink } from "./link";
import { PostgresLocks } from "./locks";

/** The files of one PostgreSQL database. One transaction can change any of them. */
export class PostgresServer implements Committer {
  readonly name: string;

  constructor(readonly link: PostgresLink) {
    this.name = link.name;
  }

  open(path: string, name: string, dictionaries: Dictionaries): Backend | undefined {
    const [row] = this.link.run<FileRow>("find", name);
    if (!row) return undefined;
    const file = new PostgresFile(this.link, row, dictionaries);
    return {
      kind: "vfs",
      path,
      readOnly: false,
      noCase: file.descriptor.noCase,
      collection: file.descriptor.collection,
      driver: file,
      locks: new PostgresLocks(this.link, file.number),
      committer: this,
      design: new PostgresDesign(file),
      get trigger() {
        return file.descriptor.trigger;
      },
      indices: () => file.indices(),
      updates: () => file.updates(),
      checkWrite: checkId,
    };
  }

  commit(changes: Change[]): void {
    const ours = changes.map(({ file, id, record }) => ({ file: file.driver as PostgresFile, id, record }));
    PostgresFile.store(this.link, ours);
  }

  createFile(name: string, { noCase, collection }: Pick<FileDescriptor, "noCase" | "collection">): void {
    const descriptor: FileDescriptor = { noCase, collection, indices: [] };
    this.link.run("create", name, JSON.stringify(descriptor));
  }

  renameFile(name: string, newName: string): void {
    if (this.link.run("rename", name, newName).length === 0)
      throw new FileError(Status.FNF, `There is no file ${name} on ${this.name}`);
  }

  /** Given `updates`, a file whose count has moved on is refused. */
  deleteFile(name: string, updates?: number): void {
    this.link.host.store.sync();
    this.link.run("drop", name, updates ?? null);
  }
}
