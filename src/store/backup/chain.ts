// A full backup and the incremental ones that were taken on top of it, each since the one before.
import fs from "node:fs";
import path from "node:path";
import { FileError } from "../../errors/errors";
import { Status } from "../../errors/status";
import { statOf, withOsFaults } from "../../host/files";
import { dataPath, STORE_FOLDER } from "../account";
import type { Change } from "../archive/log-reader";
import type { Entry } from "../lmdb/tables";
import { CommitLog } from "../log/commit-log";
import { outsideSession } from "../log/outside-session";
import { changesIn, framesOf } from "./frames";
import { isBackup, type Manifest, readManifest } from "./manifest";

export interface Link {
  directory: string;
  manifest: Manifest;
}

/** In a backup that has no data file: its puts and removals, in order of table and key. */
export const changesPath = (backup: string): string => path.join(backup, STORE_FOLDER, "changes");

function isLink(directory: string, id: string): boolean {
  try {
    return isBackup(directory) && readManifest(directory).id === id;
  } catch (error) {
    if (error instanceof FileError) return false;
    throw error;
  }
}

/** It is looked for where it was, both absolutely and from this backup, and then beside this one under any name. */
function findBase({ directory, manifest }: Link, folders: string[]): string {
  const { id, path: was, relative, taken } = manifest.since!;
  const beside = [path.dirname(directory), ...folders].flatMap((folder) =>
    statOf(folder) ? fs.readdirSync(folder).map((name) => path.join(folder, name)) : [],
  );
  const found = [path.resolve(directory, relative), was, ...beside].find((each) => isLink(each, id));
  if (found) return found;
  // This says what is wrong with a manifest that is damaged.
  const isAnother = isBackup(was) && readManifest(was);
  const what = isAnother ? "has been replaced by another backup" : "is missing";
  throw new FileError(
    Status.FNF,
    `The backup ${was}, taken at ${taken}, ${what}. The incremental backup taken at ${manifest.taken} needs it`,
  );
}

/** Oldest first. @param folders Other places to look. */
export function chainOf(backup: string, folders: string[] = []): Link[] {
  const chain = [{ directory: backup, manifest: readManifest(backup) }];
  while (chain[0]!.manifest.since) {
    const directory = findBase(chain[0]!, folders);
    chain.unshift({ directory, manifest: readManifest(directory) });
  }
  return chain;
}

export function* changesOf({ directory, manifest }: Link): Generator<Change, void> {
  const file = changesPath(directory);
  const descriptor = withOsFaults(`read ${file}`, () => fs.openSync(file, "r"));
  try {
    for (const [, frame] of framesOf(descriptor, file, manifest.changes)) yield* changesIn(frame);
  } finally {
    fs.closeSync(descriptor);
  }
}

/** Somebody may log in to a full backup. Its entries' numbers then no longer mean what they do to the account. */
export function refuseIfWritten({ directory, manifest }: Link, lastNumber: number): void {
  if (manifest.entry !== undefined && manifest.entry !== lastNumber)
    throw new FileError(
      Status.IOE,
      `The backup ${directory} has been written to since it was taken, so nothing can be added to it`,
    );
}

function* overlaid(lower: Iterator<Entry, void>, upper: Iterable<Change>): Generator<Entry, void> {
  let below = lower.next();
  for (const { key, value } of upper) {
    for (; !below.done && below.value[0] <= key; below = lower.next())
      if (below.value[0] < key) yield below.value;
    if (value !== undefined) yield [key, value];
  }
  for (; !below.done; below = lower.next()) yield below.value;
}

/** The changes of one link, a table at a time. */
class Layer {
  private next: IteratorResult<Change, void> | undefined;

  constructor(readonly changes: Generator<Change, void>) {}

  *take(table: number): Generator<Change, void> {
    for (
      this.next ??= this.changes.next();
      !this.next.done && this.next.value.table <= table;
      this.next = this.changes.next()
    )
      if (this.next.value.table === table) yield this.next.value;
  }
}

/** The tables as they were when the last backup of a chain was taken. They must be asked for in order. */
export class ChainTables {
  private readonly full: CommitLog;
  private readonly layers: Layer[];

  constructor([full, ...increments]: Link[]) {
    this.layers = increments.map((link) => new Layer(changesOf(link)));
    this.full = CommitLog.open(dataPath(full!.directory), outsideSession(), { keepFormat: true });
    try {
      refuseIfWritten(full!, this.full.lastNumber);
    } catch (error) {
      this.close();
      throw error;
    }
  }

  scan(table: number): Generator<Entry, void> {
    return this.layers.reduce((lower, layer) => overlaid(lower, layer.take(table)), this.full.scan(table));
  }

  close(): void {
    for (const { changes } of this.layers) changes.return();
    this.full.close();
  }
}
