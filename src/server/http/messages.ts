// What passes between the server and its sessions, as lines of JSON. Bytes go as one character each.
import type { Place } from "../listener";

/** The argument of a session's process. */
export interface WorkerSettings {
  place: Place;
  timeoutMs: number;
}

/** Names and values in turn, as Node's rawHeaders has them. */
export type Pairs = string[];

export interface Call {
  routine: string;
  method: string;
  /** The path and query, as they were sent. */
  target: string;
  version: string;
  headers: Pairs;
  body: string;
  /** For a multipart form. */
  parts?: Part[];
  /** For the handler of a route. */
  slugs?: Pairs;
  /** For a routine under /openqm/. */
  gateway?: Gateway;
}

export interface Part {
  name: string;
  /** Given for an uploaded file, even if it is empty. */
  fileName?: string;
  bytes: string;
}

export interface Gateway {
  /** The name as the path has it, and what follows it. */
  scriptName: string;
  pathInfo: string;
  documentRoot: string;
  secure: boolean;
  client: [address: string, port: number];
  server: [address: string, port: number];
}

export interface Answer {
  status: number;
  headers: Pairs;
  body: string;
  /** For the log alone: what went wrong, and whatever the handler printed. */
  said?: string;
}

/** A session answers the calls of a batch in order. Its first report, with no answers, says it is ready. */
export interface Report {
  answers: Answer[];
  /** How many calls at the end of the batch it leaves for other sessions. */
  returned: number;
  /** Why it could not log in. */
  refusal?: string;
}

/** Gathers the chunks of a stream into lines. */
export class LineReader {
  private unfinished: Buffer[] = [];

  /** The chunk may be used again once this returns. */
  linesIn(chunk: Buffer): string[] {
    const end = chunk.lastIndexOf("\n");
    if (end < 0) {
      this.unfinished.push(Buffer.from(chunk));
      return [];
    }
    const ended = chunk.subarray(0, end);
    const whole = this.unfinished.length === 0 ? ended : Buffer.concat([...this.unfinished, ended]);
    this.unfinished = end + 1 < chunk.length ? [Buffer.from(chunk.subarray(end + 1))] : [];
    return whole.toString().split("\n");
  }
}
