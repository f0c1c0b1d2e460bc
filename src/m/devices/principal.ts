// $PRINCIPAL when standard input is no terminal. Its output is the session's.
import { waitFor } from "../../session/terminal/waiting";
import { encodeText } from "../../values/characters/encodings";
import type { MProcess } from "../runtime/process";
import { MAX_STRING } from "../values/value";
import { type Arrival, StreamDevice } from "./stream-device";

export class PipedPrincipal extends StreamDevice {
  readonly type = "FIFO";
  override wraps = false;
  override width = MAX_STRING;

  constructor(m: MProcess) {
    super(m, "0");
  }

  send(bytes: string): void {
    this.m.session.terminal.output.writeBytes(bytes);
  }

  describe(): string {
    return "FIFO STREAM NOWRAP ";
  }

  /** Lets the session read what M has not. */
  giveBackInput(): void {
    this.m.session.terminal.keyboard.putBack(Buffer.from(this.input.slice(this.taken), "latin1"));
    this.input = "";
    this.taken = 0;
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
