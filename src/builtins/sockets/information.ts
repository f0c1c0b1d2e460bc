// SOCKET.INFO() and SET.SOCKET.MODE(), with the SKT$INFO keys of KEYS.H.
import { Status } from "../../errors/status";
import type { SocketDetails } from "../../host/services/endpoints";
import type { Session } from "../../session/session";
import { callHost } from "../../session/terminal/waiting";
import { swapMarks } from "../../values/marks";
import { flag, type Scalar, type Value } from "../../values/value";
import { builtin } from "../declare";
import { CONNECTED, LISTENING } from "./examples";
import { attempt, eventsOf, Socket, Sockets, SocketType, toSocket } from "./socket";

const InfoKey = { OPEN: 0, ERROR: 13 } as const;
const MODES: Readonly<Record<number, "blocking" | "noDelay" | "keepAlive">> = {
  4: "blocking",
  5: "noDelay",
  6: "keepAlive",
};

type Facts = SocketDetails & { socket: Socket; session: Session };

const peerName = ({ session, peer: { address = "" } }: Facts): string =>
  address && (attempt(session, Status.RESOLVE, () => callHost(session, "sockets", "nameOf", address)) ?? "");

const INFORMATION: Readonly<Record<number, (facts: Facts) => Scalar | boolean | undefined>> = {
  1: ({ socket }) => socket.type,
  2: ({ socket, local, peer }) => (socket.type === SocketType.OUTGOING ? peer.port : local.port) ?? 0,
  3: ({ local, peer }) => peer.address ?? local.address,
  4: ({ socket }) => socket.blocking,
  5: ({ socket }) => socket.noDelay,
  6: ({ socket }) => socket.keepAlive,
  7: ({ local }) => (local.family === "IPv4" ? 1 : local.family === "IPv6" ? 2 : 0),
  8: ({ session, socket }) => eventsOf(session, [socket.handle], 0, 0)[0],
  9: ({ peer }) => peer.port,
  10: peerName,
  11: ({ local }) => local.address,
  12: ({ socket: { place } }) => (place.kind === "unix" ? place.address : ""),
  20: ({ tls, socket }) => tls && (socket.type === SocketType.OUTGOING ? "1,CLIENT" : "1,SERVER"),
  21: ({ tls }) => tls?.protocol,
  22: ({ tls }) => tls?.cipher,
  23: ({ tls }) => tls?.verified,
  24: ({ tls }) => tls?.resumed,
  25: ({ tls }) => tls?.subject,
  26: ({ tls }) => tls?.issuer,
  27: ({ tls }) => tls?.expires,
  28: ({ tls }) => tls?.fingerprint,
};

function socketInfo(session: Session, value: Value, key: number): Scalar {
  if (key === InfoKey.OPEN) return flag(value instanceof Socket && value.isOpen);
  if (key === InfoKey.ERROR) return session.state(Sockets).lastError;
  const socket = toSocket(value);
  const details = callHost(session, "sockets", "details", socket.handle);
  session.status = key in INFORMATION ? 0 : Status.BAD_KEY;
  const answer = INFORMATION[key]?.({ ...details, socket, session }) ?? "";
  return typeof answer === "string" ? swapMarks(answer) : Number(answer);
}

function setMode(session: Session, value: Value, key: number, on: boolean): number {
  const socket = toSocket(value);
  const mode = MODES[key];
  session.status = mode ? 0 : Status.BAD_KEY;
  if (!mode) return 0;
  socket[mode] = on;
  callHost(session, "sockets", "tune", socket.handle, socket.noDelay, socket.keepAlive);
  return 1;
}

export const information = [
  builtin({
    name: "SOCKET.INFO",
    params: ["socket: value", "key: int"],
    doc: "Gives what an SKT$INFO key of KEYS.H asks about a socket: its kind, addresses, modes, waiting events and TLS session. SKT$INFO.OPEN takes any value. So does SKT$INFO.ERROR, which says in words why a socket function last failed.",
    examples: [[`${LISTENING}\nCRT SOCKET.INFO(SERVER, 0):" ":SOCKET.INFO(SERVER, 3)`, "1 127.0.0.1"]],
    run: socketInfo,
  }),
  builtin({
    name: "SET.SOCKET.MODE",
    params: ["socket: value", "key: int", "on: bool"],
    returns: "number",
    doc: "Turns SKT$INFO.BLOCKING, SKT$INFO.NO.DELAY or SKT$INFO.KEEP.ALIVE on or off, and says whether it could.",
    examples: [[`${CONNECTED}\nCRT SET.SOCKET.MODE(PEER, 5, 1):SOCKET.INFO(PEER, 5)`, "11"]],
    run: setMode,
  }),
];
