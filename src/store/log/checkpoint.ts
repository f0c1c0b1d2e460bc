// Moves an overlay into LMDB, in key order and a slice at a time. Any session can make the next slice.
import path from "node:path";
import { syncPath } from "../../host/files";
import type { Environment } from "../lmdb/environment";
import { isOnlyInLog, Table } from "../lmdb/tables";
import { keySizeAt, OPERATION_HEAD, tableAt, valueSizeAt } from "./entry";
import { checkpointOf } from "./format";
import { sortByKey } from "./key-order";
import { Header, type Overlay } from "./overlay";

/** A slice ends after this long, or when it has this much to write, and then its commit follows. */
const SLICE_MS = 60;
const SLICE_BYTES = 32 * 2 ** 20;
const KEYS_BETWEEN_LOOKS = 256;
/** Discarded entries go at least as quickly as new ones come. */
const SWEPT_PER_KEY = 2;

/** From 0 to 1. */
export function progressOf({ header }: Overlay): number {
  const sorted = header[Header.SORTED]!;
  return sorted === 0 ? 0 : (header[Header.STORED]! + 1) / sorted;
}

export function discardedIn(overlay: Overlay): Set<number> {
  const tables = new Set<number>();
  for (let node = overlay.latest(Table.DISCARDED); node !== 0; node = overlay.older(node))
    tables.add(Number(overlay.keyAt(overlay.operationOf(node))));
  return tables;
}

function finish(stored: Environment, overlay: Overlay, discarded: Set<number>): void {
  for (const table of overlay.tables()) {
    const latest = overlay.latest(table);
    if (latest === 0 || discarded.has(table)) continue;
    const count = Number(stored.get(Table.CHANGES, `${table}`) ?? 1) + overlay.countAt(latest);
    stored.put(Table.CHANGES, `${table}`, `${count}`);
  }
  stored.put(Table.SETTINGS, "checkpoint", `${overlay.lastNumber}`);
  // Sessions go by the log until it is retired, so only now may a discarded table start to go.
  for (const table of discarded) stored.put(Table.DISCARDED, `${table}`, "");
}

/** The overlay must be closed, and on disk in the log. Gives true when LMDB has it all. */
export function storeSlice(stored: Environment, account: string, overlay: Overlay): boolean {
  const { header, log } = overlay;
  stored.release();
  // Its last slice may have been made by a session that then died.
  if (checkpointOf(stored) >= overlay.lastNumber) return true;
  if (header[Header.SORTED] === 0) {
    const operations = overlay.latestOperations();
    sortByKey(log, operations);
    overlay.setOrder(operations);
  }
  const [count, start] = [header[Header.SORTED]! - 1, header[Header.STORED]!];
  const [address, discarded] = [stored.addressOf(log), discardedIn(overlay)];
  const deadline = performance.now() + SLICE_MS;
  let [next, bytes] = [start, 0];
  stored.write(() => {
    while (next < count && bytes < SLICE_BYTES) {
      const operation = overlay.inOrder(next++);
      const [table, size] = [tableAt(log, operation), valueSizeAt(log, operation)];
      if (table === Table.TEXTS) {
        if (size > 0) syncPath(path.join(account, overlay.keyAt(operation)));
      } else if (table !== Table.DISCARDED && !isOnlyInLog(table) && !discarded.has(table)) {
        stored.putBytes(log, address, operation + OPERATION_HEAD, keySizeAt(log, operation), size);
        bytes += size;
      }
      if ((table === Table.TEXTS || next % KEYS_BETWEEN_LOOKS === 0) && performance.now() > deadline) break;
    }
    if (next === count) finish(stored, overlay, discarded);
    sweep(stored, (next - start) * SWEPT_PER_KEY + KEYS_BETWEEN_LOOKS);
  });
  header[Header.STORED] = next;
  return next === count;
}

export const hasDiscarded = (stored: Environment): boolean =>
  stored.batch(Table.DISCARDED, { keysOnly: true }, 1).entries.length > 0;

/** Inside a write. Removes up to this many entries of discarded tables. */
export function sweep(stored: Environment, limit: number): void {
  for (const [table] of stored.batch(Table.DISCARDED, { keysOnly: true }, KEYS_BETWEEN_LOOKS).entries) {
    limit -= stored.removeFirst(Number(table), limit);
    if (limit === 0) return;
    for (const kind of [Table.DISCARDED, Table.CHANGES]) stored.remove(kind, table);
  }
}
