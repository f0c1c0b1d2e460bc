// For subcommands that work on an account without logging in to it.
import type { Command } from "commander";
import { FileError } from "../errors/errors";
import { Status } from "../errors/status";
import { statOf } from "../host/files";
import { locate } from "../login/locations";
import { AccountRegister } from "../session/accounts/account-register";
import { dataPath } from "../store/account";
import { canonical } from "../store/open-accounts";

export interface Place {
  directory: string;
  home: string;
}

export const ACCOUNT_OPTION = ["-a, --account <name-or-directory>", "the account to use"] as const;

/** -a may come before the subcommand or after it. */
export const placeOf = (program: Command, { account }: { account?: string }): Place =>
  locate(account ?? program.opts<{ account?: string }>().account);

/** Its directory has no links in it. */
export function accountAt({ home, directory }: Place): { name: string; directory: string } {
  if (!statOf(dataPath(directory))) throw new FileError(Status.NO_ACC, `${directory} is not an account`);
  return { name: new AccountRegister(home).accountAt(directory).name, directory: canonical(directory) };
}

export const say = (line: string): void => void process.stdout.write(`${line}\n`);

export const warn = (line: string): void => void process.stderr.write(`${line}\n`);
