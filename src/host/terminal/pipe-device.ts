import { Interrupts } from "../signals";
import { readInput, writeAll } from "./standard-streams";
import type { TerminalDevice } from "./terminal-device";

/** Standard input and output when they are pipes or files. */
export class PipeDevice implements TerminalDevice {
  readonly interactive = false;
  hungUp = false;
  private readonly interrupts = new Interrupts();

  size(): undefined {
    return undefined;
  }

  write(bytes: Uint8Array, stream: "output" | "error"): void {
    if (this.hungUp && stream === "output") return;
    const error = writeAll(bytes, stream);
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

  takeBreak(): boolean {
    return this.interrupts.take();
  }

  lend<T>(child: () => T): T {
    return child();
  }

  close(): void {
    this.interrupts.close();
  }
}
