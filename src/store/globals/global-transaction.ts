// The globals' part in a transaction. It takes no locks: what it has read is checked as it commits, inside the write.
import { FileError } from "../../errors/errors";
import { Status } from "../../errors/status";
import type { Change, Committer } from "../backend";
import type { Participant, TransactionStack } from "../transactions";
import type { GlobalTable } from "./global-table";
import { type ChangesOwner, TableChanges } from "./table-changes";

export class GlobalTransaction implements Participant, ChangesOwner {
  /** Keeps other writers of globals waiting, and so cannot conflict. A transaction that cannot run again needs that. */
  serial = true;
  /** Is called, and must throw, when another session has changed what it read. */
  onConflict: (() => never) | undefined;
  private readonly tables: TableChanges[] = [];
  /** For the changes of inner levels, oldest first. */
  private readonly undoing: { level: number; undo: () => void }[] = [];

  constructor(private readonly stack: TransactionStack) {}

  changesOf(table: GlobalTable): TableChanges {
    for (const changes of this.tables) if (changes.table === table) return changes;
    if (this.serial) table.gate.shut();
    const changes = new TableChanges(table, this);
    this.tables.push(changes);
    return changes;
  }

  isValid(): boolean {
    return this.tables.every((changes) => changes.isValid());
  }

  /** Lets other writers go on, before a wait that may depend on them. */
  endSerial(): void {
    this.serial = false;
    for (const { table } of this.tables) table.gate.open();
  }

  changing({ table }: TableChanges, undo: () => void): void {
    const { level } = this.stack;
    table.gate.requireWritable();
    this.stack.enlist(table.account);
    if (level > 1) this.undoing.push({ level, undo });
  }

  conflict(): never {
    this.onConflict?.();
    const message = "Another user has changed a global that the transaction read";
    throw new FileError(Status.TXN, message, 0, "SYS.PROGRAM.INVALID_IN_TXN");
  }

  endLevel(level: number, kept: boolean): void {
    const { undoing } = this;
    if (level === 1) this.endSerial();
    else if (!kept) while (undoing.at(-1)?.level === level) undoing.pop()!.undo();
    else if (level === 2) undoing.length = 0;
    else for (let at = undoing.length - 1; undoing[at]?.level === level; at--) undoing[at]!.level--;
  }

  commit(committer: Committer | undefined, changes: Change[]): void {
    const check = () => this.isValid() || this.conflict();
    const own = this.tables.find(({ table }) => table.account === committer);
    if (!own) {
      check();
      return committer?.commit(changes);
    }
    const { gate, account } = own.table;
    gate.passing(() =>
      account.commit(changes, () => {
        if (own.hasWritten) gate.requireOpen();
        check();
        own.store();
      }),
    );
  }
}
