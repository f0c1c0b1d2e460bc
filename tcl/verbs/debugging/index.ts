import { type Verb, verb } from "../../verb";
import { takeProgram } from "../programs/object-files";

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
      const { Debugger } =
        require("../../../src/debugger/debugger") as typeof import("../../../src/debugger/debugger");
      session.state(Debugger).run(takeProgram(session, args));
    },
  }),
];
