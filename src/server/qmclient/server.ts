// `fieldmark serve --qmclient`: listens for QMClient connections.
import type { Server, Socket } from "node:net";
import { UserRegister } from "../../session/accounts/user-register";
import { listen, type Listener, type ServerContext } from "../listener";
import { Connection, type Hosting, LOGIN_TIMEOUT_MS } from "./connection";
import { Logins } from "./logins";

const MAX_SESSIONS = 500;
/** Connections that have not logged in, in all and from one address. */
const MAX_STRANGERS = 1000;
const MAX_STRANGERS_FROM_ONE_ADDRESS = 200;
/** How long requests in hand have to finish, once the server has been told to stop. */
const DRAINING_MS = 30_000;

function createServer({ tls }: ServerContext, accept: (socket: Socket) => void): Server {
  if (!tls) return (require("node:net") as typeof import("node:net")).createServer(accept);
  const options = { ...tls, handshakeTimeout: LOGIN_TIMEOUT_MS };
  const server = (require("node:tls") as typeof import("node:tls")).createServer(options, accept);
  return server.on("tlsClientError", (_error, socket) => socket.destroy());
}

export async function serveQmclient(context: ServerContext, port: number): Promise<Listener> {
  const connections = new Set<Connection>();
  const strangers = () => [...connections].filter(({ session }) => !session);
  const hasRoom = () => connections.size - strangers().length < MAX_SESSIONS;
  const hosting: Hosting = { context, logins: new Logins(context), hasRoom };

  const server = createServer(context, (socket) => {
    const waiting = strangers();
    const fromThere = waiting.filter(({ address }) => address === socket.remoteAddress);
    if (
      !server.listening ||
      waiting.length >= MAX_STRANGERS ||
      fromThere.length >= MAX_STRANGERS_FROM_ONE_ADDRESS
    )
      return void socket.destroy();
    const connection = new Connection(socket, hosting);
    connections.add(connection);
    void connection.ended.then(() => connections.delete(connection));
  });
  server.maxConnections = MAX_SESSIONS + MAX_STRANGERS;
  const address = await listen(server, context, port);
  if (new UserRegister(context.place.home).names().length === 0)
    context.log.problem("Nobody can log in over QMClient until CREATE.USER has made a user");

  async function drain(): Promise<void> {
    server.close();
    const deadline = setTimeout(() => connections.forEach((connection) => connection.drop()), DRAINING_MS);
    for (const connection of connections) connection.drain();
    await Promise.all([...connections].map(({ ended }) => ended));
    clearTimeout(deadline);
  }
  return { url: `${context.tls ? "qmclient+tls" : "qmclient"}://${address}`, drain };
}
