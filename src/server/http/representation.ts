// Which part of a static file to send, and in what coding, by the request's conditions: RFC 9110, sections 12 to 14.
import type { Stats } from "node:fs";
import type { IncomingHttpHeaders, IncomingMessage, OutgoingHttpHeaders } from "node:http";

export type Coding = "br" | "gzip";

export interface Representation {
  status: 200 | 206 | 304 | 412 | 416;
  headers: OutgoingHttpHeaders;
  /** The first and last bytes of the file to send, if any are. */
  span?: { start: number; end: number };
  coding?: Coding;
}

/** Anything smaller gains less than the coding's own overhead. */
const WORTH_COMPRESSING = 256;
const COMPRESSIBLE = /^text\/|^application\/(json|xml|wasm)$|\+xml$|^font\/ttf$/;

function codingFor(request: IncomingMessage): Coding | undefined {
  const Negotiator = require("negotiator") as typeof import("negotiator");
  const offered = ["br", "gzip", "identity"];
  // Between codings that the client likes equally, the order offered decides. The types lack that option.
  const negotiator: { encoding(offered: string[], options: { preferred: string[] }): string | undefined } =
    new Negotiator(request);
  const coding = negotiator.encoding(offered, { preferred: offered });
  return coding === "br" || coding === "gzip" ? coding : undefined;
}

function listsTag(header: string, tag: string, { weakWillDo }: { weakWillDo: boolean }): boolean {
  const tags: string[] = header.match(/(W\/)?"[^"]*"/g) ?? [];
  return header.trim() === "*" || tags.includes(tag) || (weakWillDo && tags.includes(`W/${tag}`));
}

/** A date that is not valid is NaN, which fails every comparison and so is ignored. */
function unmetCondition(headers: IncomingHttpHeaders, tag: string, modified: number): 304 | 412 | undefined {
  const { "if-match": match, "if-none-match": noneMatch } = headers;
  const hasChanged =
    match === undefined
      ? modified > Date.parse(headers["if-unmodified-since"] ?? "")
      : !listsTag(match, tag, { weakWillDo: false });
  if (hasChanged) return 412;
  const isUnchanged =
    noneMatch === undefined
      ? modified <= Date.parse(headers["if-modified-since"] ?? "")
      : listsTag(noneMatch, tag, { weakWillDo: true });
  return isUnchanged ? 304 : undefined;
}

/** Undefined for the whole file, which a server may always send, and does for several ranges. */
function rangeOf({ method, headers }: IncomingMessage, size: number, validators: string[]) {
  const { range, "if-range": ifRange } = headers;
  if (method !== "GET" || !range || !/^bytes=[\d\s,-]+$/i.test(range) || size === 0) return undefined;
  if (ifRange !== undefined && !validators.includes(String(ifRange))) return undefined;
  const parseRange = require("range-parser") as typeof import("range-parser");
  // A suffix that is longer than the file means all of it, which the parser would refuse.
  const clipped = range.replace(/(?<=[=,]\s*-)\d+/g, (length) => `${Math.min(Number(length), size)}`);
  const ranges = parseRange(size, clipped, { combine: true });
  if (ranges === -1) return "unsatisfiable";
  return ranges !== -2 && ranges.length === 1 ? ranges[0] : undefined;
}

export function representationOf(
  request: IncomingMessage,
  { size, mtime }: Stats,
  type: string,
): Representation {
  const varies = size >= WORTH_COMPRESSING && COMPRESSIBLE.test(type);
  // A range counts the file's own bytes.
  const coding = varies && request.headers.range === undefined ? codingFor(request) : undefined;
  const tag = `"${size.toString(36)}-${mtime.getTime().toString(36)}${coding ? `-${coding}` : ""}"`;
  const modified = mtime.toUTCString();
  const freshness = {
    ETag: tag,
    "Last-Modified": modified,
    "Cache-Control": "no-cache",
    ...(varies && { Vary: "Accept-Encoding" }),
  };
  const unmet = unmetCondition(request.headers, tag, Date.parse(modified));
  if (unmet) return { status: unmet, headers: freshness };
  const range = rangeOf(request, size, [tag, modified]);
  if (range === "unsatisfiable") return { status: 416, headers: { "Content-Range": `bytes */${size}` } };
  const { start, end } = range ?? { start: 0, end: size - 1 };
  const headers = {
    ...freshness,
    "Content-Type": type,
    "Accept-Ranges": "bytes",
    "X-Content-Type-Options": "nosniff",
    ...(coding ? { "Content-Encoding": coding } : { "Content-Length": end - start + 1 }),
    ...(range && { "Content-Range": `bytes ${start}-${end}/${size}` }),
  };
  return { status: range ? 206 : 200, headers, coding, span: size > 0 ? { start, end } : undefined };
}
