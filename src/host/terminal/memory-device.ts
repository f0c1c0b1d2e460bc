import type { TerminalDevice } from "./terminal-device";

/** A session's input and output in memory, for tests, servers and the Node API. */
export class MemoryDevice implements TerminalDevice {
  readonly interactive = false;
  private input: Uint8Array[] = [];
  private output: Uint8Array[] = [];

  /** Adds to what the session will read. */
  type(text: string): void {
    if (text !== "") this.input.push(Buffer.from(text));
  }

  /** All that was written to either stream since this was last asked. */
  takeOutput(): Buffer {
    return Buffer.concat(this.output.splice(0));
  }

  size(): undefined {
    return undefined;
  }

  write(bytes: Uint8Array): void {
    this.output.push(Buffer.from(bytes));
  }

  read(): Uint8Array | "end" {
    return this.input.shift() ?? "end";
  }

  takeBreak(): boolean {
    return false;
  }

  close(): void {}
}
