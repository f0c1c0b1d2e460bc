// The globals of one account, without their triggers.
import type { GlobalTable } from "../../store/globals/global-table";
import type { MProcess } from "../runtime/process";
import { add } from "../values/arithmetic";
import type { Numeric } from "../values/decimal";
import type { VariableName } from "../values/names";
import { type Key, toNumber, toText, type Value } from "../values/value";
import type { Direction } from "../variables/tree";
import type { Globals } from "./globals";
import { decodeKey, encodeKey, pastSubtree, subscriptAt, subscriptsFrom } from "./keys";

export class StoredGlobals implements Globals {
  constructor(
    protected readonly m: MProcess,
    readonly table: GlobalTable,
  ) {}

  get(name: VariableName): string | undefined {
    return this.table.get(encodeKey(name));
  }

  set(name: VariableName, value: Value): void {
    this.table.set(encodeKey(name), toText(value));
  }

  kill(name: VariableName): void {
    const key = encodeKey(name);
    this.table.removeRange(key, pastSubtree(key));
  }

  zkill(name: VariableName): void {
    const key = encodeKey(name);
    if (this.table.get(key) !== undefined) this.table.set(key, undefined);
  }

  data(name: VariableName): number {
    const from = encodeKey(name);
    const before = pastSubtree(from);
    const first = this.seek(from, false, before, false);
    if (first !== from) return first === undefined ? 0 : 10;
    return this.seek(from, true, before, false) === undefined ? 1 : 11;
  }

  order(name: VariableName, direction: Direction): Key {
    const depth = name.keys.length - 1;
    if (depth < 0) return this.nextName(name, direction);
    const parent = encodeKey(name, depth);
    const own = name.keys[depth] === "" ? undefined : encodeKey(name);
    const key =
      direction === 1
        ? this.seek(own === undefined ? parent : pastSubtree(own), true, pastSubtree(parent), false)
        : this.seek(own ?? pastSubtree(parent), true, parent, true);
    return key === undefined ? "" : subscriptAt(key, parent.length);
  }

  query(name: VariableName, direction: Direction): readonly Key[] | undefined {
    const root = encodeKey(name, 0);
    const isOpen = name.keys.at(-1) === "";
    const own = encodeKey(name, name.keys.length - (isOpen ? 1 : 0));
    const key =
      direction === 1
        ? this.seek(own, true, pastSubtree(root), false)
        : this.seek(isOpen ? pastSubtree(own) : own, true, root.slice(0, -1), true);
    return key === undefined ? undefined : subscriptsFrom(key, root.length);
  }

  increment(name: VariableName, by: Numeric): Numeric {
    let sum = by;
    this.table.update(encodeKey(name), (value = "") => toText((sum = add(toNumber(value), by))));
    return sum;
  }

  walk(name: VariableName, visit: (keys: readonly Key[], value: Value) => void): void {
    const root = encodeKey(name);
    for (const [key, value] of this.table.scan(root, pastSubtree(root)))
      visit(subscriptsFrom(key, root.length), value);
  }

  private nextName(name: VariableName, direction: Direction): string {
    const own = encodeKey(name);
    const key = this.seek(direction === 1 ? pastSubtree(own) : own, true, undefined, direction === -1);
    return key === undefined ? "" : decodeKey(key).name;
  }

  private seek(from: string, after: boolean, before: string | undefined, descending: boolean) {
    return this.table.first({ from, after, before, descending, keysOnly: true })?.[0];
  }
}
