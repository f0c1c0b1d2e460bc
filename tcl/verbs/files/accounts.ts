import fs from "node:fs";
import path from "node:path";
import { CommandError } from "../../../src/errors/command-error";
import { Status } from "../../../src/errors/status";
import { isWithin, statOf, withOsFaults } from "../../../src/host/files";
import { AccountRegister } from "../../../src/session/accounts/account-register";
import {
  installationOf,
  isAccount,
  isAccountName,
  makeAccount,
  updateAccount,
} from "../../../src/session/accounts/accounts";
import { osPath, systemDirectory } from "../../../src/session/files/file-paths";
import { TranslationFiles } from "../../../src/session/files/lookup";
import { confirm } from "../../../src/session/terminal/confirm";
import { upcase } from "../../../src/values/characters/letter-case";
import { swapMarks } from "../../../src/values/marks";
import { DECLINED } from "../../asking";
import { verb } from "../../verb";

export const createAccount = verb({
  name: "CREATE.ACCOUNT",
  syntax: "CREATE.ACCOUNT name {pathname} {NO.QUERY}",
  doc:
    "Makes an account and registers it, so that LOGTO and Q-pointers can name it. With no pathname it goes in " +
    "the Fieldmark home. A directory that is an account already is only registered.",
  example: "CREATE.ACCOUNT TRAINING",
  run({ session, args }) {
    const { terminal, home } = session;
    const noQuery = args.takeOption("NO.QUERY");
    const name = upcase(args.next()?.text ?? terminal.ask("Account name: "));
    const pathname = args.next()?.text;
    args.expectEnd();
    if (!isAccountName(name)) throw new CommandError(`Invalid account name '${name}'`);
    const registered = new AccountRegister(home).find(name);
    if (registered !== undefined && statOf(registered))
      throw new CommandError("Account already exists", Status.ACC_EXISTS);
    const directory = pathname === undefined ? path.join(home, swapMarks(name)) : osPath(session, pathname);
    if (pathname !== undefined && !noQuery && !statOf(directory)) {
      if (!confirm(session, "Create new directory for account (Y/N)? ")) return DECLINED;
    }
    if (!isAccount(session.store, directory)) {
      for (const made of ["VOC", "$HOLD", "$SAVEDLISTS"]) terminal.writeLine(`Creating ${made}...`);
    }
    makeAccount(installationOf(session), directory, name);
    terminal.writeLine("Adding to register of accounts...");
  },
});

export const deleteAccount = verb({
  name: "DELETE.ACCOUNT",
  syntax: "DELETE.ACCOUNT name",
  doc: "Takes an account out of the register, and asks whether to delete its directory with all that is in it.",
  example: "DELETE.ACCOUNT TRAINING",
  run({ session, args }) {
    const name = upcase(args.next()?.text ?? session.terminal.ask("Account name: "));
    args.expectEnd();
    const register = new AccountRegister(session.home);
    const directory = register.find(name);
    if (directory === undefined)
      throw new CommandError("Account not registered in ACCOUNTS file", Status.RNF);
    if (isWithin(systemDirectory(session.home), directory))
      throw new CommandError(`Cannot delete ${name}: it holds the system account`);
    if (isWithin(session.account.directory, directory))
      throw new CommandError(`Cannot delete ${name}: you are in it`);
    if (
      isAccount(session.store, directory) &&
      confirm(session, `Delete directory ${swapMarks(directory)} (Y/N)? `)
    ) {
      session.state(TranslationFiles).close();
      session.store.sync();
      withOsFaults(`delete ${directory}`, () => fs.rmSync(directory, { recursive: true }));
    }
    register.remove(name);
  },
});

export const updateAccountVerb = verb({
  name: "UPDATE.ACCOUNT",
  syntax: "UPDATE.ACCOUNT",
  doc: "Adds the verbs, keywords and standard files that the account lacks. No entry that is there is changed.",
  example: "UPDATE.ACCOUNT",
  run({ session, args }) {
    args.expectEnd();
    const added = updateAccount(installationOf(session), session.account.directory);
    session.terminal.writeLine(
      added.length === 0 ? "The VOC is up to date" : `Added to the VOC: ${added.join(", ")}`,
    );
  },
});

export const cleanAccount = verb({
  name: "CLEAN.ACCOUNT",
  syntax: "CLEAN.ACCOUNT",
  doc: "Empties $COMO, $HOLD and $SAVEDLISTS, except any of them that lies outside the account.",
  example: "CLEAN.ACCOUNT",
  run({ session, args }) {
    args.expectEnd();
    for (const name of ["$COMO", "$HOLD", "$SAVEDLISTS"]) {
      const file = session.files.open(name);
      try {
        if (!file || path.dirname(file.path) !== session.account.directory) continue;
        // QM has no $COMO to report on until something has been recorded.
        if (name === "$COMO" && [...file.ids()].length === 0) continue;
        file.clear();
        session.terminal.writeLine(`Cleaned ${name}`);
      } finally {
        file?.close();
      }
    }
  },
});
