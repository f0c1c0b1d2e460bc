import fs from "node:fs";
import path from "node:path";
import type { Command } from "commander";
import { FileError } from "../errors/errors";
import { MemoryDevice } from "../host/terminal/memory-device";
import { login } from "../login";
import { locate } from "../login/locations";
import { AccountRegister } from "../session/accounts/account-register";
import type { Session } from "../session/session";
import type { Copied } from "../store/backup/account-copy";
import { backUp, restore } from "../store/backup/backup";
import { checkDigests, isBackup } from "../store/backup/manifest";
import type { Findings } from "../store/store";
import { encodeText } from "../values/characters/encodings";

interface Place {
  directory: string;
  home: string;
}

interface Options {
  account?: string;
  replace?: boolean;
}

/** Set in the process that does the checking for `verify`. */
const CHECKER_VARIABLE = "FIELDMARK_VERIFYING";
const MAX_PROBLEMS_SHOWN = 100;

const say = (line: string): void => void process.stdout.write(`${line}\n`);

const summary = ({ hashedFiles, records, taken }: Copied): string =>
  `${records} record(s) in ${hashedFiles} hashed file(s), and the directory files, as at ${taken.toISOString()}`;

function restoreAccount(backup: string, { directory, home }: Place, replace: boolean): void {
  const restored = restore(backup, directory, replace);
  const register = new AccountRegister(home);
  const account = register.accountAt(directory);
  if (!register.isTaken(account) && register.find(account.name) !== directory) register.add(account);
  say(`Restored ${summary(restored)} to ${directory}`);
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

/** @param usualPlace Gives the account if the subcommand itself names none. */
export function addBackupCommands(
  program: Command,
  usualPlace: () => Place,
  homeDirectory: () => string,
): void {
  const accountOption = ["-a, --account <name-or-directory>", "the account to use"] as const;
  const picked = ({ account }: Options) => (account === undefined ? usualPlace() : locate(account));
  program
    .command("backup")
    .description("copy the account as it is at one moment, while others go on using it")
    .argument("<destination>", "a new directory")
    .option("--replace", "replace an earlier backup that is there")
    .option(...accountOption)
    .action((destination: string, options: Options) => {
      const place = picked(options);
      const account = new AccountRegister(place.home).accountAt(place.directory);
      say(
        `Backed up ${summary(backUp(account, destination, options.replace))} to ${path.resolve(destination)}`,
      );
    });
  program
    .command("restore")
    .description("make an account from a backup")
    .argument("<backup>", "a directory that backup made")
    .argument("<directory>", "where the account is to be")
    .option("--replace", "move aside an account that is there")
    .action((backup: string, directory: string, { replace = false }: Options) =>
      restoreAccount(backup, { directory: path.resolve(directory), home: homeDirectory() }, replace),
    );
  program
    .command("verify")
    .description("check every record and index of the account, or of a backup")
    .argument("[directory]", "an account or a backup")
    .option(...accountOption)
    .action((directory: string | undefined, options: Options) => {
      process.exitCode = verifyApart(
        directory ? { directory: path.resolve(directory), home: homeDirectory() } : picked(options),
      );
    });
}
