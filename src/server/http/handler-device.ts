import { HostBridge } from "../../host/bridge";
import type { TerminalDevice } from "../../host/terminal/terminal-device";
import { decodeText } from "../../values/characters/encodings";
import { swapMarks } from "../../values/marks";

/** How much of what one request prints is kept for the log. */
const MAX_SAID_BYTES = 0x4000;

/** The terminal of a pooled session. It has no input, and its output is kept for the log. */
export class HandlerDevice implements TerminalDevice {
  readonly interactive = false;
  readonly name = "vbsrvr";
  readonly bridge = new HostBridge();
  private said: Buffer = Buffer.alloc(0);

  /** @param attend Is called every few milliseconds while a handler runs or waits, and before it is out of reach. */
  constructor(private readonly attend: (aboutToBlock: boolean) => void) {}

  takeSaid(): string {
    if (this.said.length === 0) return "";
    const text = swapMarks(decodeText(this.said));
    this.said = Buffer.alloc(0);
    return text;
  }

  size(): undefined {
    return undefined;
  }

  write(bytes: Uint8Array): void {
    this.said = Buffer.concat([this.said, bytes.subarray(0, MAX_SAID_BYTES - this.said.length)]);
  }

  read(): "end" {
    return "end";
  }

  takeBreak(): false {
    this.attend(false);
    return false;
  }

  lend<T>(child: () => T): T {
    this.attend(true);
    return child();
  }

  close(): void {}
}
