import type { Socket as UdpSocket } from "node:dgram";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import type { Socket } from "node:net";
import { Changes, fault, within } from "./waits";
import { Datagrams, type Endpoint, Listener, type SocketDetails, Stream } from "./endpoints";
import { type ClientTls, type Place, type ServerTls, SocketEvent } from "./socket-terms";

const net = () => require("node:net") as typeof import("node:net");
const tls = () => require("node:tls") as typeof import("node:tls");
const dgram = () => require("node:dgram") as typeof import("node:dgram");
const dns = () => require("node:dns/promises") as typeof import("node:dns/promises");

/** A stream is written a piece at a time, so that a time-out can say how much went. */
const WRITE_PIECE_BYTES = 65_536;
/** How long closing waits for output that the other end has not yet taken. */
const LINGER_MS = 10_000;

const addressOf = ({ kind, address, port }: Place) =>
  kind === "unix" ? { path: address } : { host: address || undefined, port };

/** Waits for a new socket to be ready, and closes it if it never is. */
async function ready(socket: Socket | UdpSocket, event: string, signal: AbortSignal): Promise<void> {
  try {
    await once(socket, event, { signal });
  } catch (error) {
    socket.on("error", () => {});
    if ("destroy" in socket) socket.destroy();
    else socket.close();
    throw error;
  }
}

function dial(place: Place, secure: ClientTls | undefined): Socket {
  const options = { ...addressOf(place), allowHalfOpen: true } as import("node:net").NetConnectOpts;
  if (!secure) return net().connect(options);
  return tls().connect({
    ...options,
    servername: place.kind === "unix" || net().isIP(place.address) ? undefined : place.address,
    rejectUnauthorized: secure.verify,
    ca: secure.authority ? readFileSync(secure.authority) : undefined,
  });
}

const udpSocket = ({ address }: Place): UdpSocket =>
  dgram().createSocket(net().isIPv6(address) ? "udp6" : "udp4");

export class SocketService {
  protected readonly changes = new Changes();
  protected readonly endpoints = new Map<number, Endpoint>();
  private lastHandle = 0;

  connect(signal: AbortSignal, place: Place, timeoutMs: number, secure?: ClientTls): Promise<number> {
    return within(timeoutMs, signal, (limited) => this.reach(limited, place, secure));
  }

  private async reach(signal: AbortSignal, place: Place, secure?: ClientTls): Promise<number> {
    if (place.kind === "udp") {
      const socket = udpSocket(place);
      socket.connect(place.port, place.address);
      await ready(socket, "connect", signal);
      return this.keep(new Datagrams(socket, socket.remoteAddress(), this.changes.announce));
    }
    const socket = dial(place, secure);
    await ready(socket, secure ? "secureConnect" : "connect", signal);
    return this.keep(new Stream(socket, this.changes.announce));
  }

  async listen(signal: AbortSignal, place: Place, secure?: ServerTls): Promise<number> {
    if (place.kind === "udp") {
      const socket = udpSocket(place);
      const bound = ready(socket, "listening", signal);
      socket.bind(place.port, place.address || undefined);
      await bound;
      return this.keep(new Datagrams(socket, {}, this.changes.announce));
    }
    const credentials = secure && { cert: readFileSync(secure.certificate), key: readFileSync(secure.key) };
    const options = { allowHalfOpen: true, ...credentials };
    const server = secure ? tls().createServer(options) : net().createServer(options);
    await once(server.listen(addressOf(place)), "listening");
    return this.keep(new Listener(server, secure !== undefined, this.changes.announce));
  }

  async accept(signal: AbortSignal, handle: number, timeoutMs: number): Promise<number> {
    const listener = this.endpoints.get(handle);
    if (!(listener instanceof Listener)) throw fault("EINVAL", "The socket is not listening for connections");
    await this.untilReadable(listener, timeoutMs, signal);
    return this.keep(listener.waiting.shift()!);
  }

  /** Gives a character for each byte. */
  async read(signal: AbortSignal, handle: number, most: number, timeoutMs: number): Promise<string> {
    const endpoint = this.connection(handle);
    await this.untilReadable(endpoint, timeoutMs, signal);
    const bytes = endpoint.take(most);
    if (!bytes) throw endpoint.error ?? fault("EPIPE", "The other end has closed the connection");
    return bytes.toString("latin1");
  }

  /** Gives the number of bytes that went before the time ran out. */
  async write(signal: AbortSignal, handle: number, bytes: Uint8Array, timeoutMs: number): Promise<number> {
    const endpoint = this.connection(handle);
    const deadline = Date.now() + timeoutMs;
    const drained = () => this.changes.until(() => endpoint.drained, deadline - Date.now(), signal);
    const size = endpoint instanceof Stream ? WRITE_PIECE_BYTES : bytes.length;
    let sent = 0;
    for (let room = await drained(); room && sent < bytes.length; sent += size) {
      if (!endpoint.send(bytes.subarray(sent, sent + size)))
        throw fault("EPIPE", "The socket is not connected");
      room = await drained();
      if (endpoint.error) throw endpoint.error;
    }
    return Math.min(sent, bytes.length);
  }

  /** Waits for one of the wanted events on any of the sockets, and gives each socket's events. */
  async events(signal: AbortSignal, handles: number[], wanted: number, timeoutMs: number): Promise<number[]> {
    const all = () => handles.map((handle) => this.eventsOf(handle));
    await this.changes.until(() => all().some((events) => events & wanted), timeoutMs, signal);
    return all();
  }

  details(_: AbortSignal, handle: number): SocketDetails {
    return this.endpoints.get(handle)?.details() ?? { local: {}, peer: {} };
  }

  tune(_: AbortSignal, handle: number, noDelay: boolean, keepAlive: boolean): void {
    const endpoint = this.endpoints.get(handle);
    if (endpoint instanceof Stream) endpoint.socket.setNoDelay(noDelay).setKeepAlive(keepAlive);
  }

  async close(_: AbortSignal, handle: number): Promise<void> {
    const endpoint = this.endpoints.get(handle);
    if (!endpoint) return;
    this.endpoints.delete(handle);
    await this.changes.until(() => endpoint.drained, LINGER_MS);
    endpoint.close();
  }

  async addressOf(_: AbortSignal, host: string): Promise<string> {
    const found = await dns().lookup(host, { all: true });
    return (found.find(({ family }) => family === 4) ?? found[0]!).address;
  }

  async nameOf(_: AbortSignal, address: string): Promise<string> {
    return (await dns().lookupService(address, 0)).hostname;
  }

  protected keep(endpoint: Endpoint): number {
    this.endpoints.set(++this.lastHandle, endpoint);
    return this.lastHandle;
  }

  private connection(handle: number): Stream | Datagrams {
    const endpoint = this.endpoints.get(handle);
    if (endpoint instanceof Stream || endpoint instanceof Datagrams) return endpoint;
    throw fault("EINVAL", "A listening socket cannot be read or written");
  }

  private async untilReadable(endpoint: Endpoint, timeoutMs: number, signal: AbortSignal): Promise<void> {
    const came = await this.changes.until(() => endpoint.readable, timeoutMs, signal);
    if (!came) throw fault("TIMEOUT", "Nothing came in time");
  }

  private eventsOf(handle: number): number {
    const endpoint = this.endpoints.get(handle);
    if (!endpoint) return 0;
    const writable = endpoint.drained && !(endpoint instanceof Listener);
    return (
      (endpoint.readable ? SocketEvent.READ : 0) |
      (writable ? SocketEvent.WRITE : 0) |
      (endpoint.error ? SocketEvent.EXCEPTION : 0)
    );
  }
}
