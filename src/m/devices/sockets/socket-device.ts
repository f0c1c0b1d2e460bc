// SOCKET devices: each is a set of sockets, one of which is current.
import { SocketEvent } from "../../../host/services/socket-terms";
import { callHost } from "../../../session/terminal/waiting";
import type { Mnemonic } from "../../errors/catalogue";
import { fail, MError, mError } from "../../errors/m-error";
import type { MProcess } from "../../runtime/process";
import { quote } from "../../values/names";
import { codePointOf } from "../../values/utf8";
import { MAX_STRING, toMilliseconds, toText, type Value } from "../../values/value";
import { Device, type Reading } from "../device";
import { type Parameters, textOf } from "../parameters";
import { endOfCharacters } from "../stream-device";
import { inSystem } from "../system-errors";
import { connect, listen, Socket } from "./socket";
import { startTls } from "./tls";

/** With no delimiter and no length, a read ends once nothing more has come for this long. */
const MORE_READ_MS = 10;

/** Sockets that USE has detached, until another device or a JOB takes them. */
export class SocketPool {
  readonly sockets: Socket[] = [];
  private made = 0;

  constructor(private readonly m: MProcess) {}

  newName(): string {
    return `h${Math.floor(Date.now() / 1000)}${String(this.made++).padStart(3, "0")}`;
  }

  take(name: string): Socket {
    const at = this.sockets.findIndex((socket) => socket.name === name);
    return at < 0 ? fail("SOCKNOTFND", name) : this.sockets.splice(at, 1)[0]!;
  }

  /** For JOB: lends a detached socket's descriptor to what starts the child, and then lets go of it. */
  handOver<T>(name: string, start: (descriptor: number) => T): T {
    const { handle } = this.take(name).connection;
    try {
      return start(callHost(this.m.session, "streams", "descriptor", handle));
    } finally {
      callHost(this.m.session, "streams", "release", handle);
    }
  }
}

export class SocketDevice extends Device {
  readonly type = "SOCKET";
  override width = 255;
  override wraps = false;
  readonly sockets: Socket[] = [];
  current: Socket | undefined;
  /** Whether the last CONNECT or LISTEN was made in time. */
  succeeded = true;
  private ready: Socket[] = [];

  /** For a process whose standard input and output are a socket. */
  adopt(descriptor: number): this {
    const handle = callHost(this.m.session, "streams", "adopt", descriptor);
    const socket = this.add(
      new Socket(this.m, this.m.state(SocketPool).newName(), handle, "PRINCIPAL", undefined),
    );
    this.key = `ESTABLISHED|${socket.name}|${socket.details().remote}`;
    return this;
  }

  override get zkey(): string {
    return this.ready
      .map((socket) => `${socket.listens ? "LISTENING" : "READ"}|${socket.name}|${this.addressOf(socket)}`)
      .join(";");
  }

  describe(): string[] {
    const lines = this.sockets.map(({ name, listens, traps, delimiters }, at) => {
      const ends =
        delimiters.length > 0
          ? `DELIMITER ${delimiters.map((each) => quote(each)).join(" ")}`
          : "NODELIMITER";
      return `        SOCKET[${at}]=${name} ${listens ? "LISTENING PASSIVE" : "CONNECTED ACTIVE"} ${traps ? "TRAP" : "NOTRAP"} ${ends} `;
    });
    return [
      `SOCKET TOTAL=${this.sockets.length} CURRENT=${this.current ? this.sockets.indexOf(this.current) : 0} `,
      ...lines,
    ];
  }

  override use(parameters: Parameters, timeoutMs = Infinity): void {
    super.use(parameters);
    const [attached, detached, chosen] = ["ATTACH", "DETACH", "SOCKET"].map((name) =>
      textOf(parameters, name),
    );
    const pool = this.m.state(SocketPool);
    this.succeeded = true;
    if (detached !== undefined) return void pool.sockets.push(this.remove(this.named(detached)));
    if (parameters.has("CONNECT") || parameters.has("LISTEN"))
      this.create(attached ?? pool.newName(), parameters, timeoutMs);
    else if (attached !== undefined) this.add(pool.take(attached));
    else if (chosen !== undefined) this.current = this.named(chosen);
    if (this.succeeded) this.current?.configure(parameters);
  }

  send(bytes: string): void {
    const socket = this.socket();
    if (!socket.listens) this.sending(socket, () => socket.connection.output.add(bytes));
    else this.trouble(socket, "SOCKWRITE", "The socket is only listening");
  }

  override newLine(): void {
    this.send(this.socket().delimiters[0] ?? "");
    this.noteNewLine();
  }

  override newPage(): void {
    this.send(this.socket().pageText);
    this.x = this.y = 0;
  }

  override flush(): void {
    for (const socket of this.sockets) this.sending(socket, () => socket.connection.output.flush());
  }

  read(length: number | undefined, timeoutMs: number): Reading {
    const socket = this.socket();
    return this.receive(socket, length, socket.delimiters, timeoutMs);
  }

  readCode(timeoutMs: number): number | undefined {
    const { text, timedOut } = this.receive(this.socket(), 1, [], timeoutMs);
    return timedOut ? undefined : text === "" ? -1 : this.utf8 ? codePointOf(text) : text.charCodeAt(0);
  }

  override control(name: string, args: (Value | undefined)[]): void {
    const timeout = (at: number) => (args[at] === undefined ? undefined : toMilliseconds(args[at]));
    if (name === "WAIT") return this.wait(timeout(0));
    if (name === "TLS") return this.secure(args, timeout(1));
    if (name === "PASS" || name === "ACCEPT") fail("UNIMPLOP", `WRITE /${name}`);
    if (name !== "LISTEN" && name !== "BLOCK") fail("INVCTLMNE", name);
  }

  override close(parameters: Parameters): boolean {
    const only = textOf(parameters, "SOCKET");
    for (const socket of only === undefined ? [...this.sockets] : [this.named(only)])
      this.remove(socket).connection.close();
    return only === undefined;
  }

  private socket(): Socket {
    return this.current ?? fail("NOSOCKETINDEV", this.name);
  }

  private named(name: string): Socket {
    return this.sockets.find((socket) => socket.name === name) ?? fail("SOCKNOTFND", name);
  }

  private addressOf(socket: Socket): string {
    const { localPort, remote } = socket.details();
    return socket.path ?? (socket.listens ? `${localPort}` : remote);
  }

  private add(socket: Socket): Socket {
    this.sockets.push(socket);
    this.status = socket.origin === "CONNECT" ? "0" : "";
    this.ended = false;
    return (this.current = socket);
  }

  private remove(socket: Socket): Socket {
    const at = this.sockets.indexOf(socket);
    this.sockets.splice(at, 1);
    this.ready = this.ready.filter((other) => other !== socket);
    if (socket === this.current) this.current = this.sockets[Math.max(at - 1, 0)];
    this.sending(socket, () => socket.connection.output.flush());
    return socket;
  }

  private create(name: string, parameters: Parameters, timeoutMs: number): void {
    if (this.sockets.some((socket) => socket.name === name)) fail("SOCKETEXIST", name);
    const [remote, local = ""] = [textOf(parameters, "CONNECT"), textOf(parameters, "LISTEN")];
    const socket =
      remote === undefined
        ? listen(this.m, name, local, timeoutMs, parameters.has("NEWVERSION"))
        : connect(this.m, name, remote, timeoutMs);
    this.succeeded = socket !== undefined;
    this.key = socket
      ? `${socket.listens ? "LISTENING" : "ESTABLISHED"}|${name}|${this.addressOf(this.add(socket))}`
      : "";
  }

  /** A fault shows in $DEVICE and $ZA, and is an error only under IOERROR="TRAP". */
  private trouble(socket: Socket, mnemonic: Mnemonic, message: string): void {
    this.status = `1,${message}`;
    this.za = 9;
    if (socket.traps) throw this.m.devices.blame(this, mError(mnemonic, message));
  }

  private sending(socket: Socket, action: () => void): void {
    try {
      action();
    } catch (thrown) {
      if (!(thrown instanceof MError)) throw thrown;
      this.trouble(socket, "SOCKWRITE", thrown.message);
    }
  }

  private receive(
    socket: Socket,
    length: number | undefined,
    delimiters: string[],
    timeoutMs: number,
  ): Reading {
    const deadline = performance.now() + timeoutMs;
    const isOpenEnded = length === undefined && delimiters.length === 0;
    Object.assign(this, { status: "0", za: 0, ended: false });
    this.ready = this.ready.filter((other) => other !== socket);
    for (;;) {
      const { input } = socket;
      const full = endOfCharacters(input, 0, length ?? MAX_STRING, this.utf8 && length !== undefined);
      const [found] = delimiters
        .map((delimiter) => ({ delimiter, at: input.indexOf(delimiter) }))
        .filter(({ at, delimiter }) => at >= 0 && (full < 0 || at + delimiter.length <= full))
        .sort((a, b) => a.at + a.delimiter.length - b.at - b.delimiter.length);
      if (found) return this.take(socket, found.at, found.delimiter, false);
      if (full >= 0) return this.take(socket, full, "", false);
      this.m.devices.flush();
      const hasSome = isOpenEnded && input !== "";
      const left = deadline - performance.now();
      const arrival = socket.connection.receive(
        hasSome ? Math.min(socket.moreReadMs ?? MORE_READ_MS, left) : left,
      );
      if (typeof arrival === "object") socket.input += arrival.bytes;
      else if (arrival === "timeout" || input !== "")
        return this.take(socket, input.length, "", arrival === "timeout" && !hasSome);
      else return this.reachEnd(socket);
    }
  }

  private take(socket: Socket, end: number, delimiter: string, timedOut: boolean): Reading {
    const text = socket.input.slice(0, end);
    socket.input = socket.input.slice(end + delimiter.length);
    this.key = this.zb = delimiter;
    this.x += this.columnsOf(text);
    return { text, timedOut };
  }

  private reachEnd(socket: Socket): Reading {
    Object.assign(this, { ended: true, x: 0, key: "", zb: "" });
    this.trouble(socket, "IOEOF", "Connection reset by peer");
    return { text: "", timedOut: false };
  }

  private wait(timeoutMs: number | undefined): void {
    const { m, sockets } = this;
    this.socket();
    m.devices.flush();
    const handles = sockets.map((socket) => socket.connection.handle);
    const patience = sockets.some((socket) => socket.input !== "") ? 0 : (timeoutMs ?? Infinity);
    const events = callHost(m.session, "streams", "events", handles, SocketEvent.READ, patience);
    const ready = sockets.filter((socket, at) => socket.input !== "" || events[at]! & SocketEvent.READ);
    // The one that has waited longest comes first, so that a busy socket does not starve the others.
    const [socket, ...others] = new Set([...this.ready.filter((each) => ready.includes(each)), ...ready]);
    this.ready = others;
    if (timeoutMs !== undefined) m.test = socket !== undefined;
    if (!socket) return void (this.key = "");
    this.current = socket.listens ? this.accept(socket) : socket;
    this.key = `${socket.listens ? "CONNECT" : "READ"}|${this.current.name}|${this.addressOf(this.current)}`;
  }

  private accept(listener: Socket): Socket {
    const { m } = this;
    const handle = inSystem(() => callHost(m.session, "streams", "accept", listener.connection.handle, 0));
    const { delimiters, traps, moreReadMs, pageText, bufferSize } = listener;
    const socket = new Socket(m, m.state(SocketPool).newName(), handle, "ACCEPTED", listener.path);
    return this.add(
      Object.assign(socket, { delimiters, traps, moreReadMs, pageText, bufferSize, parent: listener.name }),
    );
  }

  private secure(
    [role = "", , id = "", , settings = ""]: (Value | undefined)[],
    timeoutMs: number | undefined,
  ): void {
    const socket = this.socket();
    this.flush();
    const problem = startTls(
      this.m,
      socket,
      toText(role).toUpperCase(),
      toText(id),
      toText(settings),
      timeoutMs ?? Infinity,
    );
    if (timeoutMs !== undefined) this.m.test = problem === undefined;
    this.status = "0";
    if (problem !== undefined) this.trouble(socket, "TLSHANDSHAKE", problem);
  }
}
