import type { Value } from "../values/value";
import { snapshotOf } from "./describe-value";
import { isRefusal, type Reference } from "./references";

/** A variable that stops the program when it changes. */
export class Watch {
  private last: unknown[];

  constructor(
    readonly name: string,
    readonly reference: Reference,
  ) {
    this.last = snapshotOf(this.value);
  }

  /** A field of a variable that is not yet text counts as unassigned. */
  get value(): Value | undefined {
    try {
      return this.reference.peek();
    } catch (error) {
      if (isRefusal(error)) return undefined;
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
