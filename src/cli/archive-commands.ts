import path from "node:path";
import type { Command } from "commander";
import { CommandError } from "../errors/command-error";
import { withProgress } from "../host/progress";
import { prune, startArchiving, stopArchiving } from "../store/archive/control";
import { megabytes } from "../store/archive/keeper";
import { LogGap } from "../store/archive/piece";
import { positionOf } from "../store/archive/replica";
import { readArchiving } from "../store/archive/settings";
import { Standby } from "../store/archive/standby";
import { STORE_FOLDER } from "../store/account";
import { withLog } from "../store/backup/account-copy";
import { archiving } from "../store/status/archive-section";
import { canonical } from "../store/open-accounts";
import { describePosition } from "./moments";
import { ACCOUNT_OPTION, accountAt, type Place, placeOf, say, warn } from "./place";

interface Options {
  account?: string;
  archive?: string;
  off?: boolean;
  prune?: string;
  limit?: number;
}

const POLL_MS = 200;
/** While an archive is being copied, its pieces come in any order. */
const GAP_PATIENCE_MS = 2000;

function parseMegabytes(text: string): number {
  if (/^\d+(\.\d+)?$/.test(text)) return Math.round(Number(text) * 2 ** 20);
  throw new CommandError(`--limit must be a number of megabytes, not "${text}"`);
}

/** It first gives the archive whatever is waiting for it. */
function report(place: Place): void {
  const { directory } = accountAt(place);
  const { fault, position } = withLog(
    directory,
    (log) => {
      const keeper = log.shared?.keeper;
      keeper?.drain();
      return { fault: keeper?.fault, position: log.isStandby ? positionOf(log) : undefined };
    },
    undefined,
    () => {},
  );
  const { lines, problems } = archiving({ directory, folder: path.join(directory, STORE_FOLDER) });
  for (const line of lines) say(line.join(": "));
  if (position) say(`It is complete up to ${describePosition(position)}`);
  if (fault && !problems[0]?.includes(fault.message)) problems.push(fault.message);
  problems.forEach(warn);
  if (problems.length > 0) process.exitCode = 1;
}

function stop(place: Place): void {
  const stopped = stopArchiving(accountAt(place).directory);
  say(stopped ? `The log is no longer archived to ${stopped.directory}` : "The log was not being archived");
  if (stopped && !stopped.isWhole)
    warn("That archive lacks the latest entries, and will never have them. Take a backup now");
}

function archive(
  given: string | undefined,
  { off, prune: backup, limit }: Options,
  place: () => Place,
): void {
  if (off && (given ?? backup ?? limit) !== undefined)
    throw new CommandError("--off takes no directory, and no other option but -a");
  if (off) return stop(place());
  if (given === undefined && backup === undefined && limit === undefined) return report(place());
  const directory =
    given === undefined
      ? readArchiving(path.join(accountAt(place()).directory, STORE_FOLDER))?.directory
      : canonical(given);
  if (directory === undefined)
    throw new CommandError("The account is not being archived. Name the archive's directory");
  if (backup !== undefined) {
    const { pieces, bytes } = prune(directory, canonical(backup));
    return say(`Removed ${pieces} piece(s), ${megabytes(bytes)}, from ${directory}`);
  }
  const account = accountAt(place());
  const last = withProgress((progress) => startArchiving(account, directory, { limit, progress }));
  say(`The log of ${account.name} is archived to ${directory}, which has entries up to ${last}`);
}

/** Runs until a signal comes, or the account is promoted. */
async function follow(standby: Standby, given: string | undefined): Promise<void> {
  const followed = standby.follow(given && canonical(given));
  if (!followed) throw new CommandError("Name the archive to follow, with --archive");
  let isStopped = false;
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.once(signal, () => (isStopped = true));
  say(`Following ${followed.directory} from ${describePosition(standby.position)}`);
  let [told, lastWell, lastShown] = ["", Date.now(), Date.now()];
  const tell = (notice = "") => void (notice !== told && (told = notice) && warn(notice));
  while (!isStopped && !standby.isPromoted) {
    let hasMore = false;
    try {
      hasMore = standby.step();
      lastWell = Date.now();
      tell(hasMore ? "" : followed.endsAt(standby.position.number));
    } catch (error) {
      if (!(error instanceof LogGap)) throw error;
      if (Date.now() - lastWell > GAP_PATIENCE_MS)
        tell(`${error.message}. Waiting at entry ${standby.position.number}`);
    }
    if (!hasMore) lastShown = Date.now();
    else if (Date.now() - lastShown > GAP_PATIENCE_MS) {
      lastShown = Date.now();
      say(`Catching up: at ${describePosition(standby.position)}`);
    }
    await new Promise((resume) => (hasMore ? setImmediate(resume) : setTimeout(resume, POLL_MS)));
  }
  say(
    standby.isPromoted ? "The account has been promoted" : `Stopped at ${describePosition(standby.position)}`,
  );
}

function promote(standby: Standby, given: string | undefined): void {
  const { position, notices } = withProgress((progress) =>
    standby.promote(given && canonical(given), progress),
  );
  notices.forEach(warn);
  say(`${standby.directory} can now be written to. It is complete up to ${describePosition(position)}`);
}

export function addArchiveCommands(program: Command): void {
  const withStandby =
    (use: (standby: Standby, archive: string | undefined) => Promise<void> | void) =>
    async (options: Options) => {
      const standby = new Standby(accountAt(placeOf(program, options)).directory);
      try {
        await use(standby, options.archive);
      } finally {
        standby.close();
      }
    };
  program
    .command("archive")
    .description("keep the account's log in a directory from now on or, with none, say how that is going")
    .argument("[directory]")
    .option("--off", "stop archiving")
    .option(
      "--limit <megabytes>",
      "how much log may wait for the archive before writes are refused (1024)",
      parseMegabytes,
    )
    .option("--prune <backup>", "remove what is not needed to roll that backup forward")
    .option(...ACCOUNT_OPTION)
    .action((directory: string | undefined, options: Options) =>
      archive(directory, options, () => placeOf(program, options)),
    );
  program
    .command("standby")
    .description("keep a standby up to date with an archive, until stopped")
    .option("--archive <directory>", "the archive, if it is not the one last followed")
    .option(...ACCOUNT_OPTION)
    .action(withStandby(follow));
  program
    .command("promote")
    .description("take what is left of the archive, and make a standby writable")
    .option("--archive <directory>", "the archive, if it is not the one last followed")
    .option(...ACCOUNT_OPTION)
    .action(withStandby(promote));
}
