import { Signals } from "../signals";
import { readInput, withoutBlocking, writeAll } from "./standard-streams";
import type { TerminalDevice } from "./terminal-device";

/** A pipe holds this much, so writing less never waits. */
const PIPE_BYTES = 4096;

/** Standard input and output when they are pipes or files. */
export class PipeDevice implements TerminalDevice {
  readonly interactive = false;
  hungUp = false;
  private readonly signals = new Signals();
  private written = 0;
  private readonly targets = new Map<string, "output" | "error" | number>();

  get toldToStop(): boolean {
    return this.signals.toldToStop;
  }

  size(): undefined {
    return undefined;
  }

  write(bytes: Uint8Array, stream: "output" | "error"): void {
    if (this.hungUp && stream === "output") return;
    const error = writeAll(bytes, this.target(stream, bytes.length), () => this.toldToStop && this.suspend());
    if (!error || stream === "error") return;
    this.hungUp = true;
    // A reader that has seen enough, such as head, is no fault.
    if (error.code === "EPIPE") return;
    writeAll(Buffer.from(`Cannot write to standard output: ${error.message}\n`), "error");
    process.once("exit", () => (process.exitCode = 1));
  }

  read(timeoutMs = Infinity): Uint8Array | "end" | "timeout" {
    // Making this stream puts a pipe in non-blocking mode, so that a read can time out.
    void process.stdin;
    return readInput(timeoutMs);
  }

  takeUserSignal(): boolean {
    this.signals.defer("SIGUSR1");
    return this.signals.take("USER");
  }

  takeBreak(): boolean {
    return this.signals.take("INTERRUPT");
  }

  lend<T>(child: () => T): T {
    return this.signals.stoppable(child);
  }

  suspend(): void {
    this.signals.stoppable(() => {});
  }

  close(): void {}

  /** A shell waits for every process of a job to stop, so Ctrl-Z must be seen while the reader is stopped too. */
  private target(stream: "output" | "error", length: number): "output" | "error" | number {
    if ((this.written += length) <= PIPE_BYTES) return stream;
    const target = this.targets.get(stream) ?? withoutBlocking(stream) ?? stream;
    if (target === stream) this.signals.release("SIGTSTP");
    this.targets.set(stream, target);
    return target;
  }
}
