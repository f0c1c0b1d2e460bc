// One stream of the host thread: a socket, or a child's input or output.
import { HostError } from "../../host/bridge";
import { callHost } from "../../session/terminal/waiting";
import type { MProcess } from "../runtime/process";
import { HeldOutput } from "./held-output";
import type { Arrival } from "./stream-device";
import { nobodyReads } from "./system-errors";

const READ_SIZE = 262_144;

export class Connection {
  readonly output: HeldOutput;

  /** @param patienceMs How long a write may wait for room. */
  constructor(
    private readonly m: MProcess,
    readonly handle: number,
    patienceMs = Infinity,
  ) {
    this.output = new HeldOutput(m, (bytes) => {
      if (callHost(m.session, "streams", "write", handle, bytes, patienceMs) < bytes.length)
        throw nobodyReads();
    });
  }

  receive(timeoutMs: number): Arrival {
    try {
      return { bytes: callHost(this.m.session, "streams", "read", this.handle, READ_SIZE, timeoutMs) };
    } catch (error) {
      if (error instanceof HostError) return error.code === "TIMEOUT" ? "timeout" : "end";
      throw error;
    }
  }

  close(): void {
    try {
      this.output.flush();
    } finally {
      callHost(this.m.session, "streams", "close", this.handle);
    }
  }
}
