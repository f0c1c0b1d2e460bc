import os from "node:os";
import { FileError, QmError } from "../../errors/errors";
import { Status } from "../../errors/status";
import { type HostBridge, HostError, type Pending } from "../../host/bridge";
import type { Statement } from "../../host/postgres/statements";
import { type Column, Fault, type Parameter, type PostgresLogin } from "../../host/postgres/terms";
import type { LockMode, Store } from "../store";

/** What the link needs of its session. */
export interface LinkHost {
  readonly bridge: HostBridge;
  readonly store: Store;
  /** Called again and again during a long wait. Throws for the break key. */
  whileWaiting(): void;
}

const SLICE_MS = 50;
/** Breaking into a statement costs the connection, so the break key is not heeded before this. */
const PATIENCE_MS = 3000;

const STATUSES: Readonly<Record<string, number>> = {
  [Fault.CHANGED]: Status.IN_USE,
  [Fault.DUPLICATE]: Status.EXISTS,
  [Fault.FORBIDDEN]: Status.PERM,
  [Fault.TOO_MANY_LOCKS]: Status.LIMIT,
};

/** The descriptor that a statement relied on is out of date. */
export class StaleDescriptor extends Error {}

/**
 * A session's connection to one server. Its locks end with the connection, so once that is lost every
 * statement fails until the program has let go of them all. Only then is a new connection made.
 */
export class PostgresLink {
  /** The locks that the session believes it has, by file number and id. */
  readonly locks = new Map<string, LockMode>();
  /** Grows with each change that the session makes. */
  changes = 0;
  private handle: number | undefined;
  /** A loss of locks that no statement has yet failed for. */
  private untold: FileError | undefined;
  /** What the server said as it closed the last connection. */
  private reason = "";
  private ended = false;

  /** @param name For messages: "the PostgreSQL server BOOKS". */
  constructor(
    readonly name: string,
    private readonly login: Omit<PostgresLogin, "applicationName">,
    readonly host: LinkHost,
  ) {}

  run<Row = Column[]>(statement: Statement, ...parameters: Parameter[]): Row[] {
    const loss =
      this.takeLoss() ?? (this.handle === undefined && this.locks.size > 0 ? this.lossError() : undefined);
    if (loss) throw loss;
    try {
      return this.send((this.handle ??= this.connect()), statement, parameters) as Row[];
    } catch (error) {
      if (!(error instanceof HostError)) throw error;
      if (error.code === Fault.CLOSED || error.code === Fault.LOST) this.disconnect(error.message);
      // Nothing depended on a connection that went while it was idle and had no locks.
      if (error.code === Fault.CLOSED && this.locks.size === 0) return this.run(statement, ...parameters);
      throw this.faultOf(error, statement);
    }
  }

  /** For freeing a lock, which happens in the midst of tidying up. A loss is kept for the next statement. */
  runToFree(statement: Statement, ...parameters: Parameter[]): void {
    if (this.handle === undefined) return;
    try {
      this.send(this.handle, statement, parameters);
    } catch (error) {
      if (!(error instanceof HostError)) throw error;
      this.disconnect(error.message);
      this.untold = this.lossError();
    }
  }

  takeLoss(): FileError | undefined {
    const { untold } = this;
    this.untold = undefined;
    return untold;
  }

  close(): void {
    this.disconnect();
    this.ended = true;
  }

  private disconnect(reason = ""): void {
    this.reason = reason;
    if (this.handle !== undefined) this.host.bridge.call("postgres", "close", [this.handle]);
    this.handle = undefined;
  }

  private connect(): number {
    const { bridge, store } = this.host;
    if (this.ended) throw this.lossError();
    const applicationName = `fieldmark user ${store.userNumber} on ${os.hostname()}`;
    try {
      return this.wait(bridge.start("postgres", "connect", [{ ...this.login, applicationName }]), 0);
    } catch (error) {
      if (!(error instanceof HostError)) throw error;
      const status = error.code.startsWith("28") ? Status.LOGIN : Status.CONNECT;
      throw new FileError(status, `Cannot connect to ${this.name}: ${error.message}`, error.osError);
    }
  }

  private send(handle: number, statement: Statement, parameters: Parameter[]): Column[][] {
    const pending = this.host.bridge.start("postgres", "run", [handle, statement, parameters]);
    if (statement === "awaitKey") return this.wait(pending, 0);
    try {
      return this.wait(pending, PATIENCE_MS);
    } catch (error) {
      // After a break nobody knows what the statement did, and so which locks the server has.
      if (!(error instanceof HostError)) this.disconnect();
      throw error;
    }
  }

  private wait<T>(pending: Pending<T>, patienceMs: number): T {
    try {
      for (let waited = 0; ; waited += SLICE_MS) {
        const reply = pending.wait(SLICE_MS);
        if (reply) return reply.value;
        if (waited >= patienceMs) this.host.whileWaiting();
      }
    } finally {
      pending.cancel();
    }
  }

  private lossError(statement?: Statement): FileError {
    const locks = this.locks.size > 0 ? ", and this session's locks there with it" : "";
    const doubt = statement === "store" ? ". The last change may or may not have been stored" : "";
    const reason = this.reason && `. The server said: ${this.reason}`;
    return new FileError(Status.NETWORK, `The connection to ${this.name} was lost${locks}${reason}${doubt}`);
  }

  private faultOf({ code, message }: HostError, statement: Statement): Error {
    if (code === Fault.STALE) return new StaleDescriptor();
    if (code === Fault.CLOSED) return this.lossError();
    if (code === Fault.LOST) return this.lossError(statement);
    if (code === Fault.DEADLOCK)
      return new QmError(
        "SYS.LOCKS.DEADLOCK",
        `Deadlock: ${this.name} found sessions that wait for each other`,
      );
    const advice = code === Fault.TOO_MANY_LOCKS ? ". Its max_locks_per_transaction may be too low" : "";
    return new FileError(STATUSES[code] ?? Status.IOE, `Error from ${this.name}: ${message}${advice}`);
  }
}
