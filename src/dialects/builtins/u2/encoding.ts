// ENCODE(), DIGEST(), HMAC() and ENCRYPT(). Each reads from a string or a file, and most write to either.
import { runStatement } from "../../../builtins/by-name";
import { builtin, type Builtin } from "../../../builtins/declare";
import { FileError } from "../../../errors/errors";
import type { Session } from "../../../session/session";
import { Cell } from "../../../values/cell";
import { decodeText, encodeText } from "../../../values/characters/encodings";
import { SSL } from "../../includes/u2";
import { nodeCrypto } from "../node-crypto";

const Result = { OK: 0, ALGORITHM: 1, PARAMETERS: 2, UNREADABLE: 3, FAILED: 4 } as const;

/** Text that is all bytes is taken as it stands. Any other is taken in UTF-8. */
export const bytesOf = (text: string): Buffer => encodeText(text, /[^\0-\xff]/.test(text) ? "UTF8" : "NULL");

function source(session: Session, data: string, location: number): Buffer | undefined {
  if (location !== SSL.SSL_LOC_FILE) return bytesOf(data);
  const target = new Cell();
  return runStatement(session, "OSREAD", { target, path: data, encoding: "NULL" })
    ? bytesOf(session.vm.text(target.get()))
    : undefined;
}

function store(session: Session, bytes: Buffer, result: Cell, location: number): number {
  const text = decodeText(bytes, "NULL");
  try {
    if (location !== SSL.SSL_LOC_FILE) result.set(text);
    else runStatement(session, "OSWRITE", { text, path: session.vm.text(result.get()), encoding: "NULL" });
    return Result.OK;
  } catch (error) {
    if (error instanceof FileError) return Result.FAILED;
    throw error;
  }
}

/** As OpenSSL writes it, unless it is to be on one line. */
const base64 = (bytes: Buffer, oneLine: boolean): Buffer =>
  Buffer.from(oneLine ? bytes.toString("base64") : bytes.toString("base64").replace(/.{1,64}/g, "$&\n"));

const fromBase64 = (bytes: Buffer): Buffer | undefined =>
  /^[\w+/=\s-]*$/.test(bytes.toString("latin1"))
    ? Buffer.from(bytes.toString("latin1"), "base64")
    : undefined;

export const urlEncoded = (bytes: Buffer): string =>
  bytes
    .toString("latin1")
    .replace(/[^\w.~-]/g, (one) =>
      one === " " ? "+" : `%${one.charCodeAt(0).toString(16).toUpperCase().padStart(2, "0")}`,
    );

const urlDecoded = (bytes: Buffer): Buffer =>
  Buffer.from(
    bytes
      .toString("latin1")
      .replace(/\+|%([\dA-F]{2})/gi, (_, hex?: string) =>
        hex ? String.fromCharCode(parseInt(hex, 16)) : " ",
      ),
    "latin1",
  );

function hashNamed(name: string): string | undefined {
  const wanted = name.toLowerCase().replace("-", "").replace(/^sha$/, "sha1");
  return nodeCrypto().getHashes().includes(wanted) ? wanted : undefined;
}

/** OpenSSL's EVP_BytesToKey, with MD5 and one round. */
function derived(password: Buffer, salt: Buffer, length: number): Buffer {
  let [all, block] = [Buffer.alloc(0), Buffer.alloc(0)];
  while (all.length < length) {
    block = nodeCrypto().createHash("md5").update(block).update(password).update(salt).digest();
    all = Buffer.concat([all, block]);
  }
  return all;
}

const fitted = (bytes: Buffer, length: number): Buffer => Buffer.concat([bytes], length);

export const encoding: Builtin[] = [
  builtin({
    name: "ENCODE",
    params: [
      "algorithm: text",
      "action: int",
      "data: text",
      "dataLocation: int",
      "result: variable",
      "resultLocation: int",
    ],
    returns: "number",
    doc: "Encodes (action 1) or decodes (2) as Base64, Base64A, which is on one line, or URLEncode. A location is 1 for a string and 2 for a file. Gives 0 if it could.",
    examples: [['RC = ENCODE("Base64A", 1, "pick", 1, X, 1)\nCRT RC : " " : X', "0 cGljaw=="]],
    run(session, written, action, data, from, result, to) {
      const algorithm = written.toUpperCase();
      if (!["BASE64", "BASE64A", "URLENCODE"].includes(algorithm)) return Result.ALGORITHM;
      if (action !== 1 && action !== 2) return Result.PARAMETERS;
      const bytes = source(session, data, from);
      if (!bytes) return Result.UNREADABLE;
      const isUrl = algorithm === "URLENCODE";
      const encode = () => (isUrl ? Buffer.from(urlEncoded(bytes)) : base64(bytes, algorithm === "BASE64A"));
      const output = action === 1 ? encode() : (isUrl ? urlDecoded : fromBase64)(bytes);
      return output ? store(session, output, result, to) : Result.FAILED;
    },
  }),
  builtin({
    name: "DIGEST",
    params: ["algorithm: text", "data: text", "dataLocation: int", "result: variable"],
    returns: "number",
    doc: "The bytes of an MD5, SHA1, SHA224, SHA256, SHA384 or SHA512 digest. Gives 0 if it could.",
    examples: [['RC = DIGEST("MD5", "a", 1, X)\nCRT OCONV(X[1,4], "MX0C")', "0CC175B9"]],
    run(session, algorithm, data, from, result) {
      const [hash, bytes] = [hashNamed(algorithm), source(session, data, from)];
      if (!hash || !bytes) return hash ? Result.PARAMETERS : Result.ALGORITHM;
      return store(session, nodeCrypto().createHash(hash).update(bytes).digest(), result, SSL.SSL_LOC_STRING);
    },
  }),
  builtin({
    name: "HMAC",
    params: ["algorithm: text", "key: text", "data: text", "binary?: bool"],
    returns: "text",
    doc: "A keyed digest in hexadecimal, or as bytes. For an algorithm that is not known it is a null string, and STATUS() is 1.",
    examples: [['HMAC("SHA1", "key", "The quick brown fox jumps over the lazy dog")[1,8]', "de7c9b85"]],
    run(session, algorithm, key, data, binary) {
      const hash = hashNamed(algorithm);
      session.status = hash ? Result.OK : Result.ALGORITHM;
      return hash
        ? nodeCrypto()
            .createHmac(hash, bytesOf(key))
            .update(bytesOf(data))
            .digest()
            .toString(binary ? "latin1" : "hex")
        : "";
    },
  }),
  builtin({
    name: "ENCRYPT",
    params: [
      "algorithm: text",
      "action: int",
      "data: text",
      "dataLocation: int",
      "key: text",
      "keyLocation: int",
      "keyAction: int",
      "salt: text",
      "iv: text",
      "result: variable",
      "resultLocation: int",
    ],
    returns: "number",
    doc:
      "Encrypts (action 1), or that and Base64 (2, or 5 for one line), or undoes those (3, 4 and 6), with a cipher of OpenSSL's such as " +
      "aes-256-cbc. With key action 1 the key and IV are in hexadecimal. Otherwise they are derived as by openssl enc -md md5. Gives 0 if it could.",
    examples: [
      [
        'RC = ENCRYPT("aes-128-cbc", 5, "hi", 1, "pw", 1, 2, "", "", X, 1)\nRC = ENCRYPT("aes-128-cbc", 6, X, 1, "pw", 1, 2, "", "", Y, 1)\nCRT RC : Y',
        "0hi",
      ],
    ],
    run(session, algorithm, action, data, from, written, keyFrom, keyAction, salt, iv, result, to) {
      const crypto = nodeCrypto();
      const cipher = crypto.getCipherInfo(algorithm.toLowerCase());
      if (!cipher) return Result.ALGORITHM;
      if (action < 1 || action > 6) return Result.PARAMETERS;
      const [given, secret] = [source(session, data, from), source(session, written, keyFrom)];
      const input = given && (action === 4 || action === 6) ? fromBase64(given) : given;
      if (!input || !secret) return Result.UNREADABLE;
      const { keyLength, ivLength = 0 } = cipher;
      const isActual = keyAction === SSL.SSL_KEY_ACTUAL;
      const material = isActual
        ? Buffer.from(secret.toString(), "hex")
        : derived(secret, salt === "" ? Buffer.alloc(0) : fitted(bytesOf(salt), 8), keyLength + ivLength);
      const vector = isActual || iv !== "" ? Buffer.from(iv, "hex") : material.subarray(keyLength);
      const encrypts = [1, 2, 5].includes(action);
      let output: Buffer;
      try {
        const start = encrypts ? crypto.createCipheriv : crypto.createDecipheriv;
        const machine = start(
          cipher.name,
          fitted(material, keyLength),
          ivLength ? fitted(vector, ivLength) : null,
        );
        output = Buffer.concat([machine.update(input), machine.final()]);
      } catch {
        return Result.FAILED;
      }
      return store(session, encrypts && action !== 1 ? base64(output, action === 5) : output, result, to);
    },
  }),
];
