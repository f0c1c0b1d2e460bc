// The function on which the !CALLHTTP class is built.
import { Status } from "../../errors/status";
import type { HttpRequest, HttpResponse } from "../../host/services/http";
import { osPath } from "../../session/files/file-paths";
import type { Session } from "../../session/session";
import { callHost } from "../../session/terminal/waiting";
import { decodeText, encodeText, isKnownEncoding } from "../../values/characters/encodings";
import { Collection } from "../../values/collections/collection";
import { FM, splitOn, swapMarks } from "../../values/marks";
import { builtin } from "../declare";
import { attempt, Sockets } from "./socket";

const DEFAULT_SECONDS = 60;
const TEXTUAL = /^text\/|json|xml|javascript|urlencoded|charset=/i;

type Header = [name: string, value: string];

const contentType = (headers: Header[]): string =>
  headers.find(([name]) => name.toLowerCase() === "content-type")?.[1] ?? "";

function parseHeader(line: string): Header {
  const [name = "", ...value] = swapMarks(line).split(":");
  return [name.trim(), value.join(":").trim()];
}

/** A body whose type is text becomes text, in which no byte can be a mark. Any other stays bytes. */
function decodeBody(body: Uint8Array, type: string): string {
  if (!TEXTUAL.test(type)) return decodeText(body, "NULL");
  const charset = /charset="?([\w-]+)/i.exec(type)?.[1] ?? "";
  const isOther = charset !== "" && !/^(utf-?8|null)$/i.test(charset) && isKnownEncoding(charset);
  return isOther ? decodeText(body, charset) : swapMarks(new TextDecoder().decode(body));
}

function describe(result: Collection, { status, headers, body }: HttpResponse): void {
  result.set("status", status);
  result.set("headers", headers.map((header) => swapMarks(header.join(": "))).join(FM));
  result.set("body", decodeBody(body, contentType(headers)));
}

function send(session: Session, request: HttpRequest): Collection {
  const result = new Collection();
  const response = attempt(session, Status.CONNECT, () => callHost(session, "http", "request", request));
  describe(result, response ?? { status: 0, headers: [], body: new Uint8Array() });
  result.set("error", response ? "" : session.state(Sockets).lastError);
  return result;
}

export const httpRequest = builtin({
  name: "HTTP.REQUEST",
  params: [
    "method: text",
    "url: text",
    "headers?: text",
    "body?: text",
    "seconds?: number",
    "authority?: text",
  ],
  doc: 'Makes an HTTP or HTTPS request, and gives a collection of its "status", "headers", "body" and "error". Headers are fields of the form "name: value". Bodies whose Content-Type is text go as UTF-8, and others as bytes. Certificates are checked, against the authority\'s PEM file if that is given. If there is no response within the time, by default a minute, the status is 0 and STATUS() is set.',
  examples: [['R = HTTP.REQUEST("GET", "no address")\nCRT R{"status"}:" ":R{"error"}', "0 Invalid URL"]],
  run(session, method, url, lines = "", body = "", seconds = 0, authority = "") {
    const headers = splitOn(lines, FM).filter(Boolean).map(parseHeader);
    return send(session, {
      method,
      url: swapMarks(url),
      headers,
      body: new Uint8Array(encodeText(body, TEXTUAL.test(contentType(headers)) ? "UTF8" : "NULL")),
      timeoutMs: (seconds > 0 ? seconds : DEFAULT_SECONDS) * 1000,
      authority: authority && osPath(session, authority),
    });
  },
});
