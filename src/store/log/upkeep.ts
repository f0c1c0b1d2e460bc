// There is no daemon, so sessions look after the log between their own statements.
import fs from "node:fs";
import path from "node:path";
import { FileError } from "../../errors/errors";
import { removeFile, statOf } from "../../host/files";
import { sleep } from "../../host/sleep";
import type { Environment } from "../lmdb/environment";
import { withStoreFaults } from "../lmdb/faults";
import { describeOccupant } from "../sharing/mutex";
import { discardedIn, hasDiscarded, progressOf, storeSlice, sweep } from "./checkpoint";
import type { LogContext } from "./commit-log";
import { repairTexts } from "./directory-texts";
import { timeOfEntry } from "./entry";
import { checkpointOf, FORMAT_VERSION, formatOf, historyOf, migrate } from "./format";
import { FIRST_ENTRY, logPath, logsIn } from "./log-file";
import { SavedLog } from "./saved-log";
import { OVERLAY_PREFIX, type Segment } from "./segment";
import type { SharedLog } from "./shared-log";
import { modesIn } from "./modes";

/** An entry that nobody waits for is synced when it is this old. */
const SYNC_MS = 100;
/** A log that has had no entry for this long has its checkpoint. */
const QUIET_MS = 10_000;
/** A checkpoint that is under way is finished once writes have paused for this long. */
const PAUSE_MS = 500;
/** A checkpoint keeps pace with the next segment, so as to end when that is this full. */
const FINISH_AT = 0.8;
/** If it falls this far behind, sessions make way for whoever is at it. */
const BEHIND = 0.1;
const RETRY_MS = 1000;
const FEW_ENTRIES = 1000;
const SWEPT_AT_ONCE = 50_000;
/** The growth of the data file at which a stopped reader is worth a warning. */
const WASTED_BYTES = 2 ** 19;

export class Upkeep {
  /** The tail as it was last seen, and since when it has been so. */
  private quiet = { tail: 0, since: Date.now() };
  private notBefore = 0;
  private nextSweep = 0;
  private readonly warnedOf = new Set<number>();
  private grown = 0;

  /** @param look Brings the session's list of segments up to date. */
  constructor(
    private readonly shared: SharedLog,
    private readonly stored: Environment,
    private readonly context: LogContext,
    private readonly look: () => void,
  ) {}

  /** Brings the store to this format, and puts into it whatever log was left when it was last in use. */
  recover(): void {
    const { shared, stored } = this;
    if (shared.segments.recovered) return;
    shared.storing.hold(() => {
      if (shared.segments.recovered) return;
      shared.folder.check();
      stored.release();
      if (formatOf(stored) < FORMAT_VERSION) migrate(this.context.addon, stored);
      const names = withStoreFaults(shared.folder.path, () => fs.readdirSync(shared.folder.path));
      for (const name of names)
        if (name.startsWith(OVERLAY_PREFIX)) removeFile(path.join(shared.folder.path, name));
      if (modesIn(names) !== 0) shared.findModes();
      if (names.some((name) => name.startsWith("log-"))) this.replay();
      shared.keeper?.recovered(checkpointOf(stored));
      shared.segments.markRecovered();
    });
  }

  /** @param busy Whether the session has locks, for which others would wait while it worked. */
  tick(busy: boolean): void {
    const now = Date.now();
    if (Math.abs(now - this.notBefore) < RETRY_MS || !this.shared.segments.recovered || this.shared.failed)
      return;
    try {
      this.look();
      this.work(now, busy);
      this.shared.keeper?.tick(now);
    } catch (error) {
      if (!(error instanceof FileError)) throw error;
      // It is no fault of this session's statement. Whoever needs the sync, or the room, is told.
      this.notBefore = now;
    }
  }

  /** Finishes the checkpoint of the oldest segment, if that is closed. */
  retireOldest(): void {
    this.look();
    const { segments, storing } = this.shared;
    const [oldest] = segments.live;
    if (!oldest?.overlay.closed) return;
    while (segments.live[0] === oldest) storing.hold(() => this.slice());
  }

  /** Puts every entry so far into LMDB. */
  checkpoint(): void {
    this.recover();
    const { segments, writing } = this.shared;
    const last = writing.hold(() => {
      this.look();
      segments.newest?.overlay.close();
      return segments.newest?.number ?? 0;
    });
    while (segments.live[0] && segments.live[0].number <= last) this.retireOldest();
  }

  /** Frees the space of what has been cleared or deleted. */
  private reclaim(): void {
    this.checkpoint();
    while (this.shared.storing.hold(() => this.sweepSlice()));
  }

  /** The same, unless that is too little to be worth a checkpoint. */
  reclaimIfMuch(): void {
    this.look();
    const tables = this.shared.segments.live.flatMap(({ overlay }) => [...discardedIn(overlay)]);
    const isLarge = (table: number) =>
      this.stored.batch(table, { keysOnly: true }, FEW_ENTRIES).last !== undefined;
    try {
      if (tables.some(isLarge)) this.reclaim();
    } catch (error) {
      if (!(error instanceof FileError)) throw error;
    }
  }

  /** The last session to leave leaves no log, so that the data file is all there is to the store. */
  atLogout(): void {
    const { shared } = this;
    if (!shared.segments.recovered || shared.failed || !shared.folder.isInPlace) return;
    try {
      if (shared.gate.seats.isLastToLeave()) this.reclaim();
    } catch (error) {
      // The log is on disk, and the next session recovers it.
      if (!(error instanceof FileError)) throw error;
    }
  }

  private replay(): void {
    const { shared, stored } = this;
    const saved = new SavedLog(shared.folder.path);
    const checkpoint = checkpointOf(stored);
    if (!saved.catchUp(historyOf(stored), checkpoint)) throw saved.gap(checkpoint);
    repairTexts(shared.account, saved.overlays);
    for (const overlay of saved.overlays) while (!storeSlice(stored, shared.account, overlay));
    for (const first of logsIn(shared.folder.path)) {
      if (shared.keeper) shared.keeper.retireLeft(first, historyOf(stored));
      else removeFile(logPath(shared.folder.path, first));
    }
  }

  private work(now: number, busy: boolean): void {
    const { shared } = this;
    const { live, newest } = shared.segments;
    const tail = newest?.overlay.limit ?? 0;
    if (tail !== this.quiet.tail) this.quiet = { tail, since: now };
    const quietFor = Math.abs(now - this.quiet.since);
    if (!newest) return void (!busy && quietFor > PAUSE_MS && this.sweepIfDue(now));
    this.syncIfDue(newest, now);
    const oldest = live[0]!.overlay;
    if (!oldest.closed) return void (quietFor > QUIET_MS && this.closeNewest());
    const wanted = oldest === newest.overlay || quietFor > PAUSE_MS ? 1 : newest.overlay.fullness / FINISH_AT;
    const lag = wanted - progressOf(oldest);
    if (lag < (busy ? 2 * BEHIND : 0)) return;
    if (!this.tryStoring(() => this.slice()) && lag > BEHIND && wanted < 1 / FINISH_AT && quietFor === 0)
      if (!shared.storing.holder?.stopped) sleep(lag * 50);
  }

  private syncIfDue(newest: Segment, now: number): void {
    const { synced, overlay } = newest;
    if (synced >= overlay.limit) return;
    const age = Math.abs(now - timeOfEntry(overlay.log, Math.max(synced, FIRST_ENTRY)));
    if (age >= (newest.isSyncing(synced) ? RETRY_MS : SYNC_MS)) this.shared.syncAll(newest);
  }

  private closeNewest(): void {
    const { writing, segments } = this.shared;
    if (!writing.tryEnter()) return;
    if (!segments.moved) segments.newest!.overlay.close();
    writing.leave();
  }

  private sweepIfDue(now: number): void {
    if (now < this.nextSweep && now > this.nextSweep - QUIET_MS) return;
    if (hasDiscarded(this.stored)) this.tryStoring(() => this.sweepSlice());
    else this.nextSweep = now + QUIET_MS;
  }

  private tryStoring(action: () => void): boolean {
    const { storing } = this.shared;
    if (!storing.tryEnter()) return false;
    try {
      action();
      return true;
    } finally {
      storing.leave();
    }
  }

  /** Under the checkpoint's mutex, as is the next. */
  private slice(): void {
    const { shared, stored } = this;
    this.look();
    const [oldest] = shared.segments.live;
    if (!oldest?.overlay.closed) return;
    const { overlay } = oldest;
    overlay.limit = overlay.tail;
    shared.syncAll(oldest);
    const size = statOf(stored.path)?.size ?? 0;
    if (storeSlice(stored, shared.account, overlay)) shared.segments.retire(oldest, shared.keeper);
    this.grown += (statOf(stored.path)?.size ?? size) - size;
    this.look();
    if (this.grown > WASTED_BYTES) this.warnOfStoppedReaders();
  }

  /** Gives whether there was anything to sweep. */
  private sweepSlice(): boolean {
    const { stored } = this;
    stored.release();
    if (!hasDiscarded(stored)) return false;
    stored.write(() => sweep(stored, SWEPT_AT_ONCE));
    return true;
  }

  private warnOfStoppedReaders(): void {
    this.grown = 0;
    const latest = this.stored.lastCommit;
    const behind = this.stored.readers().filter(({ commit }) => commit !== undefined && commit < latest);
    if (behind.length === 0) return;
    for (const occupant of this.shared.gate.seats.occupants()) {
      const { pid, stopped } = occupant;
      if (!stopped || this.warnedOf.has(pid) || !behind.some((reader) => reader.pid === pid)) continue;
      this.warnedOf.add(pid);
      this.context.warn(
        `The store of ${this.shared.account} cannot use its free space again, because ${describeOccupant(occupant)} ` +
          `was stopped while it was reading. Continue it (kill -CONT ${pid}) or end it`,
      );
    }
  }
}
