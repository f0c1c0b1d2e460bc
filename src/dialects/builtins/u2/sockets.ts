// U2's socket functions, over QM's. Each gives 0 or a code that getSocketErrorMessage() explains.
import { runFunction } from "../../../builtins/by-name";
import { builtin, type Builtin } from "../../../builtins/declare";
import { Socket, SocketFlag } from "../../../builtins/sockets/socket";
import { Status } from "../../../errors/status";
import type { Session } from "../../../session/session";
import type { Cell } from "../../../values/cell";
import { FM, splitOn, VM } from "../../../values/marks";
import type { Value } from "../../../values/value";
import { authorityOf, SecurityContext } from "./security";

const Code = {
  OK: 0,
  NETWORK: 2,
  NOT_SOCKET: 11,
  BAD_OPTION: 13,
  CLOSED: 16,
  TIMED_OUT: 18,
  IN_USE: 22,
  REFUSED: 26,
  NO_HOST: 32,
} as const;

const MESSAGES: Readonly<Record<number, string>> = {
  [Code.OK]: "No error",
  [Code.NETWORK]: "The network failed",
  [Code.NOT_SOCKET]: "This is not an open socket",
  [Code.BAD_OPTION]: "The option is not supported",
  [Code.CLOSED]: "The other end has closed the connection",
  [Code.TIMED_OUT]: "The time ran out",
  [Code.IN_USE]: "The address cannot be listened on",
  [Code.REFUSED]: "The connection was refused",
  [Code.NO_HOST]: "The host was not found",
};

const CODES: Readonly<Record<number, number>> = {
  0: Code.OK,
  [Status.TIMEOUT]: Code.TIMED_OUT,
  [Status.SKT_CLOSED]: Code.CLOSED,
  [Status.BIND]: Code.IN_USE,
  [Status.CONNECT]: Code.REFUSED,
  [Status.RESOLVE]: Code.NO_HOST,
};

/** SOCKET.INFO()'s keys. */
const Info = { PORT: 2, ADDRESS: 3, NO_DELAY: 5, KEEP_ALIVE: 6, PEER_PORT: 9, LOCAL_ADDRESS: 11 } as const;
const OPTIONS: Readonly<Record<string, number>> = {
  KEEPALIVE: Info.KEEP_ALIVE,
  TCP_NODELAY: Info.NO_DELAY,
  NODELAY: Info.NO_DELAY,
};
const MOST_READ = 65_536;

const outcome = ({ status }: Session): number => CODES[status] ?? Code.NETWORK;

function opened(session: Session, socket: Value, target: Cell): number {
  const code = outcome(session);
  target.set(socket);
  return code;
}

const withSocket = (socket: Value, use: (socket: Socket) => number): number =>
  socket instanceof Socket && socket.isOpen ? use(socket) : Code.NOT_SOCKET;

/** For a read or a write, 0 is as the socket was opened, 1 blocks and 2 does not. */
const flagsFor = (mode: number): number =>
  mode === 1 ? SocketFlag.BLOCKING : mode === 2 ? SocketFlag.NON_BLOCKING : 0;
const blockingIf = (mode: number): number => (mode === 1 ? SocketFlag.BLOCKING : 0);

const NO_SOCKET = `${Code.NOT_SOCKET}`;

export const sockets: Builtin[] = [
  builtin({
    name: "OPENSOCKET",
    aliases: ["OPENSECURESOCKET"],
    params: [
      "host: text",
      "port: int",
      "mode: int",
      "milliseconds: number",
      "socket: variable",
      "context?: value",
    ],
    returns: "number",
    doc: "Connects, with TLS if there is a security context. Mode 1 blocks.",
    examples: [['openSocket("127.0.0.1", 70000, 1, 1000, S) # 0', "1"]],
    run(session, host, port, mode, milliseconds, target, context) {
      const flags = blockingIf(mode) | (context === undefined ? 0 : SocketFlag.TLS);
      return opened(
        session,
        runFunction(session, "OPEN.SOCKET", host, port, flags, milliseconds / 1000, authorityOf(context)),
        target,
      );
    },
  }),
  builtin({
    name: "INITSERVERSOCKET",
    aliases: ["INITSECURESERVERSOCKET"],
    params: ["address: text", "port: int", "backlog: int", "socket: variable", "context?: value"],
    returns: "number",
    doc: "Listens, with TLS if there is a security context.",
    examples: [['initServerSocket("127.0.0.1", 0, 5, S)', "0"]],
    run(session, address, port, _backlog, target, context) {
      if (context === undefined)
        return opened(session, runFunction(session, "CREATE.SERVER.SOCKET", address, port, 0), target);
      if (!(context instanceof SecurityContext)) return Code.BAD_OPTION;
      return opened(
        session,
        runFunction(
          session,
          "CREATE.SECURE.SERVER.SOCKET",
          address,
          port,
          0,
          context.certificate,
          context.key,
        ),
        target,
      );
    },
  }),
  builtin({
    name: "ACCEPTCONNECTION",
    params: [
      "server: value",
      "mode: int",
      "milliseconds: number",
      "address: variable",
      "name: variable",
      "socket: variable",
    ],
    returns: "number",
    doc: "Takes the next connection, and the address that it is from.",
    examples: [
      [
        'RC = initServerSocket("127.0.0.1", 0, 5, S)\nCRT acceptConnection(S, 1, 1, A, N, C)',
        `${Code.TIMED_OUT}`,
      ],
    ],
    run: (session, server, mode, milliseconds, address, name, target) =>
      withSocket(server, () => {
        const socket = runFunction(
          session,
          "ACCEPT.SOCKET.CONNECTION",
          server,
          mode === 2 ? 1 : milliseconds,
        );
        const code = opened(session, socket, target);
        if (socket instanceof Socket) socket.blocking = mode !== 2;
        address.set(
          socket instanceof Socket ? runFunction(session, "SOCKET.INFO", socket, Info.ADDRESS) : "",
        );
        name.set(address.peek());
        return code;
      }),
  }),
  builtin({
    name: "READSOCKET",
    params: [
      "socket: value",
      "data: variable",
      "most: int",
      "milliseconds: number",
      "mode: int",
      "count: variable",
    ],
    returns: "number",
    doc: "Reads what has come, up to a number of bytes unless that is 0.",
    examples: [['readSocket("", D, 0, 1000, 1, N)', NO_SOCKET]],
    run: (session, socket, data, most, milliseconds, mode, count) =>
      withSocket(socket, () => {
        const bytes = session.vm.text(
          runFunction(
            session,
            "READ.SOCKET",
            socket,
            most > 0 ? most : MOST_READ,
            flagsFor(mode),
            milliseconds,
          ),
        );
        data.set(bytes);
        count.set(bytes.length);
        return outcome(session);
      }),
  }),
  builtin({
    name: "WRITESOCKET",
    params: ["socket: value", "data: text", "milliseconds: number", "mode: int", "count: variable"],
    returns: "number",
    doc: "Writes bytes, and says how many went.",
    examples: [['writeSocket("", "a", 1000, 1, N)', NO_SOCKET]],
    run: (session, socket, data, milliseconds, mode, count) =>
      withSocket(socket, () => {
        count.set(runFunction(session, "WRITE.SOCKET", socket, data, flagsFor(mode), milliseconds));
        return outcome(session);
      }),
  }),
  builtin({
    name: "CLOSESOCKET",
    params: ["socket: value"],
    returns: "number",
    doc: "Closes a socket.",
    examples: [['RC = initServerSocket("127.0.0.1", 0, 5, S)\nCRT closeSocket(S)', "0"]],
    run: (_, socket) =>
      withSocket(socket, (open) => {
        open.dispose();
        return Code.OK;
      }),
  }),
  builtin({
    name: "GETSOCKETINFORMATION",
    params: ["socket: value", "ofPeer: bool", "information: variable"],
    returns: "number",
    doc: "Fields of whether it is open, the name and the address of one end, its port, whether it is secure, and its mode.",
    examples: [
      ['RC = initServerSocket("127.0.0.1", 0, 5, S) : getSocketInformation(S, 0, X)\nCRT X<3>', "127.0.0.1"],
    ],
    run: (session, socket, ofPeer, information) =>
      withSocket(socket, ({ blocking }) => {
        const info = (key: number) => session.vm.text(runFunction(session, "SOCKET.INFO", socket, key));
        const address = info(ofPeer ? Info.ADDRESS : Info.LOCAL_ADDRESS);
        const secure = info(20) === "" ? "NONSECURE" : "SECURE";
        information.set(
          [
            "OPEN",
            address,
            address,
            info(ofPeer ? Info.PEER_PORT : Info.PORT),
            secure,
            blocking ? "BLOCKING" : "NONBLOCKING",
          ].join(FM),
        );
        return Code.OK;
      }),
  }),
  builtin({
    name: "SETSOCKETOPTIONS",
    params: ["socket: value", "options: text"],
    returns: "number",
    doc: "Takes fields of a name and ON or OFF. KEEPALIVE and TCP_NODELAY have an effect, and any other gives 13.",
    examples: [['setSocketOptions("", "KEEPALIVE":@VM:"ON")', NO_SOCKET]],
    run: (session, socket, options) =>
      withSocket(socket, () => {
        const pairs = splitOn(options.toUpperCase(), FM).map((option) => option.split(VM));
        const known = pairs.filter(([name]) => Object.hasOwn(OPTIONS, name!));
        for (const [name, value] of known)
          runFunction(session, "SET.SOCKET.MODE", socket, OPTIONS[name!], value === "ON" || value === "1");
        return known.length === pairs.length ? Code.OK : Code.BAD_OPTION;
      }),
  }),
  builtin({
    name: "GETSOCKETOPTIONS",
    params: ["socket: value", "options: variable"],
    returns: "number",
    doc: "The options that setSocketOptions() can set.",
    examples: [['getSocketOptions("", X)', NO_SOCKET]],
    run: (_, socket, options) =>
      withSocket(socket, ({ keepAlive, noDelay }) => {
        options.set(
          `KEEPALIVE${VM}${keepAlive ? "ON" : "OFF"}${FM}TCP_NODELAY${VM}${noDelay ? "ON" : "OFF"}`,
        );
        return Code.OK;
      }),
  }),
  builtin({
    name: "GETSOCKETERRORMESSAGE",
    params: ["code: int", "message: variable"],
    returns: "number",
    doc: "Explains a code.",
    examples: [["RC = getSocketErrorMessage(18, M)\nCRT M", "The time ran out"]],
    run(_, code, message) {
      message.set(MESSAGES[code] ?? "");
      return code in MESSAGES ? Code.OK : 1;
    },
  }),
];
