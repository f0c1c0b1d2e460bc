// Which account a name on the command line, or in the Node API, means.
import path from "node:path";
import { buildDemo, hasDemo } from "../../tcl/verbs/files/demo";
import { CommandError } from "../errors/command-error";
import { statOf } from "../host/files";
import { MemoryDevice } from "../host/terminal/memory-device";
import { AccountRegister } from "../session/accounts/account-register";
import { dataPath } from "../store/account";
import { swapMarks } from "../values/marks";
import { createAccount, login } from ".";
import { homeDirectory } from "./home";

function demoDirectory(home: string): string {
  const directory = path.join(home, "DEMO");
  if (hasDemo(home)) return directory;
  createAccount(directory, home);
  const session = login({ directory, home, device: new MemoryDevice() });
  try {
    buildDemo(session);
  } finally {
    session.close();
  }
  return directory;
}

/** An account directory wins over a registered name, so that a copy of an account is not taken for the original. */
function accountDirectory(home: string, account: string | undefined): string {
  const directory = path.resolve(account ?? ".");
  if (statOf(dataPath(directory))) return directory;
  if (account === undefined) return demoDirectory(home);
  const name = swapMarks(account).toUpperCase();
  const registered = new AccountRegister(home).find(name);
  if (name === "DEMO" && (registered ?? path.join(home, name)) === path.join(home, name))
    return demoDirectory(home);
  if (registered !== undefined) return registered;
  if (name === "QMSYS") return createAccount(path.join(home, name), home).directory;
  const reason = statOf(directory) ? "is not an account" : "is neither a registered account nor a directory";
  throw new CommandError(`${account} ${reason}. To make one: fieldmark init ${account}`);
}

/** As `locate` would find it, but without making DEMO or QMSYS, or opening any store. */
export function existingAccount(home: string, account: string | undefined): string {
  const directory = path.resolve(account ?? ".");
  if (statOf(dataPath(directory))) return directory;
  return new AccountRegister(home).find(swapMarks(account ?? "DEMO").toUpperCase()) ?? directory;
}

/** @param account As given with -a. */
export function locate(account?: string, home = homeDirectory()): { directory: string; home: string } {
  return { home, directory: accountDirectory(home, account) };
}
