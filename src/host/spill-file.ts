import fs from "node:fs";
import path from "node:path";
import { withOsFaults } from "./files";

type V8 = typeof import("node:v8");

const CIPHER = "aes-256-gcm";
const TAG_BYTES = 16;

const nonceAt = (offset: number): Buffer => Buffer.from(offset.toString(16).padStart(24, "0"), "hex");

/** Where a batch lies in the file. */
export interface Extent {
  start: number;
  length: number;
}

/**
 * Scratch space for a sort or a long list. It has no name once it is open, so that not even a crash leaves it behind,
 * and its key is only ever in memory, so that the blocks that it frees show nothing.
 */
export class SpillFile<T> {
  private readonly v8 = require("node:v8") as V8;
  private readonly crypto = require("node:crypto") as typeof import("node:crypto");
  private readonly key = this.crypto.randomBytes(32);
  private readonly descriptor: number;
  private readonly action: string;
  private size = 0;

  constructor(directory: string) {
    this.action = `use sort work space in ${directory}`;
    const name = path.join(
      directory,
      `.fieldmark-sort-${process.pid}-${Math.random().toString(36).slice(2)}`,
    );
    this.descriptor = withOsFaults(this.action, () => fs.openSync(name, "ax+", 0o600));
    fs.unlinkSync(name);
  }

  write(batch: T): Extent {
    const cipher = this.crypto.createCipheriv(CIPHER, this.key, nonceAt(this.size));
    const bytes = Buffer.concat([
      cipher.update(this.v8.serialize(batch)),
      cipher.final(),
      cipher.getAuthTag(),
    ]);
    withOsFaults(this.action, () => fs.writeFileSync(this.descriptor, bytes));
    const extent = { start: this.size, length: bytes.length };
    this.size += bytes.length;
    return extent;
  }

  read({ start, length }: Extent): T {
    const bytes = Buffer.allocUnsafe(length);
    withOsFaults(this.action, () => fs.readSync(this.descriptor, bytes, 0, length, start));
    const decipher = this.crypto.createDecipheriv(CIPHER, this.key, nonceAt(start));
    const plain = decipher.setAuthTag(bytes.subarray(-TAG_BYTES)).update(bytes.subarray(0, -TAG_BYTES));
    decipher.final();
    return this.v8.deserialize(plain) as T;
  }

  close(): void {
    fs.closeSync(this.descriptor);
  }
}
