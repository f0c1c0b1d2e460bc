// Select lists, which a vendor's program may keep in variables, and keep from the commands that it executes.
import { runStatement } from "../../builtins/by-name";
import { type Builtin, statement } from "../../builtins/declare";
import { FileVariable } from "../../session/files/file-variable";
import { readSavedList, writeSavedList } from "../../session/lists/saved-lists";
import { SelectList } from "../../session/lists/select-list";
import { entriesOf, HIGHEST_LIST, makeList } from "../../session/lists/select-lists";
import type { Session } from "../../session/session";
import type { Cell } from "../../values/cell";
import { FM, VM } from "../../values/marks";
import type { Value } from "../../values/value";
import { OpenIndex } from "./indices";
import { statementVariant } from "./variant";

/** List 0 is the program's own once the program has made it or started to read it. Until then it is a command's. */
export class OwnList {
  list: SelectList | undefined = undefined;

  constructor(private readonly session: Session) {}

  get isActive(): boolean {
    return this.list === this.session.lists.numbered(0) && this.session.lists.active(0);
  }

  /** @param isPrivate What a main program leaves unread ends with it. */
  claim(isPrivate: boolean): void {
    const { lists, vm } = this.session;
    const list = lists.numbered(0);
    if (list === this.list) return;
    this.list = list;
    if (!isPrivate || this.willClear || vm.stack()[0]?.object.type !== "program") return;
    this.willClear = true;
    vm.onReturn(() => {
      this.willClear = false;
      if (this.isActive) lists.clear(0);
    });
  }

  private willClear = false;
}

/** A list that is a dynamic array as well, as jBASE's are. */
export class VisibleList extends SelectList {
  override scalar(): string {
    return this.copy().take().join(FM);
  }
}

function listNumberIn(value: Value | undefined): number | undefined {
  const number = typeof value === "string" && /^\d\d?$/.test(value) ? Number(value) : value;
  return typeof number === "number" && number >= 0 && number <= HIGHEST_LIST ? number : undefined;
}

/** Where a list goes. A variable that holds a list's number stands for that list, unless it is told not to. */
export function deliver(
  session: Session,
  list: SelectList,
  to: number | undefined,
  into: Cell | undefined,
  inVariable: boolean,
): void {
  const number = into ? (inVariable ? undefined : listNumberIn(into.peek())) : (to ?? 0);
  if (number === undefined) into!.set(list);
  else session.lists.set(number, list);
  session.vm.at("@SELECTED").set(list.count);
}

/** Runs one of QM's statements that make list 0, and gives that list. List 0 is left as it was. */
function made(session: Session, name: string, operands: Record<string, unknown>): SelectList {
  const { lists } = session;
  const earlier = lists.numbered(0);
  lists.replace(0, new SelectList());
  try {
    runStatement(session, name, operands);
    return lists.numbered(0);
  } finally {
    lists.replace(0, earlier);
  }
}

const TO = ["list?: int", "into?: variable", "SELECTV: mode"] as const;

const selecting = (name: string): Builtin =>
  statement({
    name,
    syntax: `${name} {file | array | index} {TO number | variable}`,
    params: ["source?: value", ...TO, "NO.RESELECT: mode", "OWN.LIST: mode"],
    doc: "As QM's, but the list may go to a variable. Under the mode NO.RESELECT, a list that a command has left takes the file's place.",
    examples: [
      [
        `${name} "b" ${name.endsWith("N") ? "TO 1" : "TO L"}\nREADNEXT ID FROM ${name.endsWith("N") ? "1" : "L"} THEN CRT ID`,
        "b",
      ],
    ],
    run(session, source, to, into, selectV, prefersActive, isPrivate) {
      const { lists } = session;
      const own = session.state(OwnList);
      const isFile = source === undefined || source instanceof FileVariable;
      let list: SelectList;
      if (prefersActive && isFile && lists.active(0) && !own.isActive) {
        list = lists.numbered(0);
        lists.replace(0, new SelectList());
      } else if (source instanceof OpenIndex) list = source.list();
      else list = made(session, name.startsWith("SS") ? "SSELECT" : "SELECT", { source });
      deliver(session, list, to, into, name.endsWith("V") || (selectV && !name.endsWith("N")));
      if (lists.numbered(0) === list) own.claim(isPrivate);
    },
  });

/** A dynamic array that is read as a list becomes one. */
function asList(session: Session, cell: Cell | undefined): void {
  const held = cell?.held instanceof SelectList ? undefined : cell?.peek();
  if (typeof held === "string" && listNumberIn(held) === undefined)
    cell!.set(new VisibleList(entriesOf(session.vm.text(held))));
}

function listIn(session: Session, cell: Cell | undefined): SelectList {
  asList(session, cell);
  const value = cell ? session.vm.load(cell) : 0;
  return value instanceof SelectList ? value : session.lists.numbered(session.vm.int(value));
}

/** The entry of an index is its id, its value's position, a zero and its key. */
function setFrom(
  entry: string | undefined,
  key: Cell | undefined,
  target: Cell | undefined,
  value: Cell | undefined,
): boolean {
  if (entry === undefined) return false;
  const [id, position, , indexKey = ""] = entry.split(VM);
  key?.set(indexKey);
  target?.set(id);
  value?.set(Number(position ?? 0));
  return true;
}

const READ_INTO = [
  "key?: variable",
  "target?: variable",
  "value?: variable",
  "subvalue?: variable",
  "list?: source",
] as const;

const takingList = (name: string, doc: string): Builtin =>
  statement({
    name,
    syntax: `${name} variable {FROM list | name} {SETTING count} {THEN ...} {ELSE ...}`,
    params: ["target: variable", "list?: value", "setting?: variable"],
    doc,
    examples: [[`FORMLIST "a":@FM:"b"\n${name} IDS SETTING N THEN CRT N:IDS`, "2a^b"]],
    run(session, target, from = 0, setting) {
      const number = listNumberIn(from === "" ? 0 : from);
      const list =
        from instanceof SelectList ? from : number === undefined ? undefined : session.lists.numbered(number);
      const entries = list ? list.take() : readSavedList(session, session.vm.text(from));
      target.set(entries?.join(FM) ?? "");
      setting?.set(entries?.length ?? 0);
      return list ? entries!.length > 0 : entries !== undefined;
    },
  });

export const lists: Builtin[] = [
  ...["SELECT", "SELECTN", "SELECTV", "SSELECT", "SSELECTN", "SSELECTV"].map(selecting),
  statement({
    name: "READNEXT",
    syntax: "READNEXT {KEY key,} id {, value {, subvalue}} {FROM list} {THEN ...} {ELSE ...}",
    params: [...READ_INTO, "COMPOSITE.READNEXT: mode", "PICK.READNEXT: mode", "OWN.LIST: mode"],
    doc: "As QM's. The list may be a dynamic array, and KEY gives the key of an index that has been selected.",
    examples: [['L = "a":@FM:"b"\nLOOP WHILE READNEXT ID FROM L DO CRT ID:\nREPEAT', "ab"]],
    run(session, key, target, value, subvalue, list, composite, keepsId, isPrivate) {
      if (!list) session.state(OwnList).claim(isPrivate);
      if (key) return setFrom(listIn(session, list).next(), key, target, value);
      asList(session, list);
      const modes = { "COMPOSITE.READNEXT": composite, "PICK.READNEXT": keepsId };
      return runStatement(session, "READNEXT", { target, value, subvalue, list, ...modes });
    },
  }),
  statement({
    name: "READPREV",
    syntax: "READPREV {KEY key,} id {, value} {FROM list} {THEN ...} {ELSE ...}",
    params: READ_INTO,
    doc: "Steps back through a list.",
    examples: [
      [
        'SELECT "a":@FM:"b":@FM:"c"\nREADNEXT ID ELSE STOP\nREADNEXT ID ELSE STOP\nREADPREV ID THEN CRT ID',
        "a",
      ],
    ],
    run: (session, key, target, value, _subvalue, list) =>
      setFrom(listIn(session, list).previous(), key, target, value),
  }),
  takingList("READLIST", "Takes what is left of a select list, or reads a saved list."),
  takingList("READSELECT", "The same as READLIST."),
  statement({
    name: "GETLIST",
    syntax: "GETLIST name {TO number | variable} {SETTING count} {THEN ...} {ELSE ...}",
    params: ["name: text", ...TO, "setting?: variable"],
    doc: "Makes a saved list active. With no name, it takes list 0.",
    examples: [['WRITELIST "a" ON "MINE"\nGETLIST "MINE" TO L SETTING N THEN CRT N', "1"]],
    run(session, name, to, into, selectV, setting) {
      const entries = name === "" ? session.lists.take(0) : readSavedList(session, name);
      if (entries) deliver(session, new VisibleList(entries), to, into, selectV);
      setting?.set(entries?.length ?? 0);
      return entries !== undefined && (name !== "" || entries.length > 0);
    },
  }),
  statement({
    name: "WRITELIST",
    syntax: "WRITELIST array ON name",
    params: ["items: text", "name: text"],
    doc: "Saves a dynamic array as a list. With no name, it becomes list 0.",
    examples: [['WRITELIST "a":@FM:"b" ON "MINE"\nREADLIST L FROM "MINE" THEN CRT L', "a^b"]],
    run: (session, items, name) =>
      name === "" ? makeList(session, 0, entriesOf(items)) : writeSavedList(session, name, entriesOf(items)),
  }),
  statement({
    name: "FORMLIST",
    syntax: "FORMLIST array {TO number | variable}",
    params: ["items: text", ...TO],
    doc: "As QM's, but the list may go to a variable.",
    examples: [['FORMLIST "a" TO L\nREADNEXT ID FROM L THEN CRT ID', "a"]],
    run: (session, items, to, into, selectV) =>
      deliver(session, new VisibleList(entriesOf(items)), to, into, selectV),
  }),
  statementVariant({
    name: "SELECTINDEX",
    params: ["into?: variable", "SELECTV: mode"],
    doc: "As QM's, but the list may go to a variable.",
    examples: [],
    run(session, usual, into, selectV) {
      if (!into) return usual.run();
      const operands = { index: usual.get("index"), value: usual.get("value"), file: usual.get("file") };
      deliver(session, made(session, "SELECTINDEX", operands), undefined, into, selectV);
    },
  }),
  statementVariant({
    name: "CLEARSELECT",
    params: [],
    doc: "As QM's. The list may be a dynamic array, or a variable that has no value.",
    examples: [['L = "a":@FM:"b"\nCLEARSELECT L\nREADNEXT ID FROM L ELSE CRT "none"', "none"]],
    run(session, usual) {
      const list = usual.get<Cell | undefined>("list");
      asList(session, list);
      if (!list || list.assigned) usual.run();
    },
  }),
];
