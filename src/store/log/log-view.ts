import type { Environment } from "../lmdb/environment";
import { type Batch, type ScanOptions, Table, Tables } from "../lmdb/tables";
import { valueSizeAt } from "./entry";
import { checkpointOf } from "./format";
import { Header, type Overlay } from "./overlay";
import { type Layers, TableOrder } from "./table-order";
import { ValueCache } from "./value-cache";

/** More than any overlay has nodes. */
const VERSIONS_PER_EPOCH = 2 ** 24;

const NO_WORD: Int32Array = new Int32Array(1);

/** An account's tables as they are now: LMDB, under the log's entries since its checkpoint. A read takes no lock. */
export abstract class LogView extends Tables {
  /** Oldest first. */
  protected overlays: Overlay[] = [];
  protected newest: Overlay | undefined;
  /** Counts the times that `overlays` has been replaced. What follows is remembered until then. */
  private epoch = 0;
  /** As of the last look, a number that is different whenever the descriptors of files may be. */
  structure = 0;
  private structureEnd = 0;
  /** Nothing has changed while these two shared words hold what they did. Each read starts by asking. */
  private readonly watched = { list: NO_WORD, listWas: -1, tail: NO_WORD, tailWas: 0 };
  private readonly cache = new ValueCache();
  private readonly orders = new Map<number, TableOrder>();
  private readonly storedChanges = new Map<number, { count: number; checkpoint: number }>();
  private readonly layers: Layers;

  constructor(readonly stored: Environment) {
    super();
    this.layers = {
      logged: (table, key, keysOnly) => this.logged(table, key, keysOnly),
      stored: (table, options, limit) => stored.batch(table, options, limit),
      mayBeStored: (table, text) => {
        const key = stored.key.set(table, text);
        return this.overlays.some(
          (overlay) => overlay !== this.newest && overlay.find(key, key.length, key.sum) !== 0,
        );
      },
    };
  }

  /** Whether there are now other overlays. */
  protected abstract get moved(): boolean;

  protected abstract findOverlays(): Overlay[];

  /** A shared word that changes when the overlays do, and what it held when they were found. */
  protected abstract get listWord(): [word: Int32Array, value: number] | undefined;

  /** The number of the last entry. */
  get lastNumber(): number {
    this.look();
    return this.newest?.lastNumber ?? checkpointOf(this.stored);
  }

  get(table: number, key: string): string | undefined {
    this.look();
    const logged = this.logged(table, key, false);
    if (logged !== null) return logged;
    const { stored, cache } = this;
    const { sum } = stored.key;
    const cached = cache.get(table, key, sum);
    if (cached !== null) return cached;
    const value = stored.find(table, key);
    cache.offer(table, key, sum, value);
    return value;
  }

  batch(table: number, options: ScanOptions, limit: number): Batch {
    this.look();
    let order: TableOrder | undefined;
    for (const overlay of this.overlays) {
      const latest = overlay.latest(table);
      if (latest === 0) continue;
      overlay.see(overlay.operationOf(latest));
      order ??= this.orders.get(table);
      if (!order) this.orders.set(table, (order = new TableOrder(table, this.layers)));
      order.catchUp(overlay, latest);
    }
    return order ? order.batch(options, limit) : this.stored.batch(table, options, limit);
  }

  /** How many puts and removals a table has ever had, counting from 1. */
  changes(table: number): number {
    this.look();
    const base = this.storedChanges.get(table) ?? this.readStoredChanges(table);
    let { count } = base;
    for (const overlay of this.overlays) {
      const latest = overlay.firstNumber > base.checkpoint ? overlay.latest(table) : 0;
      if (latest === 0) continue;
      overlay.see(overlay.operationOf(latest));
      count += overlay.countAt(latest);
    }
    return count;
  }

  /** A number that is different whenever the table may be. It is cheaper than `changes`. */
  version(table: number): number {
    this.look();
    return this.epoch * VERSIONS_PER_EPOCH + (this.newest?.latest(table) ?? 0);
  }

  /** Every read within the action sees the same moment, however long it takes. It must not write, or run BASIC. */
  atOneMoment<T>(action: () => T): T {
    if (this.stored.pinned) return action();
    const end = this.holdMoment();
    try {
      return action();
    } finally {
      end();
    }
  }

  /** The same for work that must wait for something, until the function that it gives is called. */
  holdMoment(): () => void {
    const { stored } = this;
    do {
      this.look();
      stored.hold();
      this.catchUp(false);
    } while (this.moved);
    stored.pinned = true;
    return () => void (stored.pinned = false);
  }

  look(): void {
    const { watched } = this;
    if (watched.list[0] !== watched.listWas) this.catchUp(true);
    else if (watched.tail[Header.TAIL] !== watched.tailWas) this.catchUp(false);
  }

  /** Follows an entry of this session's own. */
  protected noteTail({ header, limit }: Overlay): void {
    this.watched.tailWas = limit;
    const end = header[Header.STRUCTURE_END]!;
    if (end === this.structureEnd) return;
    this.structure++;
    // An entry beyond the limit has yet to happen.
    if (end <= limit) this.structureEnd = end;
  }

  /** The old overlays' memory may be gone, so nothing of them is kept, even if this fails. */
  protected forget(): void {
    this.overlays = [];
    this.newest = undefined;
    this.epoch++;
    this.structure++;
    this.structureEnd = 0;
    Object.assign(this.watched, { list: NO_WORD, listWas: -1, tail: NO_WORD, tailWas: 0 });
    this.cache.clear();
    this.orders.clear();
    this.storedChanges.clear();
    this.stored.release();
  }

  private catchUp(mayHaveMoved: boolean): void {
    if (this.stored.pinned) return;
    if (mayHaveMoved && this.moved) this.follow();
    const { newest } = this;
    if (newest === undefined) return;
    newest.limit = newest.tail;
    this.noteTail(newest);
  }

  private follow(): void {
    this.forget();
    this.overlays = this.findOverlays();
    this.newest = this.overlays.at(-1);
    for (const overlay of this.overlays) overlay.limit = overlay.tail;
    const [list, listWas] = this.listWord ?? [NO_WORD, -1];
    Object.assign(this.watched, { list, listWas, tail: this.newest?.header ?? NO_WORD });
  }

  /** Leaves the key in `stored.key`. */
  private logged(table: number, text: string, keysOnly: boolean): string | undefined | null {
    const key = this.stored.key.set(table, text);
    const { overlays } = this;
    for (let i = overlays.length - 1; i >= 0; i--) {
      const overlay = overlays[i]!;
      const operation = overlay.find(key, key.length, key.sum);
      if (operation === 0) continue;
      if (operation > overlay.seen) overlay.seen = operation;
      if (keysOnly) return valueSizeAt(overlay.log, operation) === 0 ? undefined : "";
      return overlay.valueAt(operation);
    }
    return null;
  }

  private readStoredChanges(table: number): { count: number; checkpoint: number } {
    for (;;) {
      const checkpoint = checkpointOf(this.stored);
      const base = { count: Number(this.stored.get(Table.CHANGES, `${table}`) ?? 1), checkpoint };
      if (checkpointOf(this.stored) !== checkpoint) continue;
      this.storedChanges.set(table, base);
      return base;
    }
  }
}
