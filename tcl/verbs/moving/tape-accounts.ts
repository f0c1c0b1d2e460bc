// The verbs that move whole accounts to and from a tape.
import path from "node:path";
import { CommandError } from "../../../src/errors/command-error";
import { Status } from "../../../src/errors/status";
import { statOf } from "../../../src/host/files";
import { AccountRegister } from "../../../src/session/accounts/account-register";
import {
  type Account,
  installationOf,
  isAccount,
  isAccountName,
  makeAccount,
} from "../../../src/session/accounts/accounts";
import { accountDirectory } from "../../../src/session/files/file-location";
import { osPath } from "../../../src/session/files/file-paths";
import type { Session } from "../../../src/session/session";
import { confirm } from "../../../src/session/terminal/confirm";
import type { Tape } from "../../../src/transfer/tape/drive";
import {
  restoreAccount,
  type RestoreOptions,
  type Survey,
  surveyAccount,
} from "../../../src/transfer/tape/restore";
import { saveAccount, type SaveOptions } from "../../../src/transfer/tape/save";
import { upcase } from "../../../src/values/characters/letter-case";
import { swapMarks } from "../../../src/values/marks";
import { DECLINED, takeActiveList, takeIds } from "../../asking";
import { noteFailure } from "../../flow";
import { type Arguments, type Verb, verb } from "../../verb";
import { canAsk, requireTape, rewind } from "./tape-drive";

const SAVE_OPTIONS = "{BINARY} {DET.SUP} {EXCLUDE.REMOTE | INCLUDE.REMOTE}";
const RESTORE_OPTIONS = "{BINARY} {DET.SUP} {DIRECTORY} {NO.CASE} {NO.INDEX} {NO.OBJECT} {POSITIONED}";

function takeLister({ terminal }: Session, args: Arguments): SaveOptions["list"] {
  const brief = args.takeOption("DET.SUP");
  return (level, name) => void (brief || terminal.writeLine("  ".repeat(level) + name));
}

function takeSaveOptions(session: Session, args: Arguments): SaveOptions {
  const [exclude, include] = [args.takeOption("EXCLUDE.REMOTE"), args.takeOption("INCLUDE.REMOTE")];
  if (exclude && include) throw new CommandError("EXCLUDE.REMOTE and INCLUDE.REMOTE cannot be used together");
  const remote = include || (!exclude && !Number(session.config.get("EXCLREM")));
  return { binary: args.takeOption("BINARY"), remote, list: takeLister(session, args) };
}

const takeRestoreOptions = (session: Session, args: Arguments): RestoreOptions => ({
  binary: args.takeOption("BINARY"),
  directory: args.takeOption("DIRECTORY"),
  noCase: args.takeOption("NO.CASE"),
  noIndex: args.takeOption("NO.INDEX"),
  noObject: args.takeOption("NO.OBJECT"),
  list: takeLister(session, args),
});

/** Undefined unless the name is registered and its account is still there. */
function existingAccount(session: Session, typed: string): Account | undefined {
  const directory = typed.includes("/") ? undefined : accountDirectory(session, typed);
  return directory !== undefined && isAccount(session.store, directory)
    ? { name: upcase(typed), directory }
    : undefined;
}

function requireAccount(session: Session, name: string): Account {
  const account = existingAccount(session, name);
  if (!account) throw new CommandError(`Account name '${name}' is not in register`);
  return account;
}

function allAccounts(session: Session): Account[] {
  return new AccountRegister(session.home).names().flatMap((name) => {
    const account = existingAccount(session, name);
    if (!account) session.terminal.error(`Warning: account ${name} is no longer there, and was not saved`);
    return account ?? [];
  });
}

/** Leaves the tape before the account. */
export function findAccount(session: Session, tape: Tape, name: string): void {
  for (let survey; (survey = surveyAccount(tape)); tape.position = survey.end) {
    session.terminal.writeLine(survey.name);
    if (upcase(survey.name) === upcase(name)) return;
  }
  throw new CommandError(`Account '${name}' not found.`, Status.NO_ACC);
}

function tapeToRestore(session: Session, positioned: boolean): Tape {
  const tape = requireTape(session);
  if (!positioned) rewind(session, tape);
  return tape;
}

/** Asks for whatever the command left out. Gives undefined if the user thinks better of it. */
function chooseTarget(
  session: Session,
  { name: source }: Survey,
  named?: string,
  pathname?: string,
): Account | undefined {
  const { terminal } = session;
  const name = upcase(named ?? (terminal.ask(`Target account name (default ${source}): `).trim() || source));
  const existing = existingAccount(session, name);
  if (existing && pathname !== undefined && osPath(session, pathname) !== existing.directory) {
    throw new CommandError(
      `Account ${name} already exists, in ${swapMarks(existing.directory)}`,
      Status.ACC_EXISTS,
    );
  }
  if (existing) return existing;
  if (!isAccountName(name)) throw new CommandError(`Invalid account name '${name}'`);
  if (named === undefined) {
    if (!confirm(session, `Account '${name}' is not in the account register. Create new account? `))
      return undefined;
    pathname = terminal.ask("Pathname: ").trim() || undefined;
    const isNew = pathname !== undefined && !statOf(osPath(session, pathname));
    if (isNew && !confirm(session, "Create new directory for account (Y/N)? ")) return undefined;
  }
  const directory =
    pathname === undefined ? path.join(session.home, swapMarks(name)) : osPath(session, pathname);
  return isAccount(session.store, directory)
    ? makeAccount(installationOf(session), directory, name)
    : { name, directory };
}

function announceEnd({ terminal }: Session): void {
  for (const line of ["", "Restore Completed.", ""]) terminal.writeLine(line);
}

function restoreIfNew(
  session: Session,
  tape: Tape,
  survey: Survey,
  parent: string,
  options: RestoreOptions,
): void {
  const name = upcase(survey.name);
  const directory = path.join(parent, swapMarks(name));
  if (existingAccount(session, name))
    return session.terminal.writeLine(`${name}: Account exists, forwarding to next account...`);
  const obstacle = !isAccountName(name)
    ? "no account can have that name"
    : statOf(directory) && `${swapMarks(directory)} already exists`;
  if (obstacle) {
    session.terminal.error(
      `${name} was not restored: ${obstacle}. Use FIND.ACCOUNT and ACCOUNT.RESTORE POSITIONED`,
    );
    return noteFailure(session);
  }
  options.list(1, name);
  restoreAccount(session, tape, survey, { name, directory }, options);
}

export const tapeAccountVerbs: Verb[] = [
  verb({
    name: "ACCOUNT.SAVE",
    syntax: `ACCOUNT.SAVE {account} ${SAVE_OPTIONS}`,
    doc: "Writes one account to the tape, by the rules of FILE.SAVE. With no name it asks for one, and in a script saves this account.",
    example: "ACCOUNT.SAVE DEMO DET.SUP",
    run({ session, args }) {
      const options = takeSaveOptions(session, args);
      args.takeOption("NO.QUERY");
      const named = args.next()?.text;
      args.expectEnd();
      const tape = requireTape(session);
      const name =
        named ??
        (canAsk(session)
          ? session.terminal.ask("Account name (blank for current account, Q to quit): ").trim()
          : "");
      if (named === undefined && upcase(name) === "Q") return DECLINED;
      const account = name === "" ? session.account : requireAccount(session, name);
      tape.write((writer) => saveAccount(session, writer, account, options));
    },
  }),
  verb({
    name: "FILE.SAVE",
    syntax: `FILE.SAVE {account...} ${SAVE_OPTIONS} {NO.QUERY}`,
    doc:
      "Writes accounts to the tape in Pick's form: those named, those of the active select list, or all. Field 5 of a " +
      "file's VOC entry can be D to save only its dictionary, E to exclude it or I to include it. Otherwise a remote " +
      "file is saved as the options say, or else the EXCLREM parameter. BINARY keeps the line ends of directory files " +
      "as they are, and DET.SUP lists no names.",
    example: "FILE.SAVE DEMO EXCLUDE.REMOTE",
    run({ session, args }) {
      const options = takeSaveOptions(session, args);
      const noQuery = args.takeOption("NO.QUERY");
      const named = takeIds(args);
      const tape = requireTape(session);
      const names = named.length === 0 && session.lists.active(0) ? takeActiveList(session, noQuery) : named;
      if (!names) return DECLINED;
      const accounts =
        names.length === 0
          ? allAccounts(session)
          : [...new Set(names.map(upcase))].map((name) => requireAccount(session, name));
      accounts.sort((a, b) => Number(b.name === "QMSYS") - Number(a.name === "QMSYS"));
      tape.write((writer) => {
        for (const account of accounts) {
          options.list(1, account.name);
          saveAccount(session, writer, account, options);
        }
      });
    },
  }),
  verb({
    name: "ACCOUNT.RESTORE",
    syntax: `ACCOUNT.RESTORE {account {pathname}} ${RESTORE_OPTIONS}`,
    doc:
      "Restores the first account on the tape, or with POSITIONED the next, into an account that it makes if need be. " +
      "It asks for the target unless one is named. The saved VOC arrives as the file VOC-RESTORE. DIRECTORY and NO.CASE " +
      "set the kind of the new data files, NO.INDEX builds no indices, and NO.OBJECT leaves out object code.",
    example: "ACCOUNT.RESTORE SALES",
    run({ session, args }) {
      const options = takeRestoreOptions(session, args);
      const positioned = args.takeOption("POSITIONED");
      const [named, pathname] = [args.next()?.text, args.next()?.text];
      args.expectEnd();
      const tape = tapeToRestore(session, positioned);
      const survey = surveyAccount(tape);
      if (!survey) throw new CommandError("There is no account on the rest of the tape", Status.EOF);
      options.list(1, survey.name);
      session.terminal.writeLine(`Source account name: ${survey.name}`);
      const target = chooseTarget(session, survey, named, pathname);
      if (!target) return DECLINED;
      restoreAccount(session, tape, survey, target, options);
      announceEnd(session);
    },
  }),
  verb({
    name: "RESTORE.ACCOUNTS",
    syntax: `RESTORE.ACCOUNTS {directory} ${RESTORE_OPTIONS}`,
    doc: "Restores each account on the tape that does not exist here, under the directory or else in the Fieldmark home. The options are those of ACCOUNT.RESTORE.",
    example: "RESTORE.ACCOUNTS /srv/accounts",
    run({ session, args }) {
      const options = takeRestoreOptions(session, args);
      const positioned = args.takeOption("POSITIONED");
      const pathname = args.next()?.text;
      args.expectEnd();
      const parent = pathname === undefined ? session.home : osPath(session, pathname);
      const tape = tapeToRestore(session, positioned);
      for (let survey; (survey = surveyAccount(tape)); tape.position = survey.end)
        restoreIfNew(session, tape, survey, parent, options);
      announceEnd(session);
    },
  }),
  verb({
    name: "FIND.ACCOUNT",
    syntax: "FIND.ACCOUNT account",
    doc: "Winds the tape to the start of an account, for ACCOUNT.RESTORE POSITIONED, and lists the accounts that it passes.",
    example: "FIND.ACCOUNT SALES",
    run({ session, args }) {
      const name = args.require("an account name");
      args.expectEnd();
      findAccount(session, tapeToRestore(session, false), name);
      session.terminal.writeLine(`Tape positioned at beginning of '${name}'.`);
    },
  }),
];
