import { type Bytes, checksum, largestKeySize, valueSize, writeKey, writeValue } from "../lmdb/codec";
import { Table } from "../lmdb/tables";
import {
  ENTRY_FOOT,
  ENTRY_HEAD,
  finishEntry,
  keySizeAt,
  OPERATION_HEAD,
  operationAfter,
  tableAt,
  startOperation,
  withOperation,
} from "./entry";
import { capacityFor } from "./overlay";
import type { Segment } from "./segment";

/** An entry as it is written, straight into the overlay beyond its tail. Once it cannot fit there, it is only measured. */
export class Draft {
  operations = 0;
  /** Whether it has more than the texts of directory records. */
  hasData = false;
  /** If they are being watched for, the tables that its file of the log has nothing of yet. */
  readonly newTables = new Set<number>();
  private watching = false;
  private segment: Segment | undefined;
  private start = 0;
  private end = 0;
  private tables = 0;
  private sum = 0;
  private lastTable = -1;
  private readonly manyTables = new Set<number>();

  /** The capacity of a segment that could take it. */
  get capacity(): number {
    return capacityFor(this.end - this.start + ENTRY_FOOT, this.operations, this.tables);
  }

  begin(segment: Segment | undefined, watching: boolean): void {
    this.watching = watching;
    if (this.newTables.size > 0) this.newTables.clear();
    this.segment = segment;
    this.start = segment?.overlay.limit ?? 0;
    this.end = this.start + ENTRY_HEAD;
    this.operations = this.tables = this.sum = 0;
    this.lastTable = -1;
    this.hasData = false;
    if (this.manyTables.size > 0) this.manyTables.clear();
  }

  /** With no value, it removes the key. */
  add(table: number, key: string, value: string | undefined): void {
    const size = value === undefined ? 0 : valueSize(value);
    const operation = this.end;
    const log = this.roomFor(table, operation + OPERATION_HEAD + largestKeySize(key) + size);
    if (log === undefined) return;
    const keyStart = operation + OPERATION_HEAD;
    const keySize = writeKey(log, keyStart, table, key);
    startOperation(log, operation, keySize, size);
    const keySum = checksum(log, keyStart, keySize);
    if (value !== undefined) writeValue(log, keyStart + keySize, value, size, keySum);
    this.sum = withOperation(this.sum, log, operation, keySum);
    this.end = keyStart + keySize + size;
  }

  /** Adds an operation of another log, as it stands. */
  copy(source: Bytes, from: number): void {
    const [operation, to] = [this.end, operationAfter(source, from)];
    const log = this.roomFor(tableAt(source, from), operation + to - from);
    if (log === undefined) return;
    source.bytes.copy(log.bytes, operation, from, to);
    const keySum = checksum(log, operation + OPERATION_HEAD, keySizeAt(log, operation));
    this.sum = withOperation(this.sum, log, operation, keySum);
    this.end += to - from;
  }

  /** Gives false if it does not fit. */
  publish(user: number): boolean {
    const { segment } = this;
    const end = this.end + ENTRY_FOOT;
    if (!segment?.overlay.fits(end, this.operations, this.tables)) return false;
    const { overlay } = segment;
    segment.reserveNodes(this.operations);
    finishEntry(overlay.log, this.start, end, overlay.lastNumber + 1, user, this.sum);
    overlay.link(end);
    return true;
  }

  /** Counts an operation that ends no further on than this. Undefined if there is no room for it. */
  private roomFor(table: number, furthest: number): Bytes | undefined {
    this.operations++;
    if (table !== this.lastTable) this.countTable(table);
    const { segment } = this;
    if (segment === undefined || furthest + ENTRY_FOOT > segment.overlay.capacity) {
      this.end = furthest;
      return (this.segment = undefined);
    }
    segment.reserve(furthest + ENTRY_FOOT);
    return segment.overlay.log;
  }

  /** An estimate that is never too low. Counting exactly is worth it only in a large entry. */
  private countTable(table: number): void {
    this.lastTable = table;
    this.hasData ||= table !== Table.TEXTS && table !== Table.NOTES;
    if (this.watching && !this.segment?.overlay.latest(table)) this.newTables.add(table);
    if (this.tables < 16) this.tables++;
    else this.tables = 16 + this.manyTables.add(table).size;
  }
}
