// Charges time and the store's work to whichever statement is running.
import type { ObjectCode, Routine } from "../../bytecode/object-code";
import type { Session } from "../../session/session";
import type { Tracer } from "../../vm/machine";

export const MEASURES = ["ms", "reads", "writes", "lockWaits", "syncs"] as const;

export class Cost {
  /** How often the statement was started, or the program called. */
  times = 0;
  ms = 0;
  reads = 0;
  writes = 0;
  lockWaits = 0;
  syncs = 0;

  add(other: Cost): void {
    for (const measure of MEASURES) this[measure] += other[measure];
  }
}

export interface RoutineCosts {
  object: ObjectCode;
  calls: number;
  /** By the offset of each statement that has run. */
  statements: Map<number, Cost>;
}

export class Profiler implements Tracer {
  readonly routines = new Map<Routine, RoutineCosts>();
  /** What was done while no program of the command was running. */
  readonly outside = new Cost();
  private current = this.outside;
  /** The statements that are waiting for a call to return. */
  private readonly callers: Cost[] = [];
  /** The clock and the store's counts, when they were last charged. */
  private readonly last = new Cost();

  constructor(private readonly session: Session) {
    Object.assign(this.last, session.store.counts, { ms: performance.now() });
  }

  enter(object: ObjectCode, routine: Routine): void {
    this.callers.push(this.current);
    this.costsOf(object, routine).calls++;
  }

  statement(object: ObjectCode, routine: Routine, offset: number): void {
    this.charge();
    const { statements } = this.costsOf(object, routine);
    let cost = statements.get(offset);
    if (!cost) statements.set(offset, (cost = new Cost()));
    cost.times++;
    this.current = cost;
    // The profiler's own time is nobody's.
    this.last.ms = performance.now();
  }

  leave(): void {
    this.charge();
    this.current = this.callers.pop() ?? this.outside;
  }

  charge(): void {
    const now = performance.now();
    const { current, last } = this;
    const { reads, writes, lockWaits, syncs } = this.session.store.counts;
    current.ms += now - last.ms;
    current.reads += reads - last.reads;
    current.writes += writes - last.writes;
    current.lockWaits += lockWaits - last.lockWaits;
    current.syncs += syncs - last.syncs;
    last.ms = now;
    last.reads = reads;
    last.writes = writes;
    last.lockWaits = lockWaits;
    last.syncs = syncs;
  }

  private costsOf(object: ObjectCode, routine: Routine): RoutineCosts {
    let costs = this.routines.get(routine);
    if (!costs) this.routines.set(routine, (costs = { object, calls: 0, statements: new Map() }));
    return costs;
  }
}
