// $PRINCIPAL when standard input is neither a terminal nor a socket. Its output is the session's.
import { waitFor } from "../../session/terminal/waiting";
import { encodeText } from "../../values/characters/encodings";
import type { MProcess } from "../runtime/process";
import type { Reading } from "./device";
import { type Arrival, StreamDevice } from "./stream-device";

export const PRINCIPAL = "0";

export class PipedPrincipal extends StreamDevice {
  readonly type = "RMS";
  override wraps = false;
  protected override stream = true;
  protected override lineAfterPage = false;

  constructor(m: MProcess) {
    super(m, PRINCIPAL);
  }

  /** $DEVICE tells only of its input. */
  override send(bytes: string): void {
    this.transmit(bytes);
  }

  override read(length: number | undefined, timeoutMs: number): Reading {
    return this.asInput(() => super.read(length, timeoutMs));
  }

  override readCode(timeoutMs: number): number | undefined {
    return this.asInput(() => super.readCode(timeoutMs));
  }

  describe(): string[] {
    return [`RMS ${this.traits}`];
  }

  override giveBackInput(): void {
    this.m.session.terminal.keyboard.putBack(Buffer.from(this.input.slice(this.taken), "latin1"));
    this.discardInput();
  }

  protected transmit(bytes: string): void {
    this.m.session.terminal.output.writeBytes(bytes);
  }

  /** $X and $Y tell only of its output, and reading leaves them alone. */
  private asInput<T>(read: () => T): T {
    const { x, y } = this;
    try {
      return read();
    } finally {
      this.x = x;
      this.y = y;
    }
  }

  protected receive(timeoutMs: number): Arrival {
    const { session } = this.m;
    const { keyboard, device, data } = session.terminal;
    if (data.length > 0) return { bytes: `${encodeText(data.shift()!).toString("latin1")}\n` };
    const attempt = (sliceMs: number) => {
      const read = device.read(sliceMs);
      return read === "timeout" || read === "resize" ? undefined : read;
    };
    const typed = keyboard.takeBytes();
    const read = typed.length > 0 ? typed : (waitFor(session, attempt, timeoutMs) ?? "timeout");
    return typeof read === "string" ? read : { bytes: Buffer.from(read).toString("latin1") };
  }
}
