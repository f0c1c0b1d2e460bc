// Variables, arguments and the running program's own settings.
import { programError } from "../../errors/errors";
import type { Session } from "../../session/session";
import type { Cell } from "../../values/cell";
import { MAX_PRECISION } from "../../values/numbers";
import { flag } from "../../values/value";
import { builtin, statement } from "../declare";

function argumentAt({ vm }: Session, position: number): Cell {
  const cell = vm.arguments()[position - 1];
  if (!cell) throw programError("RANGE", `There is no argument ${position}`);
  return cell;
}

/** An example's program, which passes two arguments to a routine that could take three. */
const calling = (body: string): string =>
  `X = "b"\nGOSUB S("a", X)\nCRT X\nSTOP\nLOCAL SUBROUTINE S(A, B, C) VAR.ARGS\n${body}\nRETURN\nEND`;

export const variables = [
  builtin({
    name: "ASSIGNED",
    params: ["variable: source"],
    returns: "number",
    doc: "Whether the variable has a value.",
    examples: [['X = ""\nCRT ASSIGNED(X)', "1"]],
    run: (_session, cell) => flag(cell.assigned),
  }),
  builtin({
    name: "UNASSIGNED",
    params: ["variable: source"],
    returns: "number",
    doc: "Whether the variable has no value yet.",
    examples: [["IF UNASSIGNED(X) THEN X = 5\nCRT X", "5"]],
    run: (_session, cell) => flag(!cell.assigned),
  }),
  builtin({
    name: "NOT",
    params: ["condition: bool"],
    returns: "number",
    doc: "1 for a null string or zero, and 0 for anything else.",
    examples: [["NOT(0):NOT('text')", "10"]],
    run: (_session, condition) => flag(!condition),
  }),
  statement({
    name: "CLEAR",
    syntax: "CLEAR",
    params: [],
    doc: "Sets all the program's own variables to zero. Arguments and common variables are left alone.",
    examples: [['X = "a"\nCLEAR\nCRT X', "0"]],
    run: ({ vm }) => vm.clear("own"),
  }),
  statement({
    name: "CLEARCOMMON",
    syntax: "CLEARCOMMON\nCLEAR COMMON",
    params: [],
    doc: "Sets the variables of unnamed common to zero.",
    examples: [['COMMON X\nX = "a"\nCLEAR COMMON\nCRT X', "0"]],
    run: ({ vm }) => vm.clear("common"),
  }),
  statement({
    name: "PRECISION",
    syntax: "PRECISION places",
    params: ["places: int"],
    doc: `Sets how many decimal places, 0 to ${MAX_PRECISION}, a number keeps when it becomes text. Each program starts with 4.`,
    examples: [["PRECISION 2\nCRT 2 / 3", "0.67"]],
    run({ vm }, places) {
      vm.precision = Math.min(Math.max(places, 0), MAX_PRECISION);
    },
  }),
  builtin({
    name: "ARG.COUNT",
    params: [],
    returns: "number",
    doc: "The number of arguments that were passed to this routine.",
    examples: [[calling("B = ARG.COUNT()"), "2"]],
    run: ({ vm }) => vm.arguments().length,
  }),
  builtin({
    name: "ARG.PRESENT",
    params: ["argument: source"],
    returns: "number",
    doc: "Whether the caller of a VAR.ARGS routine passed this argument.",
    examples: [[calling("B = ARG.PRESENT(A):ARG.PRESENT(C)"), "10"]],
    run: ({ vm }, cell) => flag(vm.arguments().includes(cell)),
  }),
  builtin({
    name: "ARG",
    params: ["position: int"],
    doc: "The value of an argument of this routine, by its position.",
    examples: [[calling("B = ARG(1)"), "a"]],
    run: (session, position) => session.vm.load(argumentAt(session, position)),
  }),
  statement({
    name: "SET.ARG",
    syntax: "SET.ARG position, value",
    params: ["position: int", "value: value"],
    doc: "Sets an argument of this routine, by its position.",
    examples: [[calling('SET.ARG 2, "new"'), "new"]],
    run: (session, position, value) => argumentAt(session, position).set(value),
  }),
  builtin({
    name: "SUBR",
    runsBasic: true,
    params: ["name: text", "arguments: value[]"],
    doc: "Calls a catalogued subroutine as a function: its first argument is the result.",
    examples: [['SUBR("!ATVAR", "@FM") = @FM', "1"]],
    run: ({ vm }, name, args) => vm.evaluate(name, ...args),
  }),
];
