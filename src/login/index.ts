// Puts the parts of a session together.
import path from "node:path";
import type { DialectName } from "../bytecode/dialects";
import { CommandError } from "../errors/command-error";
import { Logout } from "../errors/errors";
import { Status } from "../errors/status";
import { MemoryDevice } from "../host/terminal/memory-device";
import type { TerminalDevice } from "../host/terminal/terminal-device";
import { setAccountDialect } from "../session/accounts/account-dialect";
import { AccountRegister } from "../session/accounts/account-register";
import {
  type Account,
  ensureSystemAccount,
  installationOf,
  isAccount,
  makeAccount,
} from "../session/accounts/accounts";
import { startPhantom } from "../session/processes/phantom";
import type { Engine } from "../vm/machine";
import { LoginSession } from "./session";

export interface LoginOptions {
  directory: string;
  home: string;
  device: TerminalDevice;
  engine?: Engine;
}

export class NotAnAccount extends CommandError {
  constructor(directory: string) {
    super(`${directory} is not an account`, Status.NO_ACC);
  }
}

function newSession({ directory, home, device, engine = "auto" }: LoginOptions): LoginSession {
  const absoluteHome = path.resolve(home);
  const account = new AccountRegister(absoluteHome).accountAt(path.resolve(directory));
  return new LoginSession(absoluteHome, account, device, engine);
}

/** Makes a directory an account. One that is an account already keeps all that it has. */
export function createAccount(directory: string, home: string, dialect?: DialectName): Account {
  const session = newSession({ directory, home, device: new MemoryDevice() });
  try {
    const account = makeAccount(installationOf(session), session.account.directory);
    if (dialect) setAccountDialect(session, dialect);
    return account;
  } finally {
    session.close();
  }
}

/** Opens a session in an account. `session.commands.start()` then runs the login paragraphs. */
export function login(options: LoginOptions): LoginSession {
  const session = newSession(options);
  const { store, account } = session;
  try {
    if (!isAccount(store, account.directory)) throw new NotAnAccount(account.directory);
    ensureSystemAccount(installationOf(session));
    startPhantom(session);
    store.users.describe({ account: account.name });
    return session;
  } catch (error) {
    session.close();
    throw error;
  }
}

/** Gives false if the action was cut short by the end of the session. */
export function untilLogout(action: () => void): boolean {
  try {
    action();
    return true;
  } catch (error) {
    if (error instanceof Logout) return false;
    throw error;
  }
}
