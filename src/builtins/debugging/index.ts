import { type Builtin, statement } from "../declare";

export const debugging: Builtin[] = [
  statement({
    name: "DEBUG",
    syntax: "DEBUG",
    doc:
      "Stops in the debugger before the next statement. HELP there lists its commands. In a session that has no " +
      "input left, such as a phantom, the program runs on.",
    examples: [["BALANCE = 5\nIF BALANCE < 0 THEN DEBUG\nCRT BALANCE", "5"]],
    params: [],
    run(session) {
      const { Debugger } = require("../../debugger/debugger") as typeof import("../../debugger/debugger");
      session.state(Debugger).breakIn();
    },
  }),
];
