import fs from "node:fs";
import path from "node:path";
import type { Command } from "commander";
import { statOf } from "../host/files";
import { withProgress } from "../host/progress";
import { keyFileOf, loadConfig } from "../session/config";
import { encryptAccount } from "../store/encryption/encrypt-account";
import { ACCOUNT_OPTION, accountAt, type Place, placeOf, say, warn } from "./place";

interface Options {
  account?: string;
  keyFile: string;
  oldKeyFile?: string;
}

/** SED's journals are known only by digests of their records' names, so those of one account cannot be picked out. */
function warnOfJournals(home: string): void {
  for (const name of statOf(home) ? fs.readdirSync(home) : []) {
    const folder = path.join(home, name);
    if (name === `sed-recovery-${process.getuid?.() ?? 0}` && fs.readdirSync(folder).length > 0)
      warn(
        `${folder} has unsaved text from earlier runs of SED, which is not encrypted. Recover it or remove it`,
      );
  }
}

function encrypt(place: Place, options: Options): void {
  const { name, directory } = accountAt(place);
  const [keyFile, usual] = [path.resolve(options.keyFile), keyFileOf(loadConfig(place.home))];
  const oldKeyFile = options.oldKeyFile ?? usual;
  const result = withProgress((progress) => encryptAccount(directory, { keyFile, oldKeyFile, progress }));
  if (result.madeKeyFile)
    say(`Made the key file ${keyFile}. Keep a copy elsewhere: without it, nothing can be read`);
  if (result.did === "encrypt") {
    say(`Encrypted ${result.records} record(s) in ${result.hashedFiles} hashed file(s) of ${name}`);
    const pruning = result.archive ? `, and prune ${result.archive} with it` : "";
    say(
      `Earlier backups${result.archive ? " and pieces of the archive" : ""} are not encrypted. Take a full backup now${pruning}`,
    );
    warnOfJournals(place.home);
  } else
    say(
      result.did === "nothing"
        ? `${name} is already encrypted with that key`
        : `The key of ${name} is now ${keyFile}`,
    );
  if (usual !== keyFile)
    say(`Sessions need FIELDMARK_KEY_FILE=${keyFile}, or KEYFILE=${keyFile} in QMSYS/config`);
}

export function addEncryptCommand(program: Command): void {
  program
    .command("encrypt")
    .description("encrypt the account or, if it is encrypted, change its key")
    .requiredOption("--key-file <file>", "outside the account; it is made if there is none")
    .option("--old-key-file <file>", "the key that it has now, if that is not the one that sessions use")
    .option(...ACCOUNT_OPTION)
    .action((options: Options) => encrypt(placeOf(program, options), options));
}
