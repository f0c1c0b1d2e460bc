// The forms of the select list statements that say whether the list is numbered or in a variable, and their kin.
import { Status } from "../../errors/status";
import { readSavedList, writeSavedList } from "../../session/lists/saved-lists";
import { entriesOf, makeList } from "../../session/lists/select-lists";
import { type Builtin, statement } from "../declare";
import { ORDER, ORDER_SYNTAX, select, sortedFrom } from "./lists";

const SHOW_ALL = "READLIST IDS FROM L THEN CRT IDS";

export const listVariants: Builtin[] = [
  statement({
    name: "SSELECTN",
    syntax: `SSELECTN {file | array} {TO list} ${ORDER_SYNTAX} {ON ERROR ...}`,
    doc: "As SSELECT, but always to a numbered list.",
    examples: [["SSELECTN 10:@FM:9 TO 2 RIGHT.ALIGNED\nREADLIST IDS FROM 2 THEN CRT IDS", "9^10"]],
    params: ["source?: value", "list?: int", ...ORDER],
    run: (session, source, list = 0, ...order) =>
      makeList(session, list, sortedFrom(session, source, ...order)),
  }),
  statement({
    name: "SSELECTV",
    syntax: `SSELECTV {file | array} {TO variable} ${ORDER_SYNTAX} {ON ERROR ...}`,
    doc: "As SSELECT, but to a variable. With no TO it makes list 0.",
    examples: [[`SSELECTV 'a':@FM:'B' TO L DESCENDING NO.CASE\n${SHOW_ALL}`, "B^a"]],
    params: ["source?: value", "list?: variable", ...ORDER],
    run: (session, source, list, ...order) =>
      select(session, sortedFrom(session, source, ...order), list, true),
  }),
  statement({
    name: "FORMLISTV",
    syntax: "FORMLISTV array TO variable",
    doc: "As FORMLIST, but to a variable.",
    examples: [[`FORMLISTV 'a':@FM:'b' TO L\n${SHOW_ALL}`, "a^b"]],
    params: ["items: text", "list: variable"],
    run: (session, items, list) => select(session, entriesOf(items), list, true),
  }),
  statement({
    name: "WRITELIST",
    syntax: "WRITELIST array TO name",
    doc: "Saves the fields of a dynamic array as a record of $SAVEDLISTS.",
    examples: [["WRITELIST 'a':@FM:'b' TO 'MINE'\nGETLIST 'MINE' THEN CRT @SELECTED", "2"]],
    params: ["items: text", "name: text"],
    run(session, items, name) {
      writeSavedList(session, name, entriesOf(items));
      session.status = 0;
    },
  }),
  statement({
    name: "GETLISTV",
    syntax: "GETLISTV name TO variable {SETTING count} {THEN ...} {ELSE ...}",
    doc: "As GETLIST, but to a variable.",
    examples: [
      [`WRITELIST 'a':@FM:'b' TO 'MINE'\nGETLISTV 'MINE' TO L SETTING N THEN CRT N\n${SHOW_ALL}`, "2\na^b"],
    ],
    params: ["name: text", "list: variable", "count?: variable"],
    run(session, name, list, count) {
      const entries = readSavedList(session, name);
      session.status = entries ? 0 : Status.RNF;
      count?.set(entries?.length ?? 0);
      select(session, entries ?? [], list, true);
      return entries !== undefined;
    },
  }),
  statement({
    name: "KEEP.SELECT",
    syntax: "KEEP.SELECT",
    doc: "Asks that list 0 stay active when the program ends. In Fieldmark it always does.",
    examples: [["FORMLIST 'a'\nKEEP.SELECT\nCRT SELECTINFO(0, 1)", "1"]],
    params: [],
    run() {},
  }),
];
