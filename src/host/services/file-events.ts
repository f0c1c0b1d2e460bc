import { type FSWatcher, lstatSync, readdirSync, type Stats, watch } from "node:fs";
import path from "node:path";
import { DRAFT_PREFIX } from "../drafts";
import { isWithin } from "../files";
import { Changes } from "./waits";

/** The FE$ keys of KEYS.H. */
const Change = {
  FILE_NAME: 1,
  DIR_NAME: 2,
  ATTRIBUTES: 4,
  SIZE: 8,
  LAST_WRITE: 16,
  LAST_ACCESS: 32,
  CREATION: 64,
  SECURITY: 256,
  SUBTREE: 65536,
} as const;

/** One change, such as a write through a temporary file, comes as several notices. They count as one. */
const SETTLE_MS = 15;

function statOf(file: string): Stats | undefined {
  try {
    return lstatSync(file);
  } catch {
    return undefined;
  }
}

function changesBetween(before: Stats | undefined, after: Stats | undefined): number {
  if (!before || !after) {
    const named = (before ?? after)?.isDirectory() ? Change.DIR_NAME : Change.FILE_NAME;
    return (
      named |
      (after ? Change.CREATION | Change.LAST_WRITE : 0) |
      (after?.isFile() && after.size ? Change.SIZE : 0)
    );
  }
  const differs = (...names: (keyof Stats)[]) => names.some((name) => before[name] !== after[name]);
  return (
    (differs("mode") ? Change.ATTRIBUTES : 0) |
    (differs("mode", "uid", "gid") ? Change.SECURITY : 0) |
    (after.isFile() && differs("size") ? Change.SIZE : 0) |
    (differs("mtimeMs", "ino") ? Change.LAST_WRITE : 0) |
    (differs("atimeMs") ? Change.LAST_ACCESS : 0)
  );
}

/** The system says only which entry changed, so what changed is found by comparing it with how it was. */
class Watch {
  changed = false;
  private readonly entries = new Map<string, Stats | undefined>();
  private readonly watchers = new Map<string, FSWatcher>();

  constructor(
    private readonly wanted: number,
    private readonly announce: () => void,
  ) {}

  /** @param isNew Whether what it holds has come since the watch began, and so is a change. */
  add(directory: string, isNew = false): void {
    const watcher = watch(directory, (_, name) => name && this.notice(path.join(directory, name)));
    this.watchers.set(
      directory,
      watcher.on("error", () => watcher.close()),
    );
    for (const name of readdirSync(directory)) {
      if (isNew) this.notice(path.join(directory, name));
      else this.record(path.join(directory, name), false);
    }
  }

  close(): void {
    for (const watcher of this.watchers.values()) watcher.close();
  }

  private record(file: string, isNew = true): Stats | undefined {
    const [before, stats] = [this.entries.get(file), statOf(file)];
    if (before?.isDirectory() && before.ino !== stats?.ino) this.forgetTree(file);
    if (stats) this.entries.set(file, stats);
    else this.entries.delete(file);
    if (stats?.isDirectory() && this.wanted & Change.SUBTREE && !this.watchers.has(file)) {
      try {
        this.add(file, isNew);
      } catch (error) {
        // A subdirectory may go as soon as it has come, or be closed to this user.
        if (!["ENOENT", "EACCES"].includes((error as NodeJS.ErrnoException).code ?? "")) throw error;
      }
    }
    return stats;
  }

  private notice(file: string): void {
    if (path.basename(file).startsWith(DRAFT_PREFIX)) return;
    const before = this.entries.get(file);
    this.report(changesBetween(before, this.record(file)));
  }

  /** What a directory held leaves with it, though the system tells only of the directory. */
  private forgetTree(directory: string): void {
    for (const [folder, watcher] of this.watchers) {
      if (!isWithin(folder, directory)) continue;
      watcher.close();
      this.watchers.delete(folder);
    }
    for (const [file, stats] of this.entries) {
      if (!file.startsWith(directory + path.sep)) continue;
      this.entries.delete(file);
      this.report(changesBetween(stats, undefined));
    }
  }

  private report(changes: number): void {
    if ((changes & this.wanted) === 0) return;
    this.changed = true;
    this.announce();
  }
}

export class FileEventService {
  private readonly changes = new Changes();
  private readonly watches = new Map<number, Watch>();
  private lastHandle = 0;

  watch(_: AbortSignal, directory: string, wanted: number): number {
    const watch = new Watch(wanted, this.changes.announce);
    try {
      watch.add(directory);
    } catch (error) {
      watch.close();
      throw error;
    }
    this.watches.set(++this.lastHandle, watch);
    return this.lastHandle;
  }

  /** Gives the index of the first handle whose directory has changed, or -1. */
  async wait(signal: AbortSignal, handles: number[], timeoutMs: number): Promise<number> {
    const first = () => handles.findIndex((handle) => this.watches.get(handle)?.changed);
    if (!(await this.changes.until(() => first() >= 0, timeoutMs, signal))) return -1;
    await new Promise((resolve) => setTimeout(resolve, SETTLE_MS));
    const index = first();
    const watch = this.watches.get(handles[index] ?? 0);
    if (watch) watch.changed = false;
    return index;
  }

  close(_: AbortSignal, handle: number): void {
    this.watches.get(handle)?.close();
    this.watches.delete(handle);
  }
}
