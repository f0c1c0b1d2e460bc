import { readInput, writeAll } from "../../host/terminal/standard-streams";
import { BadRequest, failure, MAX_PACKET_BYTES, PacketReader, type Reply, replyPacket } from "./packets";

/** A session's line to its client. It is read by the event loop between requests, and directly during one. */
export class Channel {
  /** Whether the client has gone, or is to be given up. */
  ended = false;
  private readonly packets = new PacketReader();

  constructor(
    private readonly input: number,
    private readonly output: number,
  ) {}

  /** Calls back whenever bytes come or the line ends. This also puts the descriptor in non-blocking mode. */
  listen(changed: () => void): void {
    const { Socket } = require("node:net") as typeof import("node:net");
    const end = () => {
      this.ended = true;
      changed();
    };
    new Socket({ fd: this.input, writable: false, allowHalfOpen: true })
      .on("data", (chunk: Buffer) => {
        this.packets.add(chunk);
        changed();
      })
      .on("end", end)
      .on("error", end);
  }

  /** Takes in whatever comes within the time. */
  poll(timeoutMs: number): void {
    const read = this.ended ? "end" : readInput(timeoutMs, this.input);
    if (read === "end") this.ended = true;
    else if (read !== "timeout") this.packets.add(Buffer.from(read));
  }

  /** The next request, if all of it has come. */
  take(): Buffer | undefined {
    try {
      return this.packets.take(MAX_PACKET_BYTES);
    } catch (error) {
      if (!(error instanceof BadRequest)) throw error;
      if (!this.ended) this.send(failure(error.message));
      this.ended = true;
      return undefined;
    }
  }

  send(reply: Reply): void {
    if (writeAll(replyPacket(reply), this.output)) this.ended = true;
  }
}
