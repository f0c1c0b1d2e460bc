// Both directions build their copy beside its place and rename it, so that a half-made one is never taken for whole.
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { FileError } from "../../errors/errors";
import { Status } from "../../errors/status";
import { draftBeside } from "../../host/drafts";
import { isWithin, makeDirectory, statOf, syncPath, withOsFaults } from "../../host/files";
import { copyOwnership, type Ownership } from "../../host/ownership";
import { dataPath } from "../account";
import { loadAddon } from "../lmdb/addon";
import { isInUse } from "../log/shared-log";
import { canonical } from "../open-accounts";
import { noteBackup } from "./last-backup";
import { withDescriptor } from "../../host/blocks";
import type { Progress } from "../../host/progress";
import { type Copied, copyAccount, makeStoreLike } from "./account-copy";
import { chainOf, changesPath, type Link } from "./chain";
import { syncTree } from "./directory-copy";
import { FrameWriter } from "./frames";
import { takeChanges } from "./increment";
import { digestsOf, isBackup, type Manifest, newManifest, writeManifest } from "./manifest";
import { finishStream } from "./stream";

export const refusal = (message: string): FileError => new FileError(Status.EXISTS, message);

export function isOccupied(directory: string): boolean {
  const stats = statOf(directory);
  return stats !== undefined && (!stats.isDirectory() || fs.readdirSync(directory).length > 0);
}

export function refuseOverlap(source: string, target: string): void {
  if (isWithin(target, source) || isWithin(source, target))
    throw refusal(`${target} and ${source} lie one inside the other`);
}

export function refuseIfInUse(directory: string): void {
  if (statOf(dataPath(directory)) && isInUse(loadAddon(), dataPath(directory))) {
    throw refusal(`${directory} is in use: its users must log out first`);
  }
}

/** Gives where whatever was at the target now is. */
export function putInPlace<T>(
  target: string,
  model: Ownership,
  fill: (draft: string) => T,
): { made: T; displaced?: string } {
  makeDirectory(path.dirname(target));
  const draft = draftBeside(target);
  withOsFaults(`create ${target}`, () => fs.mkdirSync(draft, 0o700));
  try {
    withOsFaults(`create ${target}`, () => copyOwnership(draft, model));
    const made = fill(draft);
    const displaced = isOccupied(target) ? `${target}.replaced-${draft.slice(-6)}` : undefined;
    withOsFaults(`create ${target}`, () => {
      if (displaced) fs.renameSync(target, displaced);
      fs.renameSync(draft, target);
    });
    syncPath(path.dirname(target));
    return { made, displaced };
  } finally {
    fs.rmSync(draft, { recursive: true, force: true });
  }
}

export interface BackupOptions {
  /** Allows the destination to be an earlier backup, and nothing else. */
  replace?: boolean;
  /** Takes only what has changed since this backup. */
  since?: string;
  progress?: Progress;
}

type Source = { name: string; directory: string };

function prepare({ name, directory }: Source, since: string | undefined): { account: Source; chain: Link[] } {
  const account = { name, directory: canonical(directory) };
  if (!statOf(dataPath(account.directory)))
    throw new FileError(Status.NO_ACC, `${account.directory} is not an account`);
  return { account, chain: since === undefined ? [] : chainOf(canonical(since)) };
}

function takeFull(
  account: Source,
  draft: string,
  progress?: Progress,
): { copied: Copied; manifest: Manifest } {
  const copied = copyAccount(account.directory, draft, progress);
  return { copied, manifest: newManifest(account, copied, digestsOf(draft)) };
}

function takeIncrement(account: Source, draft: string, chain: Link[], progress?: Progress) {
  const file = changesPath(draft);
  makeStoreLike(dataPath(account.directory), file);
  return withDescriptor(file, "r+", (descriptor) => {
    const frames = new FrameWriter(descriptor, file);
    const { copied, manifest } = takeChanges(account, { folder: draft, frames, chain, progress });
    manifest.changes = frames.end();
    syncPath(file);
    return { copied, manifest };
  });
}

export function backUp(
  source: Source,
  destination: string,
  { replace, since, progress }: BackupOptions = {},
): Copied {
  const { account, chain } = prepare(source, since);
  const target = canonical(destination);
  refuseOverlap(account.directory, target);
  if (chain.some(({ directory }) => isWithin(target, directory)))
    throw refusal(`The new backup needs the one at ${target}, and so cannot take its place`);
  const checkTarget = () => {
    if (!isOccupied(target)) return;
    if (!isBackup(target)) throw refusal(`${target} already exists, and is not a backup`);
    if (!replace) throw refusal(`${target} already exists. Use --replace to replace that backup`);
    refuseIfInUse(target);
  };
  checkTarget();
  const { made, displaced } = putInPlace(target, statOf(account.directory)!, (draft) => {
    const { copied, manifest } =
      chain.length > 0 ? takeIncrement(account, draft, chain, progress) : takeFull(account, draft, progress);
    syncTree(draft);
    writeManifest(draft, manifest);
    checkTarget();
    return copied;
  });
  if (displaced) withOsFaults(`delete ${displaced}`, () => fs.rmSync(displaced, { recursive: true }));
  noteBackup(account.directory, made.taken, target);
  return made;
}

/** Gives the action an empty directory that is this user's alone, and then removes it. */
export function withScratch<T>(beside: string, action: (folder: string) => T): T {
  const folder = draftBeside(beside);
  withOsFaults(`create ${folder}`, () => fs.mkdirSync(folder, 0o700));
  try {
    return action(folder);
  } finally {
    fs.rmSync(folder, { recursive: true, force: true });
  }
}

/** The ordinary files wait in the temporary directory while the tables are written. */
export function backUpToStream(
  source: Source,
  descriptor: number,
  { since, progress }: BackupOptions = {},
): Copied {
  const { account, chain } = prepare(source, since);
  const { directory } = account;
  const modeOf = (file: string) => statOf(file)!.mode & 0o3777;
  return withScratch(path.join(os.tmpdir(), "fieldmark-backup"), (folder) => {
    const frames = new FrameWriter(descriptor, "the stream");
    const { copied, manifest } = takeChanges(account, { folder, frames, chain, progress });
    const file = dataPath(directory);
    finishStream(frames, folder, manifest, [modeOf(directory), modeOf(path.dirname(file)), modeOf(file)]);
    noteBackup(directory, copied.taken, "a stream");
    return copied;
  });
}
