import fs from "node:fs";
import path from "node:path";
import { statOf, syncPath } from "../../host/files";
import {
  type Addon,
  type Compression,
  type Cursor,
  type Dbi,
  type Env,
  READ_ONLY,
  type ReadTxn,
} from "./addon";
import { Bytes, Key } from "./codec";
import { checkHeader } from "./header";
import { makeEmptyFile, openEnv } from "./opening";

/** Address space, not memory or disk. LMDB enlarges it when the data outgrows it. */
const MAP_SIZE = 2 ** 30;
const KEY_BUFFER_SIZE = 4096;
const VALUE_BUFFER_SIZE = 0x10000;
/** Where a lock file keeps the number of the commit that new transactions start from. */
const COUNTER = 8;

export type Access = "read" | "write" | "create";

/** One opening of a data file: the addon's objects, and the buffers through which keys and values pass. */
export class Connection {
  readonly env: Env;
  readonly dbi: Dbi;
  readonly snapshot: ReadTxn;
  readonly keyAddress: number;
  private readonly usualValues = new Bytes(VALUE_BUFFER_SIZE);
  values = this.usualValues;
  valuesAddress = 0;
  /** It compresses nothing. It is how the addon is given a buffer that no other user of lmdb shares. */
  private readonly valueTarget: Compression;
  private readCursor: Cursor | undefined;
  private lockFile: number | undefined;
  private knownSize = 0;

  constructor(
    private readonly addon: Addon,
    private readonly file: string,
    access: Access,
    readonly key = new Key(KEY_BUFFER_SIZE),
  ) {
    const isNew = access === "create" && !statOf(file)?.size;
    if (isNew) makeEmptyFile(file);
    else checkHeader(file);
    this.keyAddress = addon.getAddress(key.bytes.buffer);
    this.valueTarget = new addon.Compression({ startingOffset: 0xffffffff });
    this.useValues(this.usualValues);
    const flags = access === "read" ? READ_ONLY : 0;
    ({ env: this.env, reader: this.snapshot } = openEnv(addon, file, {
      keyBytes: key.bytes,
      flags,
      mapSize: MAP_SIZE,
    }));
    this.dbi = new addon.Dbi(this.env, 0, null, 3, this.valueTarget);
    addon.resetTxn(this.snapshot.address);
    if (isNew) syncPath(path.dirname(file));
  }

  /** Native objects are freed only when the event loop turns, so scans share one cursor. */
  get cursor(): Cursor {
    return (this.readCursor ??= new this.addon.Cursor(this.dbi, 0));
  }

  /** Gives true if the buffer for values had to grow. */
  makeRoom(size: number): boolean {
    if (size <= this.values.size) return false;
    this.useValues(new Bytes(size));
    return true;
  }

  releaseSnapshot(): void {
    this.addon.resetTxn(this.snapshot.address);
    if (this.values !== this.usualValues) this.useValues(this.usualValues);
  }

  /** Opening a data file sets the counter from a header read a moment earlier, which hides a commit made in between. */
  mendCounter(): void {
    // It is never closed: that would drop all of this process's locks on the file.
    this.lockFile ??= fs.openSync(`${this.file}-lock`, "r+");
    fs.writeSync(this.lockFile, BigUint64Array.of(BigInt(this.env.info().lastTxnId)), 0, 8, COUNTER);
  }

  /** LMDB does not write free pages at the end of the file. With them, checkHeader can tell a short file. */
  padToLastPage(): void {
    const size = (this.env.info().lastPageNumber + 1) * this.env.stat().pageSize;
    if (size <= this.knownSize) return;
    this.knownSize = statOf(this.file)?.size ?? size;
    if (this.knownSize < size) fs.truncateSync(this.file, size);
  }

  close(): void {
    this.readCursor?.close();
    this.env.close();
  }

  private useValues(values: Bytes): void {
    this.values = values;
    this.valuesAddress = this.addon.getAddress(values.bytes.buffer);
    this.valueTarget.setBuffer(values.bytes.buffer, 0, values.size, values.bytes, 0);
  }
}
