// The entries of one log file in memory, with a hash table that finds the latest operation on any key.
//
//   [header] [slots: key -> node] [heads: table -> node] [nodes] [the log file's bytes]
//
// One session at a time adds to it, and any number read it with no lock. Nothing is ever overwritten: a node stands
// for one operation, and leads to the one before on its key and in its table. An entry happens when TAIL passes it,
// and a reader steps back over any node beyond the tail that it last saw.
import { Bytes, checksum, readKey, readValue } from "../lmdb/codec";
import { wordsOf } from "../lmdb/shared-memory";
import { acquire, release } from "../lmdb/shared-words";
import { Table } from "../lmdb/tables";
import { ENTRY_FOOT, ENTRY_HEAD, keySizeAt, numberBefore, OPERATION_HEAD, valueSizeAt } from "./entry";
import { FIRST_ENTRY } from "./log-file";

/** The header's words. Those that change with every entry have a cache line to themselves. */
export const Header = {
  TAIL: 0,
  STATE: 1,
  NODES: 2,
  KEYS: 3,
  TABLES: 4,
  /** Where the last entry ends that has more than the texts of directory records. */
  DATA_END: 5,
  /** The same for the last entry that changes a file's descriptor. */
  STRUCTURE_END: 6,
  /** The number of the first entry, as a double. */
  FIRST: 16,
  CAPACITY: 18,
  /** How much of the log, and how many nodes, have disk space. */
  LOG_ROOM: 19,
  NODE_ROOM: 20,
  SYNCED: 21,
  SYNCING: 22,
  /** A checkpoint's progress: one more than the number of keys that it has sorted, and how many it has stored. */
  SORTED: 23,
  STORED: 24,
};
const HEADER_BYTES = 4096;

/** One that is found LINKING by the next writer has lost a writer, and takes no more entries. */
const State = { OPEN: 0, LINKING: 1, CLOSED: 2 };

const OPERATION = 0;
const OLDER_OF_KEY = 1;
const OLDER_IN_TABLE = 2;
const COUNT_IN_TABLE = 3;
/** Not about this node: the checkpoint keeps its sorted list here. */
const IN_ORDER = 4;
const NODE_WORDS = 5;
export const NODE_BYTES = NODE_WORDS * 4;

/** A slot is a node's number under 8 bits of its key's hash, which spare most looks at the wrong key. */
const NODE_MASK = 0xffffff;
const BYTES_PER_KEY = 128;
const BYTES_PER_NODE = 64;
const BYTES_PER_HEAD = 1024;

/** Where each part starts, for a log of this many bytes, which is a power of two. */
export function layoutOf(capacity: number) {
  const heads = HEADER_BYTES + (capacity / BYTES_PER_KEY) * 2 * 4;
  const nodes = heads + (capacity / BYTES_PER_HEAD) * 8;
  const log = nodes + (capacity / BYTES_PER_NODE) * NODE_BYTES;
  // Keys are copied a word at a time, and so a little past their end.
  return { slots: HEADER_BYTES, heads, nodes, log, end: log + capacity + 4096 };
}

/** The least capacity that holds this many bytes, operations and tables. */
export const capacityFor = (bytes: number, operations: number, tables: number): number =>
  2 **
  Math.ceil(
    Math.log2(
      Math.max(FIRST_ENTRY + bytes, operations * BYTES_PER_KEY, tables * BYTES_PER_HEAD * 2, 2 ** 16),
    ),
  );

export class Overlay {
  readonly header: Int32Array;
  readonly log: Bytes;
  readonly capacity: number;
  readonly firstNumber: number;
  /** The tail as this session last saw it. */
  limit = FIRST_ENTRY;
  /** The offset of the latest operation that this session knows of. */
  seen = 0;
  private readonly slots: Int32Array;
  private readonly heads: Int32Array;
  private readonly nodes: Int32Array;

  /** @param fresh Given for memory that is all zeros. */
  constructor(memory: Buffer, fresh?: { capacity: number; firstNumber: number }) {
    const header = (this.header = wordsOf(memory, 0, HEADER_BYTES));
    if (fresh) {
      memory.writeDoubleLE(fresh.firstNumber, Header.FIRST * 4);
      header[Header.CAPACITY] = fresh.capacity;
      header[Header.TAIL] = header[Header.SYNCED] = header[Header.LOG_ROOM] = FIRST_ENTRY;
    }
    this.capacity = header[Header.CAPACITY]!;
    this.firstNumber = memory.readDoubleLE(Header.FIRST * 4);
    const at = layoutOf(this.capacity);
    this.slots = wordsOf(memory, at.slots, at.heads);
    this.heads = wordsOf(memory, at.heads, at.nodes);
    this.nodes = wordsOf(memory, at.nodes, at.log);
    this.log = new Bytes(memory.subarray(at.log, at.end));
  }

  get tail(): number {
    return acquire(this.header, Header.TAIL);
  }

  /** Of the last entry within the limit. */
  get lastNumber(): number {
    return this.limit === FIRST_ENTRY ? this.firstNumber - 1 : numberBefore(this.log, this.limit);
  }

  get closed(): boolean {
    return acquire(this.header, Header.STATE) === State.CLOSED;
  }

  /** From 0 to 1. */
  get fullness(): number {
    const { header, capacity } = this;
    const [nodes, keys] = [header[Header.NODES]! * BYTES_PER_NODE, header[Header.KEYS]! * BYTES_PER_KEY];
    return Math.max(this.tail, nodes, keys) / capacity;
  }

  /** The offset of the latest operation on the key, or 0. */
  find(key: Bytes, size: number, sum: number): number {
    const { nodes } = this;
    const slot = this.slotOf(key, 0, size, sum);
    if (slot < 0) return 0;
    let node = this.slots[slot]! & NODE_MASK;
    while (node !== 0 && nodes[node * NODE_WORDS + OPERATION]! >= this.limit)
      node = nodes[node * NODE_WORDS + OLDER_OF_KEY]!;
    return node === 0 ? 0 : nodes[node * NODE_WORDS + OPERATION]!;
  }

  /** Notes that the session knows of an operation, which must be on disk before anything leaves it. */
  see(operation: number): void {
    if (operation > this.seen) this.seen = operation;
  }

  keyAt(operation: number): string {
    return readKey(this.log, operation + OPERATION_HEAD, keySizeAt(this.log, operation));
  }

  /** Undefined for a removal. */
  valueAt(operation: number): string | undefined {
    const { log } = this;
    const size = valueSizeAt(log, operation);
    return size === 0
      ? undefined
      : readValue(log, operation + OPERATION_HEAD + keySizeAt(log, operation), size);
  }

  /** The node of the table's latest operation, or 0. */
  latest(table: number): number {
    const { nodes } = this;
    const head = this.headOf(table);
    if (head < 0) return 0;
    let node = acquire(this.heads, head + 1);
    while (node !== 0 && nodes[node * NODE_WORDS + OPERATION]! >= this.limit)
      node = nodes[node * NODE_WORDS + OLDER_IN_TABLE]!;
    return node;
  }

  older(node: number): number {
    return this.nodes[node * NODE_WORDS + OLDER_IN_TABLE]!;
  }

  operationOf(node: number): number {
    return this.nodes[node * NODE_WORDS + OPERATION]!;
  }

  /** The operation before this one on its key, or 0. */
  replacedBy(node: number): number {
    const older = this.nodes[node * NODE_WORDS + OLDER_OF_KEY]!;
    return older === 0 ? 0 : this.operationOf(older);
  }

  /** How many operations the table has had up to this one. */
  countAt(node: number): number {
    return this.nodes[node * NODE_WORDS + COUNT_IN_TABLE]!;
  }

  tables(): number[] {
    const tables: number[] = [];
    for (let at = 0; at < this.heads.length; at += 2)
      if (this.heads[at] !== 0) tables.push(this.heads[at]! - 1);
    return tables;
  }

  /** The latest operation on each key, in the order of the log. */
  latestOperations(): Int32Array {
    const { nodes, limit } = this;
    const count = this.header[Header.NODES]!;
    const replaced = new Uint8Array(count + 1);
    const found = new Int32Array(count);
    let start = count;
    for (let node = count; node > 0; node--) {
      const operation = nodes[node * NODE_WORDS + OPERATION]!;
      if (operation >= limit) continue;
      replaced[nodes[node * NODE_WORDS + OLDER_OF_KEY]!] = 1;
      if (!replaced[node]) found[--start] = operation;
    }
    return found.subarray(start);
  }

  inOrder(position: number): number {
    return this.nodes[position * NODE_WORDS + IN_ORDER]!;
  }

  setOrder(operations: Int32Array): void {
    for (let i = 0; i < operations.length; i++) this.nodes[i * NODE_WORDS + IN_ORDER] = operations[i]!;
    release(this.header, Header.SORTED, operations.length + 1);
  }

  // The rest is for the one session that may add to it.

  get accepting(): boolean {
    return this.header[Header.STATE] === State.OPEN;
  }

  close(): void {
    release(this.header, Header.STATE, State.CLOSED);
  }

  /** Whether there is room for an entry that ends here, with this many operations and changes of table. */
  fits(end: number, operations: number, tables: number): boolean {
    const { header, capacity } = this;
    return (
      end <= capacity &&
      (header[Header.NODES]! + operations + 1) * BYTES_PER_NODE <= capacity &&
      (header[Header.KEYS]! + operations) * BYTES_PER_KEY <= capacity &&
      (header[Header.TABLES]! + tables) * BYTES_PER_HEAD * 2 <= capacity
    );
  }

  /** Makes the entry that lies after the tail happen. */
  link(end: number): void {
    const { header, log, slots, heads, nodes } = this;
    header[Header.STATE] = State.LINKING;
    for (let operation = header[Header.TAIL]! + ENTRY_HEAD; operation < end - ENTRY_FOOT;) {
      const key = operation + OPERATION_HEAD;
      const size = keySizeAt(log, operation);
      const sum = checksum(log, key, size);
      const table = log.view.getInt32(key);
      let slot = this.slotOf(log, key, size, sum);
      let head = this.headOf(table);
      if (slot < 0) {
        slot = ~slot;
        header[Header.KEYS]!++;
      }
      if (head < 0) {
        heads[(head = ~head)] = table + 1;
        header[Header.TABLES]!++;
      }
      const olderInTable = heads[head + 1]!;
      const node = ++header[Header.NODES]!;
      const at = node * NODE_WORDS;
      nodes[at + OPERATION] = operation;
      nodes[at + OLDER_OF_KEY] = slots[slot]! & NODE_MASK;
      nodes[at + OLDER_IN_TABLE] = olderInTable;
      nodes[at + COUNT_IN_TABLE] = nodes[olderInTable * NODE_WORDS + COUNT_IN_TABLE]! + 1;
      release(slots, slot, node | (sum & ~NODE_MASK));
      release(heads, head + 1, node);
      if (table === Table.DESCRIPTORS) header[Header.STRUCTURE_END] = end;
      if (table !== Table.TEXTS && table !== Table.NOTES) header[Header.DATA_END] = end;
      operation = key + size + valueSizeAt(log, operation);
    }
    release(header, Header.TAIL, end);
    header[Header.STATE] = State.OPEN;
    this.limit = end;
  }

  /** The slot that has the key, or else the complement of the empty one where it would go. */
  private slotOf({ bytes }: Bytes, start: number, size: number, sum: number): number {
    const { slots, nodes } = this;
    const { bytes: own, view } = this.log;
    const mask = slots.length - 1;
    for (let at = sum & mask; ; at = (at + 1) & mask) {
      const slot = slots[at]!;
      if (slot === 0) return ~at;
      if ((slot ^ sum) >>> 24 !== 0) continue;
      const operation = nodes[(slot & NODE_MASK) * NODE_WORDS + OPERATION]!;
      if (view.getUint16(operation, true) !== size) continue;
      let left = size;
      while (left > 0 && own[operation + OPERATION_HEAD + left - 1] === bytes[start + left - 1]) left--;
      if (left === 0) return at;
    }
  }

  /** As slotOf. A head is one more than its table's number, and then a node. */
  private headOf(table: number): number {
    const { heads } = this;
    const mask = heads.length - 1;
    for (let at = (table * 2) & mask; ; at = (at + 2) & mask) {
      const found = heads[at];
      if (found === table + 1) return at;
      if (found === 0) return ~at;
    }
  }
}
