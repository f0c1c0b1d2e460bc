import { CommandError } from "../../../src/errors/command-error";
import { Logout } from "../../../src/errors/errors";
import { Status } from "../../../src/errors/status";
import { statOf } from "../../../src/host/files";
import { AccountAccess } from "../../../src/session/accounts/account-access";
import { AccountRegister } from "../../../src/session/accounts/account-register";
import { isAccount } from "../../../src/session/accounts/accounts";
import { CommandState } from "../../../src/session/commands/command-state";
import { accountDirectory } from "../../../src/session/files/file-location";
import { osPath } from "../../../src/session/files/file-paths";
import type { Session } from "../../../src/session/session";
import { ReturnToPrompt, runHook, TclState } from "../../flow";
import { type Verb, verb } from "../../verb";
import { hint } from "../../vocabulary";

function findAccount(session: Session, name: string): string {
  const directory = accountDirectory(session, name) ?? osPath(session, name);
  if (!session.state(AccountAccess).mayEnter(directory))
    throw new CommandError("This user has no access to such an account", Status.PERM);
  if (!statOf(directory)?.isDirectory()) {
    const suggestion = hint(session, name, () => new AccountRegister(session.home).names());
    throw new CommandError(`Unable to change to new directory${suggestion}`);
  }
  if (!isAccount(session.store, directory)) throw new CommandError("Directory is not an account");
  return directory;
}

export function logTo(session: Session, directory: string): void {
  runHook(session, "ON.LOGTO");
  session.state(TclState).firstAccount ??= session.account.name;
  session.files.leaveAccount();
  session.account = new AccountRegister(session.home).accountAt(directory);
  session.store.users.describe({ account: session.account.name });
  session.vm.forgetPrograms();
  runHook(session, "LOGIN");
}

export const loggingIn: Verb[] = [
  verb({
    name: "WHO",
    syntax: "WHO",
    doc: "Shows the user number and the account, and after LOGTO the account that the session started in.",
    example: "WHO",
    keepsReturnCode: true,
    run({ session }) {
      const { firstAccount = session.account.name } = session.state(TclState);
      const origin = firstAccount === session.account.name ? "" : ` from ${firstAccount}`;
      session.terminal.writeLine(`${session.store.userNumber} ${session.account.name}${origin}`);
    },
  }),
  verb({
    name: "LOGTO",
    syntax: "LOGTO {account | pathname} {RESET}",
    doc:
      "Moves to another account. ON.LOGTO runs in the old one and LOGIN in the new one, if their VOCs have them. " +
      "RESET ends whatever programs and paragraphs are running, and returns to the prompt.",
    example: "LOGTO QMSYS",
    run({ session, args }) {
      const directory = findAccount(session, args.require("an account name"));
      const reset = args.takeKeyword("RESET");
      args.expectEnd();
      logTo(session, directory);
      if (reset) throw new ReturnToPrompt();
    },
  }),
  verb({
    name: "QUIT",
    aliases: ["OFF"],
    syntax: "QUIT",
    doc: "Ends the session, after running ON.EXIT if the VOC has it.",
    example: "OFF",
    run() {
      throw new Logout();
    },
  }),
  verb({
    name: "SET.EXIT.STATUS",
    syntax: "SET.EXIT.STATUS status",
    doc: "Sets the status that Fieldmark gives to the operating system when the session ends.",
    example: "SET.EXIT.STATUS 2",
    keepsReturnCode: true,
    run({ session, args }) {
      const status = args.takeNumber();
      if (status === undefined) throw new CommandError("Numeric exit status required");
      args.expectEnd();
      session.state(CommandState).exitStatus = Math.trunc(status);
    },
  }),
];
