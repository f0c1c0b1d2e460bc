// LOCK, ZALLOCATE and ZDEALLOCATE. The counting is done here: the store knows only which names are held.
import { command, type Topic } from "../compiler/declarations";
import { call, list } from "../engine/operation";
import { fail } from "../errors/m-error";
import { FileGlobals, isFileEnvironment } from "../multivalue/file-globals";
import type { MProcess } from "../runtime/process";
import { formatName, type VariableName } from "../values/names";
import { fromBytes } from "../values/utf8";

const MAX_COUNT = 511;

/** Where locks are kept. Each is given several names at once, and takes all or none. */
export interface LockPlace {
  take(names: readonly string[], timeoutMs: number, whileWaiting: () => void): boolean;
  release(name: string): void;
}

interface Held {
  readonly place: LockPlace;
  /** As its place knows it, and as ZSHOW shows it. */
  readonly id: string;
  readonly shown: string;
  count: number;
  /** By ZALLOCATE, which does not count. */
  allocated: boolean;
}

export type LockCounts = ReadonlyMap<Held, Pick<Held, "count" | "allocated">>;

type Kind = "LOCK" | "ZALLOCATE";

export class Locks {
  /** The counts at the outermost TSTART. Until it ends, they are the least there can be, and nothing is freed. */
  floor: LockCounts | undefined = undefined;
  /** Oldest first. */
  private readonly held = new Set<Held>();
  private readonly byPlace = new Map<LockPlace, Map<string, Held>>();

  constructor(private readonly m: MProcess) {}

  take(names: readonly VariableName[], timeoutMs: number, kind: Kind = "LOCK"): boolean {
    const wanted = names.map((name) => this.lockOf(name));
    try {
      if (wanted.some(({ count }) => count >= MAX_COUNT)) fail("LOCKINCR2HIGH");
      if (
        !this.acquire(
          wanted.filter((lock) => !this.held.has(lock)),
          timeoutMs,
        )
      )
        return false;
      for (const lock of wanted) {
        this.held.add(lock);
        if (kind === "LOCK") lock.count++;
        else lock.allocated = true;
      }
      return true;
    } finally {
      for (const lock of wanted) this.settle(lock);
    }
  }

  release(names: readonly VariableName[], kind: Kind = "LOCK"): void {
    for (const lock of names.map((name) => this.lockOf(name)))
      this.lower(
        lock,
        kind === "LOCK" ? Math.max(lock.count - 1, 0) : lock.count,
        kind === "LOCK" && lock.allocated,
      );
  }

  releaseAll(kind: Kind = "LOCK"): void {
    for (const lock of this.held) this.lower(lock, kind === "LOCK" ? 0 : lock.count, false);
  }

  counts(): LockCounts {
    return new Map(Array.from(this.held, (lock) => [lock, { count: lock.count, allocated: lock.allocated }]));
  }

  /** For a rollback. */
  restore(counts: LockCounts): void {
    for (const lock of this.held) Object.assign(lock, counts.get(lock) ?? { count: 0, allocated: false });
  }

  endTransaction(): void {
    this.floor = undefined;
    for (const lock of this.held) this.settle(lock);
  }

  /** The lines of ZSHOW "L". */
  describe(): string[] {
    return [...this.held]
      .reverse()
      .flatMap(({ shown, count, allocated }) => [
        ...(count > 0 ? [`LOCK ${shown} LEVEL=${count}`] : []),
        ...(allocated ? [`ZAL ${shown}`] : []),
      ]);
  }

  close(): void {
    this.restore(new Map());
    this.endTransaction();
  }

  private lockOf(name: VariableName): Held {
    const { m } = this;
    const { environment, keys } = name;
    const { place, id } = isFileEnvironment(environment)
      ? m.state(FileGlobals).lockFor(name)
      : {
          place: m.globals.accountOf(environment).table.locks,
          id: fromBytes(formatName({ name: name.name, keys }, true)),
        };
    let locks = this.byPlace.get(place);
    if (!locks) this.byPlace.set(place, (locks = new Map()));
    let lock = locks.get(id);
    if (!lock)
      locks.set(id, (lock = { place, id, shown: formatName(name, m.utf8), count: 0, allocated: false }));
    return lock;
  }

  private acquire(locks: Held[], timeoutMs: number): boolean {
    const deadline = timeoutMs === Infinity ? timeoutMs : performance.now() + timeoutMs;
    const whileWaiting = () => this.m.transaction?.beforeWait();
    const taken: Held[] = [];
    let hasAll = false;
    try {
      for (const place of new Set(locks.map((lock) => lock.place))) {
        const here = locks.filter((lock) => lock.place === place);
        const left = deadline === Infinity ? deadline : Math.max(deadline - performance.now(), 0);
        if (
          !place.take(
            here.map(({ id }) => id),
            left,
            whileWaiting,
          )
        )
          return false;
        taken.push(...here);
      }
      return (hasAll = true);
    } finally {
      if (!hasAll) for (const { place, id } of taken) place.release(id);
    }
  }

  private lower(lock: Held, count: number, allocated: boolean): void {
    const least = this.floor?.get(lock);
    if (least && (count < least.count || (least.allocated && !allocated))) fail("TPLOCK", lock.shown);
    [lock.count, lock.allocated] = [count, allocated];
    this.settle(lock);
  }

  /** Frees and forgets a lock that is no longer wanted. */
  private settle(lock: Held): void {
    if (lock.count > 0 || lock.allocated || (this.floor && this.held.has(lock))) return;
    if (this.held.delete(lock)) lock.place.release(lock.id);
    this.byPlace.get(lock.place)!.delete(lock.id);
  }
}

/** The next holder of a lock must find what was written to files under it. */
function releaseAll(m: MProcess, kind: Kind): void {
  m.devices.flush();
  m.state(Locks).releaseAll(kind);
}

function lock(
  m: MProcess,
  kind: Kind,
  sign: string,
  names: VariableName[],
  timeoutMs: number | undefined,
): void {
  const locks = m.state(Locks);
  if (sign !== "+") m.devices.flush();
  if (sign === "") locks.releaseAll();
  if (sign === "-") locks.release(names, kind);
  const taken = sign === "-" || locks.take(names, timeoutMs ?? Infinity, kind);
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
      examples: [["LOCK +^stock(7):5 WRITE $TEST LOCK -^stock(7)", "1"]],
      argument: "Lock",
      bare: (c) => call(releaseAll, c.m, "LOCK"),
      compile: (c, { sign, names, timeout }) =>
        call(lock, c.m, "LOCK", sign, list(names.map((name) => c.target(name))), c.timeout(timeout)),
    }),
    command({
      name: "ZALLOCATE",
      short: ["ZA"],
      syntax: "ZALLOCATE name{:timeout}",
      doc: "Takes a lock that is not counted.",
      argument: "Lock",
      compile: (c, { names, timeout }) =>
        call(lock, c.m, "ZALLOCATE", "+", list(names.map((name) => c.target(name))), c.timeout(timeout)),
    }),
    command({
      name: "ZDEALLOCATE",
      short: ["ZD"],
      syntax: "ZDEALLOCATE {name}",
      doc: "Releases what ZALLOCATE took.",
      argument: "Lock",
      bare: (c) => call(releaseAll, c.m, "ZALLOCATE"),
      compile: (c, { names, timeout }) =>
        call(lock, c.m, "ZALLOCATE", "-", list(names.map((name) => c.target(name))), c.timeout(timeout)),
    }),
  ],
};
