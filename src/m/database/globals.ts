import type { Numeric } from "../values/decimal";
import type { VariableName } from "../values/names";
import type { Key, Value } from "../values/value";
import type { Direction } from "../variables/tree";

/**
 * Where globals are kept. A name starts with ^, and its naked reference has been resolved. No subscript is a
 * null string, except the last one given to `order` and `query`, where it stands for either end.
 */
export interface Globals {
  get(name: VariableName): Value | undefined;
  set(name: VariableName, value: Value): void;
  kill(name: VariableName): void;
  zkill(name: VariableName): void;
  data(name: VariableName): number;
  /** Gives a null string at the end. With no subscripts it gives the next global's name, with its ^. */
  order(name: VariableName, direction: Direction): Key;
  /** The subscripts of the next or previous node of the same global that has a value. */
  query(name: VariableName, direction: Direction): readonly Key[] | undefined;
  increment(name: VariableName, by: Numeric): Numeric;
  /** Visits the node and each descendant that has a value, in order, with the subscripts below the node's. */
  walk(name: VariableName, visit: (keys: readonly Key[], value: Value) => void): void;
}
