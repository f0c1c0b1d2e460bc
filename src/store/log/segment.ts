import path from "node:path";
import { removeFile } from "../../host/files";
import { sleep } from "../../host/sleep";
import type { Addon } from "../lmdb/addon";
import { withStoreFaults } from "../lmdb/faults";
import { SharedMemory } from "../lmdb/shared-memory";
import { acquire } from "../lmdb/shared-words";
import { syncDirectoriesOf } from "./directory-texts";
import { FIRST_ENTRY, LogFile, logPath } from "./log-file";
import { Header, layoutOf, NODE_BYTES, Overlay } from "./overlay";
import type { StoreFolder } from "./store-folder";

/** Disk space is taken in steps that grow from the one to the other. */
const SMALLEST_STEP = 2 ** 14;
const LARGEST_STEP = 2 ** 18;
/** A reader's place is kept only while the file is being mapped. */
const MAX_OPENERS = 250;
/** How long a session waits for another's sync, before it makes its own. */
const SHARED_SYNC_MS = 20;

const { compareExchange, load } = Atomics;

export const OVERLAY_PREFIX = "overlay-";

export interface NewSegment {
  capacity: number;
  firstNumber: number;
  history: string;
}

function raise(words: Int32Array, word: number, value: number): void {
  for (let old; (old = load(words, word)) < value;) compareExchange(words, word, old, value);
}

const stepPast = (needed: number, most: number): number =>
  Math.min(needed + Math.min(Math.max(needed, SMALLEST_STEP), LARGEST_STEP), most);

/** A stretch of the log while it is in use: its overlay in shared memory, and the file that it is synced to. */
export class Segment {
  readonly overlay: Overlay;
  private readonly memory: SharedMemory;
  private readonly file: LogFile;

  constructor(
    addon: Addon,
    private readonly folder: StoreFolder,
    readonly number: number,
    fresh?: NewSegment,
  ) {
    folder.check();
    const file = path.join(folder.path, `${OVERLAY_PREFIX}${number}`);
    // A session may have died while making it.
    if (fresh) SharedMemory.remove(file);
    const layout = fresh && layoutOf(fresh.capacity);
    const options = { size: layout?.end, allocated: layout?.nodes, maxReaders: MAX_OPENERS };
    try {
      this.memory = withStoreFaults(file, () => new SharedMemory(addon, file, options));
    } catch (error) {
      if (fresh) SharedMemory.remove(file);
      throw error;
    }
    this.memory.reader.abort();
    this.overlay = new Overlay(this.memory.bytes, fresh);
    this.file = new LogFile(logPath(folder.path, this.overlay.firstNumber));
    if (fresh) this.createFile(fresh.history);
  }

  get synced(): number {
    return acquire(this.overlay.header, Header.SYNCED);
  }

  /** Whether somebody has started to sync what lies at this offset. */
  isSyncing(offset: number): boolean {
    return load(this.overlay.header, Header.SYNCING) > offset;
  }

  /** Takes disk space for the log up to here, both in memory and in its file, so that no later step can lack it. */
  reserve(end: number): void {
    const { header, capacity } = this.overlay;
    const room = header[Header.LOG_ROOM]!;
    if (end <= room) return;
    this.folder.check();
    const [wanted, { log }] = [stepPast(end, capacity), layoutOf(capacity)];
    this.memory.allocate(log + (room === FIRST_ENTRY ? 0 : room), log + wanted + 4);
    withStoreFaults(this.file.path, () => this.file.allocate(room, wanted));
    header[Header.LOG_ROOM] = wanted;
  }

  reserveNodes(count: number): void {
    const { header, capacity } = this.overlay;
    const room = header[Header.NODE_ROOM]!;
    const needed = (header[Header.NODES]! + count + 1) * NODE_BYTES;
    if (needed <= room) return;
    this.folder.check();
    const { nodes, log } = layoutOf(capacity);
    const wanted = stepPast(needed, log - nodes);
    this.memory.allocate(nodes + room, nodes + wanted);
    header[Header.NODE_ROOM] = wanted;
  }

  /** Gives true once another session has synced what lies at this offset, if one is doing so. */
  awaitSync(offset: number): boolean {
    const start = performance.now();
    for (let waited = 0; this.synced <= offset; waited = performance.now() - start) {
      if (!this.isSyncing(offset) || waited > SHARED_SYNC_MS) return false;
      sleep(0.05 + waited / 4);
    }
    return true;
  }

  /** Writes out and syncs all the entries that there are, whoever made them. Gives where they end. */
  store(): number {
    const { overlay, synced } = this;
    const { tail } = overlay;
    if (tail <= synced) return tail;
    if (!this.file.isOpen) this.folder.check();
    raise(overlay.header, Header.SYNCING, tail);
    syncDirectoriesOf(this.folder.account, overlay, synced, tail);
    try {
      withStoreFaults(this.file.path, () =>
        this.file.store(overlay.log.bytes.subarray(synced, tail), synced),
      );
    } catch (error) {
      // Others may have synced it, made a checkpoint and removed the file meanwhile.
      if (this.synced < tail) throw error;
    }
    return tail;
  }

  markSynced(end: number): void {
    raise(this.overlay.header, Header.SYNCED, end);
  }

  /** Takes back the entries that could not be synced. */
  dropUnsynced(): void {
    const { overlay, synced } = this;
    overlay.close();
    Atomics.store(overlay.header, Header.TAIL, synced);
    withStoreFaults(this.file.path, () => this.file.truncate(synced));
  }

  removeLog(): void {
    removeFile(this.file.path);
  }

  removeOverlay(): void {
    SharedMemory.remove(this.memory.path);
  }

  /** The overlay must not be touched afterwards. */
  close(): void {
    this.file.close();
    this.memory.close();
  }

  private createFile(history: string): void {
    try {
      withStoreFaults(this.folder.path, () => this.file.create(history));
    } catch (error) {
      this.close();
      this.removeLog();
      this.removeOverlay();
      throw error;
    }
  }
}
