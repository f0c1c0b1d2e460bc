// A backup is an account that is ready to run, and a manifest by which to tell that it is whole.
import fs from "node:fs";
import path from "node:path";
import { FileError } from "../../errors/errors";
import { Status } from "../../errors/status";
import { readBytes, replaceFile, syncPath, withOsFaults } from "../../host/files";
import { manifestPath, STORE_FOLDER } from "../account";
import { makeEmptyFile } from "../lmdb/opening";
import { walk } from "./directory-copy";

export interface Manifest {
  account: string;
  /** ISO 8601. */
  taken: string;
  /** The SHA-256 of each file outside the store, whose entries have checksums of their own. */
  digests: Record<string, string>;
}

const CHUNK_SIZE = 2 ** 20;

export const isBackup = (directory: string): boolean => fs.existsSync(manifestPath(directory));

function digestOf(file: string, chunk: Buffer): string {
  const hash = (require("node:crypto") as typeof import("node:crypto")).createHash("sha256");
  const descriptor = fs.openSync(file, "r");
  try {
    for (let size; (size = fs.readSync(descriptor, chunk)) > 0;) hash.update(chunk.subarray(0, size));
  } finally {
    fs.closeSync(descriptor);
  }
  return hash.digest("hex");
}

function digestsOf(directory: string): Map<string, string> {
  const chunk = Buffer.alloc(CHUNK_SIZE);
  const files = [...walk(directory)].filter(([, stats]) => stats.isFile());
  return new Map(
    files.map(([name]) => [
      name,
      withOsFaults(`read ${name}`, () => digestOf(path.join(directory, name), chunk)),
    ]),
  );
}

export function writeManifest(backup: string, account: string, taken: Date): void {
  const manifest: Manifest = {
    account,
    taken: taken.toISOString(),
    digests: Object.fromEntries(digestsOf(backup)),
  };
  // It names every directory record, so it is no more open than the store.
  withOsFaults(`write ${manifestPath(backup)}`, () => makeEmptyFile(manifestPath(backup)));
  replaceFile(manifestPath(backup), Buffer.from(JSON.stringify(manifest, undefined, 1)));
  for (const file of [manifestPath(backup), path.join(backup, STORE_FOLDER)]) syncPath(file);
}

export function readManifest(backup: string): Manifest {
  const bytes = readBytes(manifestPath(backup));
  if (!bytes) throw new FileError(Status.FNF, `${backup} is not a Fieldmark backup`);
  try {
    const manifest = JSON.parse(bytes.toString()) as Manifest;
    return { ...manifest, digests: Object.fromEntries(Object.entries(manifest.digests)) };
  } catch {
    throw new FileError(Status.IOE, `The manifest of the backup ${backup} is damaged`);
  }
}

/** What is wrong with the files that the manifest lists. */
export function checkDigests(backup: string): string[] {
  const found = digestsOf(backup);
  return Object.entries(readManifest(backup).digests)
    .filter(([name, digest]) => found.get(name) !== digest)
    .map(([name]) => `${name} ${found.has(name) ? "has changed since the backup was taken" : "is missing"}`);
}
