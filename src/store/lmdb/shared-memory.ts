import { type Addon, type Env, NO_SYNC, openEnv, READ_ONLY, type ReadTxn, WRITE_MAP } from "./addon";
import { Bytes, TABLE_SIZE, writeKey } from "./codec";
import { Operation, setOperation, setValue } from "./instruction";

/** Room for LMDB's own pages. */
const OVERHEAD = 0x10000;

/**
 * Memory that processes share, which Node cannot give. It is the one value of a write-mapped environment that is
 * never synced: written once, as zeros, and from then on changed where it lies in the map.
 */
export class SharedMemory {
  readonly env: Env;
  /** It holds a place in the environment's reader table. */
  readonly reader: ReadTxn;
  readonly bytes: Buffer;
  private readonly keys = new Bytes(64);

  /** @param whenNew Runs before any of a new file is touched through the map. */
  constructor(addon: Addon, path: string, size: number, whenNew?: () => void) {
    this.env = openEnv(addon, path, this.keys.bytes, NO_SYNC | WRITE_MAP, size + OVERHEAD);
    try {
      this.reader = new addon.Txn(this.env, READ_ONLY);
      this.bytes = this.value(addon, size, whenNew);
    } catch (error) {
      this.env.close();
      throw error;
    }
  }

  get words(): Int32Array {
    return new Int32Array(this.bytes.buffer, this.bytes.byteOffset, this.bytes.length >> 2);
  }

  /** The memory must not be touched afterwards. */
  close(): void {
    this.env.close();
  }

  private value(addon: Addon, size: number, whenNew?: () => void): Buffer {
    const { env, keys } = this;
    const { address, dbi } = new addon.Dbi(env, 0, null, 3);
    const find = () => {
      const found = addon.getSharedByBinary(address, writeKey(keys, 0, 0, ""));
      return found?.length === size ? found : undefined;
    };
    let value: Buffer | undefined;
    while (!(value = find())) {
      whenNew?.();
      env.beginTxn(0);
      // Another process may have written it meanwhile, and a second commit would move it.
      if (!find()) {
        const zeros = new ArrayBuffer(size);
        keys.bytes.fill(0);
        setOperation(keys, Operation.PUT, dbi, TABLE_SIZE);
        setValue(keys, TABLE_SIZE, addon.getAddress(zeros), size);
        addon.write(env.address, addon.getAddress(keys.bytes.buffer));
        // This use keeps it from being collected while LMDB copies it.
        addon.getAddress(zeros);
      }
      env.commitTxn();
      addon.resetTxn(this.reader.address);
    }
    return value;
  }
}
