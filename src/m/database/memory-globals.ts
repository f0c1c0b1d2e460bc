// Globals that last as long as the session.
import { add } from "../values/arithmetic";
import type { Numeric } from "../values/decimal";
import type { VariableName } from "../values/names";
import { type Key, toNumber, type Value } from "../values/value";
import { Node } from "../variables/node";
import { assign, copyOf, type Direction, find, order, query, reach, remove, walk } from "../variables/tree";
import type { Globals } from "./globals";

const pathOf = ({ name, keys }: VariableName): Key[] => [name, ...keys];

export class MemoryGlobals implements Globals {
  root = new Node(undefined);

  get(name: VariableName): Value | undefined {
    return find(this.root, pathOf(name))?.value;
  }

  set(name: VariableName, value: Value): void {
    assign(reach(this.root, pathOf(name)), value);
  }

  kill(name: VariableName): void {
    remove(this.root, pathOf(name), false);
  }

  zkill(name: VariableName): void {
    remove(this.root, pathOf(name), true);
  }

  data(name: VariableName): number {
    return find(this.root, pathOf(name))?.data ?? 0;
  }

  order(name: VariableName, direction: Direction): Key {
    return order(this.root, pathOf(name), direction);
  }

  query(name: VariableName, direction: Direction): readonly Key[] | undefined {
    const global = find(this.root, [name.name]);
    return global && query(global, name.keys, direction);
  }

  increment(name: VariableName, by: Numeric): Numeric {
    const sum = add(toNumber(this.get(name) ?? 0), by);
    this.set(name, sum);
    return sum;
  }

  walk(name: VariableName, visit: (keys: readonly Key[], value: Value) => void): void {
    const node = find(this.root, pathOf(name));
    if (node) walk(copyOf(node), visit);
  }
}
