import path from "node:path";
import { FileError } from "../../errors/errors";
import { dataPath } from "../account";
import { withLog } from "../backup/account-copy";
import type { CommitLog } from "../log/commit-log";
import { Archive } from "./archive";
import { keptIn, megabytes, whyStopped } from "./keeper";
import { positionOf } from "./replica";
import { type Archiving, readArchiving } from "./settings";
import { readStandby } from "./standby";

export interface ArchiveReport {
  /** Null if the account does not archive. */
  archive: {
    directory: string;
    reaches: number | null;
    lastEntry: number;
    waitingBytes: number;
    limitBytes: number;
  } | null;
  standby: { archive: string | null; entry: number; time: string } | null;
  /** What needs somebody's attention. */
  problems: string[];
}

/** Gives how far the archive goes, or else what is wrong with it. */
function look({ directory, history }: Archiving): number | FileError {
  try {
    return new Archive(directory, history).reaches();
  } catch (error) {
    if (error instanceof FileError) return error;
    throw error;
  }
}

function reportArchive(
  log: CommitLog,
  account: string,
  archiving: Archiving,
  problems: string[],
): ArchiveReport["archive"] {
  const keeper = log.shared?.keeper;
  log.seeAll();
  log.shared?.sync();
  keeper?.drain();
  const reaches = look(archiving);
  const waitingBytes = keptIn(path.dirname(dataPath(account))).reduce((sum, { size }) => sum + size, 0);
  const [stopped, fault] = [
    whyStopped(archiving, account),
    typeof reaches === "number" ? keeper?.fault : reaches,
  ];
  const outlook =
    waitingBytes < archiving.limit
      ? `writes stop at ${megabytes(archiving.limit)}`
      : "no more writes are taken";
  if (stopped) problems.push(`The account is not being archived: ${stopped}`);
  else if (fault)
    problems.push(
      `The log is not reaching its archive. ${fault.message}. ${megabytes(waitingBytes)} is waiting, and ${outlook}`,
    );
  return {
    directory: archiving.directory,
    reaches: typeof reaches === "number" ? reaches : null,
    lastEntry: log.lastNumber,
    waitingBytes,
    limitBytes: archiving.limit,
  };
}

function reportStandby(log: CommitLog, archive: string | undefined): ArchiveReport["standby"] {
  const position = positionOf(log);
  return position
    ? { archive: archive ?? null, entry: position.number, time: new Date(position.time).toISOString() }
    : null;
}

/** It also gives the archive whatever is waiting for it. @param account With no links in it. */
export function reportOn(account: string): ArchiveReport {
  const [archiving, standby] = [readArchiving(path.dirname(dataPath(account))), readStandby(account)];
  const problems: string[] = [];
  if (!archiving && !standby) return { archive: null, standby: null, problems };
  return withLog(
    account,
    (log) => ({
      archive: archiving ? reportArchive(log, account, archiving, problems) : null,
      standby: standby ? reportStandby(log, standby.archive) : null,
      problems,
    }),
    undefined,
    () => {},
  );
}

/** A line for each thing that there is to say, but for the problems. */
export function describeReport({ archive, standby }: ArchiveReport): string[] {
  if (standby) {
    const following = standby.archive === null ? "" : `, of the archive ${standby.archive}`;
    return [`A read-only standby${following}, complete up to entry ${standby.entry}, at ${standby.time}`];
  }
  if (!archive) return ["The log is not being archived"];
  const extent = archive.reaches === null ? "cannot be read" : `has entries up to ${archive.reaches}`;
  return [`The archive ${archive.directory} ${extent}. The account's last entry is ${archive.lastEntry}`];
}
