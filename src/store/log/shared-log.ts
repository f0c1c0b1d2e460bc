import fs from "node:fs";
import path from "node:path";
import { FileError } from "../../errors/errors";
import { Status } from "../../errors/status";
import type { Addon } from "../lmdb/addon";
import { Environment } from "../lmdb/environment";
import { isDiskFull, withStoreFaults } from "../lmdb/faults";
import { Gate } from "../sharing/gate";
import type { Mutex } from "../sharing/mutex";
import type { LogContext } from "./commit-log";
import { initialise, isUsedByOlderRelease } from "./format";
import type { Overlay } from "./overlay";
import type { Segment } from "./segment";
import { Segments } from "./segments";
import { StoreFolder } from "./store-folder";
import type { Keeper } from "../archive/keeper";
import { acquire } from "../lmdb/shared-words";
import { KEEPING, MODE_BITS, modesIn } from "./modes";

/** The gate's words. */
const SEGMENTS = 0;
const COMMITS = 1;
/** The operating system's error from a sync that failed. */
export const FAILED = 2;
const MODES = 3;
/** Set while the archive lacks entries that are on disk. */
const BEHIND = 4;

export const Mutexes = { WRITING: 0, STORING: 1, INTENDING: 2 };

const { compareExchange, load, store } = Atomics;

export const gatePath = (file: string): string => path.join(path.dirname(file), "log.gate");

/** Whether any session has the data file open. */
export function isInUse(addon: Addon, file: string): boolean {
  let alone = false;
  new Gate(gatePath(file), { addon, whileHeldUp() {}, whenAlone: () => (alone = true) }).close();
  return !alone || isUsedByOlderRelease(addon, file);
}

/** The part of the log that sessions share, and how far this one needs it to be on disk. */
export class SharedLog {
  /** The account's directory. */
  readonly account: string;
  readonly folder: StoreFolder;
  readonly gate: Gate;
  readonly segments: Segments;
  /** Held to add an entry. */
  readonly writing: Mutex;
  /** Held to write to LMDB. Entries are added meanwhile. */
  readonly storing: Mutex;
  /** Held while a transaction changes directory files. */
  readonly intending: Mutex;
  /** The latest text of a directory record that this session knows of. Another such record need not wait for it. */
  private owed: { overlay: Overlay; offset: number } | undefined;
  private ownKeeper: Keeper | undefined;
  /** The word of modes when the keeper was made. */
  private keeperOf = 0;

  constructor(
    private readonly file: string,
    private readonly context: LogContext,
  ) {
    const { addon, whileHeldUp } = context;
    const gate = (this.gate = new Gate(gatePath(file), { addon, whileHeldUp }));
    this.folder = new StoreFolder(path.dirname(file), gatePath(file));
    this.account = this.folder.account;
    this.segments = new Segments(addon, this.folder, gate.words.subarray(SEGMENTS));
    this.writing = gate.mutex(Mutexes.WRITING, `the log of ${this.account}`);
    this.storing = gate.mutex(Mutexes.STORING, `the checkpoint of ${this.account}`);
    this.intending = gate.mutex(Mutexes.INTENDING, `a transaction on the directory files of ${this.account}`);
  }

  /** Whether the session has written or read anything that is not on disk. */
  get unsynced(): boolean {
    const { newest } = this.segments;
    return newest !== undefined && this.needed(newest, true) >= newest.synced;
  }

  get failed(): boolean {
    return load(this.gate.words, FAILED) !== 0;
  }

  get modes(): number {
    return acquire(this.gate.words, MODES);
  }

  /** Undefined unless the log is being archived or followed. */
  get keeper(): Keeper | undefined {
    return this.modes === this.keeperOf ? this.ownKeeper : this.renewKeeper();
  }

  get isBehind(): boolean {
    return load(this.gate.words, BEHIND) !== 0;
  }

  set isBehind(isBehind: boolean) {
    store(this.gate.words, BEHIND, Number(isBehind));
  }

  /** Follows a change to the files that give the modes. @param renew Has every session read its settings again. */
  findModes(renew = false): void {
    const { path: folder } = this.folder;
    for (;;) {
      const old = this.modes;
      const modes = modesIn(withStoreFaults(folder, () => fs.readdirSync(folder)));
      const word = (((old >> MODE_BITS) + Number(renew)) << MODE_BITS) | modes;
      if (compareExchange(this.gate.words, MODES, old, word) === old) return;
    }
  }

  openData(create = false): Environment {
    const commits = this.gate.words.subarray(COMMITS);
    if (!create) return new Environment(this.context.addon, this.file, "write", commits);
    return this.storing.hold(() => {
      const stored = new Environment(this.context.addon, this.file, "create", commits);
      try {
        initialise(stored);
        return stored;
      } catch (error) {
        stored.close();
        throw error;
      }
    });
  }

  owe(overlay: Overlay, offset = overlay.limit - 1): void {
    if (this.owed?.overlay !== overlay || this.owed.offset < offset) this.owed = { overlay, offset };
  }

  /** Returns when all that the session has written or read is on disk. A segment is synced before the next starts. */
  sync(withTexts = true): void {
    const { newest } = this.segments;
    if (newest === undefined) return;
    const needed = this.needed(newest, withTexts);
    if (needed < newest.synced || newest.awaitSync(needed)) return;
    try {
      this.syncAll(newest);
      // Another session's sync has failed, and these entries have been taken back.
      if (needed >= newest.synced) this.refuseIfFailed();
    } catch (error) {
      // The user is told once. From then on the session sees only what is on disk.
      newest.overlay.seen = 0;
      this.owed = undefined;
      throw error;
    }
  }

  /** Syncs every entry, whoever needs it. */
  syncAll(segment: Segment, { writing = false } = {}): void {
    if (segment.overlay.tail <= segment.synced) return;
    this.refuseIfFailed();
    this.context.counts.syncs++;
    let end: number;
    try {
      end = segment.store();
    } catch (error) {
      // A full disk took none of the bytes, so they can be written again later.
      if (!(error instanceof FileError) || isDiskFull(error) || error.status !== Status.IOE) throw error;
      this.fail(segment, error.osError, writing);
      throw this.failure();
    }
    this.refuseIfFailed();
    this.keeper?.synced(segment.overlay, end);
    segment.markSynced(end);
  }

  refuseIfFailed(): void {
    if (this.failed) throw this.failure();
  }

  close(): void {
    this.segments.close();
    this.gate.close();
  }

  private renewKeeper(): Keeper | undefined {
    const { modes } = this;
    if (!(modes & KEEPING)) this.ownKeeper = undefined;
    else if (!this.ownKeeper || modes >> MODE_BITS !== this.keeperOf >> MODE_BITS) {
      const { Keeper } = require("../archive/keeper") as typeof import("../archive/keeper");
      this.ownKeeper = new Keeper(this, this.context);
    }
    this.keeperOf = modes;
    return this.ownKeeper;
  }

  private needed({ overlay }: Segment, withTexts: boolean): number {
    return withTexts && this.owed?.overlay === overlay
      ? Math.max(overlay.seen, this.owed.offset)
      : overlay.seen;
  }

  /** A sync that has failed cannot be tried again: Linux may have dropped the pages, and would then report success. */
  private fail(segment: Segment, osError: number, writing: boolean): void {
    store(this.gate.words, FAILED, osError || -1);
    try {
      if (writing) segment.dropUnsynced();
      else this.writing.hold(() => segment.dropUnsynced());
    } catch (error) {
      if (!(error instanceof FileError)) throw error;
    }
  }

  private failure(): FileError {
    const message =
      `The disk failed to sync the log of ${this.account}, so the account takes no more writes. ` +
      "Mend the disk, and have everybody log out";
    return new FileError(Status.IOE, message, Math.max(load(this.gate.words, FAILED), 0));
  }
}
