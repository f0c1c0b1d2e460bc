import { createConnection, type Socket } from "node:net";
import { createInterface } from "node:readline";
import { Changes } from "./waits";

/** Lines of text to and from another process of Fieldmark's, over a local socket or named pipe. */
export class LinkService {
  private socket: Socket | undefined;
  private readonly lines: string[] = [];
  private readonly changes = new Changes();
  private closed = false;

  connect(_signal: AbortSignal, path: string): Promise<void> {
    return new Promise((resolve, reject) => {
      const socket = (this.socket = createConnection(path, resolve));
      socket.on("close", () => ((this.closed = true), this.changes.announce()));
      createInterface({ input: socket })
        .on("error", reject)
        .on("line", (line) => (this.lines.push(line), this.changes.announce()));
    });
  }

  /** Waits until the system has it, so that a process that sends much is slowed to its reader's pace. */
  send(_signal: AbortSignal, line: string): Promise<void> {
    return new Promise((resolve) => this.socket?.write(`${line}\n`, () => resolve()));
  }

  /** Gives null once the other end has gone. */
  async receive(signal: AbortSignal): Promise<string | null> {
    await this.changes.until(() => this.lines.length > 0 || this.closed, Infinity, signal);
    return this.lines.shift() ?? null;
  }
}
