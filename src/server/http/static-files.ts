import fs from "node:fs";
import type { IncomingMessage, ServerResponse } from "node:http";
import path from "node:path";
import type { Transform } from "node:stream";
import { isWithin } from "../../host/files";
import { type Coding, representationOf } from "./representation";
import { PLAIN_TEXT, Refusal } from "./statuses";

const INDEX = "index.html";
/** The default is far too slow for a file that is compressed as it is sent. */
const BROTLI_QUALITY = 4;

const TYPES: Readonly<Record<string, string>> = {
  ".html": "text/html; charset=utf-8",
  ".htm": "text/html; charset=utf-8",
  ".css": "text/css; charset=utf-8",
  ".js": "text/javascript; charset=utf-8",
  ".mjs": "text/javascript; charset=utf-8",
  ".csv": "text/csv; charset=utf-8",
  ".txt": PLAIN_TEXT,
  ".json": "application/json",
  ".map": "application/json",
  ".xml": "application/xml",
  ".xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
  ".pdf": "application/pdf",
  ".wasm": "application/wasm",
  ".zip": "application/zip",
  ".svg": "image/svg+xml",
  ".png": "image/png",
  ".jpg": "image/jpeg",
  ".jpeg": "image/jpeg",
  ".gif": "image/gif",
  ".webp": "image/webp",
  ".avif": "image/avif",
  ".ico": "image/x-icon",
  ".woff": "font/woff",
  ".woff2": "font/woff2",
  ".ttf": "font/ttf",
  ".mp3": "audio/mpeg",
  ".mp4": "video/mp4",
  ".webm": "video/webm",
};

/** Names that start with a dot are hidden, which takes in "..", ".git" and an account's own store. */
const isServable = (name: string): boolean => name === ".well-known" || /^[^./\\\0][^/\\\0]*$/.test(name);

/** A link may lead elsewhere in the folder, but not out of it. */
async function find(folder: string, names: string[]): Promise<{ file: string; stat: fs.Stats } | undefined> {
  if (!names.every(isServable)) return undefined;
  try {
    const root = await fs.promises.realpath(folder);
    const file = await fs.promises.realpath(path.join(root, ...names));
    return isWithin(file, root) ? { file, stat: await fs.promises.stat(file) } : undefined;
  } catch {
    return undefined;
  }
}

function compressor(coding: Coding): Transform {
  const zlib = require("node:zlib") as typeof import("node:zlib");
  if (coding === "gzip") return zlib.createGzip();
  return zlib.createBrotliCompress({ params: { [zlib.constants.BROTLI_PARAM_QUALITY]: BROTLI_QUALITY } });
}

/** @param segments Of the path, decoded. The first is what comes before its first slash. */
export async function serveStatic(
  request: IncomingMessage,
  response: ServerResponse,
  folder: string,
  segments: string[],
): Promise<void> {
  const names = [...segments.slice(1, -1), segments.at(-1) || INDEX];
  const found = await find(folder, names);
  if (found?.stat.isDirectory() && (await find(folder, [...names, INDEX]))?.stat.isFile()) {
    const query = /\?.*/.exec(request.url!)?.[0] ?? "";
    response.writeHead(301, { Location: `/${names.map(encodeURIComponent).join("/")}/${query}` }).end();
    return;
  }
  if (!found?.stat.isFile()) throw new Refusal(404);
  if (request.method !== "GET" && request.method !== "HEAD") {
    response.writeHead(405, { Allow: "GET, HEAD" }).end();
    return;
  }
  const handle = await fs.promises.open(found.file).catch(({ message }: Error) => {
    throw new Refusal(403, message);
  });
  try {
    const type = TYPES[path.extname(names.at(-1)!).toLowerCase()] ?? "application/octet-stream";
    // The file may have been replaced since it was found.
    const { status, headers, span, coding } = representationOf(request, await handle.stat(), type);
    response.writeHead(status, headers);
    if (request.method === "HEAD" || !span) return void response.end();
    const { pipeline } = require("node:stream/promises") as typeof import("node:stream/promises");
    const content = handle.createReadStream({ ...span, autoClose: false });
    // If either end fails, the connection is closed, which is all that can be done by then.
    await pipeline([content, ...(coding ? [compressor(coding)] : []), response]).catch(() => {});
  } finally {
    await handle.close();
  }
}
