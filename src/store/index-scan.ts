import { FileError } from "../errors/errors";
import { Status } from "../errors/status";
import { compareKeys } from "./hashed/index-keys";
import type { Index } from "./store";

/** An index that cannot be used must never look like one with no entries. */
export const unbuiltIndex = (name: string): FileError =>
  new FileError(Status.AKNF, `The index on ${name} has not been built. Use BUILD.INDEX`);

/** The keys of an index in order, each with its number of records. Equal numbers count as one key. */
export function* keysIn(index: Index): Iterable<[key: string, records: number]> {
  let current: [string, number] | undefined;
  for (const [key] of index.entries()) {
    if (current && (key === current[0] || compareKeys(index.rightJustified, key, current[0]) === 0))
      current[1]++;
    else {
      if (current) yield current;
      current = [key, 1];
    }
  }
  if (current) yield current;
}
