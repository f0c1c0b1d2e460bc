import fs from "node:fs";
import path from "node:path";
import { isatty } from "node:tty";
import type { Command } from "commander";
import { CommandError } from "../errors/command-error";
import { FileError } from "../errors/errors";
import { withProgress } from "../host/progress";
import { MemoryDevice } from "../host/terminal/memory-device";
import { login } from "../login";
import { homeDirectory } from "../login/home";
import { AccountRegister } from "../session/accounts/account-register";
import type { Session } from "../session/session";
import type { Moment } from "../store/archive/roll-forward";
import type { Counts } from "../store/backup/account-copy";
import { backUp, backUpToStream } from "../store/backup/backup";
import { chainOf } from "../store/backup/chain";
import { checkDigests, isBackup, readManifest } from "../store/backup/manifest";
import { checkChain, restore } from "../store/backup/restore";
import { canonical } from "../store/open-accounts";
import type { Findings } from "../store/store";
import { encodeText } from "../values/characters/encodings";
import { describePosition, parseMoment } from "./moments";
import { ACCOUNT_OPTION, accountAt, type Place, placeOf, say, warn } from "./place";

interface Options {
  account?: string;
  replace?: boolean;
  since?: string;
  archive?: string;
  until?: Moment;
  standby?: boolean;
}

const STANDARD_STREAM = "-";

/** Set in the process that does the checking for `verify`. */
const CHECKER_VARIABLE = "FIELDMARK_VERIFYING";
const MAX_PROBLEMS_SHOWN = 100;

const summary = ({ hashedFiles, records, taken }: Counts & { taken: Date }): string =>
  `${records} record(s) in ${hashedFiles} hashed file(s), and the directory files, as at ${taken.toISOString()}`;

function backUpAccount(place: Place, destination: string, { replace, since }: Options): void {
  const account = accountAt(place);
  const isStream = destination === STANDARD_STREAM;
  if (isStream && isatty(1))
    throw new CommandError("A backup cannot be written to a terminal. Send it to a file or a pipe");
  const copied = withProgress((progress) =>
    isStream
      ? backUpToStream(account, 1, { since, progress })
      : backUp(account, destination, { replace, since, progress }),
  );
  const what = since === undefined ? summary(copied) : `the changes to ${summary(copied)}`;
  if (isStream) warn(`Backed up ${what}`);
  else say(`Backed up ${what} to ${path.resolve(destination)}`);
}

function restoreAccount(
  backup: string,
  { directory, home }: Place,
  { archive, until, standby, replace }: Options,
): void {
  if (until && archive === undefined)
    throw new CommandError("--until needs --archive, from which the later changes come");
  if (backup === STANDARD_STREAM && isatty(0))
    throw new CommandError("A backup cannot be read from a terminal. Send it from a file or a pipe");
  const options = { archive: archive && canonical(archive), until, standby, replace };
  const restored = withProgress((progress) =>
    restore(backup === STANDARD_STREAM ? 0 : backup, directory, { ...options, progress }),
  );
  const register = new AccountRegister(home);
  const account = register.accountAt(directory);
  if (!register.isTaken(account) && register.find(account.name) !== directory) register.add(account);
  say(`Restored ${summary(restored)} to ${directory}`);
  if (archive !== undefined) say(`Rolled forward to ${describePosition(restored.position)}`);
  restored.notices.forEach(say);
  if (standby) say("It is a read-only standby. fieldmark standby keeps it up to date");
  if (restored.displaced) say(`What was there is now in ${restored.displaced}`);
}

function readDirectoryFiles({ store, account }: Session, findings: Findings): void {
  for (const entry of fs.readdirSync(account.directory, { withFileTypes: true })) {
    if (!entry.isDirectory() || entry.name.startsWith(".")) continue;
    const file = store.open(path.join(account.directory, entry.name), {
      readOnly: true,
      markMapping: false,
    })!;
    findings.files++;
    try {
      for (const id of file.ids()) if (file.read(id) !== undefined) findings.records++;
    } catch (error) {
      if (!(error instanceof FileError)) throw error;
      findings.problems.push(`${entry.name}: ${error.message}`);
    } finally {
      file.close();
    }
  }
}

/** Gives the exit status. */
function verify(place: Place): number {
  const session = login({ ...place, device: new MemoryDevice() });
  try {
    const findings = session.store.verify(place.directory);
    readDirectoryFiles(session, findings);
    const problems = [
      ...findings.problems,
      ...(isBackup(place.directory) ? checkDigests(place.directory) : []),
    ];
    for (const problem of problems.slice(0, MAX_PROBLEMS_SHOWN))
      process.stderr.write(encodeText(`${problem}\n`));
    const verdict = problems.length === 0 ? "no problems found" : `${problems.length} problem(s) found`;
    say(
      `Checked ${findings.files} file(s), ${findings.records} record(s) and ${findings.indices} index(es): ${verdict}`,
    );
    if (problems.some((problem) => problem.includes("the index ")))
      say("BUILD.INDEX makes an index again from its records");
    return problems.length === 0 ? 0 : 1;
  } finally {
    session.close();
  }
}

/** Damage to LMDB's own structure can crash whoever reads it, so another process does the reading. */
function verifyApart(place: Place): number {
  if (isBackup(place.directory) && readManifest(place.directory).changes !== undefined) {
    const [full, ...increments] = checkChain(chainOf(canonical(place.directory)), { thorough: true });
    if (!process.env[CHECKER_VARIABLE])
      say(`Checked ${increments.length} incremental backup(s) since ${full!.directory}: no problems found`);
    place = { ...place, directory: full!.directory };
  }
  if (process.env[CHECKER_VARIABLE]) return verify(place);
  const { spawnSync } = require("node:child_process") as typeof import("node:child_process");
  const env = { ...process.env, [CHECKER_VARIABLE]: "1" };
  const { status, signal } = spawnSync(process.execPath, process.argv.slice(1), { env, stdio: "inherit" });
  if (signal && ["SIGSEGV", "SIGBUS", "SIGABRT"].includes(signal)) {
    process.stderr.write(
      `The store of ${place.directory} is damaged beyond reading. Restore the account from a backup\n`,
    );
  }
  return status ?? 1;
}

export function addBackupCommands(program: Command): void {
  program
    .command("backup")
    .description("copy the account as it is at one moment, while others go on using it")
    .argument("<destination>", "a new directory, or - for standard output")
    .option("--since <backup>", "take only what has changed since that backup")
    .option("--replace", "replace an earlier backup that is there")
    .option(...ACCOUNT_OPTION)
    .action((destination: string, options: Options) =>
      backUpAccount(placeOf(program, options), destination, options),
    );
  program
    .command("restore")
    .description("make an account from a backup")
    .argument("<backup>", "a directory or a file that backup made, or - for standard input")
    .argument("<directory>", "where the account is to be")
    .option("--archive <directory>", "roll forward through this archive")
    .option("--until <time-or-number>", "stop at this time (ISO 8601), or after this entry", parseMoment)
    .option("--standby", "make it read-only, and able to follow an archive")
    .option("--replace", "move aside an account that is there")
    .action((backup: string, directory: string, options: Options) =>
      restoreAccount(backup, { directory: path.resolve(directory), home: homeDirectory() }, options),
    );
  program
    .command("verify")
    .description("check every record and index of the account, or of a backup")
    .argument("[directory]", "an account or a backup")
    .option(...ACCOUNT_OPTION)
    .action((directory: string | undefined, options: Options) => {
      process.exitCode = verifyApart(
        directory ? { directory: path.resolve(directory), home: homeDirectory() } : placeOf(program, options),
      );
    });
}
