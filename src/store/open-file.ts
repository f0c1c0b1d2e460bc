import { FileError, programError } from "../errors/errors";
import { Status } from "../errors/status";
import { upcase } from "../values/characters/letter-case";
import { type Backend, type StoreHost, WHOLE_FILE } from "./backend";
import { readOnlyError } from "./hashed/account-data";
import type { HeldLocks } from "./held-locks";
import { MAX_ID_LENGTH } from "./ids";
import {
  type AccessOptions,
  type DataFile,
  type FileDesign,
  type HandlerAnswers,
  type Index,
  type LockMode,
  type OpenOptions,
  type StoreCounts,
  type Trigger,
  TriggerMode,
} from "./store";
import type { SyncGroup } from "./sync-group";
import type { TransactionStack } from "./transactions";

export interface FileContext {
  readonly host: StoreHost;
  readonly counts: StoreCounts;
  readonly group: SyncGroup;
  readonly held: HeldLocks;
  readonly transactions: TransactionStack;
  readonly openFiles: Set<DataFile>;
}

const LOCK_STATES = { shared: 1, update: 2, file: 3 };

/** What is the same for every kind of file: locks, transactions, triggers and being read-only. */
export class OpenFile implements DataFile {
  readonly kind: DataFile["kind"];
  readonly path: string;
  readonly readOnly: boolean;
  readonly noCase: boolean;
  readonly collection: boolean;

  /** @param forTrigger Whether this is the view that the file's trigger is given, which closing does not affect. */
  constructor(
    private readonly backend: Backend,
    private readonly context: FileContext,
    private readonly options: OpenOptions,
    forTrigger = false,
  ) {
    this.kind = backend.kind;
    this.path = backend.path;
    this.readOnly = backend.readOnly || (options.readOnly ?? false);
    this.noCase = backend.noCase;
    this.collection = backend.collection;
    if (!forTrigger) context.openFiles.add(this);
  }

  get trigger(): Trigger | undefined {
    return this.options.untriggered ? undefined : this.backend.trigger;
  }

  get design(): FileDesign | undefined {
    return this.backend.design;
  }

  /** A handler does not know what an open transaction has changed. */
  get answers(): HandlerAnswers | undefined {
    const { answers } = this.backend;
    return answers && this.inTransaction ? { ...answers, readField: () => undefined } : answers;
  }

  indices(): ReadonlyMap<string, Index> {
    return this.backend.indices?.() ?? new Map();
  }

  read(id: string, options?: AccessOptions): string | undefined {
    this.context.counts.reads++;
    const change = this.inTransaction && this.context.transactions.find(this.backend, this.keyOf(id));
    const record = change ? change.record : this.backend.driver.read(id, options);
    return record === undefined || !this.backend.trigger
      ? record
      : this.fire(TriggerMode.READ, id, record, options);
  }

  write(id: string, record: string, options?: AccessOptions): void {
    this.checkChange(id);
    if (!this.backend.trigger) return this.change(id, record, options);
    record = this.fire(TriggerMode["PRE.WRITE"], id, record, options);
    this.change(id, record, options);
    this.fire(TriggerMode["POST.WRITE"], id, record, options);
  }

  delete(id: string, options?: AccessOptions): void {
    this.checkChange(id);
    this.fire(TriggerMode["PRE.DELETE"], id, "", options);
    this.change(id, undefined, options);
    this.fire(TriggerMode["POST.DELETE"], id, "", options);
  }

  clear(options?: AccessOptions): void {
    if (this.inTransaction)
      throw programError("INVALID_IN_TXN", "A file cannot be cleared inside a transaction");
    if (this.readOnly) throw readOnlyError(this.path);
    this.fire(TriggerMode["PRE.CLEAR"], "", "", options);
    this.beforeChange();
    this.backend.driver.clear();
    this.afterChange();
    this.fire(TriggerMode["POST.CLEAR"], "", "", options);
  }

  /** As in QM, a scan does not find the records that an open transaction has added. */
  ids(): Iterable<string> {
    return this.backend.driver.ids();
  }

  records(): Iterable<[id: string, record: string]> {
    const isPlain = !this.inTransaction && !((this.trigger?.modes ?? 0) & TriggerMode.READ);
    return isPlain ? this.counted(this.backend.driver.records()) : this.readEach();
  }

  count(): number {
    const { driver } = this.backend;
    if (driver.count) return driver.count();
    let count = 0;
    for (const ids = driver.ids()[Symbol.iterator](); !ids.next().done;) count++;
    return count;
  }

  updates(): number {
    return this.backend.updates?.() ?? 0;
  }

  lock(id: string, mode: LockMode, wait: boolean): number {
    // No record can have such an id, so there is nothing to guard.
    if (id === WHOLE_FILE || id.length > MAX_ID_LENGTH) return 0;
    return this.context.held.acquire(this.backend, this.keyOf(id), mode, wait);
  }

  unlock(id: string): void {
    if (id !== WHOLE_FILE) this.context.held.release(this.backend, this.keyOf(id));
  }

  lockFile(wait: boolean): number {
    return this.context.held.acquire(this.backend, WHOLE_FILE, "update", wait);
  }

  unlockFile(): boolean {
    const { held } = this.context;
    const wasHeld = held.modeOf(this.backend, WHOLE_FILE) !== undefined;
    held.release(this.backend, WHOLE_FILE);
    return wasHeld;
  }

  unlockAll(): void {
    this.context.held.releaseAll(this.backend);
  }

  lockState(id: string): { state: number; user: number } {
    const holder = this.backend.locks.holder(id.length > MAX_ID_LENGTH ? WHOLE_FILE : this.keyOf(id));
    if (!holder) return { state: 0, user: 0 };
    return { state: LOCK_STATES[holder.mode] * (holder.own ? 1 : -1), user: holder.user };
  }

  close(): void {
    if (!this.context.openFiles.delete(this)) return;
    this.context.held.releaseOnClose(this.backend, () => this.backend.driver.close());
  }

  private get inTransaction(): boolean {
    return this.context.transactions.level > 0 && !this.options.nonTransactional;
  }

  private keyOf(id: string): string {
    return this.noCase ? upcase(id) : id;
  }

  private *counted<T>(records: Iterable<T>): Iterable<T> {
    for (const record of records) {
      this.context.counts.reads++;
      yield record;
    }
  }

  private *readEach(): Iterable<[id: string, record: string]> {
    for (const id of this.ids()) {
      const record = this.read(id);
      if (record !== undefined) yield [id, record];
    }
  }

  private checkChange(id: string): void {
    if (this.readOnly) throw readOnlyError(this.path);
    if (!this.inTransaction) return;
    const { backend } = this;
    const { held } = this.context;
    backend.checkWrite?.(id);
    if (held.modeOf(backend, this.keyOf(id)) === "update" || held.modeOf(backend, WHOLE_FILE)) return;
    const message = `Record ${id} must be locked for update before a transaction changes it`;
    throw new FileError(Status.NOLOCK, message, 0, "SYS.FILESYS.LOCK_REQUIRED");
  }

  private change(id: string, record: string | undefined, options: AccessOptions | undefined): void {
    const { backend, context } = this;
    context.counts.writes++;
    if (this.inTransaction) return context.transactions.add(this.keyOf(id), backend, id, record, options);
    const isLogged = this.kind === "hashed";
    if (!isLogged) this.beforeChange();
    if (record === undefined) backend.driver.delete(id, options);
    else backend.driver.write(id, record, options);
    if (!isLogged) this.afterChange();
  }

  /** Other programs see a change to any other kind of file at once. */
  private beforeChange(): void {
    if (this.kind === "directory") this.context.group.beforeExposing();
    else if (this.kind === "vfs") this.context.group.sync();
  }

  private afterChange(): void {
    const { driver } = this.backend;
    if (driver.unsynced) this.context.group.changed(driver);
  }

  /** Gives the record as the trigger leaves it. */
  private fire(mode: number, id: string, record: string, options: AccessOptions | undefined): string {
    const { trigger } = this;
    if (!trigger || !(trigger.modes & mode)) return record;
    const file = new OpenFile(this.backend, this.context, this.options, true);
    const onError = options?.onError ?? false;
    const call = { name: trigger.name, mode, id, record, onError, file, fileName: this.options.name };
    const outcome = this.context.host.callTrigger(call);
    if (!outcome.refused || mode === TriggerMode.READ) return outcome.record;
    const what = id === "" ? "the clearing of the file" : `record ${id}`;
    throw new FileError(
      Status.TRIGGER,
      `The trigger ${trigger.name} refused ${what}`,
      0,
      "SYS.FILESYS.TRIGGER",
    );
  }
}
