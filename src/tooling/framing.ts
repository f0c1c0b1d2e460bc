// The editor protocols' framing: a Content-Length header, a blank line, and JSON. The libraries that speak
// them lose their place, or end the process, at a malformed message, so they are given only sound ones.
import { PassThrough, type Readable } from "node:stream";

const HEADER_END = "\r\n\r\n";
const LENGTH = /content-length: *(\d+) *(?:\r\n|$)/i;
const MOST_BYTES = 256 * 1024 * 1024;

export type Fields = Partial<Record<string, unknown>>;

export interface Protocol {
  isMessage(fields: Fields): boolean;
  /** @param fields There are none if the message was not JSON. */
  refuse(fault: string, fields?: Fields): void;
}

function accepts(body: Buffer, protocol: Protocol): boolean {
  let fields: Fields;
  try {
    fields = Object(JSON.parse(body.toString())) as Fields;
  } catch (error) {
    protocol.refuse(`A message is not JSON: ${(error as Error).message}`);
    return false;
  }
  if (protocol.isMessage(fields)) return true;
  protocol.refuse("A message is neither a request, a notice nor a response", fields);
  return false;
}

/** The result never ends, so that what has come can be answered after the input has. */
export function soundMessages(input: Readable, protocol: Protocol): Readable {
  const output = new PassThrough();
  let waiting: Buffer = Buffer.alloc(0);
  input.on("data", (chunk: Buffer) => {
    waiting = Buffer.concat([waiting, chunk]);
    for (let end; (end = waiting.indexOf(HEADER_END)) >= 0;) {
      // What is left of a bad message may come before the header.
      const length = Number(LENGTH.exec(waiting.toString("latin1", 0, end))?.[1]);
      const start = end + HEADER_END.length;
      if (!(length <= MOST_BYTES)) {
        waiting = waiting.subarray(start);
        protocol.refuse("A message has no valid Content-Length header");
        continue;
      }
      if (waiting.length < start + length) return;
      const body = waiting.subarray(start, start + length);
      waiting = waiting.subarray(start + length);
      if (accepts(body, protocol))
        output.write(Buffer.concat([Buffer.from(`Content-Length: ${length}${HEADER_END}`), body]));
    }
  });
  return output;
}
