import type { IncomingMessage, ServerResponse } from "node:http";
import { isMultipart } from "./multipart";
import { isTextual } from "./request-text";
import { CLIENT_GONE, Refusal } from "./statuses";

/** Of all the requests that are arriving, waiting or running. */
const MAX_BYTES_IN_HAND = 256 * 2 ** 20;

export const hasBody = ({ headers }: IncomingMessage): boolean =>
  headers["transfer-encoding"] !== undefined || Number(headers["content-length"]) > 0;

/** Compressed bytes cannot be read as text or as a form. Of any other type, they are the handler's business. */
function refuseIfCoded({ headers }: IncomingMessage, response: ServerResponse): void {
  const { "content-encoding": coding = "", "content-type": type = "" } = headers;
  if (/^(identity)?$/i.test(coding) || (type !== "" && !isTextual(type) && !isMultipart(type))) return;
  response.setHeader("Accept-Encoding", "identity");
  throw new Refusal(415, `The body has the content coding "${coding}"`);
}

/** Reads request bodies, within a limit for each and a limit for all. */
export class BodyReader {
  private inHand = 0;

  constructor(private readonly maxBytes: number) {}

  /** The bytes count as in hand until `use` has finished with them. */
  async read(
    request: IncomingMessage,
    response: ServerResponse,
    use: (body: Buffer) => Promise<void>,
  ): Promise<void> {
    if (Number(request.headers["content-length"]) > this.maxBytes) throw new Refusal(413);
    refuseIfCoded(request, response);
    // HTTP/1.0 has no such answer, and its client would take it for the last.
    if (request.headers.expect !== undefined && request.httpVersion !== "1.0") response.writeContinue();
    const chunks: Buffer[] = [];
    let size = 0;
    try {
      await new Promise((resolve, reject) => {
        const take = (chunk: Buffer) => {
          chunks.push(chunk);
          size += chunk.length;
          this.inHand += chunk.length;
          if (size <= this.maxBytes && this.inHand <= MAX_BYTES_IN_HAND) return;
          // The rest flows by unread, so that a client that is still sending gets to see the refusal.
          request.off("data", take);
          reject(new Refusal(size > this.maxBytes ? 413 : 503));
        };
        request.on("data", take).on("end", resolve);
        request.on("error", () => reject(new Refusal(CLIENT_GONE)));
      });
      await use(Buffer.concat(chunks.splice(0)));
    } finally {
      chunks.length = 0;
      this.inHand -= size;
    }
  }
}
