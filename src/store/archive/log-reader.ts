// Reads the entries that are on disk, in order and with none left out, from an account's own log or from an archive.
import type { FileError } from "../../errors/errors";
import { type Bytes, readKey, readValue } from "../lmdb/codec";
import type { CommitLog } from "../log/commit-log";
import {
  endOfEntry,
  keySizeAt,
  OPERATION_HEAD,
  operationsOf,
  tableAt,
  timeOfEntry,
  userOfEntry,
  valueSizeAt,
} from "../log/entry";
import { checkpointOf, historyOf } from "../log/format";
import { badPiece, LogGap, type Piece, PieceCursor, piecesIn } from "./piece";
import path from "node:path";

export interface Change {
  table: number;
  key: string;
  /** Undefined for a removal. */
  value: string | undefined;
}

/** One atomic change to an account. */
export class LogEntry {
  constructor(
    readonly number: number,
    readonly log: Bytes,
    readonly start: number,
  ) {}

  /** In milliseconds since 1970. */
  get time(): number {
    return timeOfEntry(this.log, this.start);
  }

  get user(): number {
    return userOfEntry(this.log, this.start);
  }

  get size(): number {
    return endOfEntry(this.log, this.start) - this.start;
  }

  *changes(): Generator<Change, void> {
    for (const operation of operationsOf(this.log, this.start)) yield changeAt(this.log, operation);
  }
}

export function changeAt(log: Bytes, operation: number): Change {
  const [key, keySize, size] = [
    operation + OPERATION_HEAD,
    keySizeAt(log, operation),
    valueSizeAt(log, operation),
  ];
  const value = size === 0 ? undefined : readValue(log, key + keySize, size);
  return { table: tableAt(log, operation), key: readKey(log, key, keySize), value };
}

export interface LogSource {
  readonly history: string;
  /** In order. */
  pieces(): Piece[];
  /** An entry up to which the pieces are known to go. */
  reaches(): number;
  /** Says that these entries are not there. */
  missing(first: number, last: number): FileError;
}

/** The log files in an account's store. Those that have had a checkpoint are there only while a LogHold keeps them. */
export function liveLog({ stored }: CommitLog): LogSource {
  const folder = path.dirname(stored.path);
  return {
    history: historyOf(stored),
    pieces: () => piecesIn(folder),
    reaches() {
      const checkpoint = checkpointOf(stored);
      stored.release();
      return checkpoint;
    },
    missing: (first, last) =>
      new LogGap(`The log of ${path.dirname(folder)} has moved on: entries ${first} to ${last} have gone`),
  };
}

/** A file that is renamed while its folder is listed may be missed. */
const LOOKS = 3;

export class LogReader {
  private cursor: PieceCursor | undefined;

  /**
   * @param next The number of the first entry wanted. It moves on as they are given.
   * @param last Whatever comes after this one is not looked at.
   */
  constructor(
    private readonly source: LogSource,
    public next: number,
    private readonly last = Infinity,
  ) {}

  /** The entries that there are now. Call it again for later ones. It throws a LogGap if the next is not to be had. */
  *entries(): Generator<LogEntry, void> {
    for (let looks = 1; this.next <= this.last; looks++) {
      const before = this.next;
      const fault = yield* this.pass();
      if (!fault || this.next > this.last) return;
      if (this.next > before) looks = 0;
      else if (looks >= LOOKS) throw fault;
    }
  }

  /** Gives what stopped it short. A piece that had a later one when they were listed is complete. */
  private *pass(): Generator<LogEntry, FileError | undefined> {
    const { source } = this;
    const reaches = source.reaches();
    const pieces = source.pieces();
    const start = pieces.findLastIndex(({ first }) => first <= (this.cursor?.first ?? this.next));
    for (let at = Math.max(start, 0); at < pieces.length; at++) {
      const piece = pieces[at]!;
      if (piece.first > this.next) return source.missing(this.next, piece.first - 1);
      if (this.cursor?.first !== piece.first) {
        if (this.cursor && piece.first < this.cursor.number) return this.overlap(piece);
        this.cursor = new PieceCursor(piece.first, source.history);
      }
      if (!(yield* this.read(this.cursor, piece)))
        return source.missing(this.next, Math.max(reaches, this.next));
    }
    return reaches >= this.next ? source.missing(this.next, reaches) : undefined;
  }

  /** Gives false if the file has gone, or no more is wanted. */
  private *read(cursor: PieceCursor, piece: Piece): Generator<LogEntry, boolean> {
    for (;;) {
      const place = { offset: cursor.offset, number: cursor.number };
      const stretch = cursor.read(piece.path);
      if (!stretch || stretch.size === 0) return stretch !== undefined;
      // The caller may stop at any entry, and go on from there later.
      Object.assign(cursor, place);
      for (let start = 0; start < stretch.size;) {
        const entry = new LogEntry(cursor.number++, stretch.log, start);
        start += entry.size;
        cursor.offset = place.offset + start;
        if (entry.number < this.next) continue;
        this.next++;
        yield entry;
        if (this.next > this.last) return false;
      }
    }
  }

  private overlap(piece: Piece): FileError {
    // This finds out if it is foreign.
    new PieceCursor(piece.first, this.source.history).read(piece.path);
    return badPiece(piece.path, `is repeated: the piece before it has entry ${piece.first} too`);
  }
}
