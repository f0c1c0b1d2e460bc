// Numbered tables of text, in key order: what LMDB holds, and what the log lays over it.

export const Table = {
  SETTINGS: 0,
  NAMES: 1,
  DESCRIPTORS: 2,
  /** How many changes each table has had, up to the last checkpoint. */
  CHANGES: 3,
  INTENTS: 4,
  /** Tables whose entries are no longer wanted, and are removed a few at a time. */
  DISCARDED: 5,
  /** The bytes of directory file records. They are only ever in the log. */
  TEXTS: 6,
  /** M's globals, a node to an entry. */
  GLOBALS: 7,
  /** The triggers of each global, by its name. */
  GLOBAL_TRIGGERS: 8,
  /** Changes to the account's ordinary files that TEXTS does not tell of. Like the next, it is only in an archived log. */
  FILES: 9,
  /** Who made the entries, and to which files. */
  NOTES: 10,
} as const;

/** In SETTINGS, if the account is encrypted: its data key, wrapped by the user's. */
export const KEY_SETTING = "key";

export const FIRST_FILE_TABLE = 16;

export const isOnlyInLog = (table: number): boolean =>
  table === Table.TEXTS || table === Table.FILES || table === Table.NOTES;

export type Entry = [key: string, value: string];

export interface ScanOptions {
  /** The first key, or where it would be. */
  from?: string;
  /** Leaves out `from` itself. */
  after?: boolean;
  /** The scan ends before it reaches this key. */
  before?: string;
  descending?: boolean;
  /** Every value is then a null string. */
  keysOnly?: boolean;
}

export interface Batch {
  entries: Entry[];
  /** The key after which the scan goes on. Undefined at its end. */
  last: string | undefined;
}

/** A scan reads a few entries first, since that is often all that is wanted, and then more at a time. */
const FIRST_BATCH = 8;
const LARGEST_BATCH = 512;
export const BATCH_CHARACTERS = 0x100000;

export abstract class Tables {
  abstract get(table: number, key: string): string | undefined;

  /** At most `limit` entries, and perhaps none though there are more. */
  abstract batch(table: number, options: ScanOptions, limit: number): Batch;

  /**
   * Streams a table, and stays valid while it changes: each batch starts afresh after the last key.
   * @param source The table, or what gives it if another may take its place.
   */
  *batches(source: number | (() => number), options: ScanOptions = {}): Generator<Entry[], void> {
    const tableNow = typeof source === "number" ? () => source : source;
    for (let limit = FIRST_BATCH; ; limit = Math.min(limit * 4, LARGEST_BATCH)) {
      const table = tableNow();
      const { entries, last } = this.batch(table, options, limit);
      // The entries of one that has been replaced may already be going.
      if (tableNow() !== table) continue;
      yield entries;
      if (last === undefined) return;
      options = { ...options, from: last, after: true };
    }
  }

  *scan(table: number, options: ScanOptions = {}): Generator<Entry, void> {
    for (const batch of this.batches(table, options)) yield* batch;
  }
}

/** Whether a scan comes to one key before the other. */
export const precedes = (a: string, b: string, descending: boolean | undefined): boolean =>
  descending ? a > b : a < b;
