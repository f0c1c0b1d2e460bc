import { programError } from "../../../errors/errors";
import { Resource, type Value } from "../../../values/value";

/** jBASE's class $vararg: the arguments that `...` stands for in a routine's header. */
export class UnnamedArguments extends Resource {
  readonly typeName = "$vararg";
  readonly vartype = 0;
  private taken = 0;

  constructor(private readonly values: Value[]) {
    super();
  }

  answer(method: string): Value {
    if (method === "size") return Math.max(this.values.length - this.taken, 0);
    if (method === "reset") return (this.taken = 0);
    if (method !== "next") throw programError("INVALID_NAME", `$vararg has no method ${method}`);
    return this.values[this.taken++] ?? "";
  }
}
