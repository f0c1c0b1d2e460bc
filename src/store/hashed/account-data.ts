import { FileError } from "../../errors/errors";
import { Status } from "../../errors/status";
import type { KeyFunction, StoreHost } from "../backend";
import { valueSize } from "../lmdb/codec";
import type { DurableEnvironment } from "../lmdb/durable-environment";
import { pathWithin } from "../virtual-path";
import type { WriteGroup } from "../write-group";
import { HashedFile, type Update } from "./hashed-file";
import { Schema, type IndexDescriptor } from "./schema";

/** What a waiting write costs beyond its text. */
const UPDATE_OVERHEAD = 100;

export const readOnlyError = (what: string): FileError =>
  new FileError(Status.RDONLY, `${what} is read-only`, 0, "SYS.FILESYS.PERMISSIONS.READ_ONLY");

/** An account's hashed files, as one session sees them. */
export class AccountData {
  readonly schema: Schema;
  /** Counts this session's changes. */
  updateCount = 0;
  private readonly files = new Map<number, HashedFile>();
  private readonly changed = new Set<HashedFile>();

  constructor(
    readonly directory: string,
    readonly data: DurableEnvironment,
    private readonly group: WriteGroup,
    private readonly host: StoreHost,
  ) {
    this.schema = new Schema(data);
  }

  file(name: string): HashedFile | undefined {
    const table = this.schema.tableOf(name);
    if (table === undefined) return undefined;
    let file = this.files.get(table);
    if (!file) this.files.set(table, (file = new HashedFile(this, table)));
    return file;
  }

  compileKey({ definition, dictionaryPath }: IndexDescriptor): KeyFunction {
    return this.host.compileKey(definition, dictionaryPath && pathWithin(this.directory, dictionaryPath));
  }

  /** Adds updates to those that wait. They will all be in the same commit. */
  stage(updates: [HashedFile, Update][]): void {
    this.group.add(this, () => this.hold(updates));
  }

  sync(): void {
    this.group.sync();
  }

  /** Makes a change of its own, after all that waits, and commits it at once. */
  change<T>(action: () => T, updates: [HashedFile, Update][] = []): T {
    if (this.data.readOnly) throw readOnlyError(`The account ${this.directory}`);
    this.group.sync();
    this.hold(updates);
    this.updateCount++;
    return this.group.exclusively(() => this.commit(action));
  }

  /** Commits the action with what waits. If that fails, what waited is dropped. */
  commit<T>(action: () => T, then?: () => void): T {
    try {
      for (;;) {
        let stored = false;
        const result = this.data.write(
          () => {
            stored = this.storePending();
            return stored ? action() : undefined;
          },
          () => stored && then?.(),
        );
        if (stored) return result as T;
        // BASIC may not run under the writer lock, so keys for a new index are made outside it.
        for (const file of this.changed) file.supplyKeys();
      }
    } finally {
      for (const file of this.changed) file.dropPending();
      this.changed.clear();
    }
  }

  private storePending(): boolean {
    for (const file of this.changed) if (file.lacksKeys()) return false;
    for (const file of this.changed) file.storePending();
    return true;
  }

  /** Gives the memory that they take. */
  private hold(updates: [HashedFile, Update][]): number {
    let size = 0;
    for (const [file, update] of updates) {
      file.hold(update);
      this.changed.add(file);
      // Measuring a record also flattens it, so the garbage collector need not keep the pieces it was made of.
      size += valueSize(update.record ?? "") + UPDATE_OVERHEAD;
    }
    this.updateCount++;
    return size;
  }
}
