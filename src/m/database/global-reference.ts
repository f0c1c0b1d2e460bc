import { fail } from "../errors/m-error";
import type { MProcess } from "../runtime/process";
import type { Numeric } from "../values/decimal";
import { formatName } from "../values/names";
import { type Key, MAX_SUBSCRIPTS, type Value } from "../values/value";
import type { Reference } from "../variables/reference";
import type { Direction } from "../variables/tree";

/** The name of a naked reference, until it is first used. */
export const NAKED = "^";

export class GlobalReference implements Reference {
  constructor(
    private readonly m: MProcess,
    public name: string,
    public keys: readonly Key[],
    public environment: string | undefined,
  ) {}

  /** Fills in a naked reference, without changing the naked indicator. */
  resolve(): this {
    if (this.name !== NAKED) return this;
    const last = this.m.lastGlobal;
    if (last === undefined || last.keys.length === 0) fail("GVNAKED");
    this.name = last.name;
    this.environment = last.environment;
    this.keys = [...last.keys.slice(0, -1), ...this.keys];
    if (this.keys.length > MAX_SUBSCRIPTS) fail("MAXNRSUBSCRIPTS");
    return this;
  }

  touch(): this {
    return (this.m.lastGlobal = this.resolve());
  }

  find(): Value | undefined {
    return this.m.globals.get(this.checked());
  }

  get(): Value {
    return (
      this.find() ?? (this.m.settings.undefinedIsError ? fail("GVUNDEF", formatName(this, this.m.utf8)) : "")
    );
  }

  set(value: Value): void {
    this.m.globals.set(this.touch().checked(), value);
  }

  data(): number {
    return this.m.globals.data(this.checked());
  }

  kill(): void {
    this.m.globals.kill(this.checked());
  }

  zkill(): void {
    this.m.globals.zkill(this.checked());
  }

  order(direction: Direction): Key {
    return this.m.globals.order(this.checked(1), direction);
  }

  query(direction: Direction): readonly Key[] | undefined {
    return this.m.globals.query(this.checked(1), direction);
  }

  increment(by: Numeric): Numeric {
    return this.m.globals.increment(this.touch().checked(), by);
  }

  walk(visit: (keys: readonly Key[], value: Value) => void): void {
    this.m.globals.walk(this.checked(), visit);
  }

  withKeys(keys: readonly Key[]): GlobalReference {
    return new GlobalReference(this.m, this.name, keys, this.environment);
  }

  /** @param spared How many subscripts at the end may be null strings. */
  private checked(spared = 0): this {
    const { keys } = this.resolve();
    for (let at = keys.length - 1 - spared; at >= 0; at--)
      if (keys[at] === "") fail("NULSUBSC", formatName(this, this.m.utf8));
    return this;
  }
}
