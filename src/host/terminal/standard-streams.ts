// Blocking reads and writes of descriptors that may be in non-blocking mode.
import { constants, fstatSync, openSync, readSync, writeSync } from "node:fs";
import { sleep } from "../sleep";

const DESCRIPTORS = { output: 1, error: 2 } as const;
const READ_SIZE = 65_536;
/** A descriptor that is not ready is tried again soon at first, and then less often. */
const FIRST_RETRY_MS = 0.1;
const LAST_RETRY_MS = 20;

const codeOf = (error: unknown): string | undefined => (error as NodeJS.ErrnoException).code;
const isNotReady = (error: unknown): boolean => codeOf(error) === "EAGAIN" || codeOf(error) === "EINTR";

/** Gives the error that stopped it, if the bytes could not all be written. */
export function writeAll(
  bytes: Uint8Array,
  stream: "output" | "error" | number,
  whileBlocked?: () => void,
): NodeJS.ErrnoException | undefined {
  const descriptor = typeof stream === "number" ? stream : DESCRIPTORS[stream];
  let retry = FIRST_RETRY_MS;
  for (let done = 0; done < bytes.length;) {
    try {
      done += writeSync(descriptor, bytes, done);
      retry = FIRST_RETRY_MS;
    } catch (error) {
      if (!isNotReady(error)) return error as NodeJS.ErrnoException;
      whileBlocked?.();
      sleep(retry);
      retry = Math.min(retry * 2, LAST_RETRY_MS);
    }
  }
  return undefined;
}

/**
 * A descriptor of the stream on which a write does not wait for a reader such as less, or undefined if there can be none.
 * Making the stream itself non-blocking would do so for every process that shares it.
 */
export function withoutBlocking(stream: "output" | "error"): number | undefined {
  const descriptor = DESCRIPTORS[stream];
  try {
    if (!fstatSync(descriptor).isFIFO()) return descriptor;
    return openSync(`/proc/self/fd/${descriptor}`, constants.O_WRONLY | constants.O_NONBLOCK);
  } catch {
    return undefined;
  }
}

export function readInput(timeoutMs: number, descriptor = 0): Uint8Array | "end" | "timeout" {
  const buffer = Buffer.allocUnsafe(READ_SIZE);
  const deadline = Date.now() + timeoutMs;
  for (let retry = FIRST_RETRY_MS; ; retry = Math.min(retry * 2, LAST_RETRY_MS)) {
    try {
      const length = readSync(descriptor, buffer);
      return length === 0 ? "end" : buffer.subarray(0, length);
    } catch (error) {
      if (!isNotReady(error)) return "end";
    }
    if (Date.now() >= deadline) return "timeout";
    sleep(retry);
  }
}
