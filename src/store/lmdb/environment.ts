import { syncPath } from "../../host/files";
import type { Addon, Cursor } from "./addon";
import {
  type Bytes,
  checksum,
  isWhole,
  type Key,
  readKey,
  readValue,
  TABLE_SIZE,
  valueSize,
  writeKey,
  writeValue,
} from "./codec";
import { type Access, Connection } from "./connection";
import { damaged, isLockFileStale, storeFault, withStoreFaults } from "./faults";
import { INSTRUCTION_KEY, Operation, setOperation, setValue } from "./instruction";
import { type Reader, readersOf } from "./opening";
import { acquire, release } from "./shared-words";
import {
  type Batch,
  BATCH_CHARACTERS,
  type Entry,
  precedes,
  type ScanOptions,
  Table,
  Tables,
} from "./tables";

const NOT_FOUND = -30798;
/** The value is too large to have been copied, and its size is at the start of the key buffer. */
const LARGE_VALUE = -30001;
/** Where a cursor leaves its key. */
const CURSOR_KEY = 32;
const CursorFlag = { VALUES: 0x100, REVERSE: 0x400, RENEW: 0x2000, AFTER: 0x10000 };
/** The setting in which each commit leaves its number. */
const COMMIT = "commit";
const MAX_MENDS = 5;

/** A data file as numbered tables of text. They share one B-tree, so there can be any number. Every commit is synced. */
export class Environment extends Tables {
  readonly key: Key;
  private connection: Connection;
  private writing = false;
  private holding = false;
  /** What `commits` held when the snapshot was taken. */
  private snapshotOf = 0;
  /** While this is set the snapshot is kept, whatever is committed. */
  pinned = false;

  /** @param commits A word that sessions share, with the number of the latest commit. */
  constructor(
    private readonly addon: Addon,
    readonly path: string,
    private readonly access: Access,
    private readonly commits: Int32Array = new Int32Array(1),
  ) {
    super();
    this.connection = withStoreFaults(path, () => new Connection(addon, path, access));
    this.key = this.connection.key;
  }

  get lastCommit(): number {
    return this.connection.env.info().lastTxnId;
  }

  get(table: number, key: string): string | undefined {
    this.hold();
    return this.read(this.key.set(table, key), table, key);
  }

  /** As get, when `key` has been set already. */
  find(table: number, key: string): string | undefined {
    return this.read(this.hold() ? this.key.set(table, key) : this.key, table, key);
  }

  batch(table: number, options: ScanOptions, limit: number): Batch {
    this.hold();
    const { addon, key: keys } = this;
    const { before, descending, keysOnly } = options;
    const cursor = this.openCursor();
    const entries: Entry[] = [];
    try {
      let characters = 0;
      let size = this.position(cursor, table, options);
      for (; this.tableAt(size) === table; size = addon.iterate(cursor.address)) {
        const key = readKey(keys, CURSOR_KEY, size);
        if (before !== undefined && !precedes(key, before, descending)) break;
        const value = keysOnly ? "" : this.cursorValue(cursor, size, key);
        characters += value.length;
        if (entries.push([key, value]) === limit || characters > BATCH_CHARACTERS)
          return { entries, last: key };
      }
      return { entries, last: undefined };
    } finally {
      if (this.writing) cursor.close();
    }
  }

  /** A damaged page can end a scan early with no error. This finds that out. */
  checkEntryCount(): void {
    this.hold();
    const { cursor, dbi } = this.connection;
    let found = 0;
    let size = this.position(cursor, 0, { keysOnly: true });
    for (; this.tableAt(size) >= 0; size = this.addon.iterate(cursor.address)) found++;
    const { entryCount } = dbi.stat();
    if (found !== entryCount) throw damaged(this.path, `${found} of its ${entryCount} entries can be found`);
  }

  readers(): Reader[] {
    return readersOf(this.connection.env);
  }

  /** Runs one transaction. The caller sees to it that no other session does so meanwhile. */
  write<T>(action: () => T): T {
    // A snapshot left open would keep this commit from reusing pages.
    this.release();
    const commit = withStoreFaults(this.path, () => this.mending(() => this.begin()));
    const { env } = this.connection;
    this.writing = true;
    try {
      const result = action();
      this.put(Table.SETTINGS, COMMIT, `${commit}`);
      this.writing = false;
      env.commitTxn();
      release(this.commits, 0, commit);
      // LMDB writes the page that makes a commit count with O_DSYNC, which on macOS leaves it in the drive's cache.
      if (process.platform === "darwin") syncPath(this.path);
      return result;
    } catch (error) {
      if (this.writing) env.abortTxn();
      throw storeFault(error, this.path);
    } finally {
      this.writing = false;
    }
  }

  put(table: number, key: string, value: string): void {
    const { connection } = this;
    const size = valueSize(value);
    connection.makeRoom(size);
    const keySize = writeKey(this.key, INSTRUCTION_KEY, table, key);
    writeValue(connection.values, 0, value, size, checksum(this.key, INSTRUCTION_KEY, keySize));
    setValue(this.key, keySize, connection.valuesAddress, size);
    this.instruct(Operation.PUT, keySize);
  }

  remove(table: number, key: string): void {
    this.instruct(Operation.DELETE, writeKey(this.key, INSTRUCTION_KEY, table, key));
  }

  /** Stores a key and the value that follows it, as they lie in the log. With no value, removes the key. */
  putBytes({ view }: Bytes, address: number, start: number, keySize: number, size: number): void {
    const target = this.key.view;
    for (let at = 0; at < keySize; at += 4)
      target.setInt32(INSTRUCTION_KEY + at, view.getInt32(start + at, true), true);
    if (size > 0) setValue(this.key, keySize, address + start + keySize, size);
    this.instruct(size > 0 ? Operation.PUT : Operation.DELETE, keySize);
  }

  addressOf({ bytes }: Bytes): number {
    return this.addon.getBufferAddress(bytes);
  }

  /** Removes a table's first entries, and gives how many there were. */
  removeFirst(table: number, limit: number): number {
    const cursor = this.openCursor();
    try {
      let removed = 0;
      let size = this.position(cursor, table, { keysOnly: true });
      for (; removed < limit && this.tableAt(size) === table; size = this.addon.iterate(cursor.address)) {
        cursor.del();
        removed++;
      }
      return removed;
    } finally {
      cursor.close();
    }
  }

  /** Takes a snapshot, unless it has one of the latest commit. Gives true if it did, which uses `key`. */
  hold(): boolean {
    if (this.writing || (this.holding && (this.pinned || acquire(this.commits, 0) === this.snapshotOf)))
      return false;
    withStoreFaults(this.path, () => this.mending(() => this.takeSnapshot()));
    return true;
  }

  /** Lets go of the snapshot. The next read takes a new one. */
  release(): void {
    if (!this.holding || this.pinned) return;
    this.holding = false;
    this.connection.releaseSnapshot();
  }

  close(): void {
    this.connection.close();
  }

  /** Gives undefined if the snapshot is older than the latest commit. */
  private takeSnapshot(): true | undefined {
    const { connection, key } = this;
    connection.releaseSnapshot();
    this.holding = false;
    this.snapshotOf = acquire(this.commits, 0);
    const size = this.addon.getByBinary(connection.dbi.address, key.set(Table.SETTINGS, COMMIT).length, 0, 0);
    if (size < 0 && size !== NOT_FOUND) this.addon.lmdbError(Math.abs(size) < 1000 ? -size : size);
    const commit = size < 0 ? 0 : Number(readValue(connection.values, 0, size));
    this.holding = this.snapshotOf === 0 || ((commit - this.snapshotOf) | 0) >= 0;
    return this.holding || undefined;
  }

  /** Gives the transaction's number, or undefined if it would have gone over the latest commit. */
  private begin(): number | undefined {
    const { env } = this.connection;
    // The snapshot of a reader that has died would make the file grow for ever.
    env.readerCheck();
    this.connection.padToLastPage();
    env.beginTxn(0);
    const commit = env.getWriteTxnId();
    if (commit > this.lastCommit) return commit;
    env.abortTxn();
    return undefined;
  }

  /** Tries again after putting right what other processes can do to the lock file. */
  private mending<T>(attempt: () => T | undefined): T {
    for (let mends = 0; mends < MAX_MENDS; mends++) {
      try {
        const result = attempt();
        if (result !== undefined) return result;
        this.connection.mendCounter();
      } catch (error) {
        if (!isLockFileStale(error)) throw error;
        this.connection.close();
        this.connection = new Connection(this.addon, this.path, this.access, this.key);
      }
    }
    throw damaged(this.path, "its latest commit cannot be found");
  }

  private read({ length, sum, view }: Key, table: number, key: string): string | undefined {
    let size = this.addon.getByBinary(this.connection.dbi.address, length, 0, 0);
    if (size === NOT_FOUND) return undefined;
    if (size === LARGE_VALUE) size = view.getUint32(0, true);
    if (size < 0) this.fail(size);
    if (this.connection.makeRoom(size)) return this.read(this.key.set(table, key), table, key);
    return this.value(size, sum, key);
  }

  private openCursor(): Cursor {
    return this.writing ? new this.addon.Cursor(this.connection.dbi, 0) : this.connection.cursor;
  }

  private position(
    cursor: Cursor,
    table: number,
    { from, after, descending, keysOnly }: ScanOptions,
  ): number {
    const fromEnd = descending && from === undefined;
    const keySize = writeKey(this.key, 0, fromEnd ? table + 1 : table, from ?? "");
    const flags =
      (keysOnly ? 0 : CursorFlag.VALUES) |
      (descending ? CursorFlag.REVERSE : 0) |
      (after || fromEnd ? CursorFlag.AFTER : 0) |
      (this.writing ? 0 : CursorFlag.RENEW);
    return this.addon.position(cursor.address, flags, 0, keySize, 0);
  }

  /** The table of the cursor's key, or -1 at the end. */
  private tableAt(keySize: number): number {
    if (keySize < 0) this.fail(keySize);
    return keySize >= TABLE_SIZE ? this.key.view.getUint32(CURSOR_KEY) : -1;
  }

  private cursorValue(cursor: Cursor, keySize: number, key: string): string {
    const size = this.key.view.getUint32(0, true);
    if (this.connection.makeRoom(size)) this.addon.getCurrentValue(cursor.address);
    return this.value(size, checksum(this.key, CURSOR_KEY, keySize), key);
  }

  private value(size: number, keySum: number, key: string): string {
    const { values } = this.connection;
    if (!isWhole(values, 0, size, keySum)) throw damaged(this.path, `the entry "${key}" fails its checksum`);
    return readValue(values, 0, size);
  }

  private instruct(operation: number, keySize: number): void {
    const { env, dbi, keyAddress } = this.connection;
    setOperation(this.key, operation, dbi.dbi, keySize);
    this.addon.write(env.address, keyAddress);
  }

  private fail(code: number): never {
    // After a fault LMDB refuses all further use of the snapshot.
    if (!this.writing) this.release();
    return withStoreFaults(this.path, () => this.addon.lmdbError(code));
  }
}
