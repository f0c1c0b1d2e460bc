// One socket of a SOCKET device.
import fs from "node:fs";
import { HostError } from "../../../host/bridge";
import type { Place } from "../../../host/services/socket-terms";
import { callHost, sleep } from "../../../session/terminal/waiting";
import { fail } from "../../errors/m-error";
import type { MProcess } from "../../runtime/process";
import { fromBytes, toBytes } from "../../values/utf8";
import { toInteger, toText } from "../../values/value";
import { Connection } from "../connection";
import type { Parameters } from "../parameters";

const RETRY_MS = 100;
const MAX_DELIMITERS = 64;

export type Origin = "LISTEN" | "CONNECT" | "ACCEPTED" | "PRINCIPAL";

/** `a:b` is two delimiters, and / makes the next character an ordinary one. */
function delimitersOf(text: string): string[] {
  const delimiters = (text.match(/(?:\/[^]|[^:])+/g) ?? []).map((part) => part.replace(/\/([^])/g, "$1"));
  return [delimiters, ...delimiters].some(({ length }) => length > MAX_DELIMITERS)
    ? fail("DELIMSIZNA")
    : delimiters;
}

export class Socket {
  readonly connection: Connection;
  /** What has come and not been read. */
  input = "";
  delimiters: string[] = [];
  /** IOERROR="TRAP" */
  traps = false;
  moreReadMs: number | undefined;
  pageText = "";
  delays = true;
  bufferSize = 1024;
  /** OPTIONS, by name. */
  readonly options = new Map<string, string>();
  /** The handle of the socket that it was accepted from. */
  parent = "";
  /** What $ZSOCKET gives for TLS. */
  tls = "";

  /** @param name The handle by which M knows it. */
  constructor(
    private readonly m: MProcess,
    public name: string,
    handle: number,
    readonly origin: Origin,
    /** The file of a local socket. */
    readonly path: string | undefined,
  ) {
    this.connection = new Connection(m, handle);
  }

  get listens(): boolean {
    return this.origin === "LISTEN";
  }

  details() {
    const { local, peer, tls } = callHost(this.m.session, "streams", "details", this.connection.handle);
    const plain = (address = "") => this.path ?? address.replace(/^::ffff:/, "");
    return {
      local: plain(local.address),
      localPort: local.port ?? 0,
      remote: plain(peer.address),
      remotePort: peer.port ?? 0,
      tls,
    };
  }

  configure(parameters: Parameters): void {
    for (const [name, value] of parameters) {
      const text = toText(value);
      if (name.endsWith("DELIMITER")) this.delimiters = delimitersOf(text);
      else if (name === "IOERROR") this.traps = /^T/i.test(text);
      else if (name === "MOREREADTIME") this.moreReadMs = toInteger(value) < 0 ? undefined : toInteger(value);
      else if (name === "FF" || name === "NOFF") this.pageText = text;
      else if (name === "BFSIZE") this.bufferSize = toInteger(value);
      else if (name === "IBFSIZE") this.options.set("ZIBFSIZE", text);
      else if (name === "DELAY" || name === "NODELAY") this.delays = name === "DELAY";
      else if (name === "OPTIONS")
        for (const [, option = "", setting = "1"] of text.matchAll(/(\w+)(?:=(\d+))?/g))
          this.options.set(option.toUpperCase(), setting);
    }
    if (["DELAY", "NODELAY", "OPTIONS"].some((name) => parameters.has(name)))
      callHost(
        this.m.session,
        "streams",
        "tune",
        this.connection.handle,
        !this.delays,
        Number(this.options.get("KEEPALIVE")) > 0,
      );
  }
}

/** `host:port:TCP` or `path:LOCAL`. To listen, the host may be left out. */
function placeOf(m: MProcess, text: string): { place: Place; path: string | undefined } {
  const [, address = "", protocol = ""] = /^([^]*):([^:]*)$/.exec(text) ?? fail("INVADDRSPEC", text);
  if (/^LOCAL$/i.test(protocol))
    return { place: { kind: "unix", address: m.pathOf(address), port: 0 }, path: address };
  if (!/^TCP$/i.test(protocol)) fail("PROTNOTSUP", protocol);
  const [, host = "", port = ""] = /^(?:\[?(.*?)\]?:)?(\d+)$/.exec(address) ?? fail("INVPORTSPEC", text);
  if (Number(port) > 65_535) fail("INVPORTSPEC", text);
  return { place: { kind: "tcp", address: fromBytes(host), port: Number(port) }, path: undefined };
}

/** Tries again while the other side is not ready. Gives undefined if the time runs out. */
function persist(
  m: MProcess,
  timeoutMs: number,
  passing: RegExp,
  failure: "OPENCONN" | "SOCKBIND",
  attempt: (leftMs: number) => number,
): number | undefined {
  const deadline = performance.now() + timeoutMs;
  for (;;) {
    try {
      return attempt(Math.max(deadline - performance.now(), RETRY_MS * 10));
    } catch (error) {
      if (!(error instanceof HostError)) throw error;
      if (!passing.test(error.code)) fail(failure, toBytes(error.message));
    }
    if (performance.now() >= deadline) return undefined;
    sleep(m.session, RETRY_MS);
  }
}

export function connect(m: MProcess, name: string, address: string, timeoutMs: number): Socket | undefined {
  const { place, path } = placeOf(m, address);
  const handle = persist(m, timeoutMs, /ECONNREFUSED|ENOENT|TIMEOUT|ETIMEDOUT/, "OPENCONN", (leftMs) =>
    callHost(m.session, "streams", "connect", place, leftMs),
  );
  return handle === undefined ? undefined : new Socket(m, name, handle, "CONNECT", path);
}

export function listen(
  m: MProcess,
  name: string,
  address: string,
  timeoutMs: number,
  replaces: boolean,
): Socket | undefined {
  const { place, path } = placeOf(m, address);
  if (replaces && path && fs.statSync(place.address, { throwIfNoEntry: false })?.isSocket())
    fs.rmSync(place.address);
  const passing = path || timeoutMs === Infinity ? /^$/ : /EADDRINUSE/;
  const handle = persist(m, timeoutMs, passing, "SOCKBIND", () =>
    callHost(m.session, "streams", "listen", place),
  );
  return handle === undefined ? undefined : new Socket(m, name, handle, "LISTEN", path);
}
