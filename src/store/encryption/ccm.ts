// AES-256-CCM (NIST SP 800-38C), with an 11-byte nonce and a 16-byte tag. Making a cipher object costs many times what
// a short record does, so short texts go through two objects that are kept: ECB for the key stream, and CBC for the MAC.
// The bytes are exactly those of node:crypto's "aes-256-ccm", which long texts use.
import crypto from "node:crypto";
import { Bytes, largestKeySize, MAX_KEY_BYTES, writeKey } from "../lmdb/codec";
import type { Entry } from "../lmdb/tables";

const BLOCK = 16;
const NONCE = 11;
/** A sealed text is the nonce, the tag, and the encrypted bytes, a character to each. */
export const OVERHEAD = NONCE + BLOCK;
/** The first bit of the nonce says that the text is UTF-16. */
const WIDE = 0x80;
const COUNTER_FLAGS = 0x03;
const MAC_FLAGS = 0x7b;
const LONGEST_SHORT = 2048;
const WORK_BYTES = 2 ** 16;
/** What one short text can take of any work space. */
const MOST_FOR_ONE = LONGEST_SHORT + MAX_KEY_BYTES + 6 * BLOCK;
/** Nonces are made many at a time, each with this much of its key stream. */
const POOL = 128;
const POOLED_BYTES = 10 * BLOCK;
const NEEDS_TWO_BYTES = /[^\0-\xff]/;
const NATIVE = ["aes-256-ccm", { authTagLength: BLOCK }] as const;

const padded = (size: number): number => (size + BLOCK - 1) & -BLOCK;

/** The counter blocks for a text of this size, the first of which is for its tag. Gives where they end. */
function putCounters({ view }: Bytes, start: number, nonce: DataView, at: number, size: number): number {
  const [a, b, c] = [
    (COUNTER_FLAGS << 24) | (nonce.getUint32(at) >>> 8),
    nonce.getInt32(at + 3),
    nonce.getInt32(at + 7),
  ];
  const end = start + BLOCK + padded(size);
  for (let block = start, count = 0; block < end; block += BLOCK) {
    view.setInt32(block, a);
    view.setInt32(block + 4, b);
    view.setInt32(block + 8, c);
    view.setInt32(block + 12, count++);
  }
  return end;
}

/** The blocks that the MAC takes before the text. Gives where they end. */
function putHead(
  target: Bytes,
  start: number,
  counter: DataView,
  at: number,
  size: number,
  owner: number,
  key: string,
): number {
  const { view, bytes } = target;
  for (let word = 0; word < 12; word += 4) view.setInt32(start + word, counter.getInt32(at + word));
  bytes[start] = MAC_FLAGS;
  view.setInt32(start + 12, size);
  const keySize = writeKey(target, start + BLOCK + 2, owner, key);
  view.setUint16(start + BLOCK, keySize);
  return zeroToBlock(bytes, start + BLOCK + 2 + keySize);
}

function zeroToBlock(bytes: Buffer, at: number): number {
  while (at & (BLOCK - 1)) bytes[at++] = 0;
  return at;
}

/** It goes on to the end of a word. */
function xor(
  to: DataView,
  at: number,
  a: DataView,
  aAt: number,
  b: DataView,
  bAt: number,
  size: number,
): void {
  for (let i = 0; i < size; i += 4)
    to.setInt32(at + i, a.getInt32(aAt + i, true) ^ b.getInt32(bAt + i, true), true);
}

const viewOf = (bytes: Buffer): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

/** Each text is bound to an owner's number and a key, so it cannot be passed off as another's. */
export class Ccm {
  private readonly streams: crypto.Cipher;
  private readonly macs: crypto.Cipher;
  /** The last block out of `macs`, which CBC would mix into the next. */
  private readonly chained = new Bytes(Buffer.alloc(BLOCK));
  private readonly sealed = new Bytes(WORK_BYTES);
  private readonly counters = new Bytes(WORK_BYTES);
  private readonly plain = new Bytes(WORK_BYTES);
  private readonly nonces = new Bytes(POOL * NONCE + 1);
  private pooled = viewOf(Buffer.alloc(0));
  private taken = POOL;

  constructor(private readonly secret: Buffer) {
    this.streams = crypto.createCipheriv("aes-256-ecb", secret, null).setAutoPadding(false);
    this.macs = crypto.createCipheriv("aes-256-cbc", secret, this.chained.bytes).setAutoPadding(false);
  }

  seal(owner: number, key: string, text: string): string {
    const isWide = NEEDS_TWO_BYTES.test(text);
    const size = isWide ? text.length * 2 : text.length;
    if (size > LONGEST_SHORT) return this.sealLong(owner, key, text, isWide);
    const { sealed, counters, plain, nonces, chained } = this;
    if (this.taken === POOL) this.fillPool();
    const turn = this.taken++;
    for (let i = 0; i < NONCE; i++) sealed.bytes[i] = nonces.bytes[turn * NONCE + i]!;
    if (isWide) sealed.bytes[0]! |= WIDE;
    const isPooled = !isWide && BLOCK + size <= POOLED_BYTES;
    const countersEnd = putCounters(counters, 0, sealed.view, 0, isPooled ? 0 : size);
    const stream = isPooled
      ? this.pooled
      : viewOf(this.streams.update(counters.bytes.subarray(0, countersEnd)));
    const streamAt = isPooled ? turn * POOLED_BYTES : 0;
    const start = putHead(plain, 0, counters.view, 0, size, owner, key);
    if (isWide) plain.bytes.ucs2Write(text, start, size);
    else plain.bytes.latin1Write(text, start, size);
    this.mac(zeroToBlock(plain.bytes, start + size));
    xor(sealed.view, NONCE, chained.view, 0, stream, streamAt, BLOCK);
    xor(sealed.view, OVERHEAD, plain.view, start, stream, streamAt + BLOCK, size);
    return sealed.bytes.latin1Slice(0, OVERHEAD + size);
  }

  /** Puts each entry's text in the place of its sealed one. Gives the first entry that is not as it was sealed. */
  open(owner: number, entries: Entry[]): Entry | undefined {
    const group: Entry[] = [];
    let room = 0;
    for (const entry of entries) {
      const size = entry[1].length - OVERHEAD;
      if (size < 0) return entry;
      if (size > LONGEST_SHORT) {
        if (!this.openLong(owner, entry)) return entry;
        continue;
      }
      group.push(entry);
      room += size + largestKeySize(entry[0]) + 4 * BLOCK;
      if (room + MOST_FOR_ONE < WORK_BYTES) continue;
      const bad = this.openShort(owner, group.splice(0));
      if (bad) return bad;
      room = 0;
    }
    return group.length === 0 ? undefined : this.openShort(owner, group);
  }

  /** One call gives all their MACs: each one's first block cancels the MAC that the one before must have. */
  private openShort(owner: number, entries: Entry[]): Entry | undefined {
    const { sealed, counters, plain } = this;
    let [from, counter] = [0, 0];
    for (const [, text] of entries) {
      sealed.bytes.latin1Write(text, from, text.length);
      counter = putCounters(counters, counter, sealed.view, from, text.length - OVERHEAD);
      from += text.length;
    }
    const stream = viewOf(this.streams.update(counters.bytes.subarray(0, counter)));
    let [end, tag] = [0, -1];
    const starts: number[] = [];
    from = counter = 0;
    for (const [key, text] of entries) {
      const size = text.length - OVERHEAD;
      const start = putHead(plain, end, counters.view, counter, size, owner, key);
      if (tag >= 0) xor(plain.view, end, plain.view, end, sealed.view, tag, BLOCK);
      xor(plain.view, start, sealed.view, from + OVERHEAD, stream, counter + BLOCK, size);
      xor(sealed.view, (tag = from + NONCE), sealed.view, tag, stream, counter, BLOCK);
      starts.push(start);
      end = zeroToBlock(plain.bytes, start + size);
      from += text.length;
      counter += BLOCK + padded(size);
    }
    const macs = this.mac(end);
    from = 0;
    for (let at = 0; at < entries.length; at++) {
      const entry = entries[at]!;
      const [start, size] = [starts[at]!, entry[1].length - OVERHEAD];
      let difference = 0;
      for (let word = 0; word < BLOCK; word += 4)
        difference |=
          macs.getInt32(start + padded(size) - BLOCK + word) ^ sealed.view.getInt32(from + NONCE + word);
      if (difference !== 0) return entry;
      entry[1] =
        sealed.bytes[from]! & WIDE
          ? plain.bytes.ucs2Slice(start, start + size)
          : plain.bytes.latin1Slice(start, start + size);
      from += OVERHEAD + size;
    }
    return undefined;
  }

  /** Runs the blocks of `plain` through CBC as if it were new. */
  private mac(end: number): DataView {
    const { plain, chained } = this;
    xor(plain.view, 0, plain.view, 0, chained.view, 0, BLOCK);
    const macs = viewOf(this.macs.update(plain.bytes.subarray(0, end)));
    for (let word = 0; word < BLOCK; word += 4)
      chained.view.setInt32(word, macs.getInt32(end - BLOCK + word));
    return macs;
  }

  private fillPool(): void {
    const { nonces, counters } = this;
    crypto.randomFillSync(nonces.bytes);
    for (let turn = 0; turn < POOL; turn++) {
      nonces.bytes[turn * NONCE]! &= ~WIDE;
      putCounters(counters, turn * POOLED_BYTES, nonces.view, turn * NONCE, POOLED_BYTES - BLOCK);
    }
    this.pooled = viewOf(this.streams.update(counters.bytes.subarray(0, POOL * POOLED_BYTES)));
    this.taken = 0;
  }

  /** It lasts until `counters` is next used. */
  private binding(owner: number, key: string): Buffer {
    return this.counters.bytes.subarray(0, writeKey(this.counters, 0, owner, key));
  }

  private sealLong(owner: number, key: string, text: string, isWide: boolean): string {
    const [nonce, bytes] = [crypto.randomBytes(NONCE), Buffer.from(text, isWide ? "utf16le" : "latin1")];
    nonce[0] = isWide ? nonce[0]! | WIDE : nonce[0]! & ~WIDE;
    const cipher = crypto.createCipheriv(NATIVE[0], this.secret, nonce, NATIVE[1]);
    const encrypted = cipher
      .setAAD(this.binding(owner, key), { plaintextLength: bytes.length })
      .update(bytes);
    cipher.final();
    return Buffer.concat([nonce, cipher.getAuthTag(), encrypted]).toString("latin1");
  }

  private openLong(owner: number, entry: Entry): boolean {
    const bytes = Buffer.from(entry[1], "latin1");
    const decipher = crypto.createDecipheriv(NATIVE[0], this.secret, bytes.subarray(0, NONCE), NATIVE[1]);
    decipher.setAuthTag(bytes.subarray(NONCE, OVERHEAD));
    decipher.setAAD(this.binding(owner, entry[0]), { plaintextLength: bytes.length - OVERHEAD });
    try {
      const text = decipher.update(bytes.subarray(OVERHEAD));
      decipher.final();
      entry[1] = text.toString(bytes[0]! & WIDE ? "utf16le" : "latin1");
      return true;
    } catch {
      return false;
    }
  }
}
