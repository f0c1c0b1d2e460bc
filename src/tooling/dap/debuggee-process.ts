// The adapter's end of its link to the session that it debugs.
import { type ChildProcess, spawn } from "node:child_process";
import { randomUUID } from "node:crypto";
import fs from "node:fs";
import { createServer, type Socket } from "node:net";
import os from "node:os";
import path from "node:path";
import { createInterface } from "node:readline";
import { installPath } from "../../host/install-path";
import type { ToAdapter, ToDebuggee } from "./messages";

export class DebuggeeProcess {
  /** The command line that starts it. */
  readonly words: string[];
  /** Only this user can enter it, and so reach the socket. */
  private readonly folder = fs.mkdtempSync(path.join(os.tmpdir(), "fieldmark-dap-"));
  private readonly server = createServer((socket) => this.accept(socket));
  private readonly unsent: ToDebuggee[] = [];
  private socket: Socket | undefined;
  private child: ChildProcess | undefined;
  private isOver = false;

  /** @param receive Its last message is always "exited". */
  constructor(private readonly receive: (message: ToAdapter) => void) {
    const address =
      process.platform === "win32"
        ? `\\\\.\\pipe\\fieldmark-${randomUUID()}`
        : path.join(this.folder, "link");
    this.server.on("error", (error) => this.fail(error.message)).listen(address);
    this.words = [process.execPath, installPath("bin", "fieldmark.js"), "dap", "--debuggee", address];
  }

  get isConnected(): boolean {
    return this.socket !== undefined;
  }

  /** Without a terminal. */
  spawn(cwd: string): void {
    const child = (this.child = spawn(this.words[0]!, this.words.slice(1), {
      cwd,
      stdio: ["ignore", "pipe", "pipe"],
    }));
    for (const category of ["stdout", "stderr"] as const) {
      child[category].setEncoding("utf8").on("data", (output: string) => {
        this.receive({ kind: "event", event: "output", body: { category, output } });
      });
    }
    child.on("error", (error) => this.fail(error.message));
    child.on("close", () => this.isConnected || this.fail("The session did not start"));
  }

  send(message: ToDebuggee): void {
    if (this.socket) this.socket.write(`${JSON.stringify(message)}\n`);
    else this.unsent.push(message);
  }

  fail(message: string): void {
    this.deliver({ kind: "failed", message });
    this.deliver({ kind: "exited", status: 1 });
  }

  /** A session in the editor's terminal ends when it finds that the link has gone. */
  abandon(): void {
    this.child?.kill("SIGKILL");
    this.socket?.destroy();
    this.deliver({ kind: "exited", status: 1 });
  }

  private accept(socket: Socket): void {
    this.socket = socket;
    this.stopListening();
    createInterface({ input: socket })
      .on("error", () => socket.destroy())
      .on("line", (line) => this.deliver(JSON.parse(line) as ToAdapter));
    socket.on("close", () => this.deliver({ kind: "exited", status: 1 }));
    for (const message of this.unsent.splice(0)) this.send(message);
  }

  private deliver(message: ToAdapter): void {
    if (this.isOver) return;
    this.isOver = message.kind === "exited";
    if (this.isOver) this.stopListening();
    this.receive(message);
  }

  private stopListening(): void {
    this.server.close();
    fs.rmSync(this.folder, { recursive: true, force: true });
  }
}
