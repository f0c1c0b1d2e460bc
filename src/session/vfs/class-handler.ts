// An internal VFS handler: an object of a globally catalogued class, with QM's V$ members.
import { FileError } from "../../errors/errors";
import { Status } from "../../errors/status";
import { WHOLE_FILE } from "../../store/backend";
import type { Handler, LockTaken } from "../../store/vfs/handler-file";
import { Cell } from "../../values/cell";
import { FM } from "../../values/marks";
import { flag, type Resource, type Scalar, type Value } from "../../values/value";
import type { Session } from "../session";
import type { Server } from "./servers";

const ReadFlag = { HAS_LOCKED: 2, shared: 4, update: 8 } as const;

const flagsOf = (lock: LockTaken | undefined): number =>
  lock ? ReadFlag[lock.mode] + (lock.wait ? 0 : ReadFlag.HAS_LOCKED) : 0;

/** Ids are fetched for a scan, not for one of the numbered lists. */
const LIST = 0;

type Argument = Scalar | Cell;

/** `rest` is set once the class has moved on to another scan. */
interface Scan {
  rest?: string;
}

class ClassHandler implements Handler {
  private readonly object = new Cell();
  /** An object has one selection under way at a time. */
  private scan: Scan | undefined;

  constructor(
    private readonly session: Session,
    private readonly className: string,
  ) {
    this.object.set(this.apart(() => session.vm.createObject(className)));
  }

  /** Gives the status for the ELSE clause, or 0. */
  open(...args: Scalar[]): number {
    let status: number = Status.FAILED;
    try {
      return (status = this.status("V$OPEN", args));
    } finally {
      if (status !== 0) this.object.set(undefined);
    }
  }

  read(id: string, lock?: LockTaken): string | undefined {
    const record = new Cell("");
    return this.found("V$READ", this.status("V$READ", [id, flagsOf(lock), record]), record);
  }

  readField(id: string, field: number, lock?: LockTaken): { value: string | undefined } | undefined {
    const value = new Cell("");
    const status = this.optionalStatus("V$READV", [id, field, flagsOf(lock), value]);
    return status === undefined ? undefined : { value: this.found("V$READV", status, value) };
  }

  change(id: string, record: string | undefined, keepLock: boolean): boolean {
    if (record !== undefined) this.perform("V$WRITE", [id, flag(keepLock), record]);
    else this.perform("V$DELETE", [id, flag(keepLock)], Status.RNF);
    return !keepLock;
  }

  clear(): void {
    this.perform("V$CLEARFILE", []);
  }

  *ids(): Iterable<string> {
    if (this.scan) this.scan.rest = this.remainingIds();
    const scan: Scan = (this.scan = {});
    try {
      let ids = this.text("V$SELECT", [LIST]);
      if (ids === undefined) throw this.lacks("V$SELECT");
      while (ids) {
        yield* ids.split(FM);
        if (scan.rest !== undefined) [ids, scan.rest] = [scan.rest, ""];
        else ids = this.text("V$CONTINUE.SELECT", [LIST]) ?? this.text("V$COMPLETE.SELECT", [LIST]);
      }
      if (this.scan === scan) this.scan = undefined;
    } finally {
      if (this.scan === scan) this.endScan();
    }
  }

  /** A class with no V$LOCK may still lock as it reads. */
  lock(id: string, lock: LockTaken): number {
    const wait = flag(lock.wait);
    if (id === WHOLE_FILE) return this.optionalStatus("V$FILELOCK", [wait]) ?? 0;
    const status = this.optionalStatus("V$LOCK", [id, flag(lock.mode === "update"), wait]);
    return status ?? (this.status("V$READ", [id, flagsOf(lock), ""]) === Status.LCK ? Status.LCK : 0);
  }

  unlock(id: string): void {
    if (id === WHOLE_FILE) this.invoke("subroutine", "V$FILEUNLOCK", []);
    else this.invoke("subroutine", "V$UNLOCK", [id]);
  }

  fileInfo(key: number): string | undefined {
    return this.text("V$FILEINFO", [key]) || undefined;
  }

  indices(name: string | undefined): string | undefined {
    return this.text("V$INDICES", name === undefined ? [] : [name]);
  }

  close(): void {
    try {
      if (this.scan) this.endScan();
      this.invoke("subroutine", "V$CLOSE", []);
    } finally {
      this.apart(() => this.object.set(undefined));
    }
  }

  private endScan(): void {
    this.scan = undefined;
    this.invoke("subroutine", "V$END.SELECT", []);
  }

  private remainingIds(): string {
    const all = this.text("V$COMPLETE.SELECT", [LIST]);
    if (all !== undefined) return all;
    const parts: string[] = [];
    for (let ids; (ids = this.text("V$CONTINUE.SELECT", [LIST]));) parts.push(ids);
    return parts.join(FM);
  }

  private found(member: string, status: number, record: Cell): string | undefined {
    if (status === Status.LCK) throw this.failure(member, status);
    return status === 0 ? this.session.vm.text(record.get()) : undefined;
  }

  /** For a statement that has no ELSE clause. */
  private perform(member: string, args: Argument[], harmless = 0): void {
    const status = this.status(member, args);
    if (status !== 0 && status !== harmless) throw this.failure(member, status);
  }

  private status(member: string, args: Argument[]): number {
    const status = this.optionalStatus(member, args);
    if (status === undefined) throw this.lacks(member);
    return status;
  }

  /** A negative status is for the ON ERROR clause. */
  private optionalStatus(member: string, args: Argument[]): number | undefined {
    const result = this.invoke("function", member, args);
    const status = result === undefined ? undefined : this.session.vm.int(result);
    if (status !== undefined && status < 0) throw this.failure(member, -status);
    return status;
  }

  private text(member: string, args: Argument[]): string | undefined {
    const result = this.invoke("function", member, args);
    return result === undefined ? undefined : this.session.vm.text(result);
  }

  private invoke(type: "function" | "subroutine", member: string, args: Argument[]): Value | undefined {
    const cells = args.map((arg) => (arg instanceof Cell ? arg : new Cell(arg)));
    return this.apart(() => this.session.vm.invoke(this.object.get() as Resource, type, member, cells));
  }

  /** What a handler does with files of its own is no part of the program's transaction, nor of its STATUS(). */
  private apart<T>(action: () => T): T {
    const { session } = this;
    const { status, inmat } = session;
    try {
      return session.store.transactions.suspended(action);
    } finally {
      Object.assign(session, { status, inmat });
    }
  }

  private failure(member: string, status: number): FileError {
    return new FileError(
      status,
      `${member} of the VFS handler ${this.className} failed with status ${status}`,
    );
  }

  private lacks(member: string): FileError {
    return new FileError(Status.UNSUPPORTED, `The VFS handler ${this.className} has no ${member}`);
  }
}

/** A number is the STATUS() of a failure. */
export function openByClass(
  session: Session,
  server: Server,
  password: string,
  qualifier: string,
): Handler | number {
  const { catalogue } = session;
  const { handler: className, address, user, port } = server;
  const scope = catalogue.scopeOf(className);
  if (!scope) return Status.VFS_CLASS;
  // A class of the account's own would be found before the global one, and be given the password.
  if (scope !== "global") return Status.VFS_NGLBL;
  if (catalogue.find(className)?.type !== "class") return Status.VFS_CLASS;
  const handler = new ClassHandler(session, className);
  return handler.open(address, user, password, port, qualifier) || handler;
}
