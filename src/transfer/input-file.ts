import fs from "node:fs";
import { FileError } from "../errors/errors";
import { Status } from "../errors/status";
import { withOsFaults } from "../host/files";

const READ_AHEAD = 256 * 1024;

/** An operating system file that is read in pieces, since it may be larger than memory. */
export class InputFile {
  readonly size: number;
  private readonly descriptor: number;
  private window: Buffer = Buffer.alloc(0);
  private windowStart = 0;

  /** @param inOrder Whether most reads follow on from the last, so that reading ahead pays. */
  constructor(
    readonly path: string,
    private readonly inOrder = false,
  ) {
    const stats = withOsFaults(`read ${path}`, () => fs.statSync(path));
    if (!stats.isFile()) throw new FileError(Status.INVAPATH, `${path} is not an ordinary file`);
    this.size = stats.size;
    this.descriptor = withOsFaults(`read ${path}`, () => fs.openSync(path, "r"));
  }

  /** Gives fewer bytes at the end of the file. They stay as they are after later reads. */
  read(position: number, length: number): Buffer {
    if (position < this.windowStart || position + length > this.windowStart + this.window.length) {
      const buffer = Buffer.allocUnsafe(this.inOrder ? Math.max(length, READ_AHEAD) : length);
      const count = withOsFaults(`read ${this.path}`, () =>
        fs.readSync(this.descriptor, buffer, 0, buffer.length, position),
      );
      this.window = buffer.subarray(0, count);
      this.windowStart = position;
    }
    const start = position - this.windowStart;
    return this.window.subarray(start, start + length);
  }

  close(): void {
    fs.closeSync(this.descriptor);
  }
}
