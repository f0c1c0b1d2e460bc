// Calls to M, and its globals.
import type { Path } from "../m/multivalue/caller";
import type { Session } from "../session/session";
import { toScalar, type Value } from "../values/value";
import { type Builtin, builtin } from "./declare";

function caller(session: Session) {
  const { MCaller } = require("../m/multivalue/caller") as typeof import("../m/multivalue/caller");
  return session.state(MCaller);
}

const pathOf = (name: string, subscripts: Value[]): Path => [name, subscripts.map(toScalar)];

/** For a function whose last argument is not a subscript. */
const split = (name: string, first: Value, rest: Value[]) =>
  [pathOf(name, [first, ...rest].slice(0, -1)), toScalar(rest.at(-1) ?? first)] as const;

export const m: Builtin[] = [
  builtin({
    name: "M.CALL",
    params: ["entryref: text", "arguments: value[]"],
    runsBasic: true,
    doc: "The value of an extrinsic function of M, such as `total^ORDERS`. An error in M is the exception `M.mnemonic`.",
    examples: [['M.CALL("FUNC^%DH", 255, 2)', "FF"]],
    run: (session, entryref, args) => caller(session).call(entryref, args.map(toScalar)),
  }),
  builtin({
    name: "M.DO",
    params: ["entryref: text", "arguments: value[]"],
    runsBasic: true,
    doc: "Runs a routine of M, as DO does. Gives a null string.",
    examples: [['VOID M.XECUTE("SET %DH=255,%DL=2")\nVOID M.DO("^%DH")\nCRT M.XECUTE("WRITE %DH")', "FF"]],
    run: (session, entryref, args) => caller(session).run(entryref, args.map(toScalar)) ?? "",
  }),
  builtin({
    name: "M.XECUTE",
    params: ["line: text"],
    runsBasic: true,
    doc: "Runs a line of M. Gives a null string.",
    examples: [['VOID M.XECUTE("SET ^a=2+3*4")\nCRT M.GET("^a")', "20"]],
    run: (session, line) => caller(session).execute(line) ?? "",
  }),
  builtin({
    name: "M.GET",
    params: ["global: text", "subscripts: value[]"],
    runsBasic: true,
    doc: "The value of a global's node, or a null string if it has none. The name may have subscripts of its own.",
    examples: [
      ['VOID M.SET("^boat", 1, "Curlew")\nCRT M.GET("^boat", 1) : M.GET("^boat(1)")', "CurlewCurlew"],
    ],
    run: (session, name, subscripts) => caller(session).get(pathOf(name, subscripts)) ?? "",
  }),
  builtin({
    name: "M.SET",
    params: ["global: text", "first: value", "others: value[]"],
    runsBasic: true,
    doc: "Sets a global's node. The last argument is the value, and those before it are subscripts. Gives a null string.",
    examples: [['VOID M.SET("^boat", 1, "name", "Curlew")\nCRT M.GET("^boat", 1, "name")', "Curlew"]],
    run: (session, name, first, rest) => caller(session).set(...split(name, first, rest)) ?? "",
  }),
  builtin({
    name: "M.INCREMENT",
    params: ["global: text", "first: value", "others: value[]"],
    runsBasic: true,
    doc: "Adds the last argument to a global's node in one step, and gives the sum.",
    examples: [['M.INCREMENT("^next", "order", 1)', "1"]],
    run: (session, name, first, rest) => caller(session).increment(...split(name, first, rest)),
  }),
  builtin({
    name: "M.KILL",
    params: ["global: text", "subscripts: value[]"],
    runsBasic: true,
    doc: "Removes a global's node and all its descendants. Gives a null string.",
    examples: [['VOID M.SET("^boat", 1, "Curlew")\nVOID M.KILL("^boat")\nCRT M.DATA("^boat")', "0"]],
    run: (session, name, subscripts) => caller(session).kill(pathOf(name, subscripts)) ?? "",
  }),
  builtin({
    name: "M.DATA",
    params: ["global: text", "subscripts: value[]"],
    runsBasic: true,
    doc: "1 if the node has a value, plus 10 if it has descendants.",
    examples: [['VOID M.SET("^boat", 1, "Curlew")\nCRT M.DATA("^boat")', "10"]],
    run: (session, name, subscripts) => caller(session).data(pathOf(name, subscripts)),
  }),
  builtin({
    name: "M.ORDER",
    params: ["global: text", "subscripts: value[]"],
    runsBasic: true,
    doc: "The subscript that follows the last one given. A null string stands before the first and after the last.",
    examples: [['VOID M.SET("^boat", 7, "Curlew")\nCRT M.ORDER("^boat", "")', "7"]],
    run: (session, name, subscripts) => caller(session).order(pathOf(name, subscripts), 1),
  }),
  builtin({
    name: "M.PREVIOUS",
    params: ["global: text", "subscripts: value[]"],
    runsBasic: true,
    doc: "As M.ORDER, backwards.",
    examples: [['VOID M.SET("^boat", 7, "Curlew")\nCRT M.PREVIOUS("^boat", 8)', "7"]],
    run: (session, name, subscripts) => caller(session).order(pathOf(name, subscripts), -1),
  }),
  builtin({
    name: "M.QUERY",
    params: ["global: text", "subscripts: value[]"],
    runsBasic: true,
    doc: "The whole name of the global's next node that has a value, or a null string.",
    examples: [['VOID M.SET("^boat", 7, "name", "Curlew")\nCRT M.QUERY("^boat")[2, 20]', 'boat(7,"name")']],
    run: (session, name, subscripts) => caller(session).query(pathOf(name, subscripts)),
  }),
];
