// A piece of M that can be run: a line, the scope of a FOR, or the text of an XECUTE or indirection.
import { MError } from "../errors/m-error";
import { evaluate, type Operation } from "./operation";
import { translate } from "./translate";

export interface Step<T> {
  operation: Operation<T>;
  /** Where an error's caret goes. */
  column: number;
}

/** Runs its steps until one gives something truthy, and gives what the last of them gave. */
export class Code<T> {
  run: () => T = this.interpret;
  private unfinished = 0;

  /** @param runsLeft How often it is interpreted before it is translated. */
  constructor(
    private readonly text: string,
    private readonly steps: readonly Step<T>[],
    private runsLeft: number,
  ) {}

  private interpret(): T {
    const { steps } = this;
    // Recursion hastens translation, since the interpreter takes several times as much of the stack.
    this.runsLeft -= ++this.unfinished;
    if (this.runsLeft < 0) {
      const operations = steps.map((step) => step.operation);
      this.run = translate(operations, (thrown, at) => this.locate(thrown, at));
      return this.run();
    }
    let at = 0;
    try {
      for (; ; at++) {
        const result = evaluate(steps[at]!.operation);
        if (result || at === steps.length - 1) return result;
      }
    } catch (thrown) {
      throw this.locate(thrown, at);
    } finally {
      this.unfinished--;
    }
  }

  private locate(thrown: unknown, step: number): unknown {
    return thrown instanceof MError ? thrown.at(this.text, this.steps[step]!.column) : thrown;
  }
}
