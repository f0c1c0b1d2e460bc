// The files that hold the log. Each is named for its first entry, and is never used again.
import fs from "node:fs";
import path from "node:path";
import { withDescriptor, writeAt, writeZeros } from "../../host/blocks";
import { isAbsence, removeFile, syncPath } from "../../host/files";
import { createInFolder } from "../../host/ownership";
import { Bytes } from "../lmdb/codec";
import { damaged, storeFault, withStoreFaults } from "../lmdb/faults";
import { endOfEntry, isEntry } from "./entry";

const MAGIC = "FMLOG002";
const HISTORY = 8;
export const HISTORY_LENGTH = 16;
/** How far the file is known to be on disk, and then the same with every bit turned over. */
const MARK = 24;
export const FIRST_ENTRY = 32;

const NAME = /^log-(\d{16})$/;

export const logPath = (folder: string, first: number, prefix = "log-"): string =>
  path.join(folder, `${prefix}${`${first}`.padStart(16, "0")}`);

/** The number of the first entry of each, in order. */
export const logsIn = (folder: string): number[] =>
  withStoreFaults(folder, () => fs.readdirSync(folder))
    .flatMap((name) => (NAME.test(name) ? Number(NAME.exec(name)![1]) : []))
    .sort((a, b) => a - b);

export const logHeader = (history: string): Buffer => Buffer.from(MAGIC + history, "latin1");

export const writeMark = (descriptor: number, end: number): void =>
  writeAt(descriptor, new Uint8Array(Int32Array.of(end, ~end).buffer), MARK);

/** Undefined if it is not valid. A power cut can leave it blank, as it was before the file's first sync. */
export function headerOf(header: Buffer): { history: string; mark: number } | "blank" | undefined {
  if (!header.some(Boolean)) return "blank";
  if (header.toString("latin1", 0, HISTORY) !== MAGIC) return undefined;
  const mark = header.readInt32LE(MARK) === ~header.readInt32LE(MARK + 4) ? header.readInt32LE(MARK) : 0;
  return { history: header.toString("latin1", HISTORY, MARK), mark };
}

/** One session's means of writing to a log file. Any number may write the same bytes at once. */
export class LogFile {
  private descriptor: number | undefined;

  constructor(readonly path: string) {}

  get isOpen(): boolean {
    return this.descriptor !== undefined;
  }

  create(history: string): void {
    removeFile(this.path);
    this.descriptor = createInFolder(this.path);
    writeAt(this.open(), logHeader(history), 0);
  }

  allocate(start: number, end: number): void {
    writeZeros(this.open(), start, end);
  }

  /** Returns when the bytes are on disk. */
  store(bytes: Buffer, start: number): void {
    const descriptor = this.open();
    writeAt(descriptor, bytes, start);
    fs.fdatasyncSync(descriptor);
    if (start === FIRST_ENTRY) syncPath(path.dirname(this.path));
    // It goes to disk with the next sync. By it, damage is told from entries that were never synced.
    writeMark(descriptor, start + bytes.length);
  }

  truncate(end: number): void {
    fs.ftruncateSync(this.open(), end);
  }

  close(): void {
    if (this.descriptor !== undefined) fs.closeSync(this.descriptor);
    this.descriptor = undefined;
  }

  private open(): number {
    return (this.descriptor ??= fs.openSync(this.path, "r+"));
  }
}

/** Whole entries that have been read from a log file. */
export interface LogPiece {
  /** The entries start at 0. */
  log: Bytes;
  size: number;
  count: number;
}

export interface LogPlace {
  offset: number;
  /** Of the entry there. */
  number: number;
}

export function readBytesAt(descriptor: number, start: number, size: number): Buffer {
  const bytes = Buffer.alloc(Math.max(size, 0));
  for (let done = 0, got = 1; done < size && got > 0; done += got)
    got = fs.readSync(descriptor, bytes, done, size - done, start + done);
  return bytes;
}

function readPiece(
  descriptor: number,
  file: string,
  history: string,
  { offset, number }: LogPlace,
): LogPiece {
  const header = headerOf(readBytesAt(descriptor, 0, FIRST_ENTRY));
  if (!header) throw damaged(file, "its header is not valid");
  if (header !== "blank" && header.history !== history)
    throw damaged(file, "it is the log of another account");
  const mark = header === "blank" ? 0 : header.mark;
  const log = new Bytes(readBytesAt(descriptor, offset, fs.fstatSync(descriptor).size - offset));
  let [size, count] = [0, 0];
  for (; isEntry(log, size, number + count); count++) size = endOfEntry(log, size);
  if (offset + size < mark)
    throw damaged(file, `entry ${number + count} was on disk, and is no longer whole`);
  // Nothing may act on entries that a power cut could still take away.
  if (offset + size > mark && size > 0) syncPath(file);
  return { log, size, count };
}

/** The entries from a place on, up to the first that is torn or missing. Undefined if the file has gone. */
export function readLog(file: string, history: string, from: LogPlace): LogPiece | undefined {
  try {
    return withDescriptor(file, "r", (descriptor) => readPiece(descriptor, file, history, from));
  } catch (error) {
    if (isAbsence(error)) return undefined;
    throw storeFault(error, file);
  }
}
