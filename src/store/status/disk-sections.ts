// What the account takes of its disk, and whether it is safe there.
import fs from "node:fs";
import path from "node:path";
import { statOf, withOsFaults } from "../../host/files";
import { dataPath } from "../account";
import { readLastBackup } from "../backup/last-backup";
import { loadAddon } from "../lmdb/addon";
import { Environment } from "../lmdb/environment";
import { logPath, logsIn } from "../log/log-file";
import { FAILED } from "../log/shared-log";
import { describeOccupant } from "../sharing/mutex";
import { remedyForStop } from "./session-sections";
import type { Section, Survey } from "./survey";

const MEGABYTE = 2 ** 20;
const HOUR_MS = 3_600_000;

export function describeSize(bytes: number): string {
  const power = Math.min(Math.max(Math.floor(Math.log2(bytes) / 10), 1), 4);
  return `${Number((bytes / 1024 ** power).toFixed(1))} ${"KMGT"[power - 1]}B`;
}

export function space({ directory, folder, thresholds, log }: Survey): Section {
  const storeBytes = statOf(dataPath(directory))?.size ?? 0;
  const logBytes = logsIn(folder).reduce(
    (sum, first) => sum + (statOf(logPath(folder, first))?.size ?? 0),
    0,
  );
  const { bavail, blocks, bsize } = withOsFaults(`examine ${folder}`, () => fs.statfsSync(folder));
  const [freeBytes, diskBytes] = [bavail * bsize, blocks * bsize];
  // The gate's words mean nothing once everybody has left.
  const logFailed = log.words[FAILED] !== 0 && log.seats.occupants().length > 0;
  const problems: string[] = [];
  if (logFailed) problems.push("The disk failed to sync the log. Mend the disk, and have everybody log out");
  if (freeBytes < thresholds.free * MEGABYTE)
    problems.push(`The disk of ${path.dirname(folder)} has only ${describeSize(freeBytes)} free`);
  return {
    data: { storeBytes, logBytes, logFailed, freeBytes, diskBytes },
    lines: [
      ["Store", describeSize(storeBytes)],
      ["Log", describeSize(logBytes)],
      ["Free disk", `${describeSize(freeBytes)} of ${describeSize(diskBytes)}`],
    ],
    problems,
  };
}

/** Pages that have been freed since its snapshot cannot be used again. */
export function oldestReader({ directory, log }: Survey): Section {
  const occupants = log.seats.occupants();
  const stored = new Environment(loadAddon(), dataPath(directory), "read");
  try {
    const readers = stored
      .readers()
      .flatMap(({ pid, commit }) => {
        const occupant = occupants.find((each) => each.pid === pid) ?? { pid, user: 0, stopped: false };
        return commit === undefined || pid === process.pid
          ? []
          : { ...occupant, commitsBehind: stored.lastCommit - commit };
      })
      .sort((a, b) => b.commitsBehind - a.commitsBehind);
    const [oldest = null] = readers;
    const line = oldest ? `${describeOccupant(oldest)}, ${oldest.commitsBehind} commit(s) behind` : "None";
    const problems = readers
      .filter(({ stopped }) => stopped)
      .map(
        (reader) =>
          `${describeOccupant(reader)} was stopped while it was reading, so the store cannot use its free space again. ` +
          remedyForStop(reader),
      );
    return { data: { oldestReader: oldest }, lines: [["Oldest reader", line]], problems };
  } finally {
    stored.close();
  }
}

export function lastBackup({ directory, thresholds }: Survey): Section {
  const last = readLastBackup(directory);
  const hours = last ? (Date.now() - Date.parse(last.taken)) / HOUR_MS : Infinity;
  const line = last
    ? `${last.taken}, ${hours.toFixed(1)} hours ago, to ${last.destination}`
    : "None recorded";
  const isOverdue = thresholds.backupAge !== undefined && hours > thresholds.backupAge;
  return {
    data: { lastBackup: last ?? null },
    lines: [["Last backup", line]],
    problems: isOverdue ? [`There has been no backup in the last ${thresholds.backupAge} hour(s)`] : [],
  };
}
