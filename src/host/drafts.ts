// A draft's name says who is writing it, so that one left by a killed process can be told from one in use.
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { processExists, stateOf } from "./threads";

/** Starts the name of the hidden file that a record is written to before it takes its place. */
export const DRAFT_PREFIX = ".fieldmark-";

/** A draft whose writer cannot be asked after, such as another container's, is given up at this age. */
const ABANDONED_MS = 24 * 60 * 60_000;

/** The same for all processes to which a process id means the same. */
function scope(): string {
  const namespace = fs.statSync("/proc/self/ns/pid", { throwIfNoEntry: false })?.ino ?? 0;
  let hash = namespace | 0;
  for (const byte of Buffer.from(os.hostname())) hash = (Math.imul(hash, 31) + byte) | 0;
  return (hash >>> 0).toString(36);
}

/** Gives what makes the ends of this process's drafts' names. */
export function draftNamer(): () => string {
  const writer = `${scope()}_${process.pid}_`;
  return () => writer + Math.random().toString(36).slice(2);
}

/** A process that has been killed keeps its id until its parent asks after it. */
const isRunning = (pid: number): boolean => processExists(pid) && !stateOf({ pid, tid: pid })?.ended;

function isAbandoned(file: string, ending: string): boolean {
  const [, writerScope, pid] = /^([a-z\d]+)_(\d+)_/.exec(ending) ?? [];
  if (writerScope === scope()) return !isRunning(Number(pid));
  return Date.now() - fs.lstatSync(file).ctimeMs > ABANDONED_MS;
}

/** Removes those of a folder's names that are drafts which nobody will finish. It never fails. */
export function sweepDrafts(folder: string, names: string[], prefix = DRAFT_PREFIX): void {
  for (const name of names) {
    const ending = name.slice(prefix.length);
    if (!name.startsWith(prefix) || !/^\w+$/.test(ending)) continue;
    const file = path.join(folder, name);
    // Only a backup's draft is a directory, and only Fieldmark's own names have a writer in them.
    const recursive = prefix !== DRAFT_PREFIX;
    try {
      if ((!recursive || /^[a-z\d]+_\d+_/.test(ending)) && isAbandoned(file, ending))
        fs.rmSync(file, { recursive });
    } catch {
      // Another session has removed it, or this one may not.
    }
  }
}

function entriesOf(folder: string): fs.Dirent[] {
  try {
    return fs.readdirSync(folder, { withFileTypes: true });
  } catch {
    return [];
  }
}

/** The same for a folder and all below it. */
export function sweepAllDrafts(folder: string): void {
  const entries = entriesOf(folder);
  sweepDrafts(
    folder,
    entries.map(({ name }) => name),
  );
  for (const entry of entries) if (entry.isDirectory()) sweepAllDrafts(path.join(folder, entry.name));
}

/** A name beside the target for a long job, such as a backup. Drafts of earlier attempts are cleared away. */
export function draftBeside(target: string): string {
  const [folder, prefix] = [path.dirname(target), `${path.basename(target)}.partial-`];
  sweepDrafts(
    folder,
    entriesOf(folder).map(({ name }) => name),
    prefix,
  );
  return path.join(folder, prefix + draftNamer()());
}
