import { builtin, statement } from "../declare";

const VarType = { UNASSIGNED: 0, INTEGER: 2, FLOAT: 3, STRING: 5 } as const;

export const statusFunctions = [
  builtin({
    name: "STATUS",
    params: [],
    returns: "number",
    doc: "How the last operation that reports a status went. Usually 0 is success, and other values are named in ERR.H.",
    examples: [['OPEN "NO.SUCH.FILE" TO F ELSE CRT STATUS()', "3007"]],
    run: (session) => session.status,
  }),
  builtin({
    name: "OS.ERROR",
    params: [],
    returns: "number",
    doc: "The operating system's error number for the last operation that it refused.",
    examples: [['X = OSPATH("no/such/parent", 13)\nCRT OS.ERROR()', "2"]],
    run: (session) => session.osError,
  }),
  builtin({
    name: "VARTYPE",
    params: ["variable: source"],
    returns: "number",
    doc: "What a variable holds: 0 nothing, 2 an integer, 3 another number, 5 text, 6 a file, 7 an array, 18 a collection.",
    examples: [["VARTYPE(2.5)", "3"]],
    run(_, variable) {
      const value = variable.peek();
      if (typeof value === "number") return (value | 0) === value ? VarType.INTEGER : VarType.FLOAT;
      return typeof value === "string" ? VarType.STRING : (value?.vartype ?? VarType.UNASSIGNED);
    },
  }),
  statement({
    name: "SET.STATUS",
    syntax: "SET.STATUS number",
    params: ["status: int"],
    doc: "Sets what STATUS() gives.",
    examples: [["SET.STATUS 42\nCRT STATUS()", "42"]],
    run(session, status) {
      session.status = status;
    },
  }),
];
