import { type Builtin, builtin, statement } from "../declare";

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
  builtin({
    name: "ASSERTION",
    params: ["kind: text", "got: value", "expected: value", "note: text"],
    returns: "number",
    doc:
      "What a test's CALL !ASSERT(condition {, note}), !ASSERT.EQUAL(got, expected {, note}), " +
      "!ASSERT.CONTAINS(got, part {, note}) and !SKIP.TEST(reason) use. The kind is TRUE, EQUAL, CONTAINS or SKIP. " +
      "It gives 1 if the assertion holds. Under fieldmark test one that does not gives 0 and fails the test; " +
      "anywhere else it is a run-time error.",
    examples: [['ASSERTION("EQUAL", 2 + 2, 4, "Adding")', "1"]],
    run(session, kind, got, expected, note) {
      const { Assertions } =
        require("../../debugger/assertions") as typeof import("../../debugger/assertions");
      return Number(session.state(Assertions).check(kind, got, expected, note));
    },
  }),
];
