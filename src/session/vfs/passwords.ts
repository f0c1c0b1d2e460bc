// Encrypts servers' passwords. The key lies in the home but outside QMSYS, so that no backup of an account has it.
import fs from "node:fs";
import path from "node:path";
import { readBytes, removeFile, syncPath, withOsFaults } from "../../host/files";
import { copyOwnership } from "../../host/ownership";

const crypto = () => require("node:crypto") as typeof import("node:crypto");

const CIPHER = "aes-256-gcm";
const KEY_BYTES = 32;
const NONCE_BYTES = 12;
const TAG_BYTES = 16;

const keyPath = (home: string): string => path.join(home, "vfs.key");

/** Linking puts a whole key in place, and never over one that another session has just made. */
function makeKey(file: string): Buffer {
  const draft = `${file}.${process.pid}`;
  withOsFaults(`write ${file}`, () => {
    try {
      fs.writeFileSync(draft, crypto().randomBytes(KEY_BYTES), { mode: 0o600 });
      copyOwnership(draft, { ...fs.statSync(path.dirname(file)), mode: 0o600 });
      syncPath(draft);
      fs.linkSync(draft, file);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== "EEXIST") throw error;
    } finally {
      removeFile(draft);
    }
  });
  syncPath(path.dirname(file));
  return readBytes(file)!;
}

/** Whatever the file holds gives a key of the right length. */
const keyFrom = (bytes: Buffer): Buffer => crypto().createHash("sha256").update(bytes).digest();

export function seal(home: string, password: string, purpose: string): string {
  const key = keyFrom(readBytes(keyPath(home)) ?? makeKey(keyPath(home)));
  const nonce = crypto().randomBytes(NONCE_BYTES);
  const cipher = crypto().createCipheriv(CIPHER, key, nonce).setAAD(Buffer.from(purpose));
  const body = Buffer.concat([cipher.update(password, "utf8"), cipher.final()]);
  return Buffer.concat([nonce, cipher.getAuthTag(), body]).toString("base64");
}

/** Undefined unless it was sealed with this home's key, for the same purpose. */
export function unseal(home: string, sealed: string, purpose: string): string | undefined {
  const keyBytes = readBytes(keyPath(home));
  if (!keyBytes) return undefined;
  try {
    const bytes = Buffer.from(sealed, "base64");
    const nonce = bytes.subarray(0, NONCE_BYTES);
    const decipher = crypto().createDecipheriv(CIPHER, keyFrom(keyBytes), nonce, {
      authTagLength: TAG_BYTES,
    });
    decipher.setAAD(Buffer.from(purpose)).setAuthTag(bytes.subarray(NONCE_BYTES, NONCE_BYTES + TAG_BYTES));
    return Buffer.concat([
      decipher.update(bytes.subarray(NONCE_BYTES + TAG_BYTES)),
      decipher.final(),
    ]).toString();
  } catch {
    return undefined;
  }
}
