import type { WriteStream } from "node:tty";
import { HostBridge, type Pending } from "../bridge";
import { Interrupts } from "../signals";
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
  hungUp = false;
  private readonly interrupts = new Interrupts();
  private nextKeys: Pending<Uint8Array | "end"> | undefined;
  private typed: Uint8Array = Buffer.alloc(0);
  private reportedSize = this.size();

  size(): { columns: number; rows: number } | undefined {
    // The stream would do this itself on SIGWINCH, if the event loop turned.
    if (!this.hungUp) this.refreshSize(process.stdout);
    const { columns, rows } = process.stdout;
    return columns > 0 && rows > 0 ? { columns, rows } : undefined;
  }

  write(bytes: Uint8Array, stream: "output" | "error"): void {
    if (writeAll(bytes, stream) && stream === "output") this.hungUp = true;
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

  takeBreak(): boolean {
    this.collect(0);
    const at = this.typed.lastIndexOf(CTRL_C);
    // As in a shell, the break key discards what was typed ahead of it.
    if (at >= 0) this.typed = this.typed.subarray(at + 1);
    return this.interrupts.take() || at >= 0;
  }

  lend<T>(child: () => T): T {
    if (!this.nextKeys) return child();
    this.releaseKeyboard();
    try {
      return child();
    } finally {
      if (!this.hungUp) this.takeKeyboard();
    }
  }

  close(): void {
    if (this.nextKeys) this.releaseKeyboard();
    this.bridge.close();
    this.interrupts.close();
  }

  private refreshSize(stream: WriteStream & { _refreshSize?(): void }): void {
    try {
      stream._refreshSize?.();
    } catch {
      this.hungUp = true;
    }
  }

  private hasResized(): boolean {
    const [before, now] = [this.reportedSize, this.size()];
    this.reportedSize = now;
    return before?.columns !== now?.columns || before?.rows !== now?.rows;
  }

  private takeKeyboard(): void {
    // With a listener, even one that never runs, the process outlives a hang-up and can save its work.
    if (process.listenerCount("SIGHUP") === 0) process.on("SIGHUP", () => {});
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
    if (keys === "end") this.hungUp = true;
    else if (keys) this.typed = Buffer.concat([this.typed, keys]);
  }
}
