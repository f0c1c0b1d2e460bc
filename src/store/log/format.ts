// The version of a store, and what its settings say of its log.
import { FileError } from "../../errors/errors";
import { Status } from "../../errors/status";
import { statOf } from "../../host/files";
import { type Addon, type Env, NO_SYNC, WRITE_MAP } from "../lmdb/addon";
import type { Environment } from "../lmdb/environment";
import { damaged, isDamage, storeFault } from "../lmdb/faults";
import { openEnv, readersOf } from "../lmdb/opening";
import { FIRST_FILE_TABLE, Table } from "../lmdb/tables";
import { HISTORY_LENGTH } from "./log-file";

export const FORMAT_VERSION = 2;
/** As releases of format 1 map their gate. */
const OLD_GATE_SIZE = 0x10020;

/** The number of the last entry of the log that LMDB has in full. */
export const checkpointOf = (stored: Environment): number =>
  Number(stored.get(Table.SETTINGS, "checkpoint") ?? 0);

/** Tells this account's log from any other. */
export const historyOf = (stored: Environment): string => stored.get(Table.SETTINGS, "history") ?? "";

export const newHistory = (): string =>
  Array.from({ length: HISTORY_LENGTH }, () => Math.floor(Math.random() * 36).toString(36)).join("");

/** Inside a write. Format 2 is format 1 with a log, which starts here. */
export function startHistory(stored: Environment, history = newHistory(), checkpoint = 0): void {
  stored.put(Table.SETTINGS, "format", `${FORMAT_VERSION}`);
  stored.put(Table.SETTINGS, "history", history);
  stored.put(Table.SETTINGS, "checkpoint", `${checkpoint}`);
}

export function initialise(stored: Environment): void {
  if (stored.get(Table.SETTINGS, "format") !== undefined) return;
  stored.write(() => {
    startHistory(stored);
    stored.put(Table.SETTINGS, "tables", `${FIRST_FILE_TABLE}`);
  });
}

export function formatOf(stored: Environment): number {
  const format = stored.get(Table.SETTINGS, "format");
  if (format === undefined) throw damaged(stored.path, "it has no format version");
  if (Number(format) <= FORMAT_VERSION) return Number(format);
  throw new FileError(
    Status.UNSUPPORTED,
    `The store ${stored.path} has format ${format}, and this Fieldmark reads format ${FORMAT_VERSION}. ` +
      "Use a newer Fieldmark",
  );
}

/** Every session of a format 1 release has a place in this gate, and opens the data only while it holds it. */
function openOldGate(addon: Addon, file: string): Env | undefined {
  const path = `${file}-gate`;
  if (!statOf(path)) return undefined;
  try {
    const opening = { keyBytes: Buffer.alloc(64), flags: NO_SYNC | WRITE_MAP, mapSize: OLD_GATE_SIZE };
    const { env, reader } = openEnv(addon, path, opening);
    reader.abort();
    return env;
  } catch (error) {
    if (isDamage(error)) return undefined;
    throw storeFault(error, path);
  }
}

export function isUsedByOlderRelease(addon: Addon, file: string): boolean {
  const old = openOldGate(addon, file);
  try {
    return old !== undefined && readersOf(old).length > 0;
  } finally {
    old?.close();
  }
}

/** It is one commit, so a kill leaves either format, whole. */
export function migrate(addon: Addon, stored: Environment): void {
  const upgrade = () => stored.write(() => startHistory(stored));
  const old = openOldGate(addon, stored.path);
  if (!old) return upgrade();
  const refuseIfInUse = () => {
    const pids = new Set(readersOf(old).map(({ pid }) => pid));
    if (pids.size === 0) return;
    const message =
      `The store ${stored.path} must be upgraded to format ${FORMAT_VERSION}, but an older Fieldmark is using it ` +
      `(process ${[...pids].join(", ")}). Its users must log out first`;
    throw new FileError(Status.IN_USE, message);
  };
  try {
    // An old session that is stopped may have the gate, so it is not waited for.
    refuseIfInUse();
    old.beginTxn(0);
    try {
      refuseIfInUse();
      upgrade();
    } finally {
      old.abortTxn();
    }
  } finally {
    old.close();
  }
}
