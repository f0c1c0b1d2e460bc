import { CommandError } from "../../../src/errors/command-error";
import { runShell } from "../../../src/session/terminal/shell";
import { verb } from "../../verb";

export const shell = verb({
  name: "SH",
  aliases: ["!"],
  syntax: "SH {command}\n!command",
  doc: "Runs an operating system command in the account's directory, or with none starts a shell. OS.ERROR() is then its exit status.",
  example: "SH echo hello",
  run({ session, args }) {
    const command = args.rest();
    if (command === "" && !session.terminal.interactive) throw new CommandError("Command required");
    session.osError = runShell(session, command || 'exec "${SHELL:-sh}"').status;
  },
});
