import { FileError } from "../../errors/errors";
import { Status } from "../../errors/status";
import {
  type Addon,
  type Compression,
  type Cursor,
  type Dbi,
  type Env,
  openEnv,
  READ_ONLY,
  type ReadTxn,
} from "./addon";
import { Bytes, checksum, readKey, readValue, TABLE_SIZE, valueSize, writeKey, writeValue } from "./codec";
import { damaged, storeFault } from "./faults";
import type { Gate } from "./gate";
import { INSTRUCTION_KEY, Operation, setOperation, setValue } from "./instruction";

export type Entry = [key: string, value: string];

export interface ScanOptions {
  /** The first key, or where it would be. */
  from?: string;
  /** Leaves out `from` itself. */
  after?: boolean;
  descending?: boolean;
  /** Every value is then a null string. */
  keysOnly?: boolean;
}

const NOT_FOUND = -30798;
/** The value is too large to have been copied, and its size is at the start of the key buffer. */
const LARGE_VALUE = -30001;
const MAX_KEY_BYTES = 1978;
const KEY_BUFFER_SIZE = 4096;
const VALUE_BUFFER_SIZE = 0x10000;

/** Where a cursor leaves its key. */
const CURSOR_KEY = 32;
const CursorFlag = { VALUES: 0x100, REVERSE: 0x400, RENEW: 0x2000, AFTER: 0x10000 };

/** A scan reads a few entries first, since that is often all that is wanted, and then more at a time. */
const FIRST_BATCH = 4;
const LARGEST_BATCH = 512;
const BATCH_BYTES = 0x100000;

/** An LMDB environment as numbered tables of text. They share one B-tree, so there can be any number. */
export abstract class Environment {
  protected readonly env: Env;
  private readonly keys = new Bytes(KEY_BUFFER_SIZE);
  private readonly keysAddress: number;
  private readonly usualValues = new Bytes(VALUE_BUFFER_SIZE);
  private values = this.usualValues;
  private valuesAddress = 0;
  /** It compresses nothing. It is how the addon is given a buffer that no other user of lmdb shares. */
  private readonly valueTarget: Compression;
  private readonly dbi: Dbi;
  private readonly snapshot: ReadTxn;
  /** Native objects are freed only when the event loop turns, so scans share one cursor. */
  private readCursor: Cursor | undefined;
  private writing = false;
  private snapshotUsed = false;
  /** Changes whenever what is read may have changed. */
  generation = 0;

  /** Must be called inside the gate, which only a read-only environment lacks. */
  constructor(
    private readonly addon: Addon,
    readonly path: string,
    protected readonly gate: Gate | undefined,
    options: { flags: number; mapSize: number },
  ) {
    this.keysAddress = addon.getAddress(this.keys.bytes.buffer);
    this.valueTarget = new addon.Compression({ startingOffset: 0xffffffff });
    this.useValueBuffer(this.usualValues);
    try {
      this.env = openEnv(addon, path, this.keys.bytes, options.flags, options.mapSize);
      this.env.readerCheck();
      this.snapshot = new addon.Txn(this.env, READ_ONLY);
      this.dbi = new addon.Dbi(this.env, 0, null, 3, this.valueTarget);
      addon.resetTxn(this.snapshot.address);
    } catch (error) {
      throw storeFault(error, path);
    }
  }

  get(table: number, key: string): string | undefined {
    this.snapshotUsed = true;
    const keySize = this.setKey(0, table, key);
    const keySum = checksum(this.keys, 0, keySize);
    let size = this.addon.getByBinary(this.dbi.address, keySize, 0, 0);
    if (size === NOT_FOUND) return undefined;
    if (size === LARGE_VALUE) size = this.keys.view.getUint32(0, true);
    if (size < 0) this.fail(size);
    if (size <= this.values.size) return this.value(size, keySum, key);
    this.useValueBuffer(new Bytes(size));
    return this.get(table, key);
  }

  /** Streams a table, and stays valid while it changes: each batch starts afresh after the last key. */
  *scan(table: number, options: ScanOptions = {}): Generator<Entry, void> {
    for (const batch of this.batches(table, options)) yield* batch;
  }

  *batches(table: number, options: ScanOptions = {}): Generator<Entry[], void> {
    for (let limit = FIRST_BATCH; ; limit = Math.min(limit * 4, LARGEST_BATCH)) {
      const batch: Entry[] = [];
      const more = this.readBatch(table, options, limit, batch);
      if (more) options = { ...options, from: batch.at(-1)![0], after: true };
      yield batch;
      if (!more) return;
    }
  }

  /** A damaged page can end a scan early with no error. This finds that out, given all that scans found. */
  checkEntryCount(found: number): void {
    const { entryCount } = this.dbi.stat();
    if (found !== entryCount) throw damaged(this.path, `${found} of its ${entryCount} entries can be found`);
  }

  /** Runs one transaction. `then` runs after the commit, before any other process can commit. */
  write<T>(action: () => T, then?: () => void): T {
    return this.gate!.hold(() => {
      // A snapshot left open would keep this commit from reusing pages.
      this.refresh();
      const result = this.transact(action);
      then?.();
      return result;
    });
  }

  put(table: number, key: string, value: string): void {
    const size = valueSize(value);
    if (size > this.values.size) this.useValueBuffer(new Bytes(size));
    const keySize = this.setKey(INSTRUCTION_KEY, table, key);
    writeValue(this.values, value, size, checksum(this.keys, INSTRUCTION_KEY, keySize));
    setValue(this.keys, keySize, this.valuesAddress, size);
    this.instruct(Operation.PUT, keySize);
  }

  remove(table: number, key: string): void {
    this.instruct(Operation.DELETE, this.setKey(INSTRUCTION_KEY, table, key));
  }

  removeAll(table: number): void {
    const cursor = new this.addon.Cursor(this.dbi, 0);
    try {
      let size = this.addon.position(cursor.address, 0, 0, this.setKey(0, table, ""), 0);
      for (; this.inTable(size, table); size = this.addon.iterate(cursor.address)) cursor.del();
    } finally {
      cursor.close();
    }
  }

  /** Lets go of the snapshot. The next read takes a new one. */
  refresh(): void {
    this.generation++;
    if (this.snapshotUsed) this.addon.resetTxn(this.snapshot.address);
    this.snapshotUsed = false;
    if (this.values !== this.usualValues) this.useValueBuffer(this.usualValues);
  }

  close(): void {
    this.readCursor?.close();
    if (this.gate) this.gate.hold(() => this.env.close());
    else this.env.close();
    this.gate?.close();
  }

  /** Runs before each write transaction, inside the gate. */
  protected abstract prepareToWrite(): void;

  private transact<T>(action: () => T): T {
    this.prepareToWrite();
    this.env.beginTxn(0);
    this.writing = true;
    try {
      const result = action();
      this.writing = false;
      this.env.commitTxn();
      return result;
    } catch (error) {
      if (this.writing) this.env.abortTxn();
      throw storeFault(error, this.path);
    } finally {
      this.writing = false;
      this.generation++;
    }
  }

  /** Gives true if the table may have more. */
  private readBatch(table: number, options: ScanOptions, limit: number, batch: Entry[]): boolean {
    this.snapshotUsed = true;
    const { addon, keys } = this;
    const cursor = this.writing
      ? new addon.Cursor(this.dbi, 0)
      : (this.readCursor ??= new addon.Cursor(this.dbi, 0));
    try {
      let bytes = 0;
      let size = this.position(cursor, table, options);
      for (; this.inTable(size, table); size = addon.iterate(cursor.address)) {
        const key = readKey(keys, CURSOR_KEY, size);
        const value = options.keysOnly ? "" : this.cursorValue(cursor, size, key);
        bytes += value.length;
        if (batch.push([key, value]) === limit || bytes > BATCH_BYTES) return true;
      }
      return false;
    } finally {
      if (this.writing) cursor.close();
    }
  }

  private position(
    cursor: Cursor,
    table: number,
    { from, after, descending, keysOnly }: ScanOptions,
  ): number {
    const fromEnd = descending && from === undefined;
    const keySize = this.setKey(0, fromEnd ? table + 1 : table, from ?? "");
    const flags =
      (keysOnly ? 0 : CursorFlag.VALUES) |
      (descending ? CursorFlag.REVERSE : 0) |
      (after || fromEnd ? CursorFlag.AFTER : 0) |
      (this.writing ? 0 : CursorFlag.RENEW);
    return this.addon.position(cursor.address, flags, 0, keySize, 0);
  }

  private inTable(keySize: number, table: number): boolean {
    if (keySize < 0) this.fail(keySize);
    return keySize >= TABLE_SIZE && this.keys.view.getUint32(CURSOR_KEY) === table;
  }

  private cursorValue(cursor: Cursor, keySize: number, key: string): string {
    const size = this.keys.view.getUint32(0, true);
    if (size > this.values.size) {
      this.useValueBuffer(new Bytes(size));
      this.addon.getCurrentValue(cursor.address);
    }
    return this.value(size, checksum(this.keys, CURSOR_KEY, keySize), key);
  }

  private value(size: number, keySum: number, key: string): string {
    const value = readValue(this.values, size, keySum);
    if (value === undefined) throw damaged(this.path, `the entry "${key}" fails its checksum`);
    return value;
  }

  private setKey(start: number, table: number, key: string): number {
    const size = writeKey(this.keys, start, table, key);
    if (size > MAX_KEY_BYTES)
      throw new FileError(Status.LENGTH, `The name "${key.slice(0, 40)}..." is too long`);
    return size;
  }

  private instruct(operation: number, keySize: number): void {
    setOperation(this.keys, operation, this.dbi.dbi, keySize);
    this.addon.write(this.env.address, this.keysAddress);
  }

  private useValueBuffer(values: Bytes): void {
    this.values = values;
    this.valuesAddress = this.addon.getAddress(values.bytes.buffer);
    this.valueTarget.setBuffer(values.bytes.buffer, 0, values.size, values.bytes, 0);
  }

  private fail(code: number): never {
    // After a fault LMDB refuses all further use of the snapshot.
    if (!this.writing) this.refresh();
    try {
      return this.addon.lmdbError(code);
    } catch (error) {
      throw storeFault(error, this.path);
    }
  }
}
