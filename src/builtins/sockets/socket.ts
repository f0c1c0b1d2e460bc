import { programError } from "../../errors/errors";
import { Status } from "../../errors/status";
import { HostError } from "../../host/bridge";
import type { Place } from "../../host/services/socket-terms";
import { osPath } from "../../session/files/file-paths";
import type { Session } from "../../session/session";
import { callHost } from "../../session/terminal/waiting";
import { swapMarks } from "../../values/marks";
import { Resource, type Value } from "../../values/value";

/** The SKT$ flags of KEYS.H. */
export const SocketFlag = {
  BLOCKING: 1,
  NON_BLOCKING: 2,
  DGRM: 0x100,
  USTREAM: 0x200,
  UDP: 0x10000,
  ICMP: 0x20000,
  TLS: 0x100000,
  TLS_NO_VERIFY: 0x200000,
} as const;

export const SocketType = { SERVER: 1, INCOMING: 2, OUTGOING: 3 } as const;

/** STATUS() for Node's error codes. Any other has the status of the operation that failed. */
const STATUSES: Readonly<Record<string, number>> = {
  TIMEOUT: Status.TIMEOUT,
  ENOTFOUND: Status.RESOLVE,
  EAI_AGAIN: Status.RESOLVE,
  EPIPE: Status.SKT_CLOSED,
  ECONNRESET: Status.SKT_CLOSED,
  ERR_SOCKET_BAD_PORT: Status.PARAMS,
  UNSUPPORTED: Status.UNSUPPORTED,
};

export class Sockets {
  readonly open = new Set<Socket>();
  /** Why the last socket function that failed did so. */
  lastError = "";

  close(): void {
    for (const socket of this.open) socket.dispose();
  }
}

export class Socket extends Resource {
  readonly typeName = "socket";
  readonly vartype = 13;
  noDelay = false;
  keepAlive = false;

  constructor(
    private readonly session: Session,
    readonly handle: number,
    readonly type: number,
    readonly place: Place,
    /** Whether a read or write waits, unless its flags say otherwise. */
    public blocking = false,
  ) {
    super();
    session.state(Sockets).open.add(this);
  }

  get isOpen(): boolean {
    return this.session.state(Sockets).open.has(this);
  }

  /** How long an operation may wait. A time-out of zero is none. */
  patience(flags: number, timeoutMs: number): number {
    const blocks = flags & SocketFlag.BLOCKING || (this.blocking && !(flags & SocketFlag.NON_BLOCKING));
    return !blocks ? 0 : timeoutMs > 0 ? timeoutMs : Infinity;
  }

  /** The other end takes a close to mean that the work is done, so writes are synced first. */
  override dispose(): void {
    const { session } = this;
    if (!session.state(Sockets).open.delete(this)) return;
    session.outside(() => session.terminal.host.call("sockets", "close", [this.handle]));
  }
}

export function toSocket(value: Value): Socket {
  if (value instanceof Socket && value.isOpen) return value;
  const problem = value instanceof Socket ? "The socket has been closed" : "A socket is needed";
  throw programError("DATATYPE.NOT_SOCKET", problem);
}

export function placeOf(session: Session, address: string, port: number, flags: number): Place {
  if (flags & SocketFlag.ICMP) throw new HostError("ICMP sockets are not supported", "UNSUPPORTED", 0);
  if (flags & SocketFlag.USTREAM) return { kind: "unix", address: osPath(session, address), port: 0 };
  const udp = flags & (SocketFlag.DGRM | SocketFlag.UDP);
  if (udp && flags & SocketFlag.TLS) throw new HostError("TLS needs a stream socket", "UNSUPPORTED", 0);
  return { kind: udp ? "udp" : "tcp", address: swapMarks(address), port };
}

/** Runs a socket operation and sets STATUS(). Gives undefined if it failed. */
export function attempt<T>(session: Session, failure: number, operation: () => T): T | undefined {
  try {
    const result = operation();
    session.status = 0;
    return result;
  } catch (error) {
    if (!(error instanceof HostError)) throw error;
    session.status = STATUSES[error.code] ?? failure;
    session.osError = error.osError;
    session.state(Sockets).lastError = swapMarks(error.message);
    return undefined;
  }
}

/** The events of each socket, once one of those wanted has happened or the time is up. */
export const eventsOf = (session: Session, handles: number[], wanted: number, timeoutMs: number): number[] =>
  callHost(session, "sockets", "events", handles, wanted, timeoutMs);
