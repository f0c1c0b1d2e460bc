import { CommandError } from "../errors/command-error";
import { QmError } from "../errors/errors";
import type { Value } from "../values/value";
import { snapshotOf } from "./describe-value";
import type { Reference } from "./references";

/** A variable that stops the program when it changes. */
export class Watch {
  private last: unknown[];

  constructor(
    readonly name: string,
    private readonly reference: Reference,
  ) {
    this.last = snapshotOf(this.value);
  }

  /** A field of a variable that is not yet text counts as unassigned. */
  get value(): Value | undefined {
    try {
      return this.reference.peek();
    } catch (error) {
      if (error instanceof QmError || error instanceof CommandError) return undefined;
      throw error;
    }
  }

  /** Since this was last asked. */
  hasChanged(): boolean {
    const [before, now] = [this.last, snapshotOf(this.value)];
    this.last = now;
    return now.length !== before.length || now.some((part, at) => !Object.is(part, before[at]));
  }
}
