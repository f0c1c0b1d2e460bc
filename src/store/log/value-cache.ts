const SLOTS = 2 ** 14;
const MAX_VALUE_LENGTH = 2 ** 16;
const MAX_CHARACTERS = 2 ** 22;

/**
 * Values that have been read from LMDB, found by their keys' hashes. Each is kept only when it is read a second
 * time, so a pass over a large file costs next to nothing here.
 */
export class ValueCache {
  private readonly sums = new Int32Array(SLOTS);
  private readonly tables = new Int32Array(SLOTS);
  private keys: (string | undefined)[] = [];
  private values: (string | undefined)[] = [];
  private characters = 0;

  /** Null if it is not known, and undefined if there is known to be no such key. */
  get(table: number, key: string, sum: number): string | undefined | null {
    const slot = sum & (SLOTS - 1);
    if (this.sums[slot] !== sum || this.keys.length === 0) return null;
    return this.keys[slot] === key && this.tables[slot] === table ? this.values[slot] : null;
  }

  offer(table: number, key: string, sum: number, value: string | undefined): void {
    const slot = sum & (SLOTS - 1);
    const length = value?.length ?? 0;
    if (this.sums[slot] !== sum || length > MAX_VALUE_LENGTH) return void (this.sums[slot] = sum);
    if (this.characters > MAX_CHARACTERS) this.clear();
    if (this.keys.length === 0) [this.keys, this.values] = [Array(SLOTS), Array(SLOTS)];
    this.characters += length - (this.values[slot]?.length ?? 0);
    this.tables[slot] = table;
    // A key that is a slice of some long text would keep all of that alive.
    this.keys[slot] = key.length > 12 ? ` ${key}`.slice(1) : key;
    this.values[slot] = value;
  }

  clear(): void {
    [this.keys, this.values, this.characters] = [[], [], 0];
  }
}
