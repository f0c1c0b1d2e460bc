// lmdb's native addon, used without its JavaScript. That layer is made for an event loop: it renews snapshots
// and frees memory on timers that never fire under a running program, and it takes longer to load than the
// rest of Fieldmark. The addon is `nativeAddon` in lmdb's exports; package.json pins the version it is read from.
import { loadingFault, refuseOtherSystems } from "../../host/platform";

/** Native functions take the address of an object in place of the object. */
interface Addressed {
  readonly address: number;
}

export interface Env extends Addressed {
  open(options: EnvOptions, flags: number, jsFlags: 0): void;
  close(): void;
  /** Waits for the writer lock, which the operating system frees if its holder dies. */
  beginTxn(flags: 0): void;
  commitTxn(): void;
  abortTxn(): void;
  getWriteTxnId(): number;
  /** Of the latest commit in the file. */
  info(): { lastPageNumber: number; lastTxnId: number };
  stat(): { pageSize: number; entryCount: number };
  /** Frees the reader slots of dead processes. */
  readerCheck(): number;
  /** A heading, then "pid thread transaction" for each reader. */
  readerList(): string[];
}

interface EnvOptions {
  path: string;
  /** Keys pass to and from the addon through this buffer. */
  keyBytes: Buffer;
  mapSize: number;
  maxReaders: number;
  maxDbs: number;
  permissionsMode: number;
}

export interface ReadTxn extends Addressed {
  abort(): void;
}

export interface Cursor extends Addressed {
  del(): void;
  close(): void;
}

/** Holds the buffer that values are read into. */
export interface Compression {
  setBuffer(
    buffer: ArrayBufferLike,
    offset: number,
    size: number,
    dictionary: Buffer,
    dictionarySize: 0,
  ): void;
}

export interface Dbi extends Addressed {
  readonly dbi: number;
  stat(): { entryCount: number };
}

export interface Addon {
  Env: new () => Env;
  Txn: new (env: Env, flags: typeof READ_ONLY) => ReadTxn;
  Dbi: new (env: Env, flags: 0, name: null, keyType: 3, compression?: Compression) => Dbi;
  Cursor: new (dbi: Dbi, txn: 0) => Cursor;
  Compression: new (options: { startingOffset: number }) => Compression;
  getEnvsPointer(): number;
  getAddress(buffer: ArrayBufferLike): number;
  getBufferAddress(buffer: Buffer): number;
  createBufferForAddress(address: number, size: number): Buffer;
  /** Gives the size of the value, or a negative error code. */
  getByBinary(dbi: number, keySize: number, ifNotTxnId: 0, txn: 0): number;
  /** The value where it lies in the map. */
  getSharedByBinary(dbi: number, keySize: number): Buffer | undefined;
  write(env: number, instruction: number): void;
  /** These three give the size of the key, 0 at the end, or a negative error code. */
  position(cursor: number, flags: number, offset: 0, keySize: number, endKey: 0): number;
  iterate(cursor: number): number;
  getCurrentValue(cursor: number): number;
  resetTxn(txn: number): void;
  lmdbError(code: number): never;
}

export const NO_SYNC = 0x10000;
export const READ_ONLY = 0x20000;
export const WRITE_MAP = 0x80000;

function requireAddon(): Addon {
  try {
    return require(`@lmdb/lmdb-${process.platform}-${process.arch}/node.napi${LIBC}.node`) as Addon;
  } catch (error) {
    try {
      // Installed some other way, or built from source: lmdb knows where to look.
      return (require("lmdb") as { nativeAddon: Addon }).nativeAddon;
    } catch {
      throw loadingFault(error);
    }
  }
}

const LIBC = process.platform === "linux" ? ".glibc" : "";

export function loadAddon(): Addon {
  refuseOtherSystems();
  const addon = requireAddon();
  // This also sets up what the addon keeps for each thread.
  addon.getEnvsPointer();
  return addon;
}
