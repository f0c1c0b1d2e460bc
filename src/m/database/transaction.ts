// One transaction, from its outermost TSTART until that ends. It is also a transaction of the store, which keeps its
// changes. This keeps what is needed to run it again when it conflicts with another.
import { QmError } from "../../errors/errors";
import type { GlobalTransaction } from "../../store/globals/global-transaction";
import { fail, mError } from "../errors/m-error";
import { type Frame, leave } from "../runtime/calls";
import { type Flow, Resume } from "../runtime/flow";
import type { MProcess } from "../runtime/process";
import { toInteger } from "../values/value";
import type { LocalSymbol } from "../variables/locals";
import { Node } from "../variables/node";
import { copyOf } from "../variables/tree";
import { type LockCounts, Locks } from "./locks";

/** After this many restarts it keeps other writers waiting, and so cannot conflict again. */
const RESTARTS_BEFORE_SERIAL = 3;
const MAX_DEADLOCKS = 100;
const MAX_LEVEL = 126;

/** The locals that a restart puts back. Undefined if the transaction cannot be restarted. */
export type Restored = readonly LocalSymbol[] | "*" | undefined;

export class TransactionSettings {
  /** $ZMAXTPTIME */
  maxSeconds: number;
  /** Those that will roll back what they have begun, when they are left. */
  readonly guarded = new Set<Frame>();

  constructor(m: MProcess) {
    this.maxSeconds = Math.max(toInteger(m.environment.gtm_zmaxtptime ?? 0), 0);
  }
}

export class Transaction {
  /** $TRESTART */
  restarts = 0;
  /** $ZTSLATE */
  slate = "";
  private started = 0;
  private readonly levels: { frame: Frame; locks: LockCounts }[] = [];
  private readonly saved = new Map<LocalSymbol, { node: Node; copy: Node }>();
  private readonly restoresAll: boolean;
  /** The level of the store's transactions outside it. */
  private readonly base: number;
  private restartable: boolean;
  private globals!: GlobalTransaction;
  private readonly resume: Resume;
  /** The frame that a trap last ran in. */
  private trapped: Frame | undefined = undefined;

  /** @param body What follows the TSTART on its line. */
  constructor(
    private readonly m: MProcess,
    restored: Restored,
    private readonly body: () => Flow,
  ) {
    const { frame, test, lastGlobal, locals } = m;
    const [{ line }, { depth }] = [frame, locals];
    const { ecode, etrap, ztrap } = m.traps;
    this.base = m.session.store.transactions.level;
    this.restartable = restored !== undefined;
    this.restoresAll = restored === "*";
    this.save(restored);
    this.resume = new Resume(frame.level, () => {
      this.rollBack(0);
      while (m.frame.level > frame.level) leave(m, m.frame);
      locals.restore(depth);
      this.restoreLocals();
      if (ecode === "") m.traps.clear();
      Object.assign(m.traps, { etrap, ztrap });
      [m.test, m.lastGlobal, frame.line] = [test, lastGlobal, line];
      this.restarts++;
      return this.attempt();
    });
  }

  /** $TLEVEL */
  get level(): number {
    return this.levels.length;
  }

  /** Begins it, and runs the rest of its line. A restart within that must not leave a FOR that the line is in. */
  run(): Flow {
    for (let next = () => this.attempt(); ; next = this.resume.action) {
      try {
        return next();
      } catch (thrown) {
        if (thrown !== this.resume) throw thrown;
      }
    }
  }

  /** An inner TSTART. */
  nest(restored: Restored): void {
    if (this.level >= MAX_LEVEL) fail("TPTOODEEP");
    if (!this.restoresAll) this.save(restored);
    this.push();
  }

  commit(): void {
    const { transactions } = this.m.session.store;
    if (transactions.level !== this.base + this.level)
      fail("TPFAIL", "a transaction of QMBasic's overlaps it");
    try {
      transactions.commit({ toParent: true });
    } catch (thrown) {
      this.rollBack(0);
      throw this.restartFor(thrown) ?? thrown;
    }
    this.levels.pop();
    if (this.level === 0) this.end();
  }

  rollBack(level: number): void {
    const { transactions } = this.m.session.store;
    while (transactions.level > this.base + level) transactions.rollback();
    const [first] = this.levels.splice(level);
    if (!first) return;
    this.m.state(Locks).restore(first.locks);
    if (level === 0) this.end();
  }

  /** TRESTART */
  restart(): never {
    if (!this.restartable) fail("TRESTNOT");
    if (this.restarts > RESTARTS_BEFORE_SERIAL) fail("TRESTMAX");
    throw this.resume;
  }

  /** For a line typed in direct mode, which cannot be gone back to, and after which the user may sit idle. */
  leaveLine(): void {
    this.restartable = false;
    this.beforeWait();
  }

  tick(): void {
    const { maxSeconds } = this.m.state(TransactionSettings);
    if (maxSeconds === 0 || Date.now() - this.started < maxSeconds * 1000) return;
    this.started = Infinity;
    fail("TPTIMEOUT");
  }

  /** Whoever is waited for may need to write. */
  beforeWait(): void {
    if (this.base === 0) this.globals.endSerial();
  }

  /** Gives a restart in place of an error that came of a conflict, or of values that were never true together. */
  beforeTrap(frame: Frame, thrown: unknown): unknown {
    const error = this.m.traps.errorOf(thrown);
    if (!error) return thrown;
    this.trapped = frame;
    if (this.restartable && this.base === 0 && error.place === undefined && !this.globals.isValid())
      return this.resume;
    return this.restartFor(thrown) ?? thrown;
  }

  /** A frame is about to end as usual. */
  quitting(frame: Frame): void {
    if (this.levels.at(-1)!.frame === frame && this.trapped !== frame) fail("TPQUIT");
  }

  /** Rolls back what a frame began, as it is left in any other way. */
  abandon(frame: Frame): void {
    const level = this.levels.findIndex((each) => each.frame === frame);
    if (level >= 0) this.rollBack(level);
  }

  private attempt(): Flow {
    const { m } = this;
    const { table } = m.globals.accountOf(undefined);
    this.push();
    m.transaction = this;
    m.state(Locks).floor = this.levels[0]!.locks;
    [this.slate, this.trapped, this.started] = ["", undefined, Date.now()];
    this.globals = table.joinTransaction();
    if (this.base === 0) {
      this.globals.serial = !this.restartable || this.restarts >= RESTARTS_BEFORE_SERIAL;
      this.globals.onConflict = () => {
        if (this.restartable) throw this.resume;
        throw mError("TRESTNOT", "another process changed what it read");
      };
      if (this.globals.serial) this.globals.changesOf(table);
    }
    return this.body();
  }

  private restartFor(thrown: unknown): Resume | undefined {
    const isDeadlock = thrown instanceof QmError && thrown.exception === "SYS.LOCKS.DEADLOCK";
    return isDeadlock && this.restartable && this.base === 0 && this.restarts < MAX_DEADLOCKS
      ? this.resume
      : undefined;
  }

  private push(): void {
    const { m } = this;
    m.session.store.transactions.begin();
    this.levels.push({ frame: m.frame, locks: m.state(Locks).counts() });
  }

  private end(): void {
    this.m.transaction = undefined;
    this.m.state(Locks).endTransaction();
  }

  private save(restored: Restored): void {
    for (const symbol of restored === "*" ? this.m.locals.all() : (restored ?? []))
      if (!this.saved.has(symbol)) this.saved.set(symbol, { node: symbol.node, copy: copyOf(symbol.node) });
  }

  private restoreLocals(): void {
    if (this.restoresAll) for (const symbol of this.m.locals.all()) symbol.node = new Node(undefined);
    for (const [symbol, { node, copy }] of this.saved) {
      Object.assign(node, copyOf(copy));
      if (this.restoresAll) symbol.node = node;
    }
  }
}

/** Runs an action in the open transaction, or else in one of its own. */
export function atomically(m: MProcess, action: () => void): void {
  if (m.transaction) return action();
  const transaction: Transaction = new Transaction(m, [], () => {
    action();
    transaction.commit();
  });
  try {
    transaction.run();
  } finally {
    if (transaction.level > 0) transaction.rollBack(0);
  }
}
