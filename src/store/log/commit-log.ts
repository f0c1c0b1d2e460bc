// The write-ahead log of one account, as one session uses it. docs/storage.md explains the protocol.
import path from "node:path";
import { FileError } from "../../errors/errors";
import { Status } from "../../errors/status";
import { isWritable, statOf } from "../../host/files";
import type { Addon } from "../lmdb/addon";
import { Environment } from "../lmdb/environment";
import { isDiskFull } from "../lmdb/faults";
import { Table } from "../lmdb/tables";
import type { WhileHeldUp } from "../sharing/mutex";
import { Draft } from "./draft";
import { checkpointOf, formatOf, historyOf } from "./format";
import { FIRST_ENTRY } from "./log-file";
import { LogView } from "./log-view";
import { Header, type Overlay } from "./overlay";
import { SavedLog } from "./saved-log";
import { SharedLog } from "./shared-log";
import { Upkeep } from "./upkeep";
import type { Event } from "../archive/notes";
import { Mode, standbyError } from "./modes";
import type { Bytes } from "../lmdb/codec";

/** Offsets in an overlay are 32 bits. */
const MAX_CAPACITY = 2 ** 30;
const MAX_READ_ATTEMPTS = 20;

export interface LogContext {
  readonly addon: Addon;
  readonly whileHeldUp: WhileHeldUp;
  readonly counts: { syncs: number };
  /** Tells the user, at once. It never throws. */
  warn(notice: string): void;
  /** Is told before each entry, and puts on disk whatever else it may depend on. */
  readonly group?: { beforeEntry(log: SharedLog): void };
  /** These two say, for an archived log, who is writing. */
  userName(): string;
  program(): string;
}

export interface LogOptions {
  /** Makes the store if there is none. */
  create?: boolean;
  /** Leaves a store of an older format as it is, until it is written to. */
  keepFormat?: boolean;
  /** Only reads, and does not meet the other sessions. */
  unshared?: boolean;
  /** Lets a standby be written to. */
  replaying?: boolean;
}

export class CommitLog extends LogView {
  /** The number that this session's entries carry. */
  user = 0;
  /** Undefined in an account that this session cannot write. */
  readonly upkeep: Upkeep | undefined;
  private readonly draft = new Draft();
  private readonly saved: SavedLog;
  /** Without the shared log, others' writes are looked for only after a tick or a wait. */
  private mayBeStale = true;
  private savedState = "";
  /** The modes in which this session may not write. */
  private readonly forbidding: number;

  static open(file: string, context: LogContext, options: LogOptions = {}): CommitLog {
    const writable =
      !options.unshared && isWritable(path.dirname(file)) && (!statOf(file) || isWritable(file));
    const shared = writable ? new SharedLog(file, context) : undefined;
    let stored: Environment | undefined;
    try {
      stored = shared ? shared.openData(options.create) : new Environment(context.addon, file, "read");
      formatOf(stored);
      return new CommitLog(stored, shared, context, options);
    } catch (error) {
      stored?.close();
      shared?.close();
      throw error;
    }
  }

  private constructor(
    stored: Environment,
    readonly shared: SharedLog | undefined,
    private readonly context: LogContext,
    { keepFormat, replaying }: LogOptions,
  ) {
    super(stored);
    this.forbidding = replaying ? 0 : Mode.STANDBY;
    this.saved = new SavedLog(path.dirname(stored.path));
    this.upkeep = shared && new Upkeep(shared, stored, context, () => this.look());
    try {
      if (!keepFormat || formatOf(stored) > 1) this.upkeep?.recover();
    } catch (error) {
      // The account can still be read, and each write tries again.
      if (!isDiskFull(error)) throw error;
    }
  }

  get readOnly(): boolean {
    return !this.shared || this.isStandby;
  }

  get isStandby(): boolean {
    return ((this.shared?.modes ?? 0) & this.forbidding) !== 0;
  }

  /** Whether entries are to tell of everything, and not only of what recovery needs. */
  get isArchived(): boolean {
    return this.shared?.keeper?.notes !== undefined;
  }

  /**
   * Makes one entry of the action's puts and removals, which every session then sees. Nobody else writes while it
   * runs, so it must be quick and run no BASIC. It does not read its own changes, and may be run more than once.
   */
  write<T>(action: () => T): T;
  /** With an argument, the caller need not make a function for each record. */
  write<T, A>(action: (argument: A) => T, argument: A): T;
  write<T, A>(action: (argument?: A) => T, argument?: A): T {
    const { shared, draft } = this;
    if (!shared) throw new FileError(Status.RDONLY, `${this.stored.path} is read-only`);
    if (this.isStandby) throw standbyError(shared.account);
    this.context.group?.beforeEntry(shared);
    for (let triedCheckpoint = false; ;) {
      let diskFull = false;
      if (shared.segments.state <= 0) this.upkeep!.recover();
      const notes = shared.keeper?.notes;
      notes?.prepare();
      shared.writing.enter();
      try {
        do {
          this.look();
          const { newest } = shared.segments;
          const segment = newest?.overlay.accepting ? newest : undefined;
          draft.begin(segment, notes !== undefined);
          const result = action(argument);
          if (draft.operations === 0) return result;
          notes?.add(this, draft, segment?.overlay);
          if (!draft.publish(this.user)) continue;
          const { overlay } = segment!;
          notes?.published(overlay);
          this.noteTail(overlay);
          if (draft.hasData) overlay.seen = overlay.limit - 1;
          else shared.owe(overlay);
          return result;
        } while (this.startSegment(shared));
      } catch (error) {
        if (triedCheckpoint || !isDiskFull(error) || this.overlays.length === 0) throw error;
        // The log itself may be what fills the disk.
        diskFull = triedCheckpoint = true;
      } finally {
        shared.writing.leave();
      }
      if (diskFull) this.upkeep!.checkpoint();
      else this.upkeep!.retireOldest();
    }
  }

  put(table: number, key: string, value: string): void {
    this.draft.add(table, key, value);
  }

  remove(table: number, key: string): void {
    this.draft.add(table, key, undefined);
  }

  /** Puts or removes as an operation of another log does. */
  copy(source: Bytes, operation: number): void {
    this.draft.copy(source, operation);
  }

  /** Inside a write. Tells whoever reads the archive what the entry does to a file. */
  note(...event: Event): void {
    if (this.isArchived) this.put(Table.NOTES, "event", JSON.stringify(event));
  }

  /** Whether the log's last bytes for a directory record are these, and unless any will do, are on disk. */
  holdsText(name: string, text: string, unsyncedWillDo: boolean): boolean {
    this.look();
    const segment = this.shared?.segments.newest;
    if (!segment?.overlay.accepting) return false;
    const key = this.stored.key.set(Table.TEXTS, name);
    const operation = segment.overlay.find(key, key.length, key.sum);
    return (
      operation !== 0 &&
      (unsyncedWillDo || operation < segment.synced) &&
      segment.overlay.valueAt(operation) === text
    );
  }

  /** Counts the session as knowing of every entry so far. */
  seeAll(): void {
    this.look();
    const { newest } = this;
    if (newest === undefined) return;
    const dataEnd = newest.header[Header.DATA_END]!;
    newest.see(Math.min(dataEnd, newest.limit) - 1);
    if (dataEnd < newest.limit) this.shared?.owe(newest);
  }

  /** Counts the session as knowing of every change to directory records so far. */
  seeTexts(): void {
    this.look();
    const { newest } = this;
    const latest = newest?.latest(Table.TEXTS);
    if (latest) this.shared?.owe(newest!, newest!.operationOf(latest));
  }

  /** Lets go of LMDB's snapshot, and of segments that have been retired. */
  refresh(): void {
    this.stored.release();
    this.mayBeStale = true;
    if (this.overlays.length > 0 && this.shared?.segments.moved) this.look();
  }

  close(): void {
    try {
      this.upkeep?.atLogout();
    } finally {
      this.forget();
      this.stored.close();
      this.shared?.close();
    }
  }

  protected get moved(): boolean {
    const segments = this.shared?.segments;
    if (segments?.recovered) return segments.moved;
    return this.mayBeStale && this.readSaved();
  }

  protected get listWord(): [Int32Array, number] | undefined {
    const segments = this.shared?.segments;
    return segments && this.overlays !== this.saved.overlays ? [segments.word, segments.state] : undefined;
  }

  protected findOverlays(): Overlay[] {
    const segments = this.shared?.segments;
    if (!segments?.recovered) return this.saved.overlays;
    this.saved.overlays = [];
    segments.follow();
    return segments.live.map(({ overlay }) => overlay);
  }

  /** Gives whether anything has changed. */
  private readSaved(): boolean {
    const { stored, saved } = this;
    for (let attempt = 1; ; attempt++) {
      stored.release();
      const checkpoint = checkpointOf(stored);
      if (saved.catchUp(historyOf(stored), checkpoint) && checkpointOf(stored) === checkpoint) break;
      if (attempt === MAX_READ_ATTEMPTS) throw saved.gap(checkpoint);
    }
    this.mayBeStale = false;
    const [before, now] = [
      this.savedState,
      `${stored.lastCommit} ${saved.overlays.map((each) => each.lastNumber)}`,
    ];
    this.savedState = now;
    return now !== before;
  }

  /** For an entry that did not fit. Gives false if there must be a checkpoint first. */
  private startSegment(shared: SharedLog): boolean {
    const { segments } = shared;
    const { capacity } = this.draft;
    shared.refuseIfFailed();
    if (capacity > MAX_CAPACITY)
      throw new FileError(
        Status.LIMIT,
        "A transaction can hold at most 1 GB, and 8 million records and index entries",
      );
    const { newest } = segments;
    if (newest) {
      newest.overlay.close();
      if (segments.full || newest.overlay.limit === FIRST_ENTRY) return false;
      shared.syncAll(newest, { writing: true });
    }
    shared.keeper?.beforeNewLog();
    const firstNumber = (newest?.overlay.lastNumber ?? checkpointOf(this.stored)) + 1;
    segments.start({ capacity, firstNumber, history: historyOf(this.stored) }, this.stored.path);
    return true;
  }
}
