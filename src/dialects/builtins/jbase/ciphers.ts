import { builtin, type Builtin } from "../../../builtins/declare";
import { programError } from "../../../errors/errors";
import { CRYPT } from "../../includes/jbase";
import { nodeCrypto } from "../node-crypto";
import { bytesOf } from "../u2/encoding";

type Cipher = (bytes: Buffer, key: Buffer, encrypts: boolean) => Buffer;

/** The key is cut or filled with zeros to the cipher's length, and the IV is all zeros. */
const ofOpenSsl =
  (name: string, keyOf: (key: Buffer) => Buffer, blockSize: number): Cipher =>
  (bytes, key, encrypts) => {
    const crypto = nodeCrypto();
    const machine = (encrypts ? crypto.createCipheriv : crypto.createDecipheriv)(
      name,
      keyOf(key),
      Buffer.alloc(blockSize),
    );
    return Buffer.concat([machine.update(bytes), machine.final()]);
  };

const sized = (length: number) => (key: Buffer) => Buffer.concat([key], length);

/** OpenSSL 3 has Blowfish only in a provider that Node does not load. */
const blowfish: Cipher = (bytes, key, encrypts) => {
  const Blowfish = require("blowfish-node") as typeof import("blowfish-node").default;
  // The library's own padding leaves out the whole block that OpenSSL adds to a length that is a multiple of 8.
  const machine = new Blowfish(sized(16)(key), Blowfish.MODE.CBC, Blowfish.PADDING.NULL);
  machine.setIv(Buffer.alloc(8));
  const padding = 8 - (bytes.length % 8);
  if (encrypts) return Buffer.from(machine.encode(Buffer.concat([bytes, Buffer.alloc(padding, padding)])));
  const padded = Buffer.from(machine.decode(bytes, Blowfish.TYPE.UINT8_ARRAY));
  return padded.subarray(0, padded.length - (padded.at(-1) ?? 0));
};

/** Each byte is XORed with a number from 0 to 10, which starts from the key's first character. */
const xor11: Cipher = (bytes, key) =>
  Buffer.from(bytes.map((byte, at) => byte ^ (((key[0] ?? 0) + at) % 11)));

const rot13: Cipher = (bytes) =>
  Buffer.from(
    bytes
      .toString("latin1")
      .replace(/[a-z]/gi, (letter) =>
        String.fromCharCode(letter.charCodeAt(0) + (/[a-m]/i.test(letter) ? 13 : -13)),
      ),
    "latin1",
  );

const CIPHERS: Readonly<Record<number, Cipher>> = {
  [CRYPT.JBASE_CRYPT_ROT13]: rot13,
  [CRYPT.JBASE_CRYPT_XOR11]: xor11,
  [CRYPT.JBASE_CRYPT_BASE64]: (bytes, _, encrypts) =>
    encrypts ? Buffer.from(bytes.toString("base64")) : Buffer.from(bytes.toString(), "base64"),
  // Triple DES with one key three times is DES.
  [CRYPT.JBASE_CRYPT_DES]: ofOpenSsl("des-ede3-cbc", (key) => Buffer.alloc(24, sized(8)(key)), 8),
  [CRYPT.JBASE_CRYPT_3DES]: ofOpenSsl("des-ede3-cbc", sized(24), 8),
  [CRYPT.JBASE_CRYPT_BLOWFISH]: blowfish,
  [CRYPT.JBASE_CRYPT_AES]: ofOpenSsl("aes-256-cbc", sized(32), 16),
  [CRYPT.JBASE_SECUREHASH_SHA256]: (bytes) => nodeCrypto().createHash("sha256").update(bytes).digest(),
};

const crypting = (name: string, encrypts: boolean, example: string, result: string): Builtin =>
  builtin({
    name,
    params: ["text: text", "key: text", "method: int"],
    returns: "text",
    doc: "The method is one of JBC.h's, apart from GENERAL and RC2. Only Blowfish, and seven bytes of XOR11, have been checked against a result of jBASE's.",
    examples: [[`INCLUDE JBC.h\nCRT ${example}`, result]],
    run(_, text, key, method) {
      const inBase64 = (method & CRYPT.JBASE_CRYPT_BASE64_MASK) !== 0;
      const cipher = CIPHERS[method & ~CRYPT.JBASE_CRYPT_BASE64_MASK];
      if (!cipher)
        throw programError("RANGE", `Fieldmark lacks the cipher ${method}. The nearest is JBASE_CRYPT_AES`);
      try {
        const output = cipher(
          inBase64 && !encrypts ? Buffer.from(text, "base64") : bytesOf(text),
          bytesOf(key),
          encrypts,
        );
        return output.toString(inBase64 && encrypts ? "base64" : "latin1");
      } catch {
        throw programError("DATATYPE.INVALID", `${name}() was given the wrong key, or damaged text`);
      }
    },
  });

export const ciphers: Builtin[] = [
  crypting("ENCRYPT", true, 'ENCRYPT("Pick", "", JBASE_CRYPT_ROT13)', "Cvpx"),
  crypting(
    "DECRYPT",
    false,
    'DECRYPT(ENCRYPT("8 bytes!", "k", JBASE_CRYPT_BLOWFISH_BASE64), "k", JBASE_CRYPT_BLOWFISH_BASE64)',
    "8 bytes!",
  ),
];
