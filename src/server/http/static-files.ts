import fs from "node:fs";
import type { IncomingMessage, ServerResponse } from "node:http";
import path from "node:path";
import { isWithin } from "../../host/files";
import { PLAIN_TEXT, Refusal } from "./statuses";

const INDEX = "index.html";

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

function isUnchanged({ headers }: IncomingMessage, tag: string, modified: string): boolean {
  return headers["if-none-match"]?.includes(tag) ?? headers["if-modified-since"] === modified;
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
    response.writeHead(301, { Location: `/${names.map(encodeURIComponent).join("/")}/` }).end();
    return;
  }
  if (!found?.stat.isFile()) throw new Refusal(404);
  if (request.method !== "GET" && request.method !== "HEAD") {
    response.writeHead(405, { Allow: "GET, HEAD" }).end();
    return;
  }
  const { size, mtime } = found.stat;
  const tag = `"${size.toString(36)}-${mtime.getTime().toString(36)}"`;
  const freshness = { ETag: tag, "Last-Modified": mtime.toUTCString(), "Cache-Control": "no-cache" };
  if (isUnchanged(request, tag, freshness["Last-Modified"])) {
    response.writeHead(304, freshness).end();
    return;
  }
  const handle = await fs.promises.open(found.file).catch(({ message }: Error) => {
    throw new Refusal(403, message);
  });
  try {
    response.writeHead(200, {
      ...freshness,
      "Content-Type": TYPES[path.extname(names.at(-1)!).toLowerCase()] ?? "application/octet-stream",
      "Content-Length": size,
      "X-Content-Type-Options": "nosniff",
    });
    if (request.method === "HEAD" || size === 0) return void response.end();
    const { pipeline } = require("node:stream/promises") as typeof import("node:stream/promises");
    // If either end fails, the connection is closed, which is all that can be done by then.
    await pipeline(handle.createReadStream({ end: size - 1, autoClose: false }), response).catch(() => {});
  } finally {
    await handle.close();
  }
}
