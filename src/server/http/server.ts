// Node's HTTP server in front of a pool of sessions.
import type { Server } from "node:http";
import type { Socket } from "node:net";
import path from "node:path";
import { CommandError } from "../../errors/command-error";
import { statOf } from "../../host/files";
import { MemoryDevice } from "../../host/terminal/memory-device";
import { login } from "../../login";
import { listen, type Listener, type ServerContext } from "../listener";
import { BodyReader } from "./bodies";
import { Front } from "./front";
import { SessionPool } from "./pool";
import { SiteReader } from "./site";

/** The time-out is in seconds, and the body in megabytes. */
export const HTTP_DEFAULTS = { sessions: 4, timeout: 30, maxBody: 16, maxQueue: 1000 };

export type HttpOptions = typeof HTTP_DEFAULTS & { static?: string };

const LIMITS = {
  maxHeaderSize: 0x4000,
  headersTimeout: 20_000,
  requestTimeout: 300_000,
  connectionsCheckingInterval: 5000,
};
const MAX_CONNECTIONS = 10_000;
const SWEEP_MS = 50;
/** Once the server is draining and the last handler has finished, how long slow clients are waited for. */
const LINGER_MS = 10_000;

function createServer({ tls }: ServerContext): Server {
  if (!tls) return (require("node:http") as typeof import("node:http")).createServer(LIMITS);
  const https = require("node:https") as typeof import("node:https");
  return https.createServer({
    ...LIMITS,
    ...tls,
    allowHalfOpen: true,
    handshakeTimeout: LIMITS.headersTimeout,
  });
}

function staticFolderOf(options: HttpOptions): string | undefined {
  if (options.static === undefined) return undefined;
  if (statOf(options.static)?.isDirectory()) return path.resolve(options.static);
  throw new CommandError(`The static folder ${options.static} is not a directory`);
}

function openSocketsOf(server: Server): Set<Socket> {
  const sockets = new Set<Socket>();
  const add = (socket: Socket) => sockets.add(socket.on("close", () => sockets.delete(socket)));
  server.on("connection", add).on("secureConnection", add);
  return sockets;
}

/** Resolves when the last connection has ended. */
function closeConnections(server: Server, sockets: Set<Socket>, pool: SessionPool): Promise<void> {
  let lastBusy = Date.now();
  const sweeper = setInterval(() => {
    if (pool.busy) lastBusy = Date.now();
    const overdue = Date.now() - lastBusy > LINGER_MS;
    server.closeIdleConnections();
    // Browsers open connections ahead of need, which Node does not count as idle.
    for (const socket of sockets) if (overdue || socket.bytesRead === 0) socket.destroy();
  }, SWEEP_MS);
  return new Promise((resolve) => server.close(() => resolve(clearInterval(sweeper))));
}

export async function serveHttp(
  context: ServerContext,
  port: number,
  options: HttpOptions,
): Promise<Listener> {
  const { place, log, tls } = context;
  const staticFolder = staticFolderOf(options);
  // This session runs no programs. It reads the routes, so that only handlers ever wait for the pool.
  const session = login({ ...place, device: new MemoryDevice() });
  const settings = { place, timeoutMs: options.timeout * 1000 };
  const pool = new SessionPool(settings, options.maxQueue, (problem) => log.problem(problem));
  const bodies = new BodyReader(options.maxBody * 2 ** 20);
  const front = new Front(new SiteReader(session, staticFolder), pool, bodies, log);
  const server = createServer(context);
  const sockets = openSocketsOf(server);
  // A client may close its end once it has sent its request. Node has only this private way to answer it.
  Object.assign(server, { httpAllowHalfOpen: true });
  server.on(tls ? "secureConnection" : "connection", (socket: Socket) => front.watch(socket));
  server.maxConnections = MAX_CONNECTIONS;
  for (const event of ["request", "checkContinue"]) server.on(event, front.handle.bind(front));

  async function drain(): Promise<void> {
    front.draining = true;
    await closeConnections(server, sockets, pool);
    await pool.close();
    session.close();
  }

  try {
    await pool.start(options.sessions);
    return { url: `${tls ? "https" : "http"}://${await listen(server, context, port)}`, drain };
  } catch (error) {
    await drain();
    throw error;
  }
}
