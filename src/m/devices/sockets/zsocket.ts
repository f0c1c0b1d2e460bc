// $ZSOCKET
import { callHost } from "../../../session/terminal/waiting";
import { fail } from "../../errors/m-error";
import type { MProcess } from "../../runtime/process";
import { fromTruth, toInteger, toText, type Value } from "../../values/value";
import type { Socket } from "./socket";
import { SocketDevice, SocketPool } from "./socket-device";

type Fact = (socket: Socket, detail: Value | undefined, m: MProcess) => Value;

function describeTls(socket: Socket, detail: Value | undefined): string {
  const wanted = toText(detail ?? "").toUpperCase();
  const { tls } = socket.details();
  if (!tls) return "";
  const has = (word: string) => wanted.includes(word) || wanted.includes("ALL");
  const cipher = has("CIPHER") ? `|P:${tls.protocol}|C:${tls.cipher}` : "";
  return socket.tls + cipher + (has("SESSION") ? `|S:RENSEC:1,RENTOT:0` : "");
}

const option =
  (name: string, usual: number): Fact =>
  (socket) =>
    socket.options.get(name) ?? usual;

const FACTS: Readonly<Record<string, Fact>> = {
  BLOCKING: () => 1,
  DELIMITER: ({ delimiters }, detail) =>
    detail === undefined ? delimiters.length : (delimiters[toInteger(detail)] ?? ""),
  DESCRIPTOR: (socket, _detail, m) => callHost(m.session, "streams", "descriptor", socket.connection.handle),
  HOWCREATED: (socket) => socket.origin,
  IOERROR: (socket) => fromTruth(socket.traps),
  KEEPALIVE: option("KEEPALIVE", 0),
  KEEPCNT: option("KEEPCNT", 9),
  KEEPIDLE: option("KEEPIDLE", 7200),
  KEEPINTVL: option("KEEPINTVL", 75),
  LOCALADDRESS: (socket) => socket.details().local,
  LOCALPORT: (socket) => socket.details().localPort,
  MOREREADTIME: (socket) => socket.moreReadMs ?? "",
  OPTIONS: ({ options }) =>
    [...options].flatMap(([name, value]) => (name === "ZIBFSIZE" ? [] : `${name}=${value}`)).join(),
  PARENT: (socket) => socket.parent,
  PROTOCOL: (socket) => (socket.path ? "LOCAL" : socket.details().local.includes(":") ? "TCP6" : "TCP"),
  REMOTEADDRESS: (socket) => socket.details().remote,
  REMOTEPORT: (socket) => socket.details().remotePort,
  SNDBUF: option("SNDBUF", 0),
  SOCKETHANDLE: (socket) => socket.name,
  STATE: (socket) => (socket.listens ? "LISTENING" : "CONNECTED"),
  TLS: describeTls,
  ZBFSIZE: (socket) => socket.bufferSize,
  ZDELAY: (socket) => fromTruth(socket.delays),
  ZFF: (socket) => socket.pageText,
  ZIBFSIZE: option("ZIBFSIZE", 0),
};

function socketsOf(
  m: MProcess,
  name: string | undefined,
): { sockets: Socket[]; current?: Socket | undefined } {
  if (name === undefined) return m.state(SocketPool);
  const device = name === "" ? m.devices.current : m.devices.require(name);
  return device instanceof SocketDevice ? device : fail("ZSOCKETNOTSOCK", device.name);
}

export function zsocket(
  m: MProcess,
  name: string | undefined,
  word: string,
  index: Value | undefined,
  detail: Value | undefined,
): Value {
  const { sockets, current } = socketsOf(m, name);
  const keyword = word.toUpperCase();
  const indexOf = (socket: Socket | undefined) => (socket ? sockets.indexOf(socket) : "");
  if (keyword === "NUMBER") return sockets.length;
  if (keyword === "CURRENTINDEX") return indexOf(current);
  if (keyword === "INDEX") return indexOf(sockets.find((socket) => socket.name === toText(index ?? "")));
  if (!Object.hasOwn(FACTS, keyword)) fail("ZSOCKETATTR", word);
  const socket = index === undefined ? current : sockets[toInteger(index)];
  return socket ? FACTS[keyword]!(socket, detail, m) : "";
}
