// A process that runs a session for a server. Whatever the session does, it can be killed, and its locks then
// free themselves.
import type { ChildProcess } from "node:child_process";
import type { Duplex } from "node:stream";

/** The descriptor on which a session's process talks to the server. */
export const CHANNEL = 3;

export class SessionChild {
  readonly process: ChildProcess;
  /** There is none if the process could not be started. */
  readonly channel: Duplex | undefined;

  /** @param args For Node. */
  constructor(args: string[], env = process.env) {
    const { spawn } = require("node:child_process") as typeof import("node:child_process");
    // In a process group of its own it misses the terminal's Ctrl-C, and can be killed with its children.
    this.process = spawn(process.execPath, args, { env, stdio: ["ignore", 2, 2, "pipe"], detached: true });
    this.channel = this.process.stdio?.[CHANNEL] as Duplex | undefined;
    // A broken channel means that the process has ended, which its "close" event tells.
    this.channel?.on("error", () => {});
  }

  kill(): void {
    try {
      process.kill(-this.process.pid!, "SIGKILL");
    } catch {
      // It has just ended, or the system has no process groups.
      this.process.kill("SIGKILL");
    }
  }
}
