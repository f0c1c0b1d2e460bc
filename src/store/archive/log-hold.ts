// Keeps an account's log files for a follower that has yet to read them, within bounds that protect the disk.
import fs from "node:fs";
import path from "node:path";
import { FileError } from "../../errors/errors";
import { Status } from "../../errors/status";
import { writeAt } from "../../host/blocks";
import { readBytes, removeFile, statOf, withOsFaults } from "../../host/files";
import { createInFolder } from "../../host/ownership";
import type { SharedLog } from "../log/shared-log";
import { FOLLOWER_PREFIX } from "../log/modes";

/** A hold that has not been moved for this long is taken to be dead. */
const LIFE_MS = 10 * 60_000;
/** The oldest files go, whoever holds them, once they come to more than this. */
export const MOST_HELD_BYTES = 2 ** 30;
const RENEW_MS = 10_000;
const DIGITS = 16;

export class LogHold {
  private readonly file: string;
  private written = { next: -1, at: 0 };

  /** It holds every log file until it is first moved, and takes the place of any hold of the same name. */
  constructor(
    private readonly shared: SharedLog,
    name = Math.random().toString(36).slice(2),
  ) {
    this.file = path.join(shared.folder.path, FOLLOWER_PREFIX + name);
    this.move(0);
  }

  /** Lets go of the entries before this one. Call it at least once a minute, even with the same number. */
  move(next: number): void {
    const now = Date.now();
    if (next === this.written.next && Math.abs(now - this.written.at) < RENEW_MS) return;
    withOsFaults(`write ${this.file}`, () => {
      const made = createInFolder(this.file);
      const descriptor = made ?? fs.openSync(this.file, "r+");
      try {
        writeAt(descriptor, Buffer.from(`${next}`.padStart(DIGITS, "0")), 0);
      } finally {
        fs.closeSync(descriptor);
      }
      if (made !== undefined) this.shared.findModes();
    });
    this.written = { next, at: now };
    this.shared.keeper?.drain();
  }

  release(): void {
    removeFile(this.file);
    this.shared.findModes();
    this.shared.keeper?.drain();
  }
}

export function holdLog(
  { shared, stored }: { shared?: SharedLog; stored: { path: string } },
  name?: string,
): LogHold {
  if (shared) return new LogHold(shared, name);
  throw new FileError(Status.RDONLY, `The log cannot be held, because ${stored.path} is read-only`);
}

/** The first entry that any live follower needs. Dead holds are removed. */
export function firstHeld(folder: string): number {
  let first = Infinity;
  for (const name of fs.readdirSync(folder)) {
    if (!name.startsWith(FOLLOWER_PREFIX)) continue;
    const file = path.join(folder, name);
    if (Date.now() - (statOf(file)?.mtimeMs ?? 0) > LIFE_MS) removeFile(file);
    else first = Math.min(first, Number(readBytes(file)?.toString() ?? Infinity) || 0);
  }
  return first;
}
