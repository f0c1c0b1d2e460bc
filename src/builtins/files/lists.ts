import { Status } from "../../errors/status";
import { deleteSavedList, readSavedList, writeSavedList } from "../../session/lists/saved-lists";
import { SelectList } from "../../session/lists/select-list";
import { asList, entriesOf, listOfIds, makeList } from "../../session/lists/select-lists";
import type { Session } from "../../session/session";
import type { Cell } from "../../values/cell";
import { FM, VM } from "../../values/marks";
import { orderOf, SortRule } from "../../values/sort-rules";
import { flag, type Value } from "../../values/value";
import { atCell, type Builtin, builtin, statement } from "../declare";
import { fileIn } from "./record-access";

const ACTIVE = 1;
const COUNT = 3;

function* idsOf(session: Session, file: Value | undefined): Iterable<string> {
  for (const id of fileIn(session, file).file.ids()) {
    yield id;
    session.vm.poll();
  }
}

/** The ids of a file, the fields of a dynamic array, or what is left of a list. */
function entriesFrom(session: Session, source: Value | undefined): SelectList {
  session.status = 0;
  if (source instanceof SelectList) return source.copy();
  if (typeof source === "string" || typeof source === "number")
    return new SelectList(entriesOf(session.vm.text(source)));
  return listOfIds(session, idsOf(session, source));
}

const selectNumbered = (session: Session, source: Value | undefined, list = 0): void =>
  makeList(session, list, entriesFrom(session, source));

export function select(
  session: Session,
  entries: string[] | SelectList,
  list: Cell | undefined,
  toVariable: boolean,
): void {
  const { vm } = session;
  if (!list || !toVariable) return makeList(session, list ? vm.int(vm.load(list)) : 0, entries);
  const selected = asList(entries);
  vm.at("@SELECTED").set(selected.count);
  list.set(selected);
}

/** The list in a variable, which is first parted from any copy of that variable, or else a list's number. */
function listIn(session: Session, cell: Cell | undefined): SelectList | number {
  if (!cell) return 0;
  const value = session.vm.load(cell);
  if (!(value instanceof SelectList)) return session.vm.int(value);
  if (value.holders === 1) return value;
  const own = value.copy();
  cell.set(own);
  return own;
}

export const ORDER = ["rightAligned: bool", "descending: bool", "noCase: bool"] as const;
export const ORDER_SYNTAX = "{RIGHT.ALIGNED} {DESCENDING} {NO.CASE}";

export function sortedFrom(
  session: Session,
  source: Value | undefined,
  ...[right, descending, noCase]: boolean[]
): string[] {
  const rule =
    (right ? SortRule.RIGHT : 0) | (descending ? SortRule.DESCENDING : 0) | (noCase ? SortRule.NOCASE : 0);
  return entriesFrom(session, source)
    .take()
    .sort(rule ? orderOf(rule) : undefined);
}

const SHOW_FIRST = "READNEXT ID THEN CRT ID";

export const lists: Builtin[] = [
  statement({
    name: "SELECT",
    syntax: "SELECT {file | array} {TO list} {ON ERROR ...}",
    doc:
      "Makes a select list, list 0 by default, of the ids in a file or the fields of a dynamic array. Under " +
      "$MODE SELECTV, TO names a variable.",
    examples: [[`SELECT 'b':@FM:'a'\n${SHOW_FIRST}`, "b"]],
    params: ["source?: value", "list?: int"],
    run: selectNumbered,
  }),
  statement({
    name: "SSELECT",
    syntax: `SSELECT {file | array} {TO list} ${ORDER_SYNTAX} {ON ERROR ...}`,
    doc: "As SELECT, with the entries sorted: as left-justified text, unless RIGHT.ALIGNED puts whole numbers in order.",
    examples: [[`SSELECT 'b':@FM:'a'\n${SHOW_FIRST}`, "a"]],
    params: ["source?: value", "list?: source", "SELECTV: mode", ...ORDER],
    run: (session, source, list, toVariable, ...order) =>
      select(session, sortedFrom(session, source, ...order), list, toVariable),
  }),
  statement({
    name: "SELECTN",
    syntax: "SELECTN {file | array} {TO list} {ON ERROR ...}",
    doc: "As SELECT, but always to a numbered list.",
    examples: [["SELECTN 'a':@FM:'b' TO 2\nCRT SELECTINFO(2, 3)", "2"]],
    params: ["source?: value", "list?: int"],
    run: selectNumbered,
  }),
  statement({
    name: "SELECTV",
    syntax: "SELECTV {file | array} TO variable {ON ERROR ...}",
    doc: "As SELECT, but to a variable, which READNEXT ... FROM reads. Under $MODE PICK.SELECT an active list 0 is moved there instead.",
    examples: [["SELECTV 'a':@FM:'b' TO L\nREADNEXT ID FROM L THEN CRT ID", "a"]],
    params: ["source?: value", "list?: variable", "PICK.SELECT: mode"],
    run(session, source, list, prefersActive) {
      const { lists } = session;
      select(
        session,
        prefersActive && lists.active(0) ? lists.take(0) : entriesFrom(session, source),
        list,
        true,
      );
    },
  }),
  statement({
    name: "SELECTE",
    syntax: "SELECTE TO variable",
    doc: "Moves what is left of select list 0 to a variable.",
    examples: [["FORMLIST 'a'\nSELECTE TO L\nREADNEXT ID FROM L THEN CRT ID", "a"]],
    params: ["list: variable"],
    run: (session, list) => list.set(new SelectList(session.lists.take(0))),
  }),
  statement({
    name: "READNEXT",
    syntax: "READNEXT id {, value {, subvalue}} {FROM list} {ON ERROR ...} {THEN ...} {ELSE ...}",
    doc:
      "Takes the next entry of a select list, or the ELSE clause at its end. An entry of an exploded list also " +
      "gives the positions of its value and subvalue; under $MODE COMPOSITE.READNEXT they stay on the id. " +
      "At the end the id is a null string, or under $MODE PICK.READNEXT stays as it was.",
    examples: [["FORMLIST 'K1':@VM:2\nREADNEXT ID, V THEN CRT ID:' ':V", "K1 2"]],
    params: [
      "target: variable",
      "value?: variable",
      "subvalue?: variable",
      "list?: source",
      "COMPOSITE.READNEXT: mode",
      "PICK.READNEXT: mode",
    ],
    run(session, target, value, subvalue, from, composite, keepsId) {
      const list = listIn(session, from);
      const entry = typeof list === "number" ? session.lists.next(list) : list.next();
      if (entry !== undefined) session.status = 0;
      else if (keepsId && !value) return false;
      if (!value && entry !== undefined && (composite || !entry.includes(VM))) target.set(entry);
      else {
        const [id, valueAt, subvalueAt] = (entry ?? "").split(VM);
        target.set(id);
        value?.set(parseInt(valueAt ?? "") || 0);
        subvalue?.set(parseInt(subvalueAt ?? "") || 0);
      }
      return entry !== undefined;
    },
  }),
  statement({
    name: "READLIST",
    syntax: "READLIST target {FROM list} {THEN ...} {ELSE ...}",
    doc: "Takes all that is left of a select list, an entry to a field. ELSE is taken if nothing is.",
    examples: [["FORMLIST 'a':@FM:'b'\nREADLIST L THEN CRT L", "a^b"]],
    params: ["target: variable", "list?: source"],
    run(session, target, from) {
      const list = listIn(session, from);
      const entries = typeof list === "number" ? session.lists.take(list) : list.take();
      target.set(entries.join(FM));
      return entries.length > 0;
    },
  }),
  statement({
    name: "FORMLIST",
    syntax: "FORMLIST array {TO list}",
    doc: "Makes a numbered select list of the fields of a dynamic array.",
    examples: [["FORMLIST 'a':@FM:'b'\nCRT @SELECTED", "2"]],
    params: ["items: text", "list?: int"],
    run: (session, items, list = 0) => makeList(session, list, entriesOf(items)),
  }),
  statement({
    name: "SAVELIST",
    syntax: "SAVELIST name {FROM list} {THEN ...} {ELSE ...}",
    doc: "Moves what is left of a select list to a record of $SAVEDLISTS. ELSE is taken if it is not active.",
    examples: [["FORMLIST 'a'\nSAVELIST 'MINE' THEN CRT TRANS('$SAVEDLISTS', 'MINE', 1, 'X')", "a"]],
    params: ["name: text", "list?: int"],
    run(session, name, list = 0) {
      if (!session.lists.active(list)) return false;
      writeSavedList(session, name, session.lists.take(list));
      session.status = 0;
      return true;
    },
  }),
  statement({
    name: "GETLIST",
    syntax: "GETLIST name {TO list} {THEN ...} {ELSE ...}",
    doc: "Makes a select list from a record of $SAVEDLISTS. ELSE is taken if there is none.",
    examples: [[`FORMLIST 'a'\nSAVELIST 'MINE' ELSE STOP\nGETLIST 'MINE' ELSE STOP\n${SHOW_FIRST}`, "a"]],
    params: ["name: text", "list?: source", "SELECTV: mode"],
    run(session, name, list, selectV) {
      const entries = readSavedList(session, name);
      session.status = entries ? 0 : Status.RNF;
      if (entries) select(session, entries, list, selectV && typeof list?.peek() !== "number");
      return entries !== undefined;
    },
  }),
  statement({
    name: "DELETELIST",
    syntax: "DELETELIST name",
    doc: "Deletes a saved select list.",
    examples: [
      ["FORMLIST 'a'\nSAVELIST 'MINE' ELSE STOP\nDELETELIST 'MINE'\nGETLIST 'MINE' ELSE CRT 'gone'", "gone"],
    ],
    params: ["name: text"],
    run(session, name) {
      session.status = deleteSavedList(session, name) ? 0 : Status.RNF;
    },
  }),
  statement({
    name: "CLEARSELECT",
    syntax: "CLEARSELECT {list | ALL}",
    doc: "Discards a select list, list 0 by default.",
    examples: [["FORMLIST 'a'\nCLEARSELECT\nCRT SELECTINFO(0, 1)", "0"]],
    params: ["all: bool", "list?: source"],
    run(session, all, which) {
      for (const list of all ? session.lists.activeNumbers() : [listIn(session, which)]) {
        if (typeof list === "number") session.lists.clear(list);
        else list.clear();
      }
    },
  }),
  builtin({
    name: "SELECTINFO",
    doc: "With key 1, whether a select list is active; with key 3, how many entries it has left.",
    examples: [["SELECTINFO(4, 1)", "0"]],
    params: ["list: value", "key: int"],
    returns: "number",
    run(session, list, key) {
      const count = list instanceof SelectList ? list.count : session.lists.count(session.vm.int(list));
      return key === ACTIVE ? flag(count > 0) : key === COUNT ? count : 0;
    },
  }),
  atCell({
    name: "@SELECTED",
    doc: "The number of entries in the select list that was made last, or of records in the last report or count.",
    examples: [["SELECT 'a':@FM:'b':@FM:'c'\nCRT @SELECTED", "3"]],
    initial: 0,
    writable: true,
  }),
];
