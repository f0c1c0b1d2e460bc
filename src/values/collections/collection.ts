// Data collections: named elements and arrays, nested to any shape. Assignment shares them.
import { programError } from "../../errors/errors";
import { Reused } from "../cell";
import { compareText } from "../compare";
import { release, Resource, retain, type Scalar, type Value } from "../value";

/** Far deeper than real documents go, and well within the stack that walking one needs. */
export const MAX_COLLECTION_DEPTH = 1000;

/** The step in a path that adds to the end of an array. */
export const APPEND = "-1";

/** A collection or an array in one. It holds its elements, so a file in it stays open. */
export abstract class Container extends Resource {
  abstract names(): string[];
  abstract get(name: string): Value | undefined;
  abstract set(name: string, value: Value): void;
  abstract delete(name: string): void;
  /** INMAT(): the number of elements. */
  abstract inmat(): number;
  /** Empties it, and gives what it held. */
  protected abstract takeAll(): Value[];

  /** A loop, because a chain of collections may be longer than the stack is deep. */
  override dispose(): void {
    const pending: Container[] = [this];
    for (let next; (next = pending.pop());) {
      for (const value of next.takeAll()) {
        if (!(value instanceof Container)) release(value);
        else if (--value.holders === 0) pending.push(value);
      }
    }
  }
}

export class Collection extends Container {
  readonly typeName = "collection";
  readonly vartype = 18;
  private readonly elements = new Map<string, Value>();

  names(): string[] {
    return this.namesAsAdded().sort(compareText);
  }

  namesAsAdded(): string[] {
    return [...this.elements.keys()];
  }

  get(name: string): Value | undefined {
    return this.elements.get(name);
  }

  set(name: string, value: Value): void {
    const old = this.elements.get(name);
    retain(value);
    this.elements.set(name, value);
    release(old);
  }

  delete(name: string): void {
    const old = this.elements.get(name);
    this.elements.delete(name);
    release(old);
  }

  inmat(): number {
    return this.elements.size;
  }

  protected takeAll(): Value[] {
    const values = [...this.elements.values()];
    this.elements.clear();
    return values;
  }
}

/** Its elements are named by their positions, from 1 and with no gaps. */
export class CollectionArray extends Container {
  readonly typeName = "collection array";
  readonly vartype = 7;

  constructor(private readonly items: Value[] = []) {
    super();
    items.forEach(retain);
  }

  names(): string[] {
    return this.items.map((_, index) => `${index + 1}`);
  }

  get(name: string): Value | undefined {
    return this.items[Number(name) - 1];
  }

  set(name: string, value: Value): void {
    const index = this.indexToFill(name);
    const old = this.items[index];
    retain(value);
    this.items[index] = value;
    release(old);
  }

  insert(name: string, value: Value): void {
    this.items.splice(this.indexToFill(name), 0, value);
    retain(value);
  }

  delete(name: string): void {
    if (this.get(name) !== undefined) release(this.items.splice(Number(name) - 1, 1)[0]);
  }

  inmat(): number {
    return this.items.length;
  }

  protected takeAll(): Value[] {
    return this.items.splice(0);
  }

  private indexToFill(name: string): number {
    const { length } = this.items;
    const index = name === APPEND ? length : Number(name) - 1;
    if (Number.isInteger(index) && index >= 0 && index <= length) return index;
    throw programError("INVALID_MATRIX_INDEX", `An array of ${length} has no place for element "${name}"`);
  }
}

/** JSON's true, false or null, or a number too long for a double. It acts as a scalar and is rebuilt as it came. */
export class JsonLiteral extends Resource {
  readonly typeName = "JSON value";
  readonly vartype: number;

  constructor(
    readonly json: string,
    private readonly value: Scalar,
  ) {
    super();
    this.vartype = typeof value === "number" ? 2 : 5;
  }

  override scalar(): Scalar {
    return this.value;
  }
}

export function toContainer(value: Value): Container {
  if (value instanceof Container) return value;
  const found = typeof value === "object" ? `this ${value.typeName}` : "text or a number";
  throw programError("DATATYPE.NOT_COLLECTION", `A collection is needed, not ${found}`);
}

/** A value as an element keeps it: without the mark of REUSE(). */
export const asElement = (value: Value): Value => (value instanceof Reused ? value.value : value);

/** COLLECTION(original). Whatever the original shares within itself, the copy shares within itself. */
export function copyContainer(original: Container): Container {
  const copies = new Map<Container, Container>();
  const copyOf = (from: Container): Container => {
    if (!copies.has(from))
      copies.set(from, from instanceof Collection ? new Collection() : new CollectionArray());
    return copies.get(from)!;
  };
  const root = copyOf(original);
  // The loop also visits the entries that it adds.
  for (const [from, to] of copies) {
    for (const name of from.names()) {
      const value = from.get(name)!;
      to.set(name, value instanceof Container ? copyOf(value) : value);
    }
  }
  return root;
}
