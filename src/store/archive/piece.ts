// A piece is one log file: live, kept or archived. It is read a stretch at a time, so its size does not matter.
import fs from "node:fs";
import path from "node:path";
import { FileError } from "../../errors/errors";
import { Status } from "../../errors/status";
import { isAbsence, osFault, withOsFaults } from "../../host/files";
import { Bytes } from "../lmdb/codec";
import { ENTRY_FOOT, ENTRY_HEAD, endOfEntry, isEntry, numberBefore } from "../log/entry";
import { FIRST_ENTRY, headerOf, readBytesAt } from "../log/log-file";

const STRETCH = 2 ** 20;
const NAME = /^(?:log|kept)-(\d{16})$/;

export interface Piece {
  path: string;
  /** The number of its first entry. */
  first: number;
}

/** Entries that are wanted are not there. They may yet come, if the archive is being copied. */
export class LogGap extends FileError {
  constructor(message: string) {
    super(Status.FNF, message);
  }
}

export const badPiece = (file: string, how: string): FileError =>
  new FileError(Status.IOE, `The piece ${file} ${how}`);

export const piecesIn = (folder: string): Piece[] =>
  withOsFaults(`read ${folder}`, () => fs.readdirSync(folder))
    .flatMap((name) => (NAME.test(name) ? { path: path.join(folder, name), first: +name.slice(-16) } : []))
    .sort((a, b) => a.first - b.first);

/** A place in a piece, from which reading can go on once the file has grown. */
export class PieceCursor {
  offset = FIRST_ENTRY;
  /** Of the entry there. */
  number: number;

  constructor(
    readonly first: number,
    private readonly history: string,
  ) {
    this.number = first;
  }

  /** The next whole entries, which start at 0. Undefined if the file has gone. */
  read(file: string): { log: Bytes; size: number } | undefined {
    let descriptor: number | undefined;
    try {
      descriptor = fs.openSync(file, "r");
      return this.readFrom(descriptor, file);
    } catch (error) {
      if (isAbsence(error)) return undefined;
      throw error instanceof FileError ? error : osFault(error, `read ${file}`);
    } finally {
      if (descriptor !== undefined) fs.closeSync(descriptor);
    }
  }

  private readFrom(descriptor: number, file: string): { log: Bytes; size: number } {
    const { offset } = this;
    const mark = this.checkHeader(descriptor, file);
    const left = fs.fstatSync(descriptor).size - offset;
    let log = new Bytes(readBytesAt(descriptor, offset, Math.min(left, STRETCH)));
    const firstSize = log.size < ENTRY_HEAD ? 0 : endOfEntry(log, 0);
    if (firstSize > log.size && firstSize <= left)
      log = new Bytes(readBytesAt(descriptor, offset, firstSize));
    let size = 0;
    for (; isEntry(log, size, this.number); this.number++) size = endOfEntry(log, size);
    if (size === 0 && offset < mark) throw this.fault(file, log, offset + left < mark);
    // Nothing may act on entries that a power cut could still take away.
    if (size > 0 && offset + size > mark) fs.fsyncSync(descriptor);
    this.offset += size;
    return { log, size };
  }

  private checkHeader(descriptor: number, file: string): number {
    const header = headerOf(readBytesAt(descriptor, 0, FIRST_ENTRY));
    // It may be new. If it has been cut, its entries will be missed.
    if (header === "blank" || fs.fstatSync(descriptor).size < FIRST_ENTRY) return 0;
    if (!header) throw badPiece(file, "is damaged: its header is not valid");
    if (header.history !== this.history)
      throw badPiece(file, "is foreign: it is from another account, or another history of this one");
    return header.mark;
  }

  private fault(file: string, log: Bytes, isShort: boolean): FileError {
    const end = log.size < ENTRY_HEAD ? 0 : endOfEntry(log, 0);
    const found = end >= ENTRY_HEAD + ENTRY_FOOT && end <= log.size ? numberBefore(log, end) : undefined;
    if (found !== undefined && isEntry(log, 0, found))
      return badPiece(file, `is repeated or misnamed: it has entry ${found} in the place of ${this.number}`);
    if (isShort)
      return new LogGap(`The piece ${file} is cut short: it ends before entry ${this.number} does`);
    return badPiece(file, `is damaged: entry ${this.number} fails its checksum`);
  }
}
