// A backup that has no data file, but puts and removals: those since another backup or, for a stream, all that there are.
import fs from "node:fs";
import path from "node:path";
import { FileError } from "../../errors/errors";
import { Status } from "../../errors/status";
import { withOsFaults } from "../../host/files";
import type { Progress } from "../../host/progress";
import { Schema } from "../hashed/schema";
import type { Environment } from "../lmdb/environment";
import { type Entry, Table } from "../lmdb/tables";
import type { CommitLog } from "../log/commit-log";
import { historyOf } from "../log/format";
import { type Copied, recordsTablesIn, takeMoment, withLog, Writes } from "./account-copy";
import { ChainTables, changesOf, type Link } from "./chain";
import { copy, DirectoryCopy, walk } from "./directory-copy";
import type { FrameWriter } from "./frames";
import { digestOf, digestsOf, type Manifest, newManifest } from "./manifest";

const SHOWN_EVERY = 4096;

/** Gives how many differ. */
function writeDifference(
  frames: FrameWriter,
  table: number,
  now: Iterable<Entry>,
  then: Iterator<Entry, void>,
  each: () => void,
): number {
  let [old, count] = [then.next(), 0];
  const write = (key: string, value: string | undefined) =>
    void (count++, frames.operation(table, key, value));
  for (const [key, value] of now) {
    for (; !old.done && old.value[0] < key; old = then.next()) write(old.value[0], undefined);
    const same = !old.done && old.value[0] === key ? old.value : undefined;
    if (same?.[1] !== value) write(key, value);
    if (same) old = then.next();
    each();
  }
  for (; !old.done; old = then.next()) write(old.value[0], undefined);
  return count;
}

function writeTables(source: CommitLog, frames: FrameWriter, chain: Link[], progress?: Progress) {
  const schema = new Schema(source);
  const files = recordsTablesIn(schema);
  const base = chain.at(-1)?.manifest;
  // A copy of the account may have made as many changes, and other ones.
  const counts = base?.source === path.dirname(path.dirname(source.stored.path)) ? base.tables : undefined;
  const earlier = base && new ChainTables(chain);
  let [records, seen] = [0, 0];
  const each = () => void (++seen % SHOWN_EVERY === 0 && progress?.("Reading entry", seen));
  try {
    for (const table of schema.tables()) {
      if (table !== Table.SETTINGS && counts?.[table] === source.changes(table)) continue;
      const count = writeDifference(
        frames,
        table,
        source.scan(table),
        earlier?.scan(table) ?? [].values(),
        each,
      );
      if (files.has(table)) records += count;
    }
  } finally {
    earlier?.close();
  }
  source.stored.checkEntryCount();
  return { hashedFiles: files.size, records };
}

/** Writes the tables as frames, and copies ordinary files into an empty directory. Both leave out what the chain has. */
export function takeChanges(
  account: { name: string; directory: string },
  {
    folder,
    frames,
    chain,
    progress,
  }: { folder: string; frames: FrameWriter; chain: Link[]; progress?: Progress },
): { copied: Copied; manifest: Manifest } {
  const base = chain.at(-1);
  const held = new Map(Object.entries(base?.manifest.digests ?? {}));
  const isHeld = (name: string, { ctimeMs }: fs.Stats) =>
    held.has(name) &&
    ctimeMs < Date.parse(base!.manifest.taken) &&
    held.get(name) === digestOf(path.join(account.directory, name));
  const directories = new DirectoryCopy(account.directory, folder, isHeld);
  const copied = withLog(account.directory, (source) => {
    if (base && (!base.manifest.history || base.manifest.history !== historyOf(source.stored)))
      throw new FileError(
        Status.PARAMS,
        `The backup ${base.directory} is foreign: it is of another account, or another history of this one. Take a full backup`,
      );
    return takeMoment(source, directories, () => writeTables(source, frames, chain, progress));
  });
  const digests = digestsOf(folder);
  for (const name of directories.skipped) digests.set(name, held.get(name)!);
  const manifest = newManifest(account, copied, digests);
  if (base)
    manifest.since = {
      id: base.manifest.id!,
      path: base.directory,
      relative: path.relative(folder, base.directory),
      taken: base.manifest.taken,
    };
  return { copied, manifest };
}

export function applyToTables(link: Link, target: Environment, progress?: Progress): void {
  const writes = new Writes(target, (count) => progress?.("Restoring entry", count));
  for (const { table, key, value } of changesOf(link)) writes.add(table, key, value);
  const tables = link.manifest.tables!;
  for (const [table, count] of Object.entries(tables)) writes.add(Table.CHANGES, table, `${count}`);
  writes.flush();
  for (const [table] of [...target.scan(Table.CHANGES)]) {
    if (table in tables) continue;
    while (target.write(() => target.removeFirst(Number(table), 50_000)) > 0);
    target.write(() => target.remove(Table.CHANGES, table));
  }
}

/** The link has every directory and symbolic link, but only the files that are new. */
export function applyToFiles({ directory, manifest }: Link, target: string): void {
  const own = new Map(walk(directory));
  withOsFaults(`restore ${directory} to ${target}`, () => {
    for (const [name, stats] of walk(target)) {
      const stays = stats.isDirectory()
        ? own.get(name)?.isDirectory()
        : !own.has(name) && Object.hasOwn(manifest.digests, name);
      if (!stays) fs.rmSync(path.join(target, name), { recursive: true });
    }
    for (const [name, stats] of own) {
      const file = path.join(target, name);
      if (stats.isDirectory() && fs.existsSync(file)) fs.chmodSync(file, stats.mode | 0o700);
      else copy(path.join(directory, name), file, stats);
    }
  });
}
