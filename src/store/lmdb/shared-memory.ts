import { withDescriptor, writeZeros } from "../../host/blocks";
import { removeFile, statOf, syncPath } from "../../host/files";
import { type Addon, type Env, NO_SYNC, type ReadTxn, WRITE_MAP } from "./addon";
import { Bytes, TABLE_SIZE, writeKey } from "./codec";
import { damaged, withStoreFaults } from "./faults";
import { AT, MAGIC } from "./header";
import { Operation, setOperation, setValue } from "./instruction";
import { makeEmptyFile, openEnv } from "./opening";

/** Where the memory starts in its file, after LMDB's own pages. */
export const START = 0x30000;
/** The page of the one entry, after the two that describe the environment. */
const ENTRY_PAGE = 2;
const PAGES_USED = 6;

export interface MemoryOptions {
  /** Makes the file, with this many bytes of memory, if it is not there. */
  size?: number;
  /** How much of a new file is given disk space at once. */
  allocated?: number;
  maxReaders?: number;
  /** The file outlasts a power cut, so LMDB's pages in it are synced when they are made. */
  lasting?: boolean;
}

/**
 * Memory that processes share, which Node cannot give. LMDB maps a file, and uses only its
 * first pages. Their one entry is there to show where the map lies. The rest starts as zeros.
 */
export class SharedMemory {
  readonly env: Env;
  /** It holds a place in the environment's reader table. */
  readonly reader: ReadTxn;
  readonly bytes: Buffer;
  private readonly keys = new Bytes(64);

  constructor(
    addon: Addon,
    readonly path: string,
    { size, allocated = size, maxReaders, lasting }: MemoryOptions,
  ) {
    const found = statOf(path)?.size;
    if (found === undefined && size !== undefined) makeEmptyFile(path);
    const mapSize = size === undefined ? (found ?? 0) : START + size;
    if (mapSize <= START) throw damaged(path, "it is missing");
    const opening = { keyBytes: this.keys.bytes, flags: NO_SYNC | WRITE_MAP, mapSize, maxReaders };
    ({ env: this.env, reader: this.reader } = openEnv(addon, path, opening));
    try {
      const { pageSize } = this.env.stat();
      const entry = addon.getBufferAddress(this.entry(addon, pageSize, allocated, lasting));
      const map = (Math.floor(entry / pageSize) - ENTRY_PAGE) * pageSize;
      if (addon.createBufferForAddress(map, AT.end).readUInt32LE(AT.magic) !== MAGIC)
        throw damaged(path, "its header is not valid");
      this.bytes = addon.createBufferForAddress(map + START, mapSize - START);
    } catch (error) {
      this.env.close();
      throw error;
    }
  }

  /** Those who have it open keep it. */
  static remove(path: string): void {
    for (const part of [path, `${path}-lock`]) removeFile(part);
  }

  /** Sets a part to zeros, and gives it disk space. No part may be touched until it has that. */
  allocate(start: number, end: number): void {
    withStoreFaults(this.path, () => this.zero(START + start, START + end));
  }

  /** The memory must not be touched afterwards. */
  close(): void {
    this.env.close();
  }

  private zero(start: number, end: number): void {
    withDescriptor(this.path, "r+", (descriptor) => writeZeros(descriptor, start, end));
  }

  private entry(addon: Addon, pageSize: number, allocated: number | undefined, lasting = false): Buffer {
    const { env, keys } = this;
    const { address, dbi } = new addon.Dbi(env, 0, null, 3);
    const find = () => addon.getSharedByBinary(address, writeKey(keys, 0, 0, ""));
    for (;;) {
      const entry = find();
      if (entry) return entry;
      if (allocated === undefined) throw damaged(this.path, "it is empty");
      env.beginTxn(0);
      try {
        // Another process may have made it meanwhile.
        if (!find()) {
          // A third, by opening it, may have hidden that commit. The memory is then in use, and must not be cleared.
          if (env.info().lastTxnId > 0) throw damaged(this.path, "its entry cannot be found");
          this.zero(ENTRY_PAGE * pageSize, PAGES_USED * pageSize);
          this.zero(START, START + allocated);
          const keysAddress = addon.getAddress(keys.bytes.buffer);
          keys.bytes.fill(0);
          setOperation(keys, Operation.PUT, dbi, TABLE_SIZE);
          setValue(keys, TABLE_SIZE, keysAddress, TABLE_SIZE);
          addon.write(env.address, keysAddress);
        }
      } catch (error) {
        env.abortTxn();
        throw error;
      }
      env.commitTxn();
      if (lasting) syncPath(this.path);
      addon.resetTxn(this.reader.address);
    }
  }
}

export const wordsOf = (bytes: Buffer, start = 0, end = bytes.length): Int32Array =>
  new Int32Array(bytes.buffer, bytes.byteOffset + start, (end - start) >> 2);
