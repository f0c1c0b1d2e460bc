// A variable whose subscripts have been evaluated. Commands and functions treat locals and globals alike by it.
import type { Numeric } from "../values/decimal";
import type { VariableName } from "../values/names";
import type { Key, Value } from "../values/value";
import type { Direction } from "./tree";

export interface Target {
  /** Gives undefined if it has no value. */
  find(): Value | undefined;
  set(value: Value): void;
}

export interface Reference extends VariableName, Target {
  /** A variable with no value is an error. */
  get(): Value;
  data(): number;
  kill(): void;
  zkill(): void;
  /** Gives a null string at the end. With no subscripts it gives the next name. */
  order(direction: Direction): Key;
  /** The subscripts of the next or previous node that has a value. */
  query(direction: Direction): readonly Key[] | undefined;
  increment(by: Numeric): Numeric;
  /** Visits it and each descendant that has a value, in order, with the subscripts below its own. */
  walk(visit: (keys: readonly Key[], value: Value) => void): void;
  /** The same variable with other subscripts. */
  withKeys(keys: readonly Key[]): Reference;
  /** Counts as a use of it: resolves a naked reference, and sets the naked indicator. */
  touch(): this;
}
