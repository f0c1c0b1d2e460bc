import { programError } from "../../errors/errors";
import { flag } from "../../values/value";
import { Thrown } from "../../vm/exceptions";
import { atCell, builtin, statement } from "../declare";

const CaughtMode = { ANY: 1, UNHANDLED: 2 } as const;
const MAX_NAME_LENGTH = 63;

const catching = (shown: string, options = ""): string =>
  `TRY\nTHROW "STOCK.EMPTY", 12\nCATCH STOCK${options}\nCRT ${shown}\nEND`;

export const exceptions = [
  statement({
    name: "THROW",
    syntax: "THROW name {, data}",
    params: ["name: text", "data?: value"],
    doc: "Leaves for the nearest CATCH clause that takes the exception, in this program or a caller. With none, the command aborts.",
    examples: [[catching('"caught"'), "caught"]],
    run({ vm }, name, data = "") {
      if (name === "" || name.length > MAX_NAME_LENGTH) {
        throw programError("INVALID_NAME", `An exception name must have 1 to ${MAX_NAME_LENGTH} characters`);
      }
      vm.at("@EXCEPTION.DATA").set(data);
      throw new Thrown(name);
    },
  }),
  builtin({
    name: "CAUGHT",
    params: ["name: text", "modes?: int"],
    returns: "number",
    doc: "Whether a CATCH clause is waiting for the exception. Add 1 to the modes to count SYS$ANY, and 2 to count SYS$UNHANDLED.",
    examples: [['TRY\nCRT CAUGHT("LATE", 0):CAUGHT("EARLY", 0)\nCATCH LATE\nEND', "10"]],
    run: ({ vm }, name, modes = 0) =>
      flag(
        vm.catches(name, {
          any: (modes & CaughtMode.ANY) !== 0,
          unhandled: (modes & CaughtMode.UNHANDLED) !== 0,
        }),
      ),
  }),
  atCell({
    name: "@EXCEPTION",
    doc: "The name of the last exception caught.",
    examples: [[catching("@EXCEPTION"), "STOCK.EMPTY"]],
  }),
  atCell({
    name: "@EXCEPTION.DATA",
    writable: true,
    doc: "The data of the last exception: for a run-time error, its message.",
    examples: [[catching("@EXCEPTION.DATA"), "12"]],
  }),
  atCell({
    name: "@EXCEPTION.ORIGIN",
    doc: "The program and line that threw the last exception caught, as two fields.",
    examples: [[catching("@EXCEPTION.ORIGIN<2>"), "2"]],
  }),
  atCell({
    name: "@EXCEPTION.STACK",
    doc: "After CATCH ... SAVING.STACK, the call stack as it was at the exception, in the form of SYSTEM(1002).",
    examples: [[catching("@EXCEPTION.STACK<1, 2, 2>", " SAVING.STACK"), "2"]],
  }),
];
