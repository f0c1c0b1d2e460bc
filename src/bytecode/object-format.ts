// Stored object code: "FMOB", a 16-bit format version, a 32-bit checksum, then the ObjectCode as JSON in UTF-8.
import { programError, type QmError } from "../errors/errors";
import type { ObjectCode } from "./object-code";
import { isSound } from "./verify";

const MAGIC = "FMOB";
const OBJECT_FORMAT_VERSION = 1;
const HEADER_SIZE = 10;

/** FNV-1a */
export function checksum(bytes: Uint8Array): number {
  let hash = 0x811c9dc5 | 0;
  for (let at = 0; at < bytes.length; at++) hash = Math.imul(hash ^ bytes[at]!, 0x01000193);
  return hash >>> 0;
}

export function encodeObject(object: ObjectCode): Buffer {
  const body = Buffer.from(JSON.stringify(object));
  const header = Buffer.alloc(HEADER_SIZE, MAGIC);
  header.writeUInt16BE(OBJECT_FORMAT_VERSION, 4);
  header.writeUInt32BE(checksum(body), 6);
  return Buffer.concat([header, body]);
}

const loadError = (message: string): QmError => programError("LOAD_ERROR", message);

export function decodeObject(stored: Uint8Array): ObjectCode {
  const bytes = Buffer.from(stored.buffer, stored.byteOffset, stored.length);
  if (bytes.length < HEADER_SIZE || bytes.toString("latin1", 0, 4) !== MAGIC) {
    throw loadError("This is not Fieldmark object code: compile the program with BASIC");
  }
  const version = bytes.readUInt16BE(4);
  if (version > OBJECT_FORMAT_VERSION) {
    throw loadError(
      `The object code has format ${version}, from a newer Fieldmark: upgrade, or recompile it`,
    );
  }
  const body = bytes.subarray(HEADER_SIZE);
  const object = bytes.readUInt32BE(6) === checksum(body) ? parse(body) : undefined;
  if (object === undefined) throw loadError("The object code is damaged: recompile the program");
  return object;
}

function parse(body: Buffer): ObjectCode | undefined {
  try {
    const object = JSON.parse(body.toString()) as ObjectCode;
    return isSound(object) ? object : undefined;
  } catch {
    // Not JSON, or a part that isSound reaches for is missing.
    return undefined;
  }
}
