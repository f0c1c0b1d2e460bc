import { type Batch, BATCH_CHARACTERS, type Entry, precedes, type ScanOptions } from "../lmdb/tables";
import { valueSizeAt } from "./entry";
import type { Overlay } from "./overlay";
import { SortedKeys } from "./sorted-keys";

/** What a merge asks of the log and of LMDB about one table. */
export interface Layers {
  /** The value that the log gives a key: undefined if it removes it, and null if it says nothing. */
  logged(table: number, key: string, keysOnly: boolean): string | undefined | null;
  stored(table: number, options: ScanOptions, limit: number): Batch;
  /** Whether a checkpoint may yet put a key in LMDB which the log has since removed. */
  mayBeStored(table: number, key: string): boolean;
}

/** From `from` up to but not including `next`, the table has nothing. */
interface Gap {
  from: string | undefined;
  after: boolean;
  descending: boolean;
  next: string;
}

const MAX_GAPS = 8;

/**
 * The keys that the log has for one table, in order. Only a session that scans the table makes this, and keeps it up
 * to date, so writers pay nothing for order.
 */
export class TableOrder {
  private readonly keys = new SortedKeys();
  /** The last node taken from each overlay. */
  private readonly taken = new Map<Overlay, number>();
  /** A queue is read from its start again and again, which must not pass over all that has been removed each time. */
  private gaps: Gap[] = [];

  constructor(
    private readonly table: number,
    private readonly layers: Layers,
  ) {}

  catchUp(overlay: Overlay, latest: number): void {
    const taken = this.taken.get(overlay) ?? 0;
    if (latest <= taken) return;
    const keys: string[] = [];
    for (let node = latest; node > taken; node = overlay.older(node)) {
      const replaced = overlay.replacedBy(node);
      // A key that had a value is here already, and one that had none may have been dropped.
      if (replaced === 0 || valueSizeAt(overlay.log, replaced) === 0)
        keys.push(overlay.keyAt(overlay.operationOf(node)));
      if (this.gaps.length > 0) this.narrowGaps(overlay, overlay.operationOf(node));
    }
    this.keys.addAll(keys);
    this.taken.set(overlay, latest);
  }

  batch(options: ScanOptions, limit: number): Batch {
    const { from, after = false, descending = false } = options;
    let gap = this.gaps.find(
      (gap) => gap.from === from && gap.after === after && gap.descending === descending,
    );
    let batch = this.merge(gap ? { ...options, from: gap.next, after: false } : options, limit);
    while (batch.entries.length === 0 && batch.last !== undefined) {
      if (!gap)
        this.gaps = [(gap = { from, after, descending, next: batch.last }), ...this.gaps.slice(0, MAX_GAPS)];
      gap.next = batch.last;
      batch = this.merge({ ...options, from: batch.last, after: true }, limit);
    }
    if (gap && batch.entries.length > 0) gap.next = batch.entries[0]![0];
    return batch;
  }

  private narrowGaps(overlay: Overlay, operation: number): void {
    if (valueSizeAt(overlay.log, operation) === 0) return;
    const key = overlay.keyAt(operation);
    for (const gap of this.gaps) {
      const { from, after, descending } = gap;
      const isReached = from === undefined || precedes(from, key, descending) || (key === from && !after);
      if (isReached && precedes(key, gap.next, descending)) gap.next = key;
    }
  }

  private merge(options: ScanOptions, limit: number): Batch {
    const { table, layers } = this;
    const { from, after = false, before, descending = false, keysOnly = false } = options;
    const stored = layers.stored(table, options, limit);
    const entries: Entry[] = [];
    const needless: string[] = [];
    let { last } = stored;
    let [taken, walked, characters] = [0, 0, 0];
    const takeStoredUpTo = (key: string | undefined) => {
      for (
        let entry;
        (entry = stored.entries[taken]) && (key === undefined || precedes(entry[0], key, descending));
        taken++
      )
        entries.push(entry);
    };
    this.keys.walk(from, after, descending, (key) => {
      if (before !== undefined && !precedes(key, before, descending)) return false;
      if (stored.last !== undefined && precedes(stored.last, key, descending)) return false;
      takeStoredUpTo(key);
      const value = layers.logged(table, key, keysOnly);
      if (value === null) return true;
      if (stored.entries[taken]?.[0] === key) taken++;
      else if (value === undefined && !layers.mayBeStored(table, key)) needless.push(key);
      if (value !== undefined) entries.push([key, value]);
      characters += value?.length ?? 0;
      if (++walked < limit && characters <= BATCH_CHARACTERS) return true;
      last = key;
      taken = stored.entries.length;
      return false;
    });
    takeStoredUpTo(undefined);
    for (const key of needless) this.keys.delete(key);
    return { entries, last };
  }
}
