// A hash table laid out in memory that processes share. All offsets count 32-bit words.
//
//   space: [words used by entries] [buckets...] [entries...]
//   entry: [next in its bucket] [hash] [table] [key length] [value length] [key and value in UTF-16]
//
// An entry is written in full before anything points to it, and its key and value never change. So each change
// takes effect by the store of one word, and a process that is killed leaves the table whole. All zeros is empty.
import type { FastBuffer } from "../../values/characters/code-units";
import { release } from "../lmdb/shared-words";

const USED = 0;
const BUCKETS = 1;
const WORDS_PER_BUCKET = 32;

const NEXT = 0;
const HASH = 1;
const TABLE = 2;
const KEY_LENGTH = 3;
const VALUE_LENGTH = 4;
const TEXT = 5;

const FNV_START = 0x811c9dc5 | 0;
const FNV_PRIME = 0x01000193;

const { imul } = Math;

/** Words that an entry with this many characters takes. */
export const entrySize = (characters: number): number => TEXT + ((characters + 1) >> 1);

/** FNV-1a, of a key that may be given in two parts. */
export function hashOf(table: number, key: string, rest = ""): number {
  let hash = FNV_START ^ table;
  for (let i = 0; i < key.length; i++) hash = imul(hash ^ key.charCodeAt(i), FNV_PRIME);
  for (let i = 0; i < rest.length; i++) hash = imul(hash ^ rest.charCodeAt(i), FNV_PRIME);
  return hash ^ (hash >> 16);
}

export class TableSpace {
  /** Words that there are for entries. */
  readonly capacity: number;
  private readonly words: Int32Array;
  private readonly characters: Uint16Array;
  private readonly bucketCount: number;

  /** @param bytes Its length is a power of two. */
  constructor(private readonly bytes: FastBuffer) {
    this.words = new Int32Array(bytes.buffer, bytes.byteOffset, bytes.length >> 2);
    this.characters = new Uint16Array(bytes.buffer, bytes.byteOffset, bytes.length >> 1);
    this.bucketCount = this.words.length / WORDS_PER_BUCKET;
    this.capacity = this.words.length - BUCKETS - this.bucketCount;
  }

  get(table: number, key: string): string | undefined {
    const entry = this.words[this.linkTo(table, key, "", hashOf(table, key))]!;
    return entry === 0 ? undefined : this.valueAt(entry);
  }

  /** Gives false if there is no room. The room of a replaced or removed entry is not used again. */
  put(table: number, key: string, value: string): boolean {
    const hash = hashOf(table, key);
    return this.putAt(this.linkTo(table, key, "", hash), hash, table, key, "", value);
  }

  remove(table: number, key: string): void {
    const { words } = this;
    const link = this.linkTo(table, key, "", hashOf(table, key));
    const entry = words[link]!;
    if (entry !== 0) release(words, link, words[entry + NEXT]!);
  }

  /** Puts a value under the prefix and the rest, unless there is no room, or that key or the prefix alone has one. */
  claim(table: number, prefix: string, rest: string, value: string): boolean {
    const { words } = this;
    if (words[this.linkTo(table, prefix, "", hashOf(table, prefix))] !== 0) return false;
    const hash = hashOf(table, prefix, rest);
    const link = this.linkTo(table, prefix, rest, hash);
    return words[link] === 0 && this.putAt(link, hash, table, prefix, rest, value);
  }

  /** Removes what `claim` put, unless it has been changed. */
  unclaim(table: number, prefix: string, rest: string, value: string): boolean {
    const { words } = this;
    const link = this.linkTo(table, prefix, rest, hashOf(table, prefix, rest));
    const entry = words[link]!;
    if (entry === 0 || words[entry + VALUE_LENGTH] !== value.length) return false;
    if (!this.startsWith(entry, value, words[entry + KEY_LENGTH])) return false;
    release(words, link, words[entry + NEXT]!);
    // Nearly always it was the last to be put, and its room is still in the processor's cache.
    const size = this.sizeAt(entry);
    if (entry + size === BUCKETS + this.bucketCount + words[USED]!) words[USED]! -= size;
    return true;
  }

  /** Those whose keys start with the prefix, in no order. */
  entries(table: number, prefix: string): [key: string, value: string][] {
    const { words } = this;
    const found: [string, string][] = [];
    this.forEachEntry((entry) => {
      const keyLength = words[entry + KEY_LENGTH]!;
      if (words[entry + TABLE] === table && keyLength >= prefix.length && this.startsWith(entry, prefix))
        found.push([this.text(entry, 0, keyLength), this.valueAt(entry)]);
    });
    return found;
  }

  /** Words that the entries would take in a fresh space. */
  liveSize(): number {
    let size = 0;
    this.forEachEntry((entry) => (size += this.sizeAt(entry)));
    return size;
  }

  /** Makes this hold just what the other does, which must fit. */
  copyFrom(source: TableSpace): void {
    const { words } = this;
    words.fill(0, 0, BUCKETS + this.bucketCount);
    source.forEachEntry((from) => {
      const size = source.sizeAt(from);
      const entry = this.allocate(size);
      for (let i = 0; i < size; i++) words[entry + i] = source.words[from + i]!;
      const bucket = BUCKETS + (words[entry + HASH]! & (this.bucketCount - 1));
      words[entry + NEXT] = words[bucket]!;
      words[bucket] = entry;
    });
  }

  private putAt(
    link: number,
    hash: number,
    table: number,
    key: string,
    rest: string,
    value: string,
  ): boolean {
    const { words } = this;
    const entry = this.allocate(entrySize(key.length + rest.length + value.length));
    if (entry === 0) return false;
    const old = words[link]!;
    words[entry + NEXT] = old === 0 ? 0 : words[old + NEXT]!;
    words[entry + HASH] = hash;
    words[entry + TABLE] = table;
    words[entry + KEY_LENGTH] = key.length + rest.length;
    words[entry + VALUE_LENGTH] = value.length;
    const { characters } = this;
    let at = (entry + TEXT) * 2;
    for (let i = 0; i < key.length; i++) characters[at++] = key.charCodeAt(i);
    for (let i = 0; i < rest.length; i++) characters[at++] = rest.charCodeAt(i);
    for (let i = 0; i < value.length; i++) characters[at++] = value.charCodeAt(i);
    release(words, link, entry);
    return true;
  }

  /** Gives 0 if there is no room. */
  private allocate(size: number): number {
    const used = this.words[USED]!;
    if (used + size > this.capacity) return 0;
    this.words[USED] = used + size;
    return BUCKETS + this.bucketCount + used;
  }

  /** The word that points to the entry, or else the zero that ends its bucket. */
  private linkTo(table: number, key: string, rest: string, hash: number): number {
    const { words } = this;
    let link = BUCKETS + (hash & (this.bucketCount - 1));
    for (let entry; (entry = words[link]!) !== 0; link = entry + NEXT) {
      if (words[entry + HASH] !== hash || words[entry + TABLE] !== table) continue;
      if (words[entry + KEY_LENGTH] !== key.length + rest.length) continue;
      if (this.startsWith(entry, key) && this.startsWith(entry, rest, key.length)) break;
    }
    return link;
  }

  private forEachEntry(visit: (entry: number) => void): void {
    const { words } = this;
    let left = this.capacity / TEXT;
    for (let bucket = BUCKETS; bucket < BUCKETS + this.bucketCount; bucket++) {
      for (let entry = words[bucket]!; entry !== 0; entry = words[entry + NEXT]!) {
        // Only in a copy that was made without the mutex.
        if (--left < 0) throw new Error("The entries of a shared table run in a circle");
        visit(entry);
      }
    }
  }

  private startsWith(entry: number, text: string, from = 0): boolean {
    const start = (entry + TEXT) * 2 + from;
    for (let i = 0; i < text.length; i++) if (this.characters[start + i] !== text.charCodeAt(i)) return false;
    return true;
  }

  private sizeAt(entry: number): number {
    return entrySize(this.words[entry + KEY_LENGTH]! + this.words[entry + VALUE_LENGTH]!);
  }

  private valueAt(entry: number): string {
    return this.text(entry, this.words[entry + KEY_LENGTH]!, this.words[entry + VALUE_LENGTH]!);
  }

  private text(entry: number, from: number, length: number): string {
    const start = (entry + TEXT) * 4 + from * 2;
    return this.bytes.ucs2Slice(start, start + length * 2);
  }
}
