// A stream of frames: a kind, a size, the bytes, and a digest of all that has gone before. So a frame that is changed,
// lost, repeated or moved is found before anything is made of it.
import { createHash } from "node:crypto";
import fs from "node:fs";
import { FileError } from "../../errors/errors";
import { Status } from "../../errors/status";
import { osFault } from "../../host/files";
import { sleep } from "../../host/sleep";
import { type Change, changeAt } from "../archive/log-reader";
import { Bytes, checksum, largestKeySize, valueSize, writeKey, writeValue } from "../lmdb/codec";
import { OPERATION_HEAD, operationAfter, startOperation } from "../log/entry";

const MAGIC = Buffer.from("FMSAVE01");
const HEAD = 9;
const DIGEST = 16;
export const USUAL_FRAME = 2 ** 18;

export const Frame = { OPERATIONS: 1, FILE: 2, BYTES: 3, MANIFEST: 4, END: 5 } as const;

const digestOf = (...parts: Buffer[]): Buffer =>
  parts
    .reduce((hash, part) => hash.update(part), createHash("sha256"))
    .digest()
    .subarray(0, DIGEST);

/** A pipe may be one that does not block. */
function whenReady(action: string, transfer: () => number): number {
  for (; ; sleep(1)) {
    try {
      return transfer();
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== "EAGAIN") throw osFault(error, action);
    }
  }
}

export class FrameWriter {
  private digest: Buffer = MAGIC;
  private operations = new Bytes(USUAL_FRAME);
  private used = 0;

  constructor(
    private readonly descriptor: number,
    private readonly name: string,
  ) {
    this.send(MAGIC);
  }

  /** With no value, it removes the key. */
  operation(table: number, key: string, value: string | undefined): void {
    const size = value === undefined ? 0 : valueSize(value);
    const most = OPERATION_HEAD + largestKeySize(key) + size;
    if (this.used + most > this.operations.size) this.flush();
    if (most > this.operations.size) this.operations = new Bytes(most);
    const [bytes, start] = [this.operations, this.used + OPERATION_HEAD];
    const keySize = writeKey(bytes, start, table, key);
    startOperation(bytes, this.used, keySize, size);
    if (value !== undefined) writeValue(bytes, start + keySize, value, size, checksum(bytes, start, keySize));
    this.used = start + keySize + size;
  }

  write(kind: number, bytes: Buffer): void {
    this.flush();
    const head = Buffer.of(kind, ...new Uint8Array(Int32Array.of(bytes.length, ~bytes.length).buffer));
    this.digest = digestOf(this.digest, head, bytes);
    for (const part of [head, bytes, this.digest]) this.send(part);
  }

  /** Gives the digest of the whole. */
  end(): string {
    this.write(Frame.END, Buffer.alloc(0));
    return this.digest.toString("hex");
  }

  private flush(): void {
    const { used } = this;
    this.used = 0;
    if (used > 0) this.write(Frame.OPERATIONS, this.operations.bytes.subarray(0, used));
  }

  private send(bytes: Buffer): void {
    for (let done = 0; done < bytes.length;)
      done += whenReady(`write ${this.name}`, () => fs.writeSync(this.descriptor, bytes, done));
  }
}

function receive(descriptor: number, name: string, size: number): Buffer {
  const bytes = Buffer.allocUnsafeSlow(size);
  let done = 0;
  for (let got = 1; done < size && got > 0; done += got)
    got = whenReady(`read ${name}`, () => fs.readSync(descriptor, bytes, done, size - done, null));
  return bytes.subarray(0, done);
}

/** Every frame but the last. @param expected The digest of the whole, if that is known. */
export function* framesOf(
  descriptor: number,
  name: string,
  expected?: string,
): Generator<[kind: number, bytes: Buffer], void> {
  const fault = (how: string) => new FileError(Status.IOE, `The backup ${name} ${how}`);
  let offset = MAGIC.length;
  const take = (size: number) => {
    const bytes = receive(descriptor, name, size);
    offset += bytes.length;
    if (bytes.length < size) throw fault(`is cut short: it ends after ${offset} bytes`);
    return bytes;
  };
  let digest = receive(descriptor, name, MAGIC.length);
  if (!digest.equals(MAGIC))
    throw fault(digest.length === 0 ? "is empty" : "is not a Fieldmark backup, or is damaged at its start");
  for (;;) {
    const [damage, head] = [`is damaged, in the part that starts at byte ${offset}`, take(HEAD)];
    const size = head.readInt32LE(1);
    if (size < 0 || size !== ~head.readInt32LE(5)) throw fault(damage);
    const bytes = take(size);
    digest = digestOf(digest, head, bytes);
    if (!digest.equals(take(DIGEST))) throw fault(damage);
    if (head[0] === Frame.END) break;
    yield [head[0]!, bytes];
  }
  if (expected !== undefined && digest.toString("hex") !== expected)
    throw fault("is foreign: its manifest is of another");
  if (receive(descriptor, name, 1).length > 0) throw fault(`has more after its end, at byte ${offset}`);
}

export function* changesIn(frame: Buffer): Generator<Change, void> {
  const bytes = new Bytes(frame);
  for (let at = 0; at < bytes.size; at = operationAfter(bytes, at)) yield changeAt(bytes, at);
}
