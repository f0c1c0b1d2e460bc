// A backup is an account that is ready to run, and a manifest by which to tell that it is whole.
import { createHash, randomUUID } from "node:crypto";
import fs from "node:fs";
import path from "node:path";
import { FileError } from "../../errors/errors";
import { Status } from "../../errors/status";
import { readBytes, replaceFile, syncPath, withOsFaults } from "../../host/files";
import { manifestPath, STORE_FOLDER } from "../account";
import { makeEmptyFile } from "../lmdb/opening";
import { walk } from "./directory-copy";
import type { Copied } from "./account-copy";

export interface Manifest {
  account: string;
  /** ISO 8601. */
  taken: string;
  /** The SHA-256 of each file outside the store, whose entries have checksums of their own. */
  digests: Record<string, string>;
  /** The first release wrote none of the rest. */
  id?: string;
  /** The account's directory. */
  source?: string;
  history?: string;
  /** The last entry of the log that it has. */
  entry?: number;
  /** How many changes each table had had. */
  tables?: Record<string, number>;
  /** In an incremental backup, the one before. Files that have a digest but are not here are to be found there. */
  since?: { id: string; path: string; relative: string; taken: string };
  /** The digest of the file of changes, if that takes the place of a data file. */
  changes?: string;
}

const CHUNK_SIZE = 2 ** 20;
const SMALL_CHUNK_SIZE = 2 ** 15;

export const isBackup = (directory: string): boolean => fs.existsSync(manifestPath(directory));

export function digestOf(file: string, chunk = Buffer.allocUnsafe(SMALL_CHUNK_SIZE)): string {
  const hash = createHash("sha256");
  const descriptor = fs.openSync(file, "r");
  try {
    for (let size; (size = fs.readSync(descriptor, chunk)) > 0;) hash.update(chunk.subarray(0, size));
  } finally {
    fs.closeSync(descriptor);
  }
  return hash.digest("hex");
}

export function digestsOf(directory: string): Map<string, string> {
  const chunk = Buffer.alloc(CHUNK_SIZE);
  const files = [...walk(directory)].filter(([, stats]) => stats.isFile());
  return new Map(
    files.map(([name]) => [
      name,
      withOsFaults(`read ${name}`, () => digestOf(path.join(directory, name), chunk)),
    ]),
  );
}

export function newManifest(
  account: { name: string; directory: string },
  { taken, history, entry, tables }: Copied,
  digests: Map<string, string>,
): Manifest {
  const identity = {
    account: account.name,
    taken: taken.toISOString(),
    id: randomUUID(),
    source: account.directory,
  };
  // An account of the first release has no history yet.
  return { ...identity, ...(history && { history, entry, tables }), digests: Object.fromEntries(digests) };
}

const sumOf = (manifest: Manifest): string =>
  createHash("sha256").update(JSON.stringify(manifest)).digest("hex");

export function writeManifest(backup: string, manifest: Manifest): void {
  // It names every directory record, so it is no more open than the store.
  withOsFaults(`write ${manifestPath(backup)}`, () => makeEmptyFile(manifestPath(backup)));
  replaceFile(
    manifestPath(backup),
    Buffer.from(JSON.stringify({ ...manifest, sum: sumOf(manifest) }, undefined, 1)),
  );
  for (const file of [manifestPath(backup), path.join(backup, STORE_FOLDER)]) syncPath(file);
}

export function readManifest(backup: string): Manifest {
  const bytes = readBytes(manifestPath(backup));
  if (!bytes) throw new FileError(Status.FNF, `${backup} is not a Fieldmark backup`);
  try {
    const { sum, ...manifest } = JSON.parse(bytes.toString()) as Manifest & { sum?: string };
    if ((sum === undefined && manifest.id === undefined) || sum === sumOf(manifest))
      return { ...manifest, digests: Object.fromEntries(Object.entries(manifest.digests)) };
  } catch {
    // It is reported below.
  }
  throw new FileError(Status.IOE, `The manifest of the backup ${backup} is damaged: ${manifestPath(backup)}`);
}

/** What is wrong with the files that the manifest lists. @param base That of the backup before an incremental one. */
export function checkDigests(backup: string, base?: Manifest): string[] {
  const found = digestsOf(backup);
  const isInherited = (name: string, digest: string) => !found.has(name) && base?.digests[name] === digest;
  return Object.entries(readManifest(backup).digests)
    .filter(([name, digest]) => found.get(name) !== digest && !isInherited(name, digest))
    .map(([name]) => `${name} ${found.has(name) ? "has changed since the backup was taken" : "is missing"}`);
}
