// The server's end of the process that runs one connection's session.
import { installPath } from "../../host/install-path";
import type { ServerContext } from "../listener";
import { CHANNEL, SessionChild } from "../session-child";
import { MAX_PACKET_BYTES, PacketReader } from "./packets";

/** How long a session that has been told to end may take over it, as when it is inside a shell command. */
const ENDING_MS = 10_000;

export class SessionLink {
  readonly ended: Promise<void>;
  private readonly child: SessionChild;
  private awaiting: ((reply: Buffer | undefined) => void) | undefined;
  private hasEnded = false;
  private killer: NodeJS.Timeout | undefined;

  constructor({ place, log }: ServerContext) {
    const args = [installPath("bin", "fieldmark.js"), "-Q", `-C${CHANNEL}!${CHANNEL}`];
    const env = { ...process.env, FIELDMARK_HOME: place.home, FIELDMARK_ENGINE: place.engine };
    this.child = new SessionChild(args, env);
    this.child.process.on("error", ({ message }) =>
      log.problem(`Cannot start a QMClient session: ${message}`),
    );
    this.ended = new Promise((resolve) => this.child.process.on("close", () => resolve(this.noteEnd())));
    const replies = new PacketReader();
    this.child.channel?.on("data", (chunk: Buffer) => {
      replies.add(chunk);
      for (let reply; (reply = replies.take(MAX_PACKET_BYTES));) this.awaiting?.(reply);
    });
  }

  /** Gives undefined if the session ends first. */
  ask(request: Buffer): Promise<Buffer | undefined> {
    if (this.hasEnded) return Promise.resolve(undefined);
    this.child.channel?.write(request);
    return new Promise((resolve) => (this.awaiting = resolve));
  }

  /** The session abandons whatever it is doing, and logs out. */
  end(): void {
    if (this.hasEnded) return;
    this.child.channel?.end();
    this.killer ??= setTimeout(() => this.child.kill(), ENDING_MS);
  }

  private noteEnd(): void {
    this.hasEnded = true;
    clearTimeout(this.killer);
    this.awaiting?.(undefined);
  }
}
