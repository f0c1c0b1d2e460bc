// The users who may log in over QMClient. A password is only ever a reply to a question, never part of a command.
import { CommandError } from "../../../src/errors/command-error";
import { Status } from "../../../src/errors/status";
import { AccountAccess } from "../../../src/session/accounts/account-access";
import { AccountRegister } from "../../../src/session/accounts/account-register";
import {
  EVERY_ACCOUNT,
  FAILED_LOGIN_DELAY_MS,
  hashPassword,
  isPassword,
  isUserName,
  MAX_CREDENTIAL_BYTES,
  type NetworkUser,
  type PasswordHash,
  UserRegister,
} from "../../../src/session/accounts/user-register";
import type { Session } from "../../../src/session/session";
import { sleep } from "../../../src/session/terminal/waiting";
import { encodeText } from "../../../src/values/characters/encodings";
import { upcase } from "../../../src/values/characters/letter-case";
import { CommandStack } from "../../command-stack";
import { type Arguments, type Verb, verb } from "../../verb";
import { remainingWords } from "../programs/object-files";

function administeredUsers(session: Session): UserRegister {
  if (!session.state(AccountAccess).isRestricted) return new UserRegister(session.home);
  throw new CommandError("Only a user who has all accounts may manage users", Status.PERM);
}

const noSuchUser = (name: string): CommandError => new CommandError(`There is no user ${name}`, Status.RNF);

function existingUser(users: UserRegister, name: string): NetworkUser {
  const user = users.find(name);
  if (!user) throw noSuchUser(name);
  return user;
}

/** The word that is refused may be a password, so it is not repeated, and the command is not kept. */
function refuseWord(session: Session, args: Arguments, problem: string): CommandError {
  const stack = session.state(CommandStack);
  if (stack.entries[0]?.trim() === args.sentence.trim()) stack.splice(1, 1);
  return new CommandError(`${problem}. A password is asked for, and is not part of the command`);
}

function takeAccounts(session: Session, args: Arguments, ifNone: string[]): string[] {
  const register = new AccountRegister(session.home);
  const hasAll = args.takeOption("ALL");
  const names = [...new Set(remainingWords(args).map(upcase))];
  if (names.some((name) => register.find(name) === undefined))
    throw refuseWord(session, args, "Each word after the user's name must be a registered account");
  return hasAll ? [EVERY_ACCOUNT] : names.length > 0 ? names : ifNone;
}

const askPassword = ({ terminal }: Session, prompt: string): Buffer =>
  encodeText(terminal.ask(prompt, { hidden: true }));

/** Both replies are taken before either is judged, so that a script's second is never run as a command. */
function askNewPassword(session: Session): PasswordHash {
  const [password, again] = [askPassword(session, "New password: "), askPassword(session, "Again: ")];
  if (!password.equals(again)) throw new CommandError("The passwords differ");
  if (password.length === 0 || password.length > MAX_CREDENTIAL_BYTES)
    throw new CommandError(`A password must have from 1 to ${MAX_CREDENTIAL_BYTES} bytes`);
  return hashPassword(password);
}

function createUser(session: Session, args: Arguments): void {
  const users = administeredUsers(session);
  const name = args.require("a user name").toLowerCase();
  if (!isUserName(name))
    throw new CommandError(`A user name has up to ${MAX_CREDENTIAL_BYTES} letters, digits and . _ - @`);
  const { account, home } = session;
  const isRegistered = new AccountRegister(home).find(account.name) === account.directory;
  const accounts = takeAccounts(session, args, isRegistered ? [account.name] : []);
  if (users.has(name)) throw new CommandError(`User ${name} already exists`, Status.USER_EXISTS);
  users.save({ name, accounts, scrypt: askNewPassword(session) });
  session.terminal.writeLine(`Created user ${name}, with ${describeAccounts(accounts)}`);
}

function changePassword(session: Session, args: Arguments): void {
  const self = session.state(AccountAccess).user;
  const name = (self && !args.peek() ? self.name : args.require("a user name")).toLowerCase();
  if (args.peek()) throw refuseWord(session, args, "Nothing may follow the user's name");
  const isOwn = name === self?.name;
  const users = isOwn ? new UserRegister(session.home) : administeredUsers(session);
  const user = existingUser(users, name);
  if (isOwn && !isPassword(user, askPassword(session, "Current password: "))) {
    sleep(session, FAILED_LOGIN_DELAY_MS);
    throw new CommandError("That is not the current password", Status.LOGIN);
  }
  const scrypt = askNewPassword(session);
  // The user's accounts may have been changed during the wait.
  users.save({ ...existingUser(users, name), scrypt });
  session.terminal.writeLine(`Changed the password of ${name}`);
}

const describeAccounts = (accounts: string[]): string =>
  accounts.includes(EVERY_ACCOUNT) ? "all accounts" : accounts.join(", ") || "no accounts";

export const userVerbs: Verb[] = [
  verb({
    name: "CREATE.USER",
    syntax: "CREATE.USER name {account... | ALL}",
    doc:
      "Makes a user who can log in over QMClient, and asks twice for the password. The user may use the accounts " +
      "named, or by default this one.",
    example: "CREATE.USER webshop SALES",
    run: ({ session, args }) => createUser(session, args),
  }),
  verb({
    name: "PASSWORD",
    syntax: "PASSWORD {name}",
    doc: "Asks twice for a QMClient user's new password. A user who changes their own is asked for the old one first.",
    example: "PASSWORD webshop",
    run: ({ session, args }) => changePassword(session, args),
  }),
  verb({
    name: "SET.USER.ACCOUNTS",
    syntax: "SET.USER.ACCOUNTS name {account... | ALL}",
    doc: "Replaces the accounts that a QMClient user may use, from the next login. With none, it shuts the user out.",
    example: "SET.USER.ACCOUNTS webshop SALES STOCK",
    run({ session, args }) {
      const users = administeredUsers(session);
      const user = existingUser(users, args.require("a user name"));
      const accounts = takeAccounts(session, args, []);
      users.save({ ...user, accounts });
      session.terminal.writeLine(`User ${user.name} has ${describeAccounts(accounts)}`);
    },
  }),
  verb({
    name: "DELETE.USER",
    syntax: "DELETE.USER name",
    doc: "Removes a QMClient user. Connections that are already open go on, until LOGOUT ends them.",
    example: "DELETE.USER webshop",
    run({ session, args }) {
      const users = administeredUsers(session);
      const name = args.require("a user name").toLowerCase();
      args.expectEnd();
      if (!users.has(name)) throw noSuchUser(name);
      users.remove(name);
      session.terminal.writeLine(`Deleted user ${name}`);
    },
  }),
  verb({
    name: "LIST.USERS",
    syntax: "LIST.USERS",
    doc: "Lists the users who can log in over QMClient, with their accounts. LISTU shows who is logged in.",
    example: "LIST.USERS",
    run({ session, args }) {
      args.expectEnd();
      const users = administeredUsers(session);
      const names = users.names();
      const width = Math.max(...names.map(({ length }) => length));
      for (const name of names)
        session.terminal.writeLine(
          `${name.padEnd(width)}  ${describeAccounts(existingUser(users, name).accounts)}`,
        );
      session.terminal.writeLine(`${names.length} user(s)`);
      return names.length;
    },
  }),
];
