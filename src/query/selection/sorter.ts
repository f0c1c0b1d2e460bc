// Sorts any number of rows: in memory while they fit, and beyond that as sorted runs on disk that are merged.
import { type Extent, SpillFile } from "../../host/spill-file";
import type { Scalar } from "../../values/value";
import { comparerFor, KeyColumn, type Ordering, sortedOrder } from "./sort-order";

/** Roughly how much a sort holds before it spills. */
const SORT_MEMORY = 160 * 2 ** 20;

/** What a row and each of its keys take besides their text. */
const ROW_OVERHEAD = 96;
const KEY_OVERHEAD = 32;

/** A run is written and read back in this many batches, so that a merge holds little of each. */
const BATCHES_PER_RUN = 256;

type Keyed<T> = [row: T, ...keys: Scalar[]];

interface Run<T> {
  /** Later runs hold later rows. */
  number: number;
  head: Keyed<T>;
  rest: Iterator<Keyed<T>>;
}

export class Sorter<T> {
  private rows: T[] = [];
  private keys: KeyColumn[];
  private held = 0;
  private file: SpillFile<Keyed<T>[]> | undefined;
  private readonly runs: Extent[][] = [];

  /** With no orderings, rows come back as they were added. */
  constructor(
    readonly orderings: readonly Ordering[],
    private readonly workDirectory: string,
    private readonly memory = SORT_MEMORY,
  ) {
    this.keys = orderings.map((ordering) => new KeyColumn(ordering));
  }

  /** @param size How many characters the row holds on to. */
  add(row: T, keys: readonly Scalar[], size: number): void {
    this.rows.push(row);
    this.held += size + ROW_OVERHEAD;
    for (let at = 0; at < keys.length; at++) {
      const key = keys[at]!;
      this.keys[at]!.add(key);
      this.held += KEY_OVERHEAD + (typeof key === "string" ? key.length : 0);
    }
    if (this.held >= this.memory) this.spill();
  }

  sorted(): Iterable<T> {
    if (this.file) {
      this.spill();
      return this.merge();
    }
    const order = this.order();
    const sorted = this.rows.slice();
    for (let at = 0; at < order.length; at++) sorted[at] = this.rows[order[at]!]!;
    return sorted;
  }

  close(): void {
    this.file?.close();
    this.file = undefined;
  }

  private order(): Uint32Array {
    const order = sortedOrder(this.rows.length, this.keys);
    return this.orderings.length > 0 ? order : order.reverse();
  }

  private spill(): void {
    const { rows, keys } = this;
    const file = (this.file ??= new SpillFile(this.workDirectory));
    const order = this.order();
    const size = Math.ceil(order.length / BATCHES_PER_RUN);
    const keyed = (at: number): Keyed<T> => [rows[at]!, ...keys.map((column) => column.keyAt(at))];
    const run: Extent[] = [];
    for (let start = 0; start < order.length; start += size) {
      run.push(file.write(Array.from(order.subarray(start, start + size), keyed)));
    }
    this.runs.push(run);
    this.rows = [];
    this.keys = this.orderings.map((ordering) => new KeyColumn(ordering));
    this.held = 0;
  }

  private *read(run: Extent[]): Iterator<Keyed<T>> {
    for (const extent of run) yield* this.file!.read(extent);
  }

  private *merge(): Iterable<T> {
    const precedes = this.runOrder();
    // Kept in order, with the run whose row is next at the end.
    const waiting: Run<T>[] = [];
    const advance = (number: number, rest: Run<T>["rest"]) => {
      const { done, value: head } = rest.next();
      if (done) return;
      const run = { number, head, rest };
      waiting.splice(waiting.findLastIndex((other) => precedes(run, other)) + 1, 0, run);
    };
    this.runs.forEach((run, number) => advance(number, this.read(run)));
    for (let run; (run = waiting.pop()); advance(run.number, run.rest)) yield run.head[0];
  }

  private runOrder(): (a: Run<T>, b: Run<T>) => boolean {
    const { orderings } = this;
    const comparers = orderings.map(comparerFor);
    return (a, b) => {
      for (let at = 0; at < comparers.length; at++) {
        const order = comparers[at]!(a.head[at + 1] as Scalar, b.head[at + 1] as Scalar);
        if (order !== 0) return order < 0 !== orderings[at]!.descending;
      }
      return a.number > b.number === orderings.length > 0;
    };
  }
}
