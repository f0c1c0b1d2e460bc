import type * as Crypto from "node:crypto";
import { programError } from "../../errors/errors";
import { Status } from "../../errors/status";
import { readBytes } from "../../host/files";
import { osPath } from "../../session/files/file-paths";
import type { Session } from "../../session/session";
import { encodeText } from "../../values/characters/encodings";
import { builtin } from "../declare";

const crypto = () => require("node:crypto") as typeof Crypto;

// An encrypted string is the Base64 of a nonce, an authentication tag and the AES-128-GCM cipher text.
const CIPHER = "aes-128-gcm";
const KEY_BYTES = 16;
const NONCE_BYTES = 12;
const TAG_BYTES = 16;

/** Any string can be a key: the two halves of its hash serve the cipher and the nonce. */
function keysFrom(key: string): { cipherKey: Buffer; nonceKey: Buffer } {
  const hash = crypto().createHash("sha256").update(encodeText(key)).digest();
  return { cipherKey: hash.subarray(0, KEY_BYTES), nonceKey: hash.subarray(KEY_BYTES) };
}

function encrypt(text: string, key: string, random: boolean): string {
  if (text === "") return "";
  const { createCipheriv, createHmac, randomBytes } = crypto();
  const { cipherKey, nonceKey } = keysFrom(key);
  // UTF-16 holds any string exactly, even half of a surrogate pair.
  const plain = Buffer.from(text, "utf16le");
  // A nonce made from the text repeats only when the text does, which GCM can bear.
  const nonce = random
    ? randomBytes(NONCE_BYTES)
    : createHmac("sha256", nonceKey).update(plain).digest().subarray(0, NONCE_BYTES);
  const cipher = createCipheriv(CIPHER, cipherKey, nonce);
  const secret = Buffer.concat([cipher.update(plain), cipher.final()]);
  return Buffer.concat([nonce, cipher.getAuthTag(), secret]).toString("base64");
}

/** Undefined if the key is wrong or the text has been changed. */
function decrypt(text: string, key: string): string | undefined {
  if (text === "") return "";
  const bytes = Buffer.from(text, "base64");
  if (bytes.length < NONCE_BYTES + TAG_BYTES) return undefined;
  const decipher = crypto().createDecipheriv(CIPHER, keysFrom(key).cipherKey, bytes.subarray(0, NONCE_BYTES));
  decipher.setAuthTag(bytes.subarray(NONCE_BYTES, NONCE_BYTES + TAG_BYTES));
  const plain = decipher.update(bytes.subarray(NONCE_BYTES + TAG_BYTES));
  try {
    decipher.final();
  } catch {
    return undefined;
  }
  return plain.toString("utf16le");
}

/** Where DIGEST() finds its data, and what its four-argument form gives. */
const IN_FILE = 2;
const DigestStatus = { DONE: 0, UNKNOWN_ALGORITHM: 1, UNREADABLE_FILE: 2 } as const;

const findHash = (algorithm: string): string | undefined => {
  const wanted = algorithm.toLowerCase().replace(/^sha$/, "sha1").replace(/^sha-/, "sha");
  return crypto()
    .getHashes()
    .find((name) => name === wanted);
};

function digest(
  session: Session,
  algorithm: string,
  data: string,
  location: number | undefined,
): Buffer | number {
  const hash = findHash(algorithm);
  if (hash === undefined) return DigestStatus.UNKNOWN_ALGORITHM;
  const bytes = location === IN_FILE ? readBytes(osPath(session, data)) : encodeText(data);
  return bytes ? crypto().createHash(hash).update(bytes).digest() : DigestStatus.UNREADABLE_FILE;
}

export const cryptographyFunctions = [
  builtin({
    name: "ENCRYPT",
    params: ["text: text", "key: text"],
    returns: "text",
    doc: "Encrypts text with AES-128, giving printable characters. The same text and key always give the same result, so it can be searched for. The key should be long and random.",
    examples: [['DECRYPT(ENCRYPT("secret", "key"), "key")', "secret"]],
    run: (_, text, key) => encrypt(text, key, false),
  }),
  builtin({
    name: "ENCRYPTX",
    params: ["text: text", "key: text"],
    returns: "text",
    doc: "As ENCRYPT(), but the result is different every time, so equal texts cannot be recognised.",
    examples: [['ENCRYPTX("secret", "key") = ENCRYPTX("secret", "key")', "0"]],
    run: (_, text, key) => encrypt(text, key, true),
  }),
  builtin({
    name: "DECRYPT",
    params: ["text: text", "key: text"],
    returns: "text",
    doc: "Reverses ENCRYPT() or ENCRYPTX(). A wrong key or damaged text gives a null string, with STATUS() set to ER$ENCRYPTED.",
    examples: [['X = DECRYPT(ENCRYPT("secret", "key"), "wrong")\nCRT STATUS()', "3041"]],
    run(session, text, key) {
      const plain = decrypt(text, key);
      session.status = plain === undefined ? Status.ENCRYPTED : 0;
      return plain ?? "";
    },
  }),
  builtin({
    name: "DIGEST",
    params: ["algorithm: text", "data: text", "location?: int", "result?: variable"],
    doc: "The message digest (MD5, SHA1, SHA256, SHA512 and others) of text as UTF-8, in hexadecimal. With location 2, data is the pathname of a file. Given a result variable, it sets that to the digest's bytes and gives 0, or 1 for an unknown algorithm, or 2 for a missing file.",
    examples: [
      ['DIGEST("MD5", "abc")', "900150983cd24fb0d6963f7d28e17f72"],
      ['IF DIGEST("SHA256", "abc", 1, HASH) = 0 THEN CRT LEN(HASH)', "32"],
    ],
    run(session, algorithm, data, location, result) {
      const outcome = digest(session, algorithm, data, location);
      if (result) {
        result.set(typeof outcome === "number" ? "" : outcome.toString("latin1"));
        return typeof outcome === "number" ? outcome : DigestStatus.DONE;
      }
      if (typeof outcome !== "number") return outcome.toString("hex");
      throw outcome === DigestStatus.UNKNOWN_ALGORITHM
        ? programError("INVALID_NAME", `DIGEST() has no algorithm "${algorithm}"`)
        : programError("NOT_FOUND", `DIGEST() cannot find the file "${data}"`);
    },
  }),
  builtin({
    name: "MD5",
    params: ["text: text"],
    returns: "text",
    doc: 'The same as DIGEST("MD5", text).',
    examples: [['MD5("abc")', "900150983cd24fb0d6963f7d28e17f72"]],
    run: (_, text) => crypto().createHash("md5").update(encodeText(text)).digest("hex"),
  }),
];
