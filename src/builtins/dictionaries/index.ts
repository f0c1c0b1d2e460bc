import { QmError } from "../../errors/errors";
import { Status } from "../../errors/status";
import { CompiledItems } from "../../query/dictionary/compiled-items";
import { CALL_BACK, type Callback } from "../../query/dictionary/function-builder";
import { atCell, type Builtin, builtin, statement } from "../declare";
import { wholeArithmetic } from "./whole-arithmetic";

const counter = (name: string, initial: number, doc: string): Builtin =>
  atCell({ name, initial, doc, examples: [[name, `${initial}`]] });

const text = (name: string, doc: string): Builtin =>
  atCell({ name, writable: true, doc, examples: [[`${name} = "A1"\nCRT ${name}`, "A1"]] });

export const dictionaries: Builtin[] = [
  text("@ID", "The id of the record that a dictionary item is being evaluated for."),
  text("@RECORD", "The record that a dictionary item is being evaluated for."),
  atCell({
    name: "@ANS",
    writable: true,
    initial: 0,
    doc: "Where a C-type dictionary item leaves its result.",
    examples: [["@ANS", "0"]],
  }),
  text("@FMT", "Free for a program's own use, by custom a format."),
  atCell({
    name: "@FILENAME",
    aliases: ["@FILE.NAME"],
    writable: true,
    doc: "The name of the file that the running query reads.",
    examples: [["@FILENAME", ""]],
  }),
  counter("@NI", 0, "How many records a query has selected so far, or in a report the number of this one."),
  counter("@ND", 0, "How many detail lines a report has shown since its last break."),
  counter(
    "@NB",
    0,
    "The kind of report line: 0 for detail, 1 for the innermost break and so on, 255 for the total.",
  ),
  counter("@NV", 0, "The number of the value that a query is at: 1 unless the record is exploded."),
  counter("@NS", 0, "The number of the subvalue that a query is at: 0 unless the record is exploded."),
  builtin({
    name: "ITYPE",
    runsBasic: true,
    params: ["item: text"],
    returns: "text",
    doc: "Evaluates a dictionary item for @ID and @RECORD. An I or C item must have been compiled, by COMPILE.DICT or by a query that used it.",
    examples: [['@RECORD = "a" : @FM : "b"\nITEM = "D" : @FM : 2\nCRT ITYPE(ITEM)', "b"]],
    run: (session, item) => session.state(CompiledItems).evaluate(item),
  }),
  builtin({
    name: CALL_BACK,
    params: ["callback: value", "args: text[]"],
    doc: "Lets a compiled dictionary item call the query processor.",
    examples: [],
    run: (_, callback, args) => (callback as Callback).run(...args),
  }),
  wholeArithmetic,
  statement({
    name: "EVALUATE",
    syntax: "EVALUATE variable FROM item {THEN ...} {ELSE ...}",
    params: ["target: variable", "item: text"],
    doc: "As ITYPE(), but an item that is not valid, or that fails, gives a null string and takes the ELSE clause.",
    examples: [
      [
        '@RECORD = "a"\nEVALUATE X FROM "D" : @FM : 1 THEN CRT X\nEVALUATE X FROM "junk" ELSE CRT STATUS()',
        "a\n1018",
      ],
    ],
    run(session, target, item) {
      try {
        target.set(session.state(CompiledItems).evaluate(item));
        session.status = 0;
      } catch (error) {
        if (!(error instanceof QmError)) throw error;
        target.set("");
        session.status = Status.INVA_ITYPE;
      }
      return session.status === 0;
    },
  }),
];
