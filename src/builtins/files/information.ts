// FILEINFO() and the STATUS statement.
import type { Stats } from "node:fs";
import path from "node:path";
import { programError } from "../../errors/errors";
import { statOf } from "../../host/files";
import { FileVariable, toFileVariable } from "../../session/files/file-variable";
import type { Session } from "../../session/session";
import type { DataFile } from "../../store/store";
import { toWallClock } from "../../values/conversions/calendar";
import { FM, swapMarks } from "../../values/marks";
import { flag, type Scalar, type Value } from "../../values/value";
import { type Builtin, builtin, statement } from "../declare";
import { withFile } from "./examples";
import { SequentialFile } from "./sequential-file";

type OpenFile = FileVariable | SequentialFile;

/** What FILEINFO() and the STATUS statement call each kind of file. */
export const FILE_TYPES = { hashed: 3, directory: 4, sequential: 5, vfs: 6 };

/** Numbers files in the order that a session asks about them. */
class FileNumbers {
  private readonly numbers = new Map<string, number>();

  of(file: string): number {
    if (!this.numbers.has(file)) this.numbers.set(file, this.numbers.size + 1);
    return this.numbers.get(file)!;
  }
}

const toOpenFile = (value: Value): OpenFile =>
  value instanceof SequentialFile ? value : toFileVariable(value);
const pathOf = (open: OpenFile): string => (open instanceof FileVariable ? open.file.path : open.place.path);
const typeOf = (open: OpenFile): number =>
  FILE_TYPES[open instanceof FileVariable ? open.file.kind : "sequential"];

/** The characters that a file's ids and records hold. */
function contentSize(file: DataFile): number {
  let size = 0;
  for (const [id, record] of file.records()) size += id.length + record.length;
  return size;
}

const sizeOf = (open: OpenFile): number =>
  open instanceof FileVariable ? contentSize(open.file) : (open.stream?.size() ?? 0);

/** A hashed file is no file of the operating system, so the nearest directory above it stands in. */
function nearestStat(file: string): Stats {
  return statOf(file) ?? nearestStat(path.dirname(file));
}

function timeAndDate(moment: Date): number[] {
  const seconds = Math.floor(moment.getTime() / 1000) - moment.getTimezoneOffset() * 60;
  const { time, date } = toWallClock(seconds);
  return [time, date];
}

/** The STATUS statement's dynamic array, for any path. Only a sequential file has a position. */
export function statusOfPath(file: string, type: number, size: number, position?: number): string {
  const stat = nearestStat(file);
  return [
    [position ?? 0, flag(position === size), "", position === undefined ? 0 : size - position],
    [stat.mode & 0o777, size, stat.nlink, stat.uid, stat.gid, stat.ino, stat.dev, ""],
    [...timeAndDate(stat.atime), ...timeAndDate(stat.mtime), "", "", ""],
    [swapMarks(file), type],
  ]
    .flat()
    .join(FM);
}

function statusOf(open: OpenFile): string {
  const position = open instanceof SequentialFile ? (open.stream?.position ?? 0) : undefined;
  return statusOfPath(pathOf(open), typeOf(open), sizeOf(open), position);
}

/** QM's settings for its own file format. LMDB has no use for them, so they read as QM's defaults. */
const HASHING_DEFAULTS: Readonly<Record<number, Scalar>> = {
  5: 1,
  6: 1,
  7: 2,
  8: 1638,
  9: 50,
  10: 80,
  1002: "",
  1004: 2,
  1011: "",
};

function ofDataFile({ file, name, text, lastId }: FileVariable, key: number): Scalar | undefined {
  switch (key) {
    case 1:
      return name;
    case 13:
      return flag(file.indices().size > 0);
    case 1000:
    case 1016:
      return file.kind === "hashed" ? contentSize(file) : 0;
    case 1001:
      return flag(file.readOnly);
    case 1002:
      return file.trigger?.name ?? HASHING_DEFAULTS[key];
    case 1007:
      return file.trigger?.modes;
    case 1008:
      return flag(file.noCase);
    case 1012:
      return lastId;
    case 1014:
      return flag(file.kind === "directory" && text.markMapping !== false);
    case 1015:
      return file.design ? file.count() : -1;
    case 1019:
      return file.updates();
    default:
      return file.kind === "hashed" ? HASHING_DEFAULTS[key] : undefined;
  }
}

function ofSequentialFile({ line, mode, stream }: SequentialFile, key: number): Scalar | undefined {
  return { 1: "", 14: line, 1001: flag(mode.readOnly), 1006: stream?.position, 1012: "", 1015: -1 }[key];
}

const isKey = (key: number): boolean =>
  (key >= 1 && key <= 14 && key !== 4 && key !== 12) || (key >= 1000 && key <= 1020);

function fileInfo(session: Session, value: Value | undefined, key: number): Scalar {
  if (key === 0) return flag(value instanceof FileVariable || value instanceof SequentialFile);
  const open = toOpenFile(value ?? "");
  const answer = open instanceof FileVariable && key !== 3 ? open.file.answers?.fileInfo(key) : undefined;
  if (answer !== undefined) return answer;
  if (!isKey(key)) throw programError("RANGE", `FILEINFO() has no key ${key}`);
  switch (key) {
    case 2:
      return swapMarks(open instanceof FileVariable ? open.file.path : path.dirname(open.place.path));
    case 3:
      return typeOf(open);
    case 1003:
      return sizeOf(open);
    case 1009:
      return session.state(FileNumbers).of(pathOf(open));
    case 1013:
      return statusOf(open);
    default:
      return (open instanceof FileVariable ? ofDataFile(open, key) : ofSequentialFile(open, key)) ?? 0;
  }
}

export const information: Builtin[] = [
  builtin({
    name: "FILEINFO",
    doc:
      "Tells about a file variable: key 0 whether it is one, 1 its VOC name, 2 its path (of a sequential file, its directory), 3 its type (3 hashed, " +
      "4 directory, 5 sequential, 6 virtual), 1015 how many records it has. KEYS.H names every key, as FL$...",
    examples: [[withFile("CRT FILEINFO(F, 1):' ':FILEINFO(F, 3)"), "VOC 3"]],
    params: ["file: source", "key: int"],
    run: (session, file, key) => fileInfo(session, file.peek(), key),
  }),
  statement({
    name: "STATUS",
    syntax: "STATUS target FROM file {THEN ...} {ELSE ...}",
    doc:
      "Describes an open file: field 1 position, 2 whether at the end, 4 bytes left, 5 permissions, 6 size, " +
      "7 links, 8 owner, 9 group, 10 inode, 11 device, 13 and 14 time and date of access, 15 and 16 of change, " +
      "20 path, 21 type.",
    examples: [[withFile("STATUS S FROM F THEN CRT S<21>"), "3"]],
    params: ["target: variable", "file: value"],
    run(_session, target, file) {
      target.set(statusOf(toOpenFile(file)));
      return true;
    },
  }),
];
