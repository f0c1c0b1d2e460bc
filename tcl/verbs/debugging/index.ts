import { CommandError } from "../../../src/errors/command-error";
import type { Session } from "../../../src/session/session";
import { type Verb, verb } from "../../verb";
import { takeProgram } from "../programs/object-files";

function debuggerOf(session: Session) {
  const { Debugger } =
    require("../../../src/debugger/debugger") as typeof import("../../../src/debugger/debugger");
  return session.state(Debugger);
}

export const debugging: Verb[] = [
  verb({
    name: "DEBUG",
    syntax: "DEBUG {file} record {words}",
    doc:
      "Runs a compiled program as RUN does, but stops in the debugger before its first statement. HELP there lists " +
      "the commands: step, break, watch, show and set variables, and the call stack.",
    example: "DEBUG BP INVOICE",
    keepsReturnCode: true,
    run({ session, args }) {
      debuggerOf(session).run(takeProgram(session, args));
    },
  }),
  verb({
    name: "PDEBUG",
    syntax: "PDEBUG command",
    doc: "Debugs a command that is meant for PHANTOM. It runs in this session, and stops in the first program that it reaches.",
    example: "PDEBUG RUN BP INVOICE",
    keepsReturnCode: true,
    run({ session, args }) {
      const command = args.rest();
      if (command === "")
        throw new CommandError("PDEBUG needs the command: it cannot attach to another process");
      debuggerOf(session).during(() => session.commands.execute(command));
    },
  }),
  verb({
    name: "PROFILE",
    syntax: "PROFILE {TOP count} command",
    doc:
      "Runs a command, and then shows where its time went, by program and by line, with counts of reads, writes, " +
      "lock waits and syncs. It lists the ten that took longest, unless TOP gives another number.",
    example: "PROFILE RUN BP INVOICE",
    keepsReturnCode: true,
    run({ session, args }) {
      const [, top = 10, command = ""] = /^(?:TOP +(\d+)(?: +|$))?([^]*)$/i.exec(args.rest())!;
      if (command === "")
        throw new CommandError("PROFILE needs a command to run, as in PROFILE RUN BP INVOICE");
      const { profile } =
        require("../../../src/debugger/profile") as typeof import("../../../src/debugger/profile");
      profile(session, command, Number(top));
    },
  }),
];
