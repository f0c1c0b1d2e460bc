import type { TerminalDevice } from "../../host/terminal/terminal-device";
import type { Channel } from "./channel";
import { MAX_PACKET_BYTES } from "./packets";

/** The terminal of a QMClient session. Output is kept for the reply, and input is asked of the client. */
export class ClientDevice implements TerminalDevice {
  readonly interactive = false;
  readonly answersByLine = true;
  readonly name = "vbsrvr";
  address: string | undefined;
  /** While a request is in hand, a dropped connection abandons it. Otherwise the session ends in good order. */
  busy = false;
  /** While a command is being executed, gets a line from the client. At other times there is no input. */
  askClient: (() => Uint8Array) | undefined;
  private output: Buffer[] = [];
  private outputBytes = 0;

  constructor(private readonly channel: Channel) {}

  get hungUp(): boolean {
    return this.busy && this.channel.ended;
  }

  /** All that was written since this was last asked, or enough of it to be too much for a packet. */
  takeOutput(): Buffer {
    this.outputBytes = 0;
    return Buffer.concat(this.output.splice(0));
  }

  size(): undefined {
    return undefined;
  }

  write(bytes: Uint8Array): void {
    if (this.outputBytes > MAX_PACKET_BYTES) return;
    this.output.push(Buffer.from(bytes));
    this.outputBytes += bytes.length;
  }

  read(timeoutMs = Infinity): Uint8Array | "end" | "timeout" {
    if (!this.askClient) return "end";
    // A program that only looks for type-ahead is not asking for input.
    return timeoutMs === 0 ? "timeout" : this.askClient();
  }

  /** There is no break key, but each tick asks, and so notices that the client has gone. */
  takeBreak(): boolean {
    if (this.busy) this.channel.poll(0);
    return false;
  }

  close(): void {}
}
