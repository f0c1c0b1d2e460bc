// LOCK
import { command, type Topic } from "../compiler/declarations";
import { call, list } from "../engine/operation";
import type { MProcess } from "../runtime/process";
import { formatName, type VariableName } from "../values/names";

export class Locks {
  private readonly counts = new Map<string, number>();

  take(names: readonly VariableName[], _timeoutMs: number): boolean {
    for (const name of names.map((each) => formatName(each)))
      this.counts.set(name, (this.counts.get(name) ?? 0) + 1);
    return true;
  }

  release(names: readonly VariableName[]): void {
    for (const name of names.map((each) => formatName(each))) {
      const count = this.counts.get(name) ?? 0;
      if (count > 1) this.counts.set(name, count - 1);
      else this.counts.delete(name);
    }
  }

  releaseAll(): void {
    this.counts.clear();
  }

  /** The lines of ZSHOW "L". */
  describe(): string[] {
    return Array.from(this.counts, ([name, count]) => `LOCK ${name} LEVEL=${count}`);
  }
}

const releaseAll = (m: MProcess): void => m.state(Locks).releaseAll();

function lock(m: MProcess, sign: string, names: VariableName[], timeoutMs: number | undefined): void {
  const locks = m.state(Locks);
  if (sign === "") locks.releaseAll();
  if (sign === "-") locks.release(names);
  const taken = sign === "-" || locks.take(names, timeoutMs ?? Infinity);
  if (timeoutMs !== undefined) m.test = taken;
}

export const lockTopic: Topic = {
  title: "Locks",
  commands: [
    command({
      name: "LOCK",
      short: ["L"],
      syntax: "LOCK {+|-}name{:timeout}",
      doc: "Takes or releases locks. Without a sign, it first releases all others.",
      argument: "Lock",
      bare: (c) => call(releaseAll, c.m),
      compile: (c, { sign, names, timeout }) =>
        call(lock, c.m, sign, list(names.map((name) => c.target(name))), c.timeout(timeout)),
    }),
  ],
};
