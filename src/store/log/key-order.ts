// Sorts operations by their keys, where they lie. Making a string of each key would take three times as long.
import type { Bytes } from "../lmdb/codec";
import { keySizeAt, OPERATION_HEAD } from "./entry";

/** Sorts four bytes of the keys at a time, as the high half of a number whose low half is the operation. */
export function sortByKey(log: Bytes, operations: Int32Array): void {
  const pairs = new BigUint64Array(operations.length);
  const halves = new Uint32Array(pairs.buffer);
  const runs = [0, operations.length, 0];
  while (runs.length > 0) {
    const [depth, end, start] = [runs.pop()!, runs.pop()!, runs.pop()!];
    let longest = 0;
    let differ = false;
    for (let i = start; i < end; i++) {
      const operation = operations[i]!;
      const left = keySizeAt(log, operation) - depth;
      const word = left <= 0 ? 0 : log.view.getUint32(operation + OPERATION_HEAD + depth);
      halves[2 * i] = operation;
      halves[2 * i + 1] = left > 0 && left < 4 ? word & (-1 << (32 - 8 * left)) : word;
      differ ||= halves[2 * i + 1] !== halves[2 * start + 1];
      if (left > longest) longest = left;
    }
    // Keys that have all ended differ only in how many NULs they end with.
    if (longest === 0) for (let i = start; i < end; i++) halves[2 * i + 1] = keySizeAt(log, operations[i]!);
    if (differ || longest === 0) pairs.subarray(start, end).sort();
    for (let i = start, runStart = start; i < end; i++) {
      operations[i] = halves[2 * i]!;
      if (i + 1 < end && halves[2 * i + 3] === halves[2 * i + 1]) continue;
      if (i > runStart && longest > 0) runs.push(runStart, i + 1, depth + 4);
      runStart = i + 1;
    }
  }
}
