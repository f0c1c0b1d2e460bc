// process.on(signal) installs libuv's handler, which writes the signal's number to a pipe for the event loop to read.
// The loop never turns under a session, so the session reads that pipe itself. This is no stable interface: the pipe is
// used only once a test signal has been seen to come through it.
import fs from "node:fs";
import { constants } from "node:os";
import { sleep } from "../sleep";

/** A message is a pointer and then the number, padded to the size of two pointers. */
const MESSAGE_WORDS = 4;
const NUMBER_WORD = 2;
const MESSAGE_BYTES = MESSAGE_WORDS * 4;
/** It does nothing by default. */
const TEST_SIGNAL = "SIGCONT";
const TEST_ATTEMPTS = 20;

const isLinux = (): boolean => process.platform === "linux";

/** On Linux the descriptor must not block. The BSDs, macOS among them, give what waits in a pipe as its size. */
export function readSignals(descriptor: number): number[] {
  const message = new Int32Array(MESSAGE_WORDS);
  const numbers: number[] = [];
  try {
    while (isLinux() || waitsIn(descriptor)) {
      if (fs.readSync(descriptor, message) !== MESSAGE_BYTES) break;
      numbers.push(message[NUMBER_WORD]!);
    }
  } catch {
    // It is empty.
  }
  return numbers;
}

function waitsIn(descriptor: number): boolean {
  const { size } = fs.fstatSync(descriptor);
  return size > 0 && size % MESSAGE_BYTES === 0;
}

function inodeOfPipe(descriptor: number): number | undefined {
  try {
    const stats = fs.fstatSync(descriptor);
    return stats.isFIFO() ? stats.ino : undefined;
  } catch {
    return undefined;
  }
}

function neverBlocks(descriptor: number): boolean {
  const [, flags = "0"] =
    /flags:\s*(\d+)/.exec(fs.readFileSync(`/proc/self/fdinfo/${descriptor}`, "latin1")) ?? [];
  return (parseInt(flags, 8) & fs.constants.O_NONBLOCK) !== 0;
}

/** The pipes that could be it. One that was inherited, and may hold somebody's data, has only one end here. */
function candidates(): number[] {
  const open = fs.readdirSync(isLinux() ? "/proc/self/fd" : "/dev/fd").map(Number);
  const pipes = open.filter((each) => each > 2).sort((a, b) => a - b);
  const inodes = pipes.map(inodeOfPipe);
  return pipes.filter(
    (each, at) =>
      inodes[at] !== undefined && (!isLinux() || (inodes.includes(inodes[at], at + 1) && neverBlocks(each))),
  );
}

/** The test signal must have a listener. `earlier` are the signals that came before it. */
export function findSignalPipe(): { descriptor: number; earlier: number[] } | undefined {
  try {
    const read = new Map(candidates().map((descriptor) => [descriptor, readSignals(descriptor)]));
    process.kill(process.pid, TEST_SIGNAL);
    for (let attempt = 0; attempt < TEST_ATTEMPTS && read.size > 0; sleep(++attempt)) {
      for (const [descriptor, earlier] of read) {
        earlier.push(...readSignals(descriptor));
        const test = earlier.lastIndexOf(constants.signals[TEST_SIGNAL]);
        if (test >= 0) return { descriptor, earlier: earlier.toSpliced(test, 1) };
      }
    }
  } catch {
    // There is no /proc.
  }
  return undefined;
}
