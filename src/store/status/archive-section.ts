import path from "node:path";
import { FileError } from "../../errors/errors";
import { withDescriptor } from "../../host/blocks";
import { isAbsence, statOf, withOsFaults } from "../../host/files";
import { sleep } from "../../host/sleep";
import { Archive } from "../archive/archive";
import { keptIn, megabytes, whyStopped } from "../archive/keeper";
import { piecesIn } from "../archive/piece";
import { type Archiving, readArchiving } from "../archive/settings";
import { readStandby } from "../archive/standby";
import { FIRST_ENTRY, headerOf, logPath, readBytesAt } from "../log/log-file";
import { canonical } from "../open-accounts";
import type { Section, Survey } from "./survey";

/** Entries go to the archive just after they are synced. */
const GRACE_MS = 250;

function syncedBytes(file: string): number {
  return withOsFaults(`read ${file}`, () => {
    try {
      const header = withDescriptor(file, "r", (descriptor) =>
        headerOf(readBytesAt(descriptor, 0, FIRST_ENTRY)),
      );
      return typeof header === "object" ? header.mark : 0;
    } catch (error) {
      if (isAbsence(error)) return 0;
      throw error;
    }
  });
}

function lacksEntries(folder: string, archive: Archive): boolean {
  // What a follower holds may have been pruned from the archive.
  const oldest = archive.pieces()[0]?.first ?? 0;
  const synced = piecesIn(folder).flatMap(({ path: file, first }) =>
    first < oldest ? [] : { first, size: syncedBytes(file) },
  );
  const lacks = () =>
    synced.some(
      ({ first, size }) => size > Math.max(statOf(logPath(archive.directory, first))?.size ?? 0, FIRST_ENTRY),
    );
  return lacks() && (sleep(GRACE_MS), lacks());
}

function look(folder: string, { directory, history }: Archiving): { reaches: number | null; fault?: string } {
  try {
    const archive = new Archive(directory, history);
    const reaches = archive.reaches();
    if (!lacksEntries(folder, archive)) return { reaches };
    return {
      reaches,
      fault: `${directory} lacks the latest entries, and may be full. fieldmark archive tries again, and says why`,
    };
  } catch (error) {
    if (error instanceof FileError) return { reaches: null, fault: error.message };
    throw error;
  }
}

export function archiving({ directory: account, folder }: Pick<Survey, "directory" | "folder">): Section {
  const [settings, standby] = [readArchiving(folder), readStandby(account)];
  if (!settings) {
    const line = standby
      ? `This is a read-only standby${standby.archive ? `, of ${standby.archive}` : ""}`
      : "None";
    return { data: { archive: null, standby: standby ?? null }, lines: [["Archive", line]], problems: [] };
  }
  const { directory, limit } = settings;
  const { reaches, fault } = look(folder, settings);
  const waitingBytes = fault ? keptIn(folder).reduce((sum, { size }) => sum + size, 0) : 0;
  const stopped = whyStopped(settings, canonical(path.dirname(folder)));
  const outlook = waitingBytes < limit ? `writes stop at ${megabytes(limit)}` : "no more writes are taken";
  const problem = stopped
    ? `The account is not being archived: ${stopped}`
    : fault &&
      `The log is not reaching its archive. ${fault}. ${megabytes(waitingBytes)} is waiting, and ${outlook}`;
  return {
    data: {
      archive: { directory, lastEntry: reaches, isBehind: Boolean(problem), waitingBytes, limitBytes: limit },
      standby: null,
    },
    lines: [
      [
        "Archive",
        reaches === null ? `${directory}, which cannot be read` : `${directory}, up to entry ${reaches}`,
      ],
    ],
    problems: problem ? [problem] : [],
  };
}
