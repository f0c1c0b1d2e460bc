import { readFileSync } from "node:fs";
import type { ClientRequest, IncomingMessage } from "node:http";
import type { Socket } from "node:net";
import { within } from "./waits";

const MAX_RESPONSE_BYTES = 256 * 1_048_576;

export interface HttpRequest {
  method: string;
  url: string;
  headers: [name: string, value: string][];
  body: Uint8Array;
  timeoutMs: number;
  /** The path of a PEM file of the certificates to trust, in place of the usual ones. */
  authority?: string;
}

export interface HttpResponse {
  status: number;
  headers: [name: string, value: string][];
  body: Uint8Array;
}

async function bodyOf(response: IncomingMessage): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let length = 0;
  for await (const chunk of response as AsyncIterable<Buffer>) {
    length += chunk.length;
    if (length > MAX_RESPONSE_BYTES) throw new Error(`The response is over ${MAX_RESPONSE_BYTES} bytes`);
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

/** After a 101, or an answer to CONNECT, the connection is no longer HTTP, and Node gives no "response". */
function responseTo(request: ClientRequest): Promise<{ response: IncomingMessage; hasBody: boolean }> {
  return new Promise((resolve, reject) => {
    const leave = (response: IncomingMessage, socket: Socket) => {
      socket.destroy();
      resolve({ response, hasBody: false });
    };
    request.on("response", (response) => resolve({ response, hasBody: response.statusCode !== 101 }));
    request.on("upgrade", leave).on("connect", leave).on("error", reject);
    request.on("close", () => reject(new Error("The connection was closed with no response")));
  });
}

async function exchange(
  { method, url, headers, body, authority }: HttpRequest,
  signal: AbortSignal,
): Promise<HttpResponse> {
  const client = require(/^https:/i.test(url) ? "node:https" : "node:http") as typeof import("node:https");
  const ca = authority ? readFileSync(authority) : undefined;
  const request = client.request(url, { method, ca, signal, agent: false });
  // A fault is reported by whichever wait below it interrupts.
  request.on("error", () => {});
  try {
    for (const [name, value] of headers) {
      if (name.toLowerCase() === "host") request.setHeader(name, value);
      else request.appendHeader(name, value);
    }
    if (body.length > 0 && !request.hasHeader("transfer-encoding"))
      request.setHeader("Content-Length", body.length);
    const { response, hasBody } = await responseTo(request.end(body));
    const raw = response.rawHeaders;
    return {
      status: response.statusCode ?? 0,
      headers: raw.flatMap((name, at): [string, string][] => (at % 2 ? [] : [[name, raw[at + 1]!]])),
      body: hasBody ? await bodyOf(response) : new Uint8Array(),
    };
  } finally {
    request.destroy();
  }
}

export class HttpService {
  request(signal: AbortSignal, request: HttpRequest): Promise<HttpResponse> {
    return within(request.timeoutMs, signal, (limited) => exchange(request, limited));
  }
}
