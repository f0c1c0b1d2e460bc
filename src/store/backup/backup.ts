// Both directions build their copy beside its place and rename it, so that a half-made one is never taken for whole.
import fs from "node:fs";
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
import { type Copied, copyAccount } from "./account-copy";
import { noteBackup } from "./last-backup";
import { checkDigests, isBackup, readManifest, writeManifest } from "./manifest";

const refusal = (message: string): FileError => new FileError(Status.EXISTS, message);

export function isOccupied(directory: string): boolean {
  const stats = statOf(directory);
  return stats !== undefined && (!stats.isDirectory() || fs.readdirSync(directory).length > 0);
}

export function refuseOverlap(source: string, target: string): void {
  if (isWithin(target, source) || isWithin(source, target))
    throw refusal(`${target} and ${source} lie one inside the other`);
}

function refuseIfInUse(directory: string): void {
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

/** @param replace Allows the destination to be an earlier backup, and nothing else. */
export function backUp(
  account: { name: string; directory: string },
  destination: string,
  replace = false,
): Copied {
  const [source, target] = [canonical(account.directory), canonical(destination)];
  if (!statOf(dataPath(source))) throw new FileError(Status.NO_ACC, `${source} is not an account`);
  refuseOverlap(source, target);
  const checkTarget = () => {
    if (!isOccupied(target)) return;
    if (!isBackup(target)) throw refusal(`${target} already exists, and is not a backup`);
    if (!replace) throw refusal(`${target} already exists. Use --replace to replace that backup`);
    refuseIfInUse(target);
  };
  checkTarget();
  const { made, displaced } = putInPlace(target, statOf(source)!, (draft) => {
    const copied = copyAccount(source, draft);
    writeManifest(draft, account.name, copied.taken);
    checkTarget();
    return copied;
  });
  if (displaced) withOsFaults(`delete ${displaced}`, () => fs.rmSync(displaced, { recursive: true }));
  noteBackup(source, made.taken, target);
  return made;
}

/** @param replace Allows the destination to be an account, which is then moved aside and kept. */
export function restore(
  backup: string,
  destination: string,
  replace = false,
): Copied & { displaced?: string } {
  const [source, target] = [canonical(backup), canonical(destination)];
  const { taken } = readManifest(source);
  refuseOverlap(source, target);
  const checkTarget = () => {
    if (!isOccupied(target)) return;
    if (!statOf(path.dirname(dataPath(target))))
      throw refusal(`${target} already exists, and is not an account`);
    if (!replace) throw refusal(`${target} already exists. Use --replace to move it aside`);
    refuseIfInUse(target);
  };
  checkTarget();
  const [fault] = checkDigests(source);
  if (fault) throw new FileError(Status.IOE, `The backup ${source} is damaged: ${fault}`);
  const { made, displaced } = putInPlace(target, statOf(source)!, (draft) => {
    const copied = copyAccount(source, draft, { newHistory: true });
    checkTarget();
    return copied;
  });
  return { ...made, taken: new Date(taken), displaced };
}
