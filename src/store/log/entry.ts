// An entry of the log: one atomic change. docs/storage.md describes the format.
import { type Bytes, checksum, isWhole, mix } from "../lmdb/codec";

/** Offsets from an entry's start. Its operations follow these. */
const SIZE = 0;
const USER = 4;
const TIME = 8;
export const ENTRY_HEAD = 16;
/** Offsets back from its end, so that the number of a log's last entry is at hand. */
const NUMBER = 12;
const CHECKSUM = 4;
export const ENTRY_FOOT = 12;

/** An operation is the size of its key, that of its value or 0 for a removal, the key and the value. */
export const OPERATION_HEAD = 6;

export const keySizeAt = ({ view }: Bytes, operation: number): number => view.getUint16(operation, true);
export const valueSizeAt = ({ view }: Bytes, operation: number): number => view.getInt32(operation + 2, true);
export const tableAt = ({ view }: Bytes, operation: number): number =>
  view.getInt32(operation + OPERATION_HEAD);

export const operationAfter = (log: Bytes, operation: number): number =>
  operation + OPERATION_HEAD + keySizeAt(log, operation) + valueSizeAt(log, operation);

export function startOperation({ view }: Bytes, operation: number, keySize: number, valueSize: number): void {
  view.setUint16(operation, keySize, true);
  view.setInt32(operation + 2, valueSize, true);
}

export const endOfEntry = ({ view }: Bytes, start: number): number =>
  start + view.getUint32(start + SIZE, true);
export const userOfEntry = ({ view }: Bytes, start: number): number => view.getUint32(start + USER, true);
/** In milliseconds since 1970. */
export const timeOfEntry = ({ view }: Bytes, start: number): number => view.getFloat64(start + TIME, true);
export const numberBefore = ({ view }: Bytes, end: number): number => view.getFloat64(end - NUMBER, true);

/** Adds an operation to an entry's checksum. A value starts with a checksum of its own, so the rest is not gone over again. */
export function withOperation(sum: number, log: Bytes, operation: number, keySum: number): number {
  const size = valueSizeAt(log, operation);
  const value = operation + OPERATION_HEAD + keySizeAt(log, operation);
  return mix(mix(sum, keySum), size === 0 ? 0 : log.view.getInt32(value, true));
}

const checksumOf = (log: Bytes, start: number, end: number, operations: number): number =>
  checksum(log, end - NUMBER, NUMBER - CHECKSUM, checksum(log, start, ENTRY_HEAD, operations));

/** Puts the head and the foot round operations that are in place. */
export function finishEntry(
  log: Bytes,
  start: number,
  end: number,
  number: number,
  user: number,
  sum: number,
): void {
  const { view } = log;
  view.setUint32(start + SIZE, end - start, true);
  view.setUint32(start + USER, user, true);
  view.setFloat64(start + TIME, Date.now(), true);
  view.setFloat64(end - NUMBER, number, true);
  view.setInt32(end - CHECKSUM, checksumOf(log, start, end, sum), true);
}

/** Whether the entry with this number is there, just as it was written. */
export function isEntry(log: Bytes, start: number, number: number): boolean {
  if (start + ENTRY_HEAD + ENTRY_FOOT > log.size) return false;
  const end = endOfEntry(log, start);
  if (end < start + ENTRY_HEAD + ENTRY_FOOT || end > log.size || numberBefore(log, end) !== number)
    return false;
  let sum = 0;
  for (const operation of operationsOf(log, start)) {
    const [key, keySize, size] = [
      operation + OPERATION_HEAD,
      keySizeAt(log, operation),
      valueSizeAt(log, operation),
    ];
    if (size < 0 || key + keySize + size > end - ENTRY_FOOT) return false;
    const keySum = checksum(log, key, keySize);
    if (size > 0 && !isWhole(log, key + keySize, size, keySum)) return false;
    sum = withOperation(sum, log, operation, keySum);
  }
  return log.view.getInt32(end - CHECKSUM, true) === checksumOf(log, start, end, sum);
}

export function* operationsOf(log: Bytes, start: number): Generator<number> {
  const end = endOfEntry(log, start) - ENTRY_FOOT;
  for (let at = start + ENTRY_HEAD; at < end; at = operationAfter(log, at)) yield at;
}
