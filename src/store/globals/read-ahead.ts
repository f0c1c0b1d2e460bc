import { type Entry, precedes, type ScanOptions, Table } from "../lmdb/tables";
import type { CommitLog } from "../log/commit-log";
import type { Nodes } from "./nodes";

const MAX_WINDOWS = 4;
const LARGEST_WINDOW = 256;

/** All the entries from one key on, as far as they go. */
interface Window {
  from: string | undefined;
  after: boolean;
  descending: boolean;
  entries: Entry[];
  /** Whether the table ends with them. */
  isLast: boolean;
  /** The entry that was last given. */
  at: number;
}

/**
 * The stored globals. $ORDER asks for one entry at a time, so a walk reads further ahead the longer it goes on. Any
 * change to the table, by anybody, drops what was read.
 */
export class ReadAhead {
  private version = -1;
  /** Newest first. Nested loops walk several places at once. */
  private windows: Window[] = [];
  private lastGiven: Entry | undefined;

  constructor(
    private readonly data: CommitLog,
    private readonly nodes: Nodes,
  ) {}

  get(key: string): string | undefined {
    const { lastGiven, data } = this;
    if (lastGiven?.[0] === key && data.version(Table.GLOBALS) === this.version) return lastGiven[1];
    return this.nodes.get(key);
  }

  first({ from, after = false, before, descending = false }: ScanOptions): Entry | undefined {
    const version = this.data.version(Table.GLOBALS);
    if (version !== this.version) {
      this.version = version;
      this.windows = [];
    }
    const entry = (this.lastGiven = this.find(from, after, descending));
    return entry && (before === undefined || precedes(entry[0], before, descending)) ? entry : undefined;
  }

  private find(from: string | undefined, after: boolean, descending: boolean): Entry | undefined {
    const { windows } = this;
    let size = 1;
    for (let number = 0; from !== undefined && number < windows.length; number++) {
      const window = windows[number]!;
      if (window.descending !== descending || !startsBy(window, from, after)) continue;
      const { entries, isLast, at: last } = window;
      const at = placeIn(window, from, after);
      if (at < entries.length || isLast) return entries[(window.at = at)];
      // A walk that skips subtrees gains nothing from reading them.
      if (last < entries.length - 2 || !isNear(entries.at(-1)![0], from)) continue;
      size = Math.min(entries.length * 2, LARGEST_WINDOW);
      windows.splice(number, 1);
      break;
    }
    let batch = this.nodes.batch({ from, after, descending }, size);
    while (batch.entries.length === 0 && batch.last !== undefined)
      batch = this.nodes.batch({ from: batch.last, after: true, descending }, size);
    if (windows.length === MAX_WINDOWS) windows.pop();
    windows.unshift({
      from,
      after,
      descending,
      entries: batch.entries,
      isLast: batch.last === undefined,
      at: 0,
    });
    return batch.entries[0];
  }
}

/** Whether a seek is just past an entry or its subtree, or one level below that, as the next step of a walk is. */
const isNear = (key: string, from: string): boolean =>
  key.startsWith(from.slice(0, -1)) || from.startsWith(key.slice(0, -1));

const startsBy = (
  { from: start, after: startsAfter, descending }: Window,
  from: string,
  after: boolean,
): boolean =>
  start === undefined || precedes(start, from, descending) || (start === from && (after || !startsAfter));

function placeIn({ entries, descending, at }: Window, from: string, after: boolean): number {
  const isPassed = (position: number) => {
    const key = entries[position]![0];
    return precedes(key, from, descending) || (after && key === from);
  };
  let [low, high] = [0, entries.length];
  if (at < high && isPassed(at)) {
    low = at + 1;
    if (low === high || !isPassed(low)) return low;
  }
  while (low < high) {
    const middle = (low + high) >> 1;
    if (isPassed(middle)) low = middle + 1;
    else high = middle;
  }
  return low;
}
