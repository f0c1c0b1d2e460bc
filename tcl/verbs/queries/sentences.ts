import { CommandError } from "../../../src/errors/command-error";
import type { Action } from "../../../src/query/query";
import type { Request } from "../../../src/query/sentence/parse-sentence";
import type { VerbHelp } from "../../../src/session/commands/command-processor";
import type { Session } from "../../../src/session/session";
import { type Arguments, type Verb, verb } from "../../verb";
import { suggestFile } from "../../vocabulary";

const processor = () =>
  require("../../../src/query/run-query") as typeof import("../../../src/query/run-query");

type QueryVerb = VerbHelp & { action: Action; sortsById?: boolean };

const RECORDS = "{DICT} file {id...} {WITH criteria} {WHEN criteria}";
const ORDERED = `${RECORDS} {BY field}...`;

/** A verb, and the one that differs from it only in sorting by id. */
function pair(plain: QueryVerb, sorting: string): QueryVerb[] {
  const renamed = (text: string) => sorting + text.slice(plain.name.length);
  const doc = `As ${plain.name}, with the records in order of id after any BY clauses.`;
  return [
    plain,
    {
      ...plain,
      name: sorting,
      syntax: renamed(plain.syntax),
      doc,
      example: renamed(plain.example!),
      sortsById: true,
    },
  ];
}

const QUERY_VERBS: QueryVerb[] = [
  ...pair(
    {
      name: "LIST",
      action: "list",
      syntax: `LIST ${ORDERED} {field}... {options}`,
      doc: "Shows a report of fields, with any totals and breaks, or gives it as CSV, JSON or an Excel workbook. With no field named it shows the dictionary's @ phrase.",
      example: 'LIST VOC WITH TYPE = "F" F2 F3',
    },
    "SORT",
  ),
  ...pair(
    {
      name: "SELECT",
      action: "select",
      syntax: `SELECT ${ORDERED} {SAVING {UNIQUE} {MULTI.VALUE} field {NO.NULLS}} {TO list}`,
      doc: "Makes a select list of the ids of the records that meet the criteria, or of a field of them.",
      example: 'SELECT VOC WITH TYPE = "F"',
    },
    "SSELECT",
  ),
  ...pair(
    {
      name: "LIST.ITEM",
      action: "items",
      syntax: `LIST.ITEM ${ORDERED} {options}`,
      doc: "Shows whole records, with their fields numbered.",
      example: 'LIST.ITEM VOC "BP"',
    },
    "SORT.ITEM",
  ),
  ...pair(
    {
      name: "LIST.LABEL",
      action: "labels",
      syntax: `LIST.LABEL ${ORDERED} {field}... {LABEL template}`,
      doc: "Lays fields out as labels, by the template that LABEL names, or @LABEL, or measurements that it asks for.",
      example: "LIST.LABEL CUSTOMERS NAME TOWN ID.SUP",
    },
    "SORT.LABEL",
  ),
  ...pair(
    {
      name: "REFORMAT",
      action: "reformat",
      syntax: `REFORMAT ${ORDERED} id.field {field}... {TO file}`,
      doc: "Writes a record to another file for each one selected. The first field gives its id and the others its contents.",
      example: "REFORMAT CUSTOMERS NAME @ID TO NAMES",
    },
    "SREFORMAT",
  ),
  {
    name: "COUNT",
    action: "count",
    syntax: `COUNT ${RECORDS}`,
    doc: "Counts the records that meet the criteria.",
    example: 'COUNT VOC WITH TYPE = "K"',
  },
  {
    name: "SUM",
    action: "sum",
    syntax: `SUM ${RECORDS} field...`,
    doc: "Totals each field, through all its values, over the records that meet the criteria.",
    example: "SUM ORDERS VALUE",
  },
  {
    name: "SEARCH",
    action: "search",
    syntax: `SEARCH ${ORDERED} {ALL.MATCH | NO.MATCH} {NO.CASE} {TO list}`,
    doc: "Asks for strings, and makes a select list of the records that hold any of them, all of them or none.",
    example: "SEARCH BP NO.CASE",
  },
  {
    name: "SHOW",
    action: "show",
    syntax: `SHOW ${ORDERED} {field}... {MIN n} {MAX n} {TO list}`,
    doc: "Shows numbered pages of records, and makes a select list of those that the user picks.",
    example: "SHOW CUSTOMERS NAME",
  },
];

function requestFor(session: Session, { action, sortsById = false }: QueryVerb, args: Arguments): Request {
  const fileHint = (name: string) => suggestFile(session, name);
  return { action, sortsById, sentence: args.sentence, words: args.rest(), fileHint };
}

export const sentences: Verb[] = QUERY_VERBS.map((declared) =>
  verb({
    ...declared,
    run: ({ session, args }) => processor().runQuery(session, requestFor(session, declared, args)),
  }),
);

export const explain = verb({
  name: "EXPLAIN",
  syntax: "EXPLAIN query.sentence",
  doc: "Shows where a query would get its records, how it would test them and how it would sort them, without running it.",
  example: 'EXPLAIN SORT VOC WITH TYPE = "F"',
  run({ session, args }) {
    const word = args.require("a query sentence");
    const name = word.toUpperCase().replaceAll("-", ".");
    const declared = QUERY_VERBS.find((candidate) => candidate.name === name);
    if (!declared) throw new CommandError(`${word} is not a query verb`);
    for (const line of processor().explainQuery(session, requestFor(session, declared, args)))
      session.terminal.writeLine(line);
  },
});

export const listDictionary = verb({
  name: "LISTDICT",
  aliases: ["LIST.DICT"],
  syntax: "LISTDICT file {options}",
  doc: "Lists a file's dictionary, in order of type and field number.",
  example: "LISTDICT VOC",
  run: ({ session, args }) =>
    processor().runQuery(session, {
      action: "list",
      sortsById: true,
      sentence: args.sentence,
      words: `DICT ${args.rest()}`,
    }),
});
