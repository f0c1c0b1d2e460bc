// The log as its files have it, in this session's own memory: for recovery, and for an account that it cannot write.
import { damaged } from "../lmdb/faults";
import { endOfEntry, operationsOf, tableAt } from "./entry";
import { FIRST_ENTRY, logPath, type LogPiece, logsIn, readLog } from "./log-file";
import { capacityFor, layoutOf, Overlay } from "./overlay";

function* entriesOf({ log, size }: LogPiece): Generator<number> {
  for (let start = 0; start < size; start = endOfEntry(log, start)) yield start;
}

function measure(piece: LogPiece): { operations: number; tables: number } {
  const tables = new Set<number>();
  let operations = 0;
  for (const start of entriesOf(piece)) {
    for (const operation of operationsOf(piece.log, start)) {
      operations++;
      tables.add(tableAt(piece.log, operation));
    }
  }
  return { operations, tables: tables.size };
}

export class SavedLog {
  /** Oldest first. */
  overlays: Overlay[] = [];
  /** Where the last file read goes on. */
  private file = { first: 0, offset: FIRST_ENTRY };

  constructor(private readonly folder: string) {}

  /** Reads what has been added since last time, after the checkpoint. Gives false if a later one has overtaken it. */
  catchUp(history: string, checkpoint: number): boolean {
    this.overlays = this.overlays.filter(({ lastNumber }) => lastNumber > checkpoint);
    let next = (this.overlays.at(-1)?.lastNumber ?? checkpoint) + 1;
    for (const first of logsIn(this.folder)) {
      if (first <= checkpoint || first < this.file.first) continue;
      const offset = first === this.file.first ? this.file.offset : FIRST_ENTRY;
      if (offset === FIRST_ENTRY && first !== next) return false;
      const piece = readLog(logPath(this.folder, first), history, { offset, number: next });
      if (!piece) return false;
      if (piece.count > 0) this.add(piece, next);
      this.file = { first, offset: offset + piece.size };
      next += piece.count;
    }
    return true;
  }

  gap(checkpoint: number): Error {
    const next = (this.overlays.at(-1)?.lastNumber ?? checkpoint) + 1;
    return damaged(this.folder, `the log from entry ${next} on is missing`);
  }

  private add(piece: LogPiece, firstNumber: number): void {
    const { operations, tables } = measure(piece);
    let overlay = this.overlays.at(-1);
    if (!overlay?.fits(overlay.tail + piece.size, operations, tables)) {
      // Doubling keeps them few while a busy log is followed.
      const capacity = Math.max(
        capacityFor(piece.size, operations, tables),
        Math.min((overlay?.capacity ?? 0) * 2, 2 ** 27),
      );
      this.overlays.push(
        (overlay = new Overlay(Buffer.alloc(layoutOf(capacity).end), { capacity, firstNumber })),
      );
    }
    const { tail } = overlay;
    piece.log.bytes.copy(overlay.log.bytes, tail, 0, piece.size);
    for (const start of entriesOf(piece)) overlay.link(tail + endOfEntry(piece.log, start));
  }
}
