// Opening sockets, and moving bytes through them.
import { Status } from "../../errors/status";
import { HostError } from "../../host/bridge";
import { type ServerTls, SocketEvent } from "../../host/services/socket-terms";
import { osPath } from "../../session/files/file-paths";
import type { Session } from "../../session/session";
import { callHost } from "../../session/terminal/waiting";
import { encodeText } from "../../values/characters/encodings";
import { swapMarks } from "../../values/marks";
import { Matrix } from "../../values/matrices/matrix";
import type { Value } from "../../values/value";
import { builtin, statement } from "../declare";
import { CONNECTED, LISTENING } from "./examples";
import { attempt, eventsOf, placeOf, Socket, SocketFlag, SocketType, toSocket } from "./socket";

const forEverIfZero = (timeout = 0): number => (timeout > 0 ? timeout : Infinity);

function listen(session: Session, address: string, port: number, flags = 0, secure?: ServerTls): Value {
  const open = (): Socket => {
    if (flags & SocketFlag.TLS && !secure) {
      throw new HostError("A TLS server is made by CREATE.SECURE.SERVER.SOCKET()", "UNSUPPORTED", 0);
    }
    const place = placeOf(session, address, port, flags);
    const handle = callHost(session, "sockets", "listen", place, secure);
    return new Socket(session, handle, SocketType.SERVER, place, (flags & SocketFlag.BLOCKING) !== 0);
  };
  return attempt(session, Status.BIND, open) ?? 0;
}

function connect(
  session: Session,
  address: string,
  port: number,
  flags = 0,
  seconds = 0,
  authority = "",
): Value {
  const verify = (flags & SocketFlag.TLS_NO_VERIFY) === 0;
  const usesTls = !verify || (flags & SocketFlag.TLS) !== 0;
  const secure = usesTls ? { verify, authority: authority && osPath(session, authority) } : undefined;
  const open = (): Socket => {
    const place = placeOf(session, address, port, usesTls ? flags | SocketFlag.TLS : flags);
    const handle = callHost(session, "sockets", "connect", place, forEverIfZero(seconds * 1000), secure);
    return new Socket(session, handle, SocketType.OUTGOING, place, (flags & SocketFlag.BLOCKING) !== 0);
  };
  return attempt(session, Status.CONNECT, open) ?? 0;
}

function accept(session: Session, value: Value, timeoutMs: number): Value {
  const { handle, place, blocking } = toSocket(value);
  const take = () => callHost(session, "sockets", "accept", handle, forEverIfZero(timeoutMs));
  const accepted = attempt(session, Status.NOSOCKET, take);
  return accepted ? new Socket(session, accepted, SocketType.INCOMING, place, blocking) : 0;
}

function read(session: Session, value: Value, most: number, flags: number, timeoutMs: number): string {
  const socket = toSocket(value);
  const take = () =>
    callHost(session, "sockets", "read", socket.handle, most, socket.patience(flags, timeoutMs));
  return attempt(session, Status.RECV_ERR, () => (most > 0 ? take() : "")) ?? "";
}

function write(session: Session, value: Value, data: string, flags: number, timeoutMs: number): number {
  const socket = toSocket(value);
  const bytes = new Uint8Array(encodeText(data, "NULL"));
  const send = () =>
    callHost(session, "sockets", "write", socket.handle, bytes, socket.patience(flags, timeoutMs));
  const sent = attempt(session, Status.NETWORK, send);
  if (sent !== undefined && sent < bytes.length) session.status = Status.TIMEOUT;
  return sent ?? 0;
}

function select(session: Session, sockets: Value, timeoutMs: number): number {
  const values = sockets instanceof Matrix ? sockets.values().slice(1) : [sockets];
  const handles = values.map((value) => (value instanceof Socket ? value.handle : 0));
  const wanted = SocketEvent.READ | SocketEvent.EXCEPTION;
  const all = eventsOf(session, handles, wanted, timeoutMs < 0 ? 0 : forEverIfZero(timeoutMs));
  const first = all.findIndex((events) => events & wanted) + 1;
  session.status = first === 0 ? Status.TIMEOUT : 0;
  return first;
}

export const connections = [
  builtin({
    name: "CREATE.SERVER.SOCKET",
    params: ["address: text", "port: int", "flags?: int"],
    doc: "Gives a socket that listens on a local address, or on all of them for a null string. Port 0 takes any free port. With SKT$USTREAM the address is the path of a Unix socket, and with SKT$UDP the socket is read and written directly. On failure it gives 0 and sets STATUS().",
    examples: [[`${LISTENING}\nCRT STATUS()`, "0"]],
    run: (session, address, port, flags) => listen(session, address, port, flags),
  }),
  builtin({
    name: "CREATE.SECURE.SERVER.SOCKET",
    params: ["address: text", "port: int", "flags: int", "certificate: text", "key: text"],
    doc: "As CREATE.SERVER.SOCKET(), for connections that use TLS. The certificate and its key are the paths of PEM files.",
    examples: [
      ['S = CREATE.SECURE.SERVER.SOCKET("127.0.0.1", 0, 0, "no.crt", "no.key")\nCRT STATUS()', "7012"],
    ],
    run: (session, address, port, flags, certificate, key) =>
      listen(session, address, port, flags | SocketFlag.TLS, {
        certificate: osPath(session, certificate),
        key: osPath(session, key),
      }),
  }),
  builtin({
    name: "ACCEPT.SOCKET.CONNECTION",
    aliases: ["ACCEPT.SECURE.SOCKET.CONNECTION"],
    params: ["server: value", "milliseconds: number"],
    doc: "Waits for a connection to a server socket and gives its socket. A time of zero waits for ever. If the time runs out it gives 0, with STATUS() ER$TIMEOUT.",
    examples: [[`${LISTENING}\nCRT ACCEPT.SOCKET.CONNECTION(SERVER, 1):" ":STATUS()`, "0 1011"]],
    run: accept,
  }),
  builtin({
    name: "OPEN.SOCKET",
    params: ["address: text", "port: int", "flags?: int", "seconds?: number", "authority?: text"],
    doc: "Connects to a host, or with SKT$USTREAM to a Unix socket. SKT$BLOCKING makes reads and writes wait by default. SKT$TLS encrypts the connection and checks the server's certificate, against those in the authority's PEM file if that is given; SKT$TLS.NO.VERIFY encrypts without the check. On failure it gives 0 and sets STATUS().",
    examples: [[`${CONNECTED}\nCRT SOCKET.INFO(CLIENT, 3)`, "127.0.0.1"]],
    run: connect,
  }),
  builtin({
    name: "READ.SOCKET",
    aliases: ["READ.SECURE.SOCKET"],
    params: ["socket: value", "length: int", "flags: int", "milliseconds: number"],
    returns: "text",
    doc: "Gives the bytes that have come, up to the length. If none have, a blocking read waits, for ever if the time is zero. With nothing to give, STATUS() is ER$TIMEOUT, or ER$SKT.CLOSED if the other end has closed.",
    examples: [
      [`${CONNECTED}\nN = WRITE.SOCKET(CLIENT, "hello", 1, 0)\nCRT READ.SOCKET(PEER, 4, 1, 0)`, "hell"],
    ],
    run: read,
  }),
  builtin({
    name: "WRITE.SOCKET",
    aliases: ["WRITE.SECURE.SOCKET"],
    params: ["socket: value", "data: text", "flags: int", "milliseconds: number"],
    returns: "number",
    doc: "Sends a byte for each character, and gives the number sent. That is less than all, with STATUS() ER$TIMEOUT, if the other end is slow and the write does not block or its time runs out.",
    examples: [[`${CONNECTED}\nCRT WRITE.SOCKET(CLIENT, "hello", 1, 0)`, "5"]],
    run: write,
  }),
  builtin({
    name: "SELECT.SOCKET",
    params: ["sockets: value", "milliseconds: number"],
    returns: "number",
    doc: "Waits until a socket in a matrix has data or a connection waiting, or has closed, and gives the number of the first such element. Other elements are ignored. It gives 0 if the time runs out; a time of zero waits for ever, and a negative one not at all.",
    examples: [
      [
        `${CONNECTED}\nDIM S(2)\nS(1) = SERVER ; S(2) = PEER\nCLOSE.SOCKET CLIENT\nCRT SELECT.SOCKET(S, 0)`,
        "2",
      ],
    ],
    run: select,
  }),
  statement({
    name: "CLOSE.SOCKET",
    aliases: ["CLOSE.SECURE.SOCKET"],
    syntax: "CLOSE.SOCKET socket",
    params: ["socket: value"],
    doc: "Closes a socket, as also happens when no variable holds it any more. Anything that is not a socket is left alone.",
    examples: [[`${LISTENING}\nCLOSE.SOCKET SERVER\nCRT SOCKET.INFO(SERVER, 0)`, "0"]],
    run(_, socket) {
      if (socket instanceof Socket) socket.dispose();
    },
  }),
  builtin({
    name: "SERVER.ADDR",
    params: ["host: text"],
    returns: "text",
    doc: "Gives the IP address of a host, or a null string with STATUS() ER$RESOLVE.",
    examples: [['SERVER.ADDR("127.0.0.1")', "127.0.0.1"]],
    run: (session, host) =>
      attempt(session, Status.RESOLVE, () => callHost(session, "sockets", "addressOf", swapMarks(host))) ??
      "",
  }),
];
