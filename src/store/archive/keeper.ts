// One session's part in keeping the log: it copies what it syncs to the archive, and keeps the files that are still needed.
import fs from "node:fs";
import path from "node:path";
import { FileError } from "../../errors/errors";
import { Status } from "../../errors/status";
import { withDescriptor } from "../../host/blocks";
import { isAbsence, osFault, removeFile, statOf, withOsFaults } from "../../host/files";
import { Bytes } from "../lmdb/codec";
import type { LogContext } from "../log/commit-log";
import { ENTRY_FOOT, numberBefore } from "../log/entry";
import { FIRST_ENTRY, logPath, readBytesAt, writeMark } from "../log/log-file";
import { KEPT_PREFIX, Mode } from "../log/modes";
import type { Overlay } from "../log/overlay";
import type { SharedLog } from "../log/shared-log";
import { Archive, type Shipment } from "./archive";
import { firstHeld, MOST_HELD_BYTES } from "./log-hold";
import { Notes } from "./notes";
import { type Piece, PieceCursor, piecesIn } from "./piece";
import { type Archiving, readArchiving, writeArchiving } from "./settings";

const RETRY_MS = 1000;
const WARN_AGAIN_MS = 3_600_000;
const MIB = 2 ** 20;

export const keptIn = (folder: string): (Piece & { size: number })[] =>
  piecesIn(folder)
    .filter((piece) => path.basename(piece.path).startsWith(KEPT_PREFIX))
    .map((piece) => ({ ...piece, size: statOf(piece.path)?.size ?? 0 }));

export const megabytes = (bytes: number): string => `${Number((bytes / MIB).toFixed(1))} MB`;

const shipmentOf = ({ log, firstNumber }: Overlay, end: number): Shipment => ({
  first: firstNumber,
  last: numberBefore(log, end),
  end,
  bytes: (from, to) => log.bytes.subarray(from, to),
});

/** Why an account does not archive, though it is set to. */
export function whyStopped({ stopped, account }: Archiving, directory: string): string | undefined {
  if (account === directory || stopped) return stopped;
  return `the account has been copied or moved from ${account}. If it was moved, run fieldmark archive again before any write`;
}

export class Keeper {
  /** Undefined if the account is only being followed. */
  readonly notes: Notes | undefined;
  /** Why the last attempt to add to the archive failed. */
  fault: FileError | undefined;
  private archiving: Archiving | undefined;
  private archive: Archive | undefined;
  private readonly folder: string;
  /** The first entries of kept files that this session knows the archive to have. */
  private readonly shipped = new Set<number>();
  private lastTry = 0;
  private warnedAt = 0;

  constructor(
    private readonly shared: SharedLog,
    private readonly context: LogContext,
  ) {
    this.folder = shared.folder.path;
    const archiving = readArchiving(this.folder);
    const why = archiving && whyStopped(archiving, shared.account);
    if (why) this.warnOfStop(archiving, why);
    else this.archiving = archiving;
    this.notes = this.archiving && new Notes(context);
  }

  /** Follows a sync, and comes before any session knows of that. It never throws: the entries are safe in the log. */
  synced(overlay: Overlay, end: number): void {
    this.fault = undefined;
    if (this.shared.isBehind) this.drain();
    if (!this.fault) this.attempt((archive) => archive.ship(shipmentOf(overlay, end)));
  }

  /** Tries now and then to catch up, once the archive has failed. */
  tick(now: number): void {
    if (!this.shared.isBehind || Math.abs(now - this.lastTry) < RETRY_MS) return;
    this.lastTry = now;
    this.drain();
  }

  /** In place of removing a log file that has had its checkpoint. */
  retire(overlay: Overlay): void {
    const { firstNumber: first, tail } = overlay;
    this.fault = undefined;
    if (tail > FIRST_ENTRY && this.attempt((archive) => archive.ship(shipmentOf(overlay, tail), "once")))
      this.shipped.add(first);
    const isNeeded = (this.archiving && !this.shipped.has(first)) || this.shared.modes & Mode.FOLLOWED;
    if (isNeeded) this.keep(first, tail);
    else removeFile(logPath(this.folder, first));
    if (this.shared.modes & Mode.HAS_KEPT && !this.fault) this.drain();
  }

  /** The same for one that a crash has left. */
  retireLeft(first: number, history: string): void {
    const cursor = new PieceCursor(first, history);
    while (cursor.read(logPath(this.folder, first))?.size);
    this.keep(first, cursor.offset);
  }

  /** Follows recovery, when no entry has been added yet. */
  recovered(lastNumber: number): void {
    const { archiving } = this;
    this.attempt((archive) => {
      const reaches = archive.reaches();
      if (reaches <= lastNumber) return;
      const stopped = `it has entries up to ${reaches} and the account only up to ${lastNumber}, so the account is an older copy. Give it a new archive`;
      writeArchiving(this.folder, { ...archiving!, stopped });
      this.archiving = undefined;
      this.warnOfStop(archiving!, stopped);
    });
    this.drain();
  }

  /** Gives the archive all that is on disk, and removes the kept files that nobody needs. */
  drain(): void {
    this.fault = undefined;
    const kept = keptIn(this.folder);
    const held = firstHeld(this.folder);
    let total = kept.reduce((sum, { size }) => sum + size, 0);
    for (const piece of kept) {
      const last = this.shipKept(piece);
      if (this.fault) return;
      if (last >= held && total <= MOST_HELD_BYTES) continue;
      removeFile(piece.path);
      this.shipped.delete(piece.first);
      total -= piece.size;
    }
    this.shared.isBehind = false;
    for (const { overlay, synced } of this.shared.segments.live)
      if (synced > FIRST_ENTRY && !this.fault)
        this.attempt((archive) => archive.ship(shipmentOf(overlay, synced)));
    if (kept.length > 0) this.shared.findModes();
  }

  /** Comes before a new log file is started. */
  beforeNewLog(): void {
    this.refuseIfFarBehind();
    const archiving = this.archiving ? undefined : readArchiving(this.folder);
    // From here on a copy's entries differ from the original's, though they have the same numbers.
    if (archiving && !archiving.stopped && archiving.account !== this.shared.account)
      writeArchiving(this.folder, {
        ...archiving,
        stopped: "it has been written to in another directory. Give it a new archive",
      });
  }

  /** Refusing writes is better than a gap. */
  refuseIfFarBehind(): void {
    const { archiving } = this;
    if (!archiving || !(this.shared.isBehind || this.shared.modes & Mode.HAS_KEPT)) return;
    this.drain();
    const waiting = keptIn(this.folder).reduce((sum, { size }) => sum + size, 0);
    if (!this.fault || waiting < archiving.limit) return;
    throw new FileError(
      Status.LIMIT,
      `${this.shared.account} takes no more writes, because ${megabytes(waiting)} of its log is waiting for the archive. ` +
        `${this.fault.message}. Mend that, or run fieldmark archive --off`,
    );
  }

  private keep(first: number, end: number): void {
    const file = logPath(this.folder, first);
    if (end === FIRST_ENTRY) return void removeFile(file);
    // A session may have died after it did this.
    if (!statOf(file)) return;
    withOsFaults(`keep ${file}`, () => {
      withDescriptor(file, "r+", (descriptor) => {
        fs.ftruncateSync(descriptor, end);
        writeMark(descriptor, end);
        fs.fdatasyncSync(descriptor);
      });
      fs.renameSync(file, logPath(this.folder, first, KEPT_PREFIX));
    });
    this.shared.findModes();
  }

  /** Gives the number of its last entry, or 0 if another session has just removed it. */
  private shipKept({ path: file, first }: Piece): number {
    try {
      return withDescriptor(file, "r", (descriptor) => {
        const end = fs.fstatSync(descriptor).size;
        const bytes = (from: number, to: number) => readBytesAt(descriptor, from, to - from);
        const last = numberBefore(new Bytes(bytes(end - ENTRY_FOOT, end)), ENTRY_FOOT);
        const ship = (archive: Archive) => archive.ship({ first, last, end, bytes }, "again");
        if (!this.shipped.has(first) && this.attempt(ship)) this.shipped.add(first);
        return last;
      });
    } catch (error) {
      if (isAbsence(error)) return 0;
      throw osFault(error, `read ${file}`);
    }
  }

  /** Gives whether it was done. */
  private attempt(action: (archive: Archive) => void): boolean {
    const { archiving, shared } = this;
    if (!archiving) return false;
    try {
      action((this.archive ??= new Archive(archiving.directory, archiving.history)));
      return true;
    } catch (error) {
      if (!(error instanceof FileError)) throw error;
      this.fault = error;
      if (Math.abs(Date.now() - this.warnedAt) > WARN_AGAIN_MS) {
        this.warnedAt = Date.now();
        this.context.warn(
          `The log of ${shared.account} is not reaching its archive. ${error.message}. ` +
            `Work goes on until ${megabytes(archiving.limit)} of log is waiting`,
        );
      }
      shared.isBehind = true;
      return false;
    }
  }

  private warnOfStop({ directory }: Archiving, why: string): void {
    this.context.warn(`${this.shared.account} is not being archived to ${directory}: ${why}`);
  }
}
