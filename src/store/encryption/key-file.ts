// The user's key, which encrypts nothing but other keys.
import crypto from "node:crypto";
import fs from "node:fs";
import path from "node:path";
import { FileError } from "../../errors/errors";
import { Status } from "../../errors/status";
import { withDescriptor } from "../../host/blocks";
import { draftBeside } from "../../host/drafts";
import { isWithin, readBytes, removeFile, statOf, syncPath, withOsFaults } from "../../host/files";
import { decodeText } from "../../values/characters/encodings";
import { canonical } from "../open-accounts";

export const KEY_BYTES = 32;
const SHORTEST_PHRASE = 12;
const NONCE = 12;
const TAG = 16;

export const keyFault = (message: string): FileError => new FileError(Status.ENCRYPTED, message);

export const newKey = (): Buffer => crypto.randomBytes(KEY_BYTES);

/** Slow on purpose, as a phrase can be guessed. */
export const keyOfPhrase = (phrase: string | Buffer, salt: string): Buffer =>
  crypto.scryptSync(phrase, salt, KEY_BYTES);

/** A key that is copied or stolen with the data protects nothing. */
export function refuseInside(file: string, directory: string): void {
  if (isWithin(canonical(file), directory))
    throw keyFault(`The key file ${file} must not lie inside ${directory}`);
}

/** It holds 64 hexadecimal digits, a phrase, or random bytes. How an editor has saved it makes no difference. */
export function readKeyFile(file: string): Buffer {
  const bytes = readBytes(file);
  if (!bytes) throw keyFault(`The key file ${file} is not there`);
  const text = decodeText(bytes).trim();
  if (/^[\da-f]{64}$/i.test(text)) return Buffer.from(text, "hex");
  const phrase = /[^\P{Cc}\r\n\t]/u.test(text) ? bytes : text.replaceAll("\r\n", "\n");
  if (phrase.length >= SHORTEST_PHRASE) return keyOfPhrase(phrase, "fieldmark");
  throw keyFault(
    `The key file ${file} is ${text === "" ? "empty" : "too short"}: it needs at least ${SHORTEST_PHRASE} characters`,
  );
}

/** For its owner alone, whole, and on disk. Gives false if there was one. */
export function makeKeyFile(file: string): boolean {
  if (statOf(file)) return false;
  const draft = draftBeside(file);
  withOsFaults(`create the key file ${file}`, () => {
    try {
      fs.writeFileSync(draft, `${newKey().toString("hex")}\n`, { flag: "wx", mode: 0o600 });
      withDescriptor(draft, "r", fs.fsyncSync);
      fs.linkSync(draft, file);
    } finally {
      removeFile(draft);
    }
  });
  syncPath(path.dirname(file));
  return true;
}

export function wrap(key: Buffer, wrapper: Buffer): string {
  const nonce = crypto.randomBytes(NONCE);
  const cipher = crypto.createCipheriv("aes-256-gcm", wrapper, nonce);
  return Buffer.concat([nonce, cipher.update(key), cipher.final(), cipher.getAuthTag()]).toString("base64");
}

/** Undefined if it was wrapped by another. */
export function unwrap(wrapped: string, wrapper: Buffer): Buffer | undefined {
  const bytes = Buffer.from(wrapped, "base64");
  try {
    const decipher = crypto.createDecipheriv("aes-256-gcm", wrapper, bytes.subarray(0, NONCE), {
      authTagLength: TAG,
    });
    decipher.setAuthTag(bytes.subarray(-TAG));
    return Buffer.concat([decipher.update(bytes.subarray(NONCE, -TAG)), decipher.final()]);
  } catch {
    return undefined;
  }
}
