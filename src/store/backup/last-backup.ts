// An account's note of its latest backup, for `fieldmark status`.
import path from "node:path";
import { FileError } from "../../errors/errors";
import { readBytes, replaceFile } from "../../host/files";
import { STORE_FOLDER } from "../account";

export interface LastBackup {
  /** ISO 8601. */
  taken: string;
  destination: string;
}

const notePath = (account: string): string => path.join(account, STORE_FOLDER, "last-backup.json");

export function noteBackup(account: string, taken: Date, destination: string): void {
  const note: LastBackup = { taken: taken.toISOString(), destination };
  try {
    replaceFile(notePath(account), Buffer.from(JSON.stringify(note)));
  } catch (error) {
    // The backup is no worse for an account that is read-only or full.
    if (!(error instanceof FileError)) throw error;
  }
}

export function readLastBackup(account: string): LastBackup | undefined {
  const text = readBytes(notePath(account))?.toString() ?? "";
  try {
    const { taken, destination } = JSON.parse(text) as LastBackup;
    return Number.isNaN(Date.parse(taken)) ? undefined : { taken, destination };
  } catch {
    return undefined;
  }
}
