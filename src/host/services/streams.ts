// What M's devices need beyond sockets: child processes, and TLS begun in mid-connection.
import type { ChildProcess } from "node:child_process";
import { once } from "node:events";
import type { Socket } from "node:net";
import type { SecureContextOptions } from "node:tls";
import { Listener, Stream } from "./endpoints";
import { type Place, SocketEvent } from "./socket-terms";
import { SocketService } from "./sockets";
import { fault, within } from "./waits";

const net = () => require("node:net") as typeof import("node:net");
const tls = () => require("node:tls") as typeof import("node:tls");

/** The handles of a child's standard streams. */
export interface Child {
  pid: number;
  input: number;
  output: number;
  errors: number;
}

export interface TlsRequest {
  isServer: boolean;
  context: SecureContextOptions;
  /** Whether the other end must have a certificate that an authority vouches for. */
  verify: boolean;
  /** Bytes that were read before TLS was asked for. */
  early: Uint8Array;
}

export class StreamService extends SocketService {
  private readonly children = new Map<number, ChildProcess>();

  /** A connection is not read until somebody asks, so that it can be handed to another process whole. */
  override async listen(_: AbortSignal, { kind, address, port }: Place): Promise<number> {
    const server = net().createServer({ allowHalfOpen: true, pauseOnConnect: true });
    await once(
      server.listen(kind === "unix" ? { path: address } : { host: address || undefined, port }),
      "listening",
    );
    return this.keep(new Listener(server, false, this.changes.announce));
  }

  override read(signal: AbortSignal, handle: number, most: number, timeoutMs: number): Promise<string> {
    this.startReading(handle);
    return super.read(signal, handle, most, timeoutMs);
  }

  override events(
    signal: AbortSignal,
    handles: number[],
    wanted: number,
    timeoutMs: number,
  ): Promise<number[]> {
    if (wanted & SocketEvent.READ) for (const handle of handles) this.startReading(handle);
    return super.events(signal, handles, wanted, timeoutMs);
  }

  /** Takes over a socket that the process was started with. */
  adopt(_: AbortSignal, descriptor: number): number {
    return this.keepSocket(
      new (net().Socket)({ fd: descriptor, readable: true, writable: true, allowHalfOpen: true }),
    );
  }

  descriptor(_: AbortSignal, handle: number): number {
    const endpoint = this.endpoints.get(handle);
    return (
      (endpoint instanceof Stream && (endpoint.socket as { _handle?: { fd: number } })._handle?.fd) || -1
    );
  }

  /** Closes this process's copy of a connection, and leaves it open for another that has one. */
  release(_: AbortSignal, handle: number): void {
    const endpoint = this.endpoints.get(handle);
    if (endpoint instanceof Stream) endpoint.socket.destroy();
    this.endpoints.delete(handle);
  }

  /** Tells the other end that no more will be sent. */
  finish(_: AbortSignal, handle: number): void {
    this.socketOf(handle).end();
  }

  async spawn(signal: AbortSignal, shell: string, command: string, directory: string): Promise<Child> {
    const { spawn } = require("node:child_process") as typeof import("node:child_process");
    const child = spawn(shell, ["-c", command], { cwd: directory });
    await once(child, "spawn", { signal });
    this.children.set(child.pid!, child.on("exit", this.changes.announce));
    const [input, output, errors] = [child.stdin, child.stdout, child.stderr].map((stream) =>
      this.keepSocket(stream as Socket),
    );
    return { pid: child.pid!, input: input!, output: output!, errors: errors! };
  }

  /** Gives the exit status, the signal's name, or undefined if the child is still running. */
  async reap(
    signal: AbortSignal,
    pid: number,
    timeoutMs: number,
  ): Promise<number | NodeJS.Signals | undefined> {
    const child = this.children.get(pid);
    const status = () => child?.exitCode ?? child?.signalCode ?? undefined;
    await this.changes.until(() => status() !== undefined, timeoutMs, signal);
    this.children.delete(pid);
    return status();
  }

  async startTls(signal: AbortSignal, handle: number, request: TlsRequest, timeoutMs: number): Promise<void> {
    const { isServer, context, verify, early } = request;
    const plain = this.socketOf(handle);
    const stream = this.endpoints.get(handle) as Stream;
    const unread = Buffer.concat([early, stream.take(Infinity) ?? Buffer.alloc(0)]);
    plain.removeAllListeners("data").pause();
    if (unread.length > 0) plain.unshift(unread);
    const secure = await within(timeoutMs, signal, (limited) =>
      isServer
        ? this.answerTls(plain, context, verify, limited)
        : this.askForTls(plain, context, verify, limited),
    );
    this.endpoints.set(handle, new Stream(secure, this.changes.announce));
  }

  private async answerTls(
    plain: Socket,
    context: SecureContextOptions,
    verify: boolean,
    signal: AbortSignal,
  ): Promise<Socket> {
    const server = tls().createServer({
      ...context,
      requestCert: verify,
      rejectUnauthorized: verify,
      allowHalfOpen: true,
    });
    server.on("tlsClientError", (error) => server.listenerCount("error") > 0 && server.emit("error", error));
    const secured = once(server, "secureConnection", { signal });
    server.emit("connection", plain);
    return (await secured)[0] as Socket;
  }

  private async askForTls(
    plain: Socket,
    context: SecureContextOptions,
    verify: boolean,
    signal: AbortSignal,
  ): Promise<Socket> {
    // A socket knows no host name by now, so only the authority is checked.
    const secure = tls().connect({
      ...context,
      socket: plain,
      rejectUnauthorized: verify,
      checkServerIdentity: () => undefined,
    });
    await once(
      secure.on("error", () => {}),
      "secureConnect",
      { signal },
    );
    return secure;
  }

  private keepSocket(socket: Socket): number {
    return this.keep(new Stream(socket, this.changes.announce));
  }

  private socketOf(handle: number): Socket {
    const endpoint = this.endpoints.get(handle);
    if (endpoint instanceof Stream) return endpoint.socket;
    throw fault("EINVAL", "The socket is not connected");
  }

  private startReading(handle: number): void {
    const endpoint = this.endpoints.get(handle);
    if (endpoint instanceof Stream && !endpoint.readable) endpoint.socket.resume();
  }
}
