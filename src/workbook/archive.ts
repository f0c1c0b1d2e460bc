// The ZIP archive that a workbook is. Its parts are unpacked a piece at a time, since a sheet may not fit in memory.
import { CommandError } from "../errors/command-error";
import { FileError } from "../errors/errors";
import { damaged } from "./xml";

type Fflate = typeof import("fflate");

const END_OF_DIRECTORY = Buffer.from("PK\x05\x06", "latin1");
const END_OF_LONG_DIRECTORY = Buffer.from("PK\x06\x06", "latin1");
const DIRECTORY_ENTRY = 0x02014b50;
/** Stands for a number that is in a ZIP64 record. */
const ESCAPED = 0xffffffff;
const [STORED, DEFLATED] = [0, 8];
/** It may unpack to a thousand times as much. */
const PIECE_SIZE = 8192;
/** The directory is at the end, and is sought in this much. */
const TAIL_SIZE = 4 * 2 ** 20;

/** A file that is read in pieces. */
export interface Source {
  readonly size: number;
  read(position: number, length: number): Buffer;
}

interface Entry {
  encrypted: boolean;
  method: number;
  checksum: number;
  size: number;
  packedSize: number;
  /** That of its local header. */
  offset: number;
}

/** The numbers of a ZIP64 extra field, which holds those that are escaped, in order. */
function longNumbers(extra: Buffer): number[] {
  for (let at = 0; at + 4 <= extra.length; at += 4 + extra.readUInt16LE(at + 2)) {
    const length = extra.readUInt16LE(at + 2) >> 3;
    if (extra.readUInt16LE(at) === 1)
      return Array.from({ length }, (_, n) => Number(extra.readBigUInt64LE(at + 4 + n * 8)));
  }
  return [];
}

/** fflate's own streaming reader does without the directory, and can take packed data for the start of a part. */
function readDirectory(source: Source): Map<string, Entry> {
  const start = Math.max(0, source.size - TAIL_SIZE);
  const bytes = source.read(start, source.size - start);
  const end = bytes.lastIndexOf(END_OF_DIRECTORY);
  if (end < 0) throw damaged("it is cut short");
  let at = bytes.readUInt32LE(end + 16);
  if (at === ESCAPED) at = Number(bytes.readBigUInt64LE(bytes.lastIndexOf(END_OF_LONG_DIRECTORY, end) + 48));
  at -= start;
  const entries = new Map<string, Entry>();
  while (bytes.readUInt32LE(at) === DIRECTORY_ENTRY) {
    const nameEnd = at + 46 + bytes.readUInt16LE(at + 28);
    const extraEnd = nameEnd + bytes.readUInt16LE(at + 30);
    const long = longNumbers(bytes.subarray(nameEnd, extraEnd));
    const [size = 0, packedSize = 0, offset = 0] = [24, 20, 42]
      .map((place) => bytes.readUInt32LE(at + place))
      .map((number) => (number === ESCAPED ? (long.shift() ?? number) : number));
    entries.set(keyOf(bytes.toString("utf8", at + 46, nameEnd)), {
      ...{ encrypted: (bytes.readUInt16LE(at + 8) & 1) === 1, method: bytes.readUInt16LE(at + 10) },
      ...{ checksum: bytes.readInt32LE(at + 16), size, packedSize },
      offset,
    });
    at = extraEnd + bytes.readUInt16LE(at + 32);
  }
  return entries;
}

const keyOf = (name: string): string => name.replaceAll("\\", "/").replace(/^\//, "").toLowerCase();

export class Archive {
  private readonly entries: Map<string, Entry>;
  /** The parts whose checksums have been found right. */
  private readonly checked = new Set<Entry>();

  /** @param tick Is called between pieces. */
  constructor(
    private readonly source: Source,
    private readonly tick: () => void,
  ) {
    try {
      this.entries = readDirectory(source);
    } catch (error) {
      throw error instanceof CommandError || error instanceof FileError
        ? error
        : damaged("its list of parts cannot be read");
    }
  }

  has(name: string): boolean {
    return this.entries.has(keyOf(name));
  }

  /** A part, in pieces. */
  *text(name: string, maxMegabytes: number): Iterable<string> {
    const entry = this.entries.get(keyOf(name));
    if (!entry) throw damaged(`it has no ${name}`);
    if (entry.encrypted) throw new CommandError("The workbook is encrypted. Save it without a password");
    if (entry.size > maxMegabytes * 2 ** 20)
      throw new CommandError(
        `The workbook's ${name} unpacks to more than ${maxMegabytes} MB. Import it in parts`,
      );
    let decoder: InstanceType<typeof TextDecoder> | undefined;
    for (const piece of this.unpack(name, entry)) {
      decoder ??= new TextDecoder(piece[0] === 0xff ? "utf-16le" : piece[0] === 0xfe ? "utf-16be" : "utf-8", {
        fatal: true,
      });
      let text: string;
      try {
        text = decoder.decode(piece, { stream: true });
      } catch {
        throw damaged(`${name} is not Unicode text`);
      }
      yield text;
    }
  }

  private *unpack(name: string, entry: Entry): Iterable<Uint8Array> {
    const { Inflate, ZipPassThrough } = require("fflate") as Fflate;
    if (entry.method !== STORED && entry.method !== DEFLATED)
      throw damaged(`${name} is packed in an unknown way`);
    const { offset, packedSize } = entry;
    if (offset + 30 + packedSize > this.source.size) throw damaged(`${name} is cut short`);
    const header = this.source.read(offset, 30);
    const start = offset + 30 + header.readUInt16LE(26) + header.readUInt16LE(28);
    const pieces: Uint8Array[] = [];
    const inflate = new Inflate((piece) => void pieces.push(piece));
    // It is how fflate offers its checksum.
    const sum = new ZipPassThrough(name);
    sum.ondata = () => {};
    let size = 0;
    for (let at = 0; at < packedSize; at += PIECE_SIZE) {
      const next = this.source.read(start + at, Math.min(PIECE_SIZE, packedSize - at));
      try {
        if (entry.method === STORED) pieces.push(next);
        else inflate.push(next, at + PIECE_SIZE >= packedSize);
      } catch {
        throw damaged(`${name} cannot be unpacked`);
      }
      for (const piece of pieces.splice(0)) {
        if ((size += piece.length) > entry.size) throw damaged(`${name} unpacks to more than it says`);
        if (!this.checked.has(entry)) sum.push(piece);
        if (piece.length > 0) yield piece;
      }
      this.tick();
    }
    sum.push(new Uint8Array(), true);
    if (!this.checked.has(entry) && (sum.crc | 0) !== entry.checksum)
      throw damaged(`${name} fails its checksum`);
    this.checked.add(entry);
  }
}
