import { ReadStream } from "node:tty";
import { Note, noteSignals } from "../signals/notes";
import { readSignals } from "../signals/signal-pipe";

/** How long a session has to end by itself once it has been told to. */
const GRACE_MS = 10_000;
const WATCH_MS = 1000;

/** Reads the terminal in raw mode. A hang-up ends its input. */
export class KeyboardService {
  private stream: ReadStream | undefined;
  private typed: Buffer[] = [];
  private ended = false;
  private wake: (() => void) | undefined;

  /** Kills a session that has been told to end, but is too busy to see that, or to obey. */
  watch(_signal: AbortSignal, signalPipe: number, notes: Int32Array): void {
    const timer = setInterval(() => {
      noteSignals(notes, readSignals(signalPipe));
      if (Atomics.load(notes, Note.END) === 0) return;
      clearInterval(timer);
      setTimeout(() => this.kill(), GRACE_MS - WATCH_MS / 2);
    }, WATCH_MS);
  }

  take(): void {
    this.stream = new ReadStream(0)
      .on("data", (keys: Buffer) => {
        this.typed.push(keys);
        this.wake?.();
      })
      .on("end", () => this.end())
      .on("error", () => this.end())
      .setRawMode(true);
  }

  async next(): Promise<Uint8Array | "end"> {
    if (this.typed.length === 0 && !this.ended) await new Promise<void>((resolve) => (this.wake = resolve));
    return this.typed.length === 0 && this.ended ? "end" : this.takeTyped();
  }

  /** Restores the terminal's mode, finishes any call of next, and gives the keys that it had not taken. */
  release(): Uint8Array {
    if (this.stream && !this.stream.destroyed) this.stream.setRawMode(false).destroy();
    this.stream = undefined;
    this.wake?.();
    return this.takeTyped();
  }

  private takeTyped(): Uint8Array {
    return new Uint8Array(Buffer.concat(this.typed.splice(0)));
  }

  private end(): void {
    this.ended = true;
    this.wake?.();
  }

  private kill(): void {
    this.release();
    process.kill(process.pid, "SIGKILL");
  }
}
