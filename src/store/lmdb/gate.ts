import { removeFile } from "../../host/files";
import { sleep } from "../../host/sleep";
import type { Addon, Env } from "./addon";
import { codeOf, isDamage, storeFault } from "./faults";
import { SharedMemory } from "./shared-memory";
import { Turnstile } from "./turnstile";

const EINVAL = 22;
const OPEN_ATTEMPTS = 40;
const SHARED_BYTES = 32;

/** Runs inside the gate if no other session has it open. */
type WhenAlone = (words: Int32Array) => void;

/**
 * A mutex between processes that frees itself if its holder dies, and a list of who is alive.
 * It is an LMDB environment that holds no data: only its writer lock and its reader table count.
 *
 * An environment is opened, written and closed only inside its gate. Opening one sets the shared transaction
 * counter from a header that was read a moment earlier, which would undo a commit made in between.
 */
export class Gate {
  /** This thread's line among the `seats`. */
  readonly seat: string;
  /** A few words of shared memory, for whatever the gate guards. */
  readonly words: Int32Array;
  /** Its reader is what keeps the seat. */
  private readonly memory: SharedMemory;
  private readonly env: Env;
  private readonly turnstile: Turnstile;

  static open(addon: Addon, path: string, whenAlone?: WhenAlone): Gate {
    for (let attempt = 1; ; attempt++) {
      try {
        return new Gate(addon, path, whenAlone);
      } catch (error) {
        // The last process to close an environment destroys its mutexes, even as another is opening it.
        const mayPass = codeOf(error) === EINVAL || isDamage(error);
        if (attempt === OPEN_ATTEMPTS || !mayPass) throw storeFault(error, path);
        // The file is never synced, so a power cut may have left anything in it.
        if (isDamage(error) && attempt === OPEN_ATTEMPTS / 2) removeFile(path);
        sleep(Math.random() * attempt);
      }
    }
  }

  private constructor(
    private readonly addon: Addon,
    path: string,
    whenAlone?: WhenAlone,
  ) {
    this.memory = new SharedMemory(addon, path, SHARED_BYTES);
    this.env = this.memory.env;
    try {
      this.words = this.memory.words.subarray(1);
      this.turnstile = new Turnstile(this.memory.words, () => this.seats().map((seat) => parseInt(seat)));
      this.seat = this.hold(() => this.takeSeat(whenAlone));
    } catch (error) {
      this.env.close();
      throw error;
    }
  }

  hold<T>(action: () => T): T {
    const token = this.turnstile.enter();
    this.env.beginTxn(0);
    try {
      return action();
    } finally {
      this.env.abortTxn();
      this.turnstile.leave(token);
    }
  }

  /** "pid thread" for each live session. LMDB tells the living by a file lock, which ends with its process. */
  seats(): string[] {
    this.env.readerCheck();
    const idle = this.env.readerList().filter((line) => line.endsWith(" -\n"));
    return idle.map((line) => line.slice(0, -" -\n".length).trim());
  }

  close(): void {
    this.env.close();
  }

  /** A seat is a reader that has no snapshot. Ours is the one that appears when we give the snapshot up. */
  private takeSeat(whenAlone: WhenAlone | undefined): string {
    const before = this.seats();
    this.addon.resetTxn(this.memory.reader.address);
    if (before.length === 0) whenAlone?.(this.words);
    const count = (seats: string[], seat: string) => seats.filter((other) => other === seat).length;
    const own = this.seats().filter((seat) => seat.startsWith(`${process.pid} `));
    return [...new Set(own)].find((seat) => count(own, seat) > count(before, seat))!;
  }
}
