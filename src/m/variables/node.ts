// A local variable is a tree of nodes.
import { compareKeys, type Key, type Value } from "../values/value";

export class Node {
  children: Children | undefined = undefined;
  /** What an alias container holds. Its value is then a null string. */
  contained: Node | undefined = undefined;

  constructor(public value: Value | undefined) {}

  /** $DATA */
  get data(): number {
    return (this.value === undefined ? 0 : 1) + (this.children === undefined ? 0 : 10);
  }

  clear(): void {
    this.value = this.children = this.contained = undefined;
  }

  /** The child for the key, which is made if need be. The caller must give it a value or a child. */
  child(key: Key): Node {
    if (this.children !== undefined) return this.children.findOrAdd(key);
    const node = new Node(undefined);
    this.children = new Children(key, node);
    return node;
  }
}

const CHUNK_SIZE = 64;

class Chunk {
  constructor(
    readonly keys: Key[],
    readonly nodes: Node[],
  ) {}
}

function precedes(a: Key, b: Key): boolean {
  if (typeof a === "number" && typeof b === "number") return a < b;
  return typeof a === "string" && typeof b === "string" ? a < b : compareKeys(a, b) < 0;
}

const isSame = (a: Key, b: Key): boolean =>
  a === b || (typeof a === "object" && typeof b === "object" && compareKeys(a, b) === 0);

/** The first index whose key does not precede the wanted one. */
function lowerBound(keys: Key[], wanted: Key): number {
  let low = 0;
  for (let high = keys.length; low < high;) {
    const middle = (low + high) >> 1;
    if (precedes(keys[middle]!, wanted)) low = middle + 1;
    else high = middle;
  }
  return low;
}

/**
 * A node's children, in order, and never none. They are kept in chunks, so that adding one moves few others.
 * The last place is remembered, so that $ORDER and the read after it need no search.
 */
export class Children {
  private readonly chunks: Chunk[];
  /** For each chunk but the last, a key that none of its own follows and all of the next one's do. */
  private readonly bounds: Key[] = [];
  private chunk: Chunk;
  private chunkAt = 0;
  private at = 0;

  constructor(key: Key, node: Node) {
    this.chunk = new Chunk([key], [node]);
    this.chunks = [this.chunk];
  }

  find(key: Key): Node | undefined {
    return this.seek(key) ? this.chunk.nodes[this.at] : undefined;
  }

  findOrAdd(key: Key): Node {
    if (this.seek(key)) return this.chunk.nodes[this.at]!;
    const node = new Node(undefined);
    const { keys, nodes } = this.chunk;
    let to = keys.length;
    keys.push(key);
    nodes.push(node);
    // This is quicker than splice, which makes an array of what it removed.
    for (; to > this.at; to--) {
      keys[to] = keys[to - 1]!;
      nodes[to] = nodes[to - 1]!;
    }
    keys[to] = key;
    nodes[to] = node;
    if (keys.length > CHUNK_SIZE) this.split();
    return node;
  }

  /** Gives whether any children are left. */
  remove(key: Key): boolean {
    if (!this.seek(key)) return true;
    const { keys, nodes } = this.chunk;
    for (let to = this.at; to < keys.length - 1; to++) {
      keys[to] = keys[to + 1]!;
      nodes[to] = nodes[to + 1]!;
    }
    keys.pop();
    nodes.pop();
    if (keys.length > 0) return true;
    if (this.chunks.length === 1) return false;
    this.chunks.splice(this.chunkAt, 1);
    this.bounds.splice(Math.min(this.chunkAt, this.bounds.length - 1), 1);
    this.moveTo(0, 0);
    return true;
  }

  first(): Key {
    return this.moveTo(0, 0);
  }

  last(): Key {
    return this.moveToEndOf(this.chunks.length - 1);
  }

  after(key: Key): Key | undefined {
    const at = this.seek(key) ? this.at + 1 : this.at;
    if (at < this.chunk.keys.length) return this.chunk.keys[(this.at = at)];
    return this.chunkAt + 1 < this.chunks.length ? this.moveTo(this.chunkAt + 1, 0) : undefined;
  }

  before(key: Key): Key | undefined {
    this.seek(key);
    if (this.at > 0) return this.chunk.keys[--this.at];
    return this.chunkAt > 0 ? this.moveToEndOf(this.chunkAt - 1) : undefined;
  }

  /** The visitor must not add or remove any. */
  forEach(visit: (key: Key, node: Node) => void): void {
    for (const { keys, nodes } of this.chunks) keys.forEach((key, at) => visit(key, nodes[at]!));
  }

  private moveTo(chunkAt: number, at: number): Key {
    this.chunk = this.chunks[(this.chunkAt = chunkAt)]!;
    return this.chunk.keys[(this.at = at)]!;
  }

  private moveToEndOf(chunkAt: number): Key {
    return this.moveTo(chunkAt, this.chunks[chunkAt]!.keys.length - 1);
  }

  /** Moves to where the key is or would go, and gives whether it is there. */
  private seek(key: Key): boolean {
    let { keys } = this.chunk;
    if (this.at < keys.length && keys[this.at] === key) return true;
    const { bounds, chunkAt } = this;
    if (chunkAt === bounds.length && precedes(keys[keys.length - 1]!, key)) {
      this.at = keys.length;
      return false;
    }
    const isBeyond = chunkAt < bounds.length && precedes(bounds[chunkAt]!, key);
    if (isBeyond || (chunkAt > 0 && !precedes(bounds[chunkAt - 1]!, key))) {
      this.moveTo(lowerBound(bounds, key), 0);
      keys = this.chunk.keys;
    }
    const at = (this.at = lowerBound(keys, key));
    return at < keys.length && isSame(keys[at]!, key);
  }

  private split(): void {
    const { keys, nodes } = this.chunk;
    // Keys that come in order leave their chunks full.
    const cut = this.at === CHUNK_SIZE && this.chunkAt === this.bounds.length ? CHUNK_SIZE : CHUNK_SIZE / 2;
    this.chunks.splice(this.chunkAt + 1, 0, new Chunk(keys.splice(cut), nodes.splice(cut)));
    this.bounds.splice(this.chunkAt, 0, keys[cut - 1]!);
    if (this.at >= cut) this.moveTo(this.chunkAt + 1, this.at - cut);
  }
}
