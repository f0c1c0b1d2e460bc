// Writing at a place in an open file.
import fs from "node:fs";

const ZEROS_AT_ONCE = 2 ** 18;
/** It is never written to, so it takes no memory. */
const ZEROS = Buffer.alloc(ZEROS_AT_ONCE);

export function writeAt(descriptor: number, bytes: Uint8Array, position: number): void {
  for (let done = 0; done < bytes.length;)
    done += fs.writeSync(descriptor, bytes, done, bytes.length - done, position + done);
}

/** Takes disk space now, when a full disk is only an error. Touching a hole in a mapped file would kill the process. */
export function writeZeros(descriptor: number, start: number, end: number): void {
  for (let at = start; at < end;)
    at += fs.writeSync(descriptor, ZEROS, 0, Math.min(end - at, ZEROS_AT_ONCE), at);
}

export function withDescriptor<T>(file: string, flags: string, action: (descriptor: number) => T): T {
  const descriptor = fs.openSync(file, flags);
  try {
    return action(descriptor);
  } finally {
    fs.closeSync(descriptor);
  }
}
