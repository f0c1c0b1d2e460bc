import path from "node:path";
import { FileError } from "../../errors/errors";
import { Status } from "../../errors/status";
import { statOf } from "../../host/files";

/** The folder of an open store. Its log's files are found by name, so it must still be the folder that was opened. */
export class StoreFolder {
  readonly account: string;
  private readonly inode: number | undefined;

  /** @param anchor A file in it that is kept open, so that no other can come to have its number. */
  constructor(
    readonly path: string,
    private readonly anchor: string,
  ) {
    this.account = parentOf(path);
    this.inode = statOf(anchor)?.ino;
  }

  get isInPlace(): boolean {
    return statOf(this.anchor)?.ino === this.inode;
  }

  check(): void {
    if (!this.isInPlace)
      throw new FileError(Status.FNF, `The account ${this.account} has been moved or deleted`);
  }
}

const parentOf = (folder: string): string => path.dirname(folder);
