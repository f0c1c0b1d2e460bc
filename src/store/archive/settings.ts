// Where an account archives. It is beside the store and not in it, so that no backup takes it along.
import path from "node:path";
import { ARCHIVE_FILE } from "../log/modes";
import { readJson, writeJson } from "./json-file";

export interface Archiving {
  directory: string;
  /** The account's directory. A copy that is elsewhere must not add to the archive. */
  account: string;
  history: string;
  /** How many bytes of log may wait for the archive, before writes are refused. */
  limit: number;
  /** Why the account must never add to that archive again. */
  stopped?: string;
}

export const archivingPath = (folder: string): string => path.join(folder, ARCHIVE_FILE);

export const readArchiving = (folder: string): Archiving | undefined =>
  readJson<Archiving>(
    archivingPath(folder),
    ({ directory, limit }) => typeof directory === "string" && typeof limit === "number",
  );

export const writeArchiving = (folder: string, archiving: Archiving): void =>
  writeJson(archivingPath(folder), archiving);
