// Takes each request to a published routine, a route or a static file, and sends the answer.
import type { IncomingMessage, ServerResponse } from "node:http";
import type { Socket } from "node:net";
import { describeFailure } from "../../../tcl/processor";
import { upcase } from "../../values/characters/letter-case";
import type { RequestLog } from "../request-log";
import { type BodyReader, hasBody } from "./bodies";
import type { Answer, Call, Gateway } from "./messages";
import { isMultipart, parseMultipart } from "./multipart";
import type { SessionPool } from "./pool";
import { asText, splitAt } from "./request-text";
import type { Site, SiteReader } from "./site";
import { serveStatic } from "./static-files";
import { Refusal, standardAnswer } from "./statuses";

const GATEWAY_FOLDER = "openqm";
/** The operating system takes this many bytes at once. */
const SMALL_BODY = 0x4000;
/** A client that reads nothing of a response for this long is cut off. */
const STALLED_MS = 60_000;
/** A client that closes its end within this time of its request may still be listening. Later, it has given up. */
const HALF_CLOSE_MS = 250;

/** A request on its way through the server. */
interface Exchange {
  request: IncomingMessage;
  response: ServerResponse;
  client: string;
  /** The path and query. */
  target: string;
  path: string;
  started: number;
}

function segmentsOf(path: string): string[] {
  if (!path.startsWith("/")) throw new Refusal(400);
  try {
    return path.includes("%") ? path.split("/").map(decodeURIComponent) : path.split("/");
  } catch {
    throw new Refusal(400);
  }
}

function gatewayOf({ socket }: IncomingMessage, segments: string[], { staticFolder }: Site): Gateway {
  return {
    scriptName: segments[2]!,
    pathInfo: ["", ...segments.slice(3)].join("/"),
    documentRoot: staticFolder ?? "",
    secure: "encrypted" in socket,
    client: [socket.remoteAddress ?? "", socket.remotePort ?? 0],
    server: [socket.localAddress ?? "", socket.localPort ?? 0],
  };
}

function callOf({ request, target }: Exchange, segments: string[], site: Site): Call | undefined {
  const { method = "GET", httpVersion: version, rawHeaders: headers } = request;
  const name = segments[1] === GATEWAY_FOLDER ? upcase(asText(segments[2] ?? "")) : "";
  if (name !== "" && site.published.includes(name)) {
    const gateway = gatewayOf(request, segments, site);
    return { routine: name, method, target, version, headers, body: "", gateway };
  }
  for (const route of site.routes) {
    const slugs = route.match(segments);
    if (slugs) return { routine: route.routine, method, target, version, headers, body: "", slugs };
  }
  return undefined;
}

export class Front {
  /** While it is set, each connection is closed after its answer. */
  draining = false;
  /** When each client closed its end. */
  private readonly closings = new WeakMap<Socket, number>();

  constructor(
    private readonly sites: SiteReader,
    private readonly pool: SessionPool,
    private readonly bodies: BodyReader,
    private readonly log: RequestLog,
  ) {}

  watch(socket: Socket): void {
    socket.once("end", () => this.closings.set(socket, Date.now()));
  }

  handle(request: IncomingMessage, response: ServerResponse): void {
    // A proxy may send the whole URL.
    const target = request.url!.replace(/^https?:\/\/[^/?]*\/?/i, "/");
    const client = request.socket.remoteAddress ?? "-";
    const exchange = {
      request,
      response,
      client,
      target,
      path: splitAt(target, "?")[0],
      started: Date.now(),
    };
    try {
      this.direct(exchange)?.catch((error) => this.fail(exchange, error));
    } catch (error) {
      this.fail(exchange, error);
    }
  }

  /** The commonest kind of request, a call with no body, makes no promise. */
  private direct(exchange: Exchange): Promise<void> | void {
    const { request, response } = exchange;
    const segments = segmentsOf(exchange.path);
    const site = this.sites.current();
    const call = callOf(exchange, segments, site);
    if (!call) {
      if (site.staticFolder === undefined) throw new Refusal(404);
      response.setTimeout(STALLED_MS);
      return serveStatic(request, response, site.staticFolder, segments).then(() => this.note(exchange));
    }
    if (!hasBody(request)) return this.submit(exchange, call);
    return this.bodies.read(request, response, async (bytes) => {
      const type = request.headers["content-type"] ?? "";
      const parts = isMultipart(type) ? await parseMultipart(bytes, type) : undefined;
      const body = bytes.toString("latin1");
      return new Promise((done) => this.submit(exchange, { ...call, body, parts }, done));
    });
  }

  private submit(exchange: Exchange, call: Call, done?: () => void): void {
    const { socket } = exchange.request;
    const submitted = Date.now();
    const isWanted = () => !socket.destroyed && (this.closings.get(socket) ?? 0) < submitted + HALF_CLOSE_MS;
    this.pool.submit(call, isWanted, (answer) => {
      done?.();
      this.send(exchange, answer);
    });
  }

  private fail(exchange: Exchange, error: unknown): void {
    const [status, said] =
      error instanceof Refusal ? [error.status, error.message] : [500, describeFailure(error)];
    if (exchange.response.headersSent) exchange.response.destroy();
    else this.send(exchange, standardAnswer(status, said));
  }

  private send(exchange: Exchange, { status, headers, body: content, said }: Answer): void {
    const body = status === 205 ? "" : content;
    const { request, response, path } = exchange;
    const length = status === 204 || status === 304 ? [] : ["Content-Length", `${body.length}`];
    if (this.draining) response.shouldKeepAlive = false;
    response.writeHead(status, [...headers, ...length]);
    if (body.length <= SMALL_BODY) response.end(body, "latin1");
    // To Node, a connection is idle once its response is ended, and draining would cut the rest of it off.
    else response.setTimeout(STALLED_MS).write(body, "latin1", () => response.end());
    if (said) this.log.problem(`${request.method} ${path}: ${said}`);
    this.note(exchange);
  }

  /** The query is left out, since it may hold a secret. */
  private note({ request, response, client, path, started }: Exchange): void {
    this.log.request(client, `${request.method} ${path}`, response.statusCode, started);
  }
}
