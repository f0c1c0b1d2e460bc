// Makes an account from a chain of backups, and perhaps an archive. Nothing is in place until all of that has worked.
import fs from "node:fs";
import path from "node:path";
import { FileError } from "../../errors/errors";
import { Status } from "../../errors/status";
import { makeDirectory, statOf, syncPath, withOsFaults } from "../../host/files";
import type { Progress } from "../../host/progress";
import { dataPath } from "../account";
import { readLabel } from "../archive/archive";
import { checkRolling, type Rolled, rollForward, type Rolling } from "../archive/roll-forward";
import { Schema } from "../hashed/schema";
import { newHistory, startHistory } from "../log/format";
import { canonical } from "../open-accounts";
import {
  copyAccount,
  type Counts,
  makeStoreLike,
  recordsTablesIn,
  withDataFile,
  withLog,
} from "./account-copy";
import { isOccupied, putInPlace, refusal, refuseIfInUse, refuseOverlap, withScratch } from "./backup";
import { chainOf, changesOf, changesPath, type Link, refuseIfWritten } from "./chain";
import { syncTree } from "./directory-copy";
import { applyToFiles, applyToTables } from "./increment";
import { checkDigests } from "./manifest";
import { unpackStream } from "./stream";

export interface RestoreOptions extends Rolling {
  /** Allows the destination to be an account, which is then moved aside and kept. */
  replace?: boolean;
}

export type Restored = Counts & Rolled & { taken: Date; displaced?: string };

/** @param thorough Also reads the changes, which a restore does anyway. */
export function checkChain(chain: Link[], { thorough = false } = {}): Link[] {
  chain.forEach((link, at) => {
    const [fault] = checkDigests(link.directory, chain[at - 1]?.manifest);
    if (fault) throw new FileError(Status.IOE, `The backup ${link.directory} is damaged: ${fault}`);
    if (thorough && link.manifest.changes) for (const changes = changesOf(link); !changes.next().done;);
  });
  return chain;
}

function countRecords(directory: string): Counts {
  return withLog(directory, (log) => {
    const files = recordsTablesIn(new Schema(log));
    let records = 0;
    for (const table of files)
      for (const batch of log.batches(table, { keysOnly: true })) records += batch.length;
    return { hashedFiles: files.size, records };
  });
}

/** The account has a history of its own, so its log can never be mixed with that of the one that was backed up. */
function build(chain: Link[], draft: string, mustBeAsTaken: boolean, progress?: Progress): Counts {
  const [first] = chain as [Link];
  const copied = first.manifest.changes ? undefined : copyAccount(first.directory, draft, progress);
  if (!copied) makeStoreLike(changesPath(first.directory), dataPath(draft));
  else if (mustBeAsTaken || chain.length > 1) refuseIfWritten(first, copied.entry);
  const increments = chain.slice(copied ? 1 : 0);
  withDataFile(dataPath(draft), (target) => {
    for (const link of increments) {
      applyToTables(link, target, progress);
      applyToFiles(link, draft);
    }
    target.write(() => startHistory(target, newHistory(), chain.at(-1)!.manifest.entry ?? copied?.entry));
  });
  return copied && increments.length === 0 ? copied : countRecords(draft);
}

function restoreChain(
  chain: Link[],
  target: string,
  options: RestoreOptions,
  checkTarget: () => void,
): Restored {
  const { directory, manifest } = chain.at(-1)!;
  for (const link of chain) refuseOverlap(link.directory, target);
  const start = {
    history: manifest.history ?? "",
    number: manifest.entry ?? 0,
    time: Date.parse(manifest.taken),
  };
  const rolls = options.archive !== undefined || options.standby === true;
  if (rolls && !manifest.history)
    throw new FileError(
      Status.UNSUPPORTED,
      `The backup ${directory} is from before the account had a log. Take a new one`,
    );
  checkRolling(start, options);
  checkChain(chain);
  const { made, displaced } = putInPlace(target, statOf(directory)!, (draft) => {
    const { hashedFiles, records } = build(chain, draft, rolls, options.progress);
    const rolled: Rolled = rolls ? rollForward(draft, start, options) : { position: start, notices: [] };
    const writer = options.archive && readLabel(options.archive).source;
    if (writer && writer !== manifest.source)
      rolled.notices.push(
        `The backup is of ${manifest.source}, and the archive of ${writer}. That is right only if the account was moved`,
      );
    syncTree(draft);
    syncPath(path.dirname(dataPath(draft)));
    checkTarget();
    return { hashedFiles, records, ...rolled };
  });
  return { ...made, taken: new Date(start.time), displaced };
}

/** @param backup A directory, a file that holds a stream, or the descriptor of one. */
export function restore(
  backup: string | number,
  destination: string,
  options: RestoreOptions = {},
): Restored {
  const target = canonical(destination);
  if (options.archive !== undefined) refuseOverlap(options.archive, target);
  const checkTarget = () => {
    if (!isOccupied(target)) return;
    if (!statOf(path.dirname(dataPath(target))))
      throw refusal(`${target} already exists, and is not an account`);
    if (!options.replace) throw refusal(`${target} already exists. Use --replace to move it aside`);
    refuseIfInUse(target);
  };
  const fromStream = (descriptor: number, name: string, near: string) => {
    checkTarget();
    makeDirectory(path.dirname(target));
    return withScratch(target, (folder) => {
      unpackStream(descriptor, name, folder, options.progress);
      return restoreChain(chainOf(folder, [near]), target, options, checkTarget);
    });
  };
  if (typeof backup === "number") return fromStream(backup, "on standard input", process.cwd());
  const source = canonical(backup);
  if (statOf(source)?.isDirectory() ?? true) {
    const chain = chainOf(source);
    refuseOverlap(source, target);
    checkTarget();
    return restoreChain(chain, target, options, checkTarget);
  }
  const descriptor = withOsFaults(`read ${source}`, () => fs.openSync(backup, "r"));
  try {
    return fromStream(descriptor, source, path.dirname(source));
  } finally {
    fs.closeSync(descriptor);
  }
}
