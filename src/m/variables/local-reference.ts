import { fail } from "../errors/m-error";
import type { MProcess } from "../runtime/process";
import { add } from "../values/arithmetic";
import type { Numeric } from "../values/decimal";
import { formatName } from "../values/names";
import { type Key, toNumber, type Value } from "../values/value";
import type { LocalSymbol } from "./locals";
import type { Node } from "./node";
import type { Reference } from "./reference";
import { assign, type Direction, find, order, query, reach, remove, walk } from "./tree";

export function undefinedLocal(m: MProcess, { name }: LocalSymbol, keys: readonly Key[]): string {
  return m.settings.undefinedIsError ? fail("UNDEF", formatName({ name, keys }, m.utf8)) : "";
}

export class LocalReference implements Reference {
  constructor(
    private readonly m: MProcess,
    readonly symbol: LocalSymbol,
    readonly keys: readonly Key[],
  ) {}

  get name(): string {
    return this.symbol.name;
  }

  node(): Node | undefined {
    return find(this.symbol.node, this.keys);
  }

  /** The caller must give the node a value. */
  reach(): Node {
    if (!this.m.settings.nullSubscripts && this.keys.includes("")) fail("LVNULLSUBS", formatName(this));
    return reach(this.symbol.node, this.keys);
  }

  find(): Value | undefined {
    return this.node()?.value;
  }

  get(): Value {
    return this.find() ?? undefinedLocal(this.m, this.symbol, this.keys);
  }

  set(value: Value): void {
    assign(this.reach(), value);
  }

  data(): number {
    return this.node()?.data ?? 0;
  }

  kill(): void {
    remove(this.symbol.node, this.keys, false);
  }

  zkill(): void {
    remove(this.symbol.node, this.keys, true);
  }

  order(direction: Direction): Key {
    if (this.keys.length > 0) return order(this.symbol.node, this.keys, direction);
    const names = this.m.locals.all().flatMap(({ name, node }) => (node.data === 0 ? [] : name));
    const { name: from } = this;
    return (
      (direction === 1 ? names.find((name) => name > from) : names.findLast((name) => name < from)) ?? ""
    );
  }

  query(direction: Direction): readonly Key[] | undefined {
    return query(this.symbol.node, this.keys, direction);
  }

  increment(by: Numeric): Numeric {
    const sum = add(toNumber(this.find() ?? 0), by);
    this.set(sum);
    return sum;
  }

  walk(visit: (keys: readonly Key[], value: Value) => void): void {
    const node = this.node();
    if (node) walk(node, visit);
  }

  withKeys(keys: readonly Key[]): LocalReference {
    return new LocalReference(this.m, this.symbol, keys);
  }

  touch(): this {
    return this;
  }
}
