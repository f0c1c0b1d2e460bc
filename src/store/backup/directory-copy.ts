// The part of an account that is ordinary files: directory files, object code, the catalogue.
import fs from "node:fs";
import path from "node:path";
import { isAbsence, osFault, syncPath, withOsFaults } from "../../host/files";
import { copyOwnership } from "../../host/ownership";

/** The store, and the drafts of records that are being replaced. */
export const isOurs = (name: string): boolean => /^\.fieldmark(-\w+)?$/.test(name);

/** Everything below the root, each directory before what it holds. Whatever vanishes meanwhile is left out. */
export function* walk(root: string, folder = ""): Generator<[name: string, stats: fs.Stats]> {
  for (const entry of unlessAbsent(path.join(root, folder), (directory) => fs.readdirSync(directory)) ?? []) {
    if (folder === "" ? isOurs(entry) : isOurs(entry) && entry.includes("-")) continue;
    const name = path.join(folder, entry);
    const stats = unlessAbsent(path.join(root, name), (file) => fs.lstatSync(file));
    if (!stats) continue;
    // An account within the account has a store of its own, and needs a backup of its own.
    if (stats.isDirectory() && fs.existsSync(path.join(root, name, ".fieldmark"))) continue;
    yield [name, stats];
    if (stats.isDirectory()) yield* walk(root, name);
  }
}

function unlessAbsent<T>(file: string, action: (file: string) => T): T | undefined {
  try {
    return action(file);
  } catch (error) {
    if (isAbsence(error)) return undefined;
    throw osFault(error, `copy ${file}`);
  }
}

export function syncTree(root: string): void {
  for (const [name, stats] of walk(root)) if (!stats.isSymbolicLink()) syncPath(path.join(root, name));
  syncPath(root);
}

/** A copy that can be brought up to date far more quickly than it was made. */
export class DirectoryCopy {
  /** What each file was like when it was copied. */
  private readonly copied = new Map<string, string>();

  /** The files that have been left out. */
  readonly skipped = new Set<string>();

  /** @param isHeld Whether an earlier backup has the file, so that it can be left out. */
  constructor(
    private readonly source: string,
    readonly target: string,
    private readonly isHeld?: (name: string, stats: fs.Stats) => boolean,
  ) {}

  /** Gives whether anything had changed. */
  update(): boolean {
    const gone = new Set(this.copied.keys());
    let changed = false;
    for (const [name, stats] of walk(this.source)) {
      gone.delete(name);
      const state = stats.isDirectory() ? "directory" : `${stats.ino} ${stats.size} ${stats.ctimeMs}`;
      if (this.copied.get(name) === state) continue;
      changed = true;
      if (this.copied.has(name)) this.remove(name);
      unlessAbsent(path.join(this.source, name), (file) => {
        if (stats.isFile() && this.isHeld?.(name, stats)) this.skipped.add(name);
        else copy(file, path.join(this.target, name), stats);
      });
      this.copied.set(name, state);
    }
    for (const name of gone) this.remove(name);
    return changed || gone.size > 0;
  }

  /** Copies a file after all, if it was left out. */
  fetch(name: string): void {
    if (!this.skipped.delete(name)) return;
    unlessAbsent(path.join(this.source, name), (file) =>
      copy(file, path.join(this.target, name), fs.statSync(file)),
    );
  }

  private remove(name: string): void {
    const file = path.join(this.target, name);
    withOsFaults(`delete ${file}`, () => fs.rmSync(file, { recursive: true, force: true }));
    this.copied.delete(name);
    this.skipped.delete(name);
  }
}

/** Pipes, sockets and devices hold no data. */
export function copy(from: string, to: string, stats: fs.Stats): void {
  if (stats.isSymbolicLink()) return fs.symlinkSync(fs.readlinkSync(from), to);
  if (stats.isDirectory()) fs.mkdirSync(to, 0o700);
  else if (stats.isFile()) {
    fs.copyFileSync(from, to);
    fs.utimesSync(to, stats.atime, stats.mtime);
  } else return;
  copyOwnership(to, stats);
}
