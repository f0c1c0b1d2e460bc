// An account that is being brought forward from another's archive. Many of the archive's entries go into one of its
// own, with the number of the last, so it is always at the end of some transaction and knows which.
import path from "node:path";
import { FileError } from "../../errors/errors";
import { Status } from "../../errors/status";
import { readBytes, removeFile } from "../../host/files";
import { dataPath } from "../account";
import { Bytes } from "../lmdb/codec";
import { Table } from "../lmdb/tables";
import { CommitLog } from "../log/commit-log";
import { ENTRY_FOOT, ENTRY_HEAD, endOfEntry, numberBefore, operationAfter, tableAt } from "../log/entry";
import { Mode } from "../log/modes";
import { outsideSession } from "../log/outside-session";
import type { SharedLog } from "../log/shared-log";
import { FileReplay, isAboutFiles } from "./file-replay";
import { writeInFolder } from "./json-file";
import { changeAt, LogEntry, type LogReader } from "./log-reader";

/** How far an account has followed another's log. */
export interface Position {
  history: string;
  number: number;
  /** In milliseconds since 1970. */
  time: number;
}

const POSITION = "following";
/** A batch that changes ordinary files, from before they are touched until the store has the rest of it. */
const PENDING = "replaying";
const BATCH_BYTES = 2 ** 18;

export function positionOf(log: CommitLog): Position | undefined {
  const text = log.get(Table.SETTINGS, POSITION);
  return text === undefined ? undefined : (JSON.parse(text) as Position);
}

function eachOperation(
  entries: LogEntry[],
  use: (log: Bytes, operation: number, table: number) => void,
): void {
  for (const { log, start } of entries) {
    const end = endOfEntry(log, start) - ENTRY_FOOT;
    for (let at = start + ENTRY_HEAD; at < end; at = operationAfter(log, at)) use(log, at, tableAt(log, at));
  }
}

export class Replica {
  readonly log: CommitLog;
  readonly shared: SharedLog;
  private readonly files: FileReplay;
  private readonly pending: string;

  /** @param directory With no links in it. */
  constructor(directory: string) {
    this.log = CommitLog.open(dataPath(directory), outsideSession(), { replaying: true });
    if (!this.log.shared) {
      this.log.close();
      throw new FileError(Status.PERM, `Cannot write to ${directory}`);
    }
    this.shared = this.log.shared;
    this.files = new FileReplay(directory);
    this.pending = path.join(this.shared.folder.path, PENDING);
  }

  get isStandby(): boolean {
    return (this.shared.modes & Mode.STANDBY) !== 0;
  }

  get position(): Position {
    const position = positionOf(this.log);
    if (position) return position;
    throw new FileError(Status.IOE, `${this.shared.account} does not say which log it follows`);
  }

  /** With none, the account follows nothing any more. */
  setPosition(position: Position | undefined): void {
    const { log } = this;
    log.write(() =>
      position
        ? log.put(Table.SETTINGS, POSITION, JSON.stringify(position))
        : log.remove(Table.SETTINGS, POSITION),
    );
    this.shared.sync();
  }

  /** Applies one batch. Gives false once the reader has no more that are wanted. */
  advance(reader: LogReader, isWanted: (entry: LogEntry) => boolean = () => true): boolean {
    const batch: LogEntry[] = [];
    let bytes = 0;
    try {
      for (const entry of reader.entries()) {
        if (!isWanted(entry)) return false;
        batch.push(entry);
        if ((bytes += entry.size) >= BATCH_BYTES) return true;
      }
      return false;
    } finally {
      // The entries before a fault are good.
      this.apply(batch);
    }
  }

  /** Finishes a batch that a kill cut short. */
  finishPending(): void {
    const bytes = readBytes(this.pending);
    if (!bytes) return;
    const [log, batch] = [new Bytes(bytes), [] as LogEntry[]];
    for (let start = 0; start < log.size; start = endOfEntry(log, start))
      batch.push(new LogEntry(numberBefore(log, endOfEntry(log, start)), log, start));
    if (batch[0]?.number === this.position.number + 1) this.apply(batch);
    removeFile(this.pending);
  }

  close(): void {
    try {
      this.files.sync();
      this.shared.sync();
    } finally {
      this.log.close();
    }
  }

  private apply(batch: LogEntry[]): void {
    const { log } = this;
    const last = batch.at(-1);
    if (!last) return;
    const isPending = this.applyToFiles(batch);
    const position = JSON.stringify({ ...this.position, number: last.number, time: last.time });
    log.write(() => {
      eachOperation(batch, (source, at, table) => {
        if (table !== Table.NOTES && !isAboutFiles(table)) log.copy(source, at);
      });
      log.put(Table.SETTINGS, POSITION, position);
    });
    if (!isPending) return;
    this.shared.sync();
    removeFile(this.pending);
  }

  /** Gives whether it has left the batch pending. An account that is being restored is thrown away after a kill. */
  private applyToFiles(batch: LogEntry[]): boolean {
    const operations: [Bytes, number][] = [];
    eachOperation(batch, (source, at, table) => void (isAboutFiles(table) && operations.push([source, at])));
    const isPending = operations.length > 0 && this.isStandby;
    if (isPending) {
      this.shared.sync();
      const bytes = batch.map(({ log, start, size }) => log.bytes.subarray(start, start + size));
      writeInFolder(this.pending, Buffer.concat(bytes));
    }
    for (const [source, at] of operations) this.files.apply(changeAt(source, at));
    if (isPending) this.files.sync();
    return isPending;
  }
}
