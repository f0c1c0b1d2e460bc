import type { MProcess } from "../runtime/process";
import { inSystem } from "./system-errors";

const MOST_HELD = 65_536;

/**
 * Gathers a device's output, because nothing may leave the session before its writes are on disk. It is sent when
 * there is much, before M waits for anything, and otherwise within a moment.
 */
export class HeldOutput {
  private held = "";

  constructor(
    private readonly m: MProcess,
    private readonly deliver: (bytes: Buffer) => void,
  ) {}

  get length(): number {
    return this.held.length;
  }

  add(bytes: string): void {
    this.held += bytes;
    if (this.held.length >= MOST_HELD) this.flush();
  }

  flush(): void {
    if (this.held === "") return;
    const bytes = Buffer.from(this.held, "latin1");
    this.held = "";
    this.m.session.store.sync();
    inSystem(() => this.deliver(bytes));
  }
}
