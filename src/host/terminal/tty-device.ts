import type { WriteStream } from "node:tty";
import { HostBridge, type Pending } from "../bridge";
import { Signals } from "../signals";
import { FATAL_SIGNALS } from "../signals/notes";
import { writeAll } from "./standard-streams";
import type { TerminalDevice } from "./terminal-device";

const CTRL_C = 3;
/** How often a wait for keys looks at the size of the window. */
const RESIZE_POLL_MS = 100;

/**
 * A real terminal. It is left in its usual mode, where Ctrl-C is SIGINT, until keys are first wanted.
 * From then on it is in raw mode and the host thread reads it.
 */
export class TtyDevice implements TerminalDevice {
  readonly interactive = true;
  readonly bridge = new HostBridge();
  private closed = false;
  private readonly signals = new Signals();
  private watched = false;
  private redraw = false;
  private window: WriteStream & { _refreshSize?(): void } = process.stdout;
  private nextKeys: Pending<Uint8Array | "end"> | undefined;
  private typed: Uint8Array = Buffer.alloc(0);
  private reportedSize = this.size();

  get hungUp(): boolean {
    return this.closed || this.signals.toldToEnd;
  }

  get toldToStop(): boolean {
    const { toldToStop, started } = this.signals;
    if (started) this.watchForEnd();
    return toldToStop;
  }

  size(): { columns: number; rows: number } | undefined {
    if (!this.hungUp) this.refreshSize();
    const { columns, rows } = this.window;
    return columns > 0 && rows > 0 ? { columns, rows } : undefined;
  }

  write(bytes: Uint8Array, stream: "output" | "error"): void {
    if (writeAll(bytes, stream) && stream === "output") this.closed = true;
  }

  read(timeoutMs = Infinity): Uint8Array | "resize" | "end" | "timeout" {
    const deadline = Date.now() + timeoutMs;
    if (!this.nextKeys && !this.hungUp) this.takeKeyboard();
    do {
      if (this.typed.length === 0) this.collect(Math.min(deadline - Date.now(), RESIZE_POLL_MS));
      if (this.typed.length > 0) {
        const keys = this.typed;
        this.typed = Buffer.alloc(0);
        return keys;
      }
      if (this.hungUp) return "end";
      if (this.hasResized()) return "resize";
    } while (Date.now() < deadline);
    return "timeout";
  }

  takeUserSignal(): boolean {
    this.signals.defer("SIGUSR1");
    return this.signals.take("USER");
  }

  takeBreak(): boolean {
    this.collect(0);
    const at = this.typed.lastIndexOf(CTRL_C);
    // As in a shell, the break key discards what was typed ahead of it.
    if (at >= 0) this.typed = this.typed.subarray(at + 1);
    return this.signals.take("INTERRUPT") || at >= 0;
  }

  lend<T>(child: () => T): T {
    this.watchForEnd();
    if (!this.nextKeys) return this.signals.stoppable(child);
    this.releaseKeyboard();
    try {
      return this.signals.stoppable(child);
    } finally {
      if (!this.hungUp) this.takeKeyboard();
    }
  }

  suspend(): void {
    // The shell will have written on the screen.
    this.lend(() => (this.redraw = true));
  }

  close(): void {
    if (this.nextKeys) this.releaseKeyboard();
    this.bridge.close();
  }

  /** The stream would do this itself on SIGWINCH, if the event loop turned. */
  private refreshSize(): void {
    try {
      if (this.window._refreshSize) return this.window._refreshSize();
      // That method is private. Without it, a stream knows the size only as it was when it was made.
      if (!this.signals.take("RESIZE")) return;
      if (this.window !== process.stdout) this.window.destroy();
      this.window = new (require("node:tty") as typeof import("node:tty")).WriteStream(1);
    } catch {
      this.closed = true;
    }
  }

  private hasResized(): boolean {
    const [before, now, redraw] = [this.reportedSize, this.size(), this.redraw];
    this.reportedSize = now;
    this.redraw = false;
    return redraw || before?.columns !== now?.columns || before?.rows !== now?.rows;
  }

  /** From now on the session outlives SIGHUP and SIGTERM, for long enough to save its work. */
  private watchForEnd(): void {
    if (this.watched) return;
    this.watched = true;
    const { descriptor, notes } = this.signals;
    if (descriptor === undefined) return;
    this.signals.defer("SIGHUP", "SIGTERM");
    this.bridge.start("keyboard", "watch", [descriptor, notes]);
  }

  private takeKeyboard(): void {
    this.watchForEnd();
    // These too would leave the terminal in raw mode.
    this.signals.defer(...FATAL_SIGNALS);
    this.bridge.call("keyboard", "take", []);
    this.nextKeys = this.bridge.start("keyboard", "next", []);
  }

  private releaseKeyboard(): void {
    const last = this.nextKeys;
    this.nextKeys = undefined;
    const unread = this.bridge.call("keyboard", "release", []);
    this.keep(last?.wait(Infinity)?.value);
    this.keep(unread);
  }

  private collect(timeoutMs: number): void {
    const reply = this.nextKeys?.wait(timeoutMs);
    if (!reply) return;
    this.keep(reply.value);
    if (!this.hungUp) this.nextKeys = this.bridge.start("keyboard", "next", []);
  }

  private keep(keys: Uint8Array | "end" | undefined): void {
    if (keys === "end") this.closed = true;
    else if (keys) this.typed = Buffer.concat([this.typed, keys]);
  }
}
