import fs from "node:fs";
import { statOf } from "../../host/files";
import type { Addon } from "../lmdb/addon";
import { isDiskFull } from "../lmdb/faults";
import { acquire } from "../lmdb/shared-words";
import { type NewSegment, Segment } from "./segment";
import type { StoreFolder } from "./store-folder";
import type { Keeper } from "../archive/keeper";

const MIB = 2 ** 20;
/** The log of an account in quiet use. Under load each segment is twice the last, so that big checkpoints are few. */
const USUAL_CAPACITY = 8 * MIB;
const LARGEST_USUAL_CAPACITY = 128 * MIB;
/** No segment takes more than this part of the free space, so that a checkpoint has room. */
const PART_OF_FREE_SPACE = 8;
const MAX_LIVE = 2;

/** The shared word is the number of the newest segment, times this, plus how many are live. It is 0 before recovery. */
const PER_SEGMENT = 4;

const { compareExchange, load, store, sub } = Atomics;

const powerOfTwoWithin = (size: number): number => 2 ** Math.floor(Math.log2(Math.max(size, 1)));

/** The segments that have had no checkpoint yet: one that takes new entries, and perhaps the one before. */
export class Segments {
  /** Oldest first. */
  live: Segment[] = [];
  newest: Segment | undefined;
  /** The shared word, as `live` has it. */
  state = -1;

  constructor(
    private readonly addon: Addon,
    private readonly folder: StoreFolder,
    readonly word: Int32Array,
  ) {}

  get moved(): boolean {
    return acquire(this.word, 0) !== this.state;
  }

  /** Whether the log that was left when the account was last in use has been dealt with. */
  get recovered(): boolean {
    return acquire(this.word, 0) !== 0;
  }

  get full(): boolean {
    return this.live.length === MAX_LIVE;
  }

  markRecovered(): void {
    store(this.word, 0, PER_SEGMENT);
  }

  /** Opens the segments that have been started, and closes those that have been retired. */
  follow(): void {
    for (;;) {
      const state = load(this.word, 0);
      const last = Math.floor(state / PER_SEGMENT);
      const first = last - (state % PER_SEGMENT) + 1;
      while (this.live[0] && this.live[0].number < first) this.live.shift()!.close();
      try {
        for (let number = (this.live.at(-1)?.number ?? first - 1) + 1; number <= last; number++)
          this.live.push(new Segment(this.addon, this.folder, number));
        this.state = state;
        return;
      } catch (error) {
        if (load(this.word, 0) === state) throw error;
      } finally {
        this.newest = this.live.at(-1);
      }
    }
  }

  /** Under the log's mutex. The capacity given is the least that will do. */
  start(fresh: NewSegment, dataPath: string): void {
    const number = Math.floor(this.state / PER_SEGMENT) + 1;
    this.folder.check();
    let capacity = Math.max(this.usualCapacity(dataPath), fresh.capacity);
    for (;;) {
      try {
        this.live.push(new Segment(this.addon, this.folder, number, { ...fresh, capacity }));
        break;
      } catch (error) {
        // There may be a limit on the size of a file.
        if (!isDiskFull(error) || capacity === fresh.capacity) throw error;
        capacity /= 2;
      }
    }
    // A checkpoint may retire the oldest at any moment.
    for (
      let state;
      (state = load(this.word, 0)) !== compareExchange(this.word, 0, state, state + PER_SEGMENT + 1);
    );
  }

  /** Under the checkpoint's mutex, once LMDB has all that the oldest holds. */
  retire(oldest: Segment, keeper: Keeper | undefined): void {
    this.folder.check();
    // The next log has the same name if this one is empty.
    if (keeper) keeper.retire(oldest.overlay);
    else oldest.removeLog();
    sub(this.word, 0, 1);
    oldest.removeOverlay();
  }

  close(): void {
    for (const segment of this.live.splice(0)) segment.close();
    this.newest = undefined;
    this.state = -1;
  }

  /** A checkpoint may rewrite most of the data, so the larger that is the more each should carry. */
  private usualCapacity(dataPath: string): number {
    const last = this.newest?.overlay;
    const forLoad = last && last.fullness > 0.5 ? last.capacity * 2 : 0;
    const wanted = Math.max(USUAL_CAPACITY, forLoad, powerOfTwoWithin(statOf(dataPath)?.size ?? 0) / 2);
    const { bavail, bsize } = fs.statfsSync(this.folder.path);
    return Math.min(wanted, LARGEST_USUAL_CAPACITY, powerOfTwoWithin((bavail * bsize) / PART_OF_FREE_SPACE));
  }
}
