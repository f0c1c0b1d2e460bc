// An archive: a directory of copies of log files, a label that says whose they are, and a note of how far they go.
import fs from "node:fs";
import path from "node:path";
import { FileError } from "../../errors/errors";
import { Status } from "../../errors/status";
import { writeAt } from "../../host/blocks";
import { readBytes, statOf, syncPath, withOsFaults } from "../../host/files";
import { FileMaker } from "../../host/ownership";
import { ENTRY_HEAD } from "../log/entry";
import { FIRST_ENTRY, logHeader, logPath, readBytesAt, writeMark } from "../log/log-file";
import { readJson, writeJson } from "./json-file";
import type { LogSource } from "./log-reader";
import { LogGap, type Piece, piecesIn } from "./piece";

export interface Label {
  /** Its name and directory. */
  account: string;
  source: string;
  history: string;
  /** Where the log is known not to go on: the entry before, the reason, and the time in ISO 8601. */
  breaks: { after: number; why: string; time: string }[];
}

/** The first `end` bytes of a log file. */
export interface Shipment {
  first: number;
  /** The number of the last entry in them. */
  last: number;
  end: number;
  bytes(start: number, end: number): Buffer;
}

const LABEL = "archive.json";
const LAST = "last-entry";
const DIGITS = 16;
const COPIED_AT_ONCE = 2 ** 22;

export const labelPath = (directory: string): string => path.join(directory, LABEL);

export function readLabel(directory: string): Label {
  const label = readJson<Label>(
    labelPath(directory),
    ({ history, breaks }) => typeof history === "string" && Array.isArray(breaks),
  );
  if (label) return label;
  throw new LogGap(
    statOf(directory)
      ? `${directory} is not an archive: ${labelPath(directory)} is missing`
      : `The archive ${directory} is not there`,
  );
}

export class Archive implements LogSource {
  readonly history: string;

  /** @param history Refuses an archive of any other. */
  constructor(
    readonly directory: string,
    history?: string,
  ) {
    const label = readLabel(directory);
    this.history = label.history;
    if (history !== undefined && history !== label.history)
      throw new FileError(
        Status.IOE,
        `The archive ${directory} is foreign: its ${LABEL} says that it is of another history, of the account ${label.account}`,
      );
  }

  pieces(): Piece[] {
    return piecesIn(this.directory);
  }

  /** By this, the loss of the last pieces is noticed. The number is there twice, to show that it is whole. */
  reaches(): number {
    const file = path.join(this.directory, LAST);
    for (let attempt = 0; attempt < 3; attempt++) {
      const text = readBytes(file)?.toString("latin1");
      if (text === undefined) throw new LogGap(`The archive is not whole: ${file} is missing`);
      const [, number] = /^(\d{16}) \1\n$/.exec(text) ?? [];
      if (number !== undefined) return Number(number);
    }
    throw new FileError(Status.IOE, `${file} is damaged`);
  }

  missing(first: number, last: number): FileError {
    const entries = `entries ${first} to ${last}`;
    const known = readLabel(this.directory).breaks.findLast(
      ({ after }) => after >= first - 1 && after < last,
    );
    if (known)
      return new LogGap(
        `The archive ${this.directory} does not have ${entries}: ${known.why} after entry ${known.after}, at ${known.time}. Use a later backup`,
      );
    const before = this.pieces().findLast((piece) => piece.first <= first);
    if (before?.first === first)
      return new LogGap(`The piece ${before.path} is cut short: it has no entries`);
    return new LogGap(
      before
        ? `The piece ${logPath(this.directory, first)} is missing from the archive: ${entries} are not there`
        : `The archive ${this.directory} does not go back to ${entries}: the piece ${logPath(this.directory, first)}, or the one that held that entry, is missing or has been pruned`,
    );
  }

  /** Says so, if the archive is known to stop after this entry. */
  endsAt(number: number): string | undefined {
    const known = readLabel(this.directory).breaks.findLast(({ after }) => after === number);
    return known && `The archive does not go on from entry ${number}: ${known.why} at ${known.time}`;
  }

  addBreak(after: number, why: string): void {
    const label = readLabel(this.directory);
    label.breaks.push({ after, why, time: new Date().toISOString() });
    writeJson(labelPath(this.directory), label, statOf(labelPath(this.directory)));
  }

  /**
   * Adds what the archive lacks of a log file. Any number of sessions may do so at once, as they write the same bytes.
   * @param finish Also puts it on disk. With "again", what is there is not trusted, since a power cut may have torn it.
   */
  ship(shipment: Shipment, finish?: "once" | "again"): void {
    const { first, end } = shipment;
    const file = logPath(this.directory, first);
    withOsFaults(`write ${file}`, () => {
      const descriptor = this.openFile(file);
      try {
        const { size } = fs.fstatSync(descriptor);
        if (size > FIRST_ENTRY + ENTRY_HEAD) refuseAnother(descriptor, file, shipment);
        if (size < FIRST_ENTRY || finish === "again") writeAt(descriptor, logHeader(this.history), 0);
        for (
          let at = finish === "again" ? FIRST_ENTRY : Math.max(size, FIRST_ENTRY);
          at < end;
          at += COPIED_AT_ONCE
        )
          writeAt(descriptor, shipment.bytes(at, Math.min(at + COPIED_AT_ONCE, end)), at);
        if (size <= end) writeMark(descriptor, end);
        if (finish) fs.fdatasyncSync(descriptor);
      } finally {
        fs.closeSync(descriptor);
      }
    });
    this.noteLast(shipment.last);
    if (finish) syncPath(this.directory);
  }

  /** It is not synced: if it falls behind, no harm is done. */
  noteLast(number: number, isNew = false): void {
    const file = path.join(this.directory, LAST);
    const digits = `${number}`.padStart(DIGITS, "0");
    withOsFaults(`write ${file}`, () => {
      const descriptor = this.openFile(file);
      try {
        if (Number(readBytesAt(descriptor, 0, DIGITS).toString()) > number) return;
        writeAt(descriptor, Buffer.from(`${digits} ${digits}\n`), 0);
        if (isNew) fs.fdatasyncSync(descriptor);
      } finally {
        fs.closeSync(descriptor);
      }
    });
  }

  private openFile(file: string): number {
    if (fs.existsSync(file)) return fs.openSync(file, "r+");
    // An empty mount point, or another account's archive, must not be taken for this one.
    new Archive(this.directory, this.history);
    try {
      return new FileMaker(this.directory).create(file, "wx+", fs.statSync(labelPath(this.directory)));
    } catch (error) {
      // Another session may have just made it.
      if (!fs.existsSync(file)) throw error;
      return fs.openSync(file, "r+");
    }
  }
}

/** An older copy of the account that is put in its place would give the same numbers to other entries. */
function refuseAnother(descriptor: number, file: string, shipment: Shipment): void {
  const head = readBytesAt(descriptor, FIRST_ENTRY, ENTRY_HEAD);
  if (head.some(Boolean) && !head.equals(shipment.bytes(FIRST_ENTRY, FIRST_ENTRY + ENTRY_HEAD)))
    throw new FileError(Status.EXISTS, `${file} has other entries with the same numbers`);
}
