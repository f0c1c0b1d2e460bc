import { CommandError } from "../../../src/errors/command-error";
import { runShell } from "../../../src/session/terminal/shell";
import { verb } from "../../verb";

export const shell = verb({
  name: "SH",
  aliases: ["!"],
  syntax: "SH {command}\nSH -c 'command'\n!command",
  doc: "Runs an operating system command in the account's directory, or with none starts a shell. OS.ERROR() is then its exit status.",
  example: "SH echo hello",
  run({ session, args }) {
    const typed = args.rest();
    // UniVerse's form, which programs for several systems use on all of them.
    const command = /^-c +(["'])(.*)\1$/s.exec(typed)?.[2] ?? typed;
    if (command === "" && !session.terminal.interactive) throw new CommandError("Command required");
    session.osError = runShell(session, command || 'exec "${SHELL:-sh}"').status;
  },
});
