import { CommandError } from "../../../src/errors/command-error";
import { compileField } from "../../../src/query/compile-field";
import { entriesOf } from "../../../src/session/lists/select-lists";
import type { Session } from "../../../src/session/session";
import { delimitedPart } from "../../../src/values/arrays/dynamic-array";
import { upcase } from "../../../src/values/characters/letter-case";
import { FM } from "../../../src/values/marks";
import { takeIdOrAll } from "../../asking";
import { verb } from "../../verb";
import { deliverList, takeListAfter, takeListNumber } from "./list-arguments";
import { listNotFound } from "./saved";

const EVERY_LIST = 11;

export const formList = verb({
  name: "FORM.LIST",
  syntax: "FORM.LIST {DICT} file id {TO list}",
  doc: "Makes a select list of the fields of a record.",
  example: "FORM.LIST $SAVEDLISTS OVERDUE",
  run({ session, args }) {
    const { file } = args.takeFile();
    const id = args.require("a record name");
    const list = takeListAfter(args, "TO");
    args.expectEnd();
    const record = file.read(id);
    session.lists.clear(list);
    if (record === undefined) throw listNotFound(id);
    return deliverList(session, list, entriesOf(record));
  },
});

/** Runs the action with the function that fetches a field, given by its number or its dictionary name. */
function withField<T>(
  session: Session,
  fileName: string,
  field: string,
  use: (fetch: (id: string, record: string) => string) => T,
): T {
  if (/^[1-9]\d*$/.test(field)) return use((_id, record) => delimitedPart(record, FM, Number(field)));
  const dictionary = session.files.open(fileName, { dict: true });
  try {
    const definition = dictionary?.read(field) ?? dictionary?.read(upcase(field));
    if (definition === undefined) throw new CommandError(`${field} is not a valid field name or number`);
    return use(compileField(session, dictionary, definition));
  } finally {
    dictionary?.close();
  }
}

export const qselect = verb({
  name: "QSELECT",
  syntax: "QSELECT {DICT} file {id ... | * | FROM list} {TO list} {SAVING field}",
  doc:
    "Makes a select list of every value in some records, or in one field of them. With no ids it uses select " +
    "list 0. Pick's (n does as well as SAVING n.",
  example: "QSELECT VOC MD SAVING 3",
  run({ session, args }) {
    const { name, dict, file } = args.takeFile();
    let [from, to, field] = [0, 0, ""];
    const groups: string[][] = [];
    while (args.peek()) {
      if (args.takeKeyword("FROM")) from = takeListNumber(args);
      else if (args.takeKeyword("TO")) to = takeListNumber(args);
      else if (args.takeKeyword("SAVING")) field = args.require("a field name");
      else if (/^\(\d+\)?$/.test(args.peek()!.text)) field = args.next()!.text.replace(/\D/g, "");
      else groups.push(takeIdOrAll(args, file));
    }
    if (groups.length === 0 && !session.lists.active(from))
      throw new CommandError("No records specified to process");
    const ids = groups.length > 0 ? groups.flat() : session.lists.take(from);
    const gather = (fetch: (id: string, record: string) => string) => {
      let started = false;
      return ids.flatMap((id) => {
        session.vm.poll();
        const record = file.read(id);
        if (record === undefined) return [];
        const values = fetch(id, record);
        // As with LIST<-1> = VALUES, a null string adds nothing to a list that is still empty.
        started ||= values !== "";
        return started ? values.split(/[\xfc-\xff]/) : [];
      });
    };
    const entries =
      field === ""
        ? gather((_id, record) => record)
        : withField(session, dict ? "DICT.DICT" : name, field, gather);
    return deliverList(session, to, entries);
  },
});

export const nselect = verb({
  name: "NSELECT",
  syntax: "NSELECT {DICT} file {FROM list} {TO list}",
  doc: "Keeps only those entries of a select list that are not ids of records in a file.",
  example: "NSELECT VOC",
  run({ session, args }) {
    const { file } = args.takeFile();
    const toFirst = takeListAfter(args, "TO");
    const from = takeListAfter(args, "FROM");
    const to = toFirst || takeListAfter(args, "TO");
    args.expectEnd();
    const absent = session.lists.take(from).filter((id) => {
      session.vm.poll();
      return file.read(id) === undefined;
    });
    return deliverList(session, to, absent);
  },
});

export const clearSelect = verb({
  name: "CLEAR.SELECT",
  aliases: ["CLEARSELECT"],
  syntax: "CLEAR.SELECT {list | ALL}",
  doc: "Discards an active select list, list 0 by default.",
  example: "CLEAR.SELECT ALL",
  run({ session: { lists, terminal }, args }) {
    const all = args.takeKeyword("ALL");
    const list = all || !args.peek() ? 0 : takeListNumber(args, "ALL or select list number required");
    args.expectEnd();
    for (const each of all ? lists.activeNumbers() : [list]) lists.clear(each);
    terminal.writeLine(all ? "Cleared all numbered select lists" : `Cleared numbered select list ${list}`);
    return all ? EVERY_LIST : list;
  },
});
