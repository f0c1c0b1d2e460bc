// V8 ends the process when its heap is full, so a program must be stopped while there is still room.
import { programError, QmError } from "../errors/errors";

type V8 = typeof import("node:v8");

const MEGABYTE = 2 ** 20;
/** A little under the longest string that V8 can hold. */
export const MAX_TEXT_LENGTH = 500_000_000;
/** What V8 can hold. Text that is being added to may go on to this. */
export const LONGEST_TEXT = 2 ** 29 - 24;
/** Anything smaller is left to the check at each tick. */
const WORTH_CHECKING = MEGABYTE;
/** Unless a size is given, the rest of V8's limit is for new objects. */
const LASTING_PART = 0.91;
/** The part of the heap that one statement may fill. V8 may give up at 0.8, but only if it stays so full. */
const FULLEST = 0.85;

export const textTooLong = (): QmError =>
  programError("INVALID_DATA_SIZE", `A string may have at most ${MAX_TEXT_LENGTH} characters`);

export const tooLargeToHold = (): QmError =>
  new QmError("SYS.KERNEL.NO_MEMORY", "The value is too large to hold");

export const outOfMemory = (): QmError =>
  new QmError(
    "SYS.KERNEL.NO_MEMORY",
    `Out of memory: a session can hold about ${Math.round((FULLEST * heapSize()) / MEGABYTE)} MB`,
  );

const v8 = (): V8 => require("node:v8") as V8;

/** For what lasts. */
function heapSize(): number {
  const options = `${process.env.NODE_OPTIONS} ${process.execArgv.join(" ")}`;
  const given = /.*--max[-_]old[-_]space[-_]size=(\d+)/.exec(options)?.[1];
  return Math.min(
    Number(given) * MEGABYTE || Infinity,
    v8().getHeapStatistics().heap_size_limit * LASTING_PART,
  );
}

const partUsed = (more: number): number => (v8().getHeapStatistics().used_heap_size + more) / heapSize();

function collectGarbage(): void {
  const { runInNewContext } = require("node:vm") as typeof import("node:vm");
  if (globalThis.gc) return globalThis.gc();
  v8().setFlagsFromString("--expose-gc");
  const collect = runInNewContext("globalThis.gc") as (() => void) | undefined;
  v8().setFlagsFromString("--no-expose-gc");
  collect?.();
}

/** The part of the heap that is in use, with so many bytes more. Past `exactOver`, garbage is not counted. */
export function fullness(exactOver: number, more = 0): number {
  if (partUsed(more) > exactOver) collectGarbage();
  return partUsed(more);
}

/** Comes before a statement takes about this many bytes. */
export function reserve(bytes: number): void {
  if (bytes >= WORTH_CHECKING && fullness(FULLEST, bytes) > FULLEST) throw outOfMemory();
}

/** What each character of a pattern or a code can cost once it has been parsed. */
export const PARSED_BYTES = 200;

/** What a short string costs, with its place in an array. */
const PART_BYTES = 40;
/** V8 ends the process over an array that is not much longer. */
const MAX_PARTS = 110_000_000;

/** Comes before long text is cut into parts, at a delimiter or else at every character. */
export function reserveParts(text: string, delimiter = ""): void {
  if (text.length * PART_BYTES < 8 * WORTH_CHECKING) return;
  let parts = delimiter === "" ? text.length : 1;
  if (delimiter !== "") for (let at = -1; (at = text.indexOf(delimiter, at + 1)) >= 0;) parts++;
  if (parts > MAX_PARTS) throw outOfMemory();
  reserve(Math.min(parts * PART_BYTES, parts * 8 + text.length * 12) + text.length);
}

/** Comes now and then as an array grows. V8 makes it half as long again, and keeps the old one meanwhile. */
export function reserveArray(length: number): void {
  if (length > MAX_PARTS) throw outOfMemory();
  reserve(length * 12);
}

/** Text that is built with += stays a tree of its pieces, at 32 bytes each. So each run of this length is packed. */
export const PACKED_LENGTH = 2 ** 16;

export function packedOnto(done: string, run: string): string {
  if (done.length > WORTH_CHECKING) reserve(done.length);
  return done + [run.slice(0, 1), run.slice(1)].join("");
}

/** Long text in runs, none of which splits a surrogate pair. */
export function* runsOf(text: string): Generator<string> {
  for (let start = 0, end; start < text.length; start = end) {
    end = start + PACKED_LENGTH;
    if ((text.charCodeAt(end - 1) & 0xfc00) === 0xd800) end++;
    yield text.slice(start, end);
  }
}

/** For a change that treats each character alike, and takes many times the size of its text as it works. */
export function inRuns(text: string, change: (run: string) => string): string {
  if (text.length <= PACKED_LENGTH) return change(text);
  let done = "";
  for (const run of runsOf(text)) done = packedOnto(done, change(run));
  return done;
}
