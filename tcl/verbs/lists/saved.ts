import { CommandError } from "../../../src/errors/command-error";
import { Status } from "../../../src/errors/status";
import { splitFileName } from "../../../src/session/files/file-location";
import {
  deleteSavedList,
  readSavedList,
  SAVED_LISTS,
  withSavedLists,
  writeSavedList,
} from "../../../src/session/lists/saved-lists";
import type { Session } from "../../../src/session/session";
import { FM, splitOn } from "../../../src/values/marks";
import { type Arguments, verb } from "../../verb";
import { copier, type NamedFile } from "../files/copy";
import { type Destination, showing } from "../files/show";
import { deliverList, takeListAfter, takeName } from "./list-arguments";

export const listNotFound = (name: string): CommandError =>
  new CommandError(`Saved select list '${name}' not found`, Status.RNF);

/** Saves the list, says so unless told not to, and gives its size for @SYSTEM.RETURN.CODE. */
export function deliverSavedList(session: Session, name: string, entries: string[], quiet = false): number {
  writeSavedList(session, name, entries);
  if (!quiet) session.terminal.writeLine(`${entries.length} records saved to select list '${name}'`);
  return entries.length;
}

export const saveList = verb({
  name: "SAVE.LIST",
  syntax: "SAVE.LIST name {FROM list}",
  doc: "Moves an active select list, list 0 by default, to a record of $SAVEDLISTS.",
  example: "SAVE.LIST OVERDUE",
  run({ session, args }) {
    const name = takeName(args, "Target list name required");
    const list = takeListAfter(args, "FROM");
    args.expectEnd();
    if (!session.lists.active(list)) throw new CommandError(`Select list ${list} is not active`);
    return deliverSavedList(session, name, session.lists.take(list));
  },
});

export const getList = verb({
  name: "GET.LIST",
  syntax: "GET.LIST name {TO list}",
  doc: "Makes a saved select list active, as list 0 by default.",
  example: "GET.LIST OVERDUE",
  run({ session, args }) {
    const name = takeName(args, "Saved select list name missing or invalid");
    const list = takeListAfter(args, "TO");
    args.expectEnd();
    const entries = readSavedList(session, name);
    // The next command must not act on some other list by mistake.
    session.lists.clear(list);
    if (!entries) throw listNotFound(name);
    return deliverList(session, list, entries);
  },
});

export const deleteList = verb({
  name: "DELETE.LIST",
  syntax: "DELETE.LIST name",
  doc: "Deletes a saved select list.",
  example: "DELETE.LIST OVERDUE",
  run({ session, args }) {
    const name = takeName(args, "List name required");
    args.expectEnd();
    if (!deleteSavedList(session, name)) throw listNotFound(name);
    session.terminal.writeLine(`Deleted saved select list '${name}'`);
  },
});

interface ListCopy {
  name: string;
  newName: string | undefined;
  from?: NamedFile;
  to?: NamedFile;
  destination?: Destination;
  overwriting: boolean;
  deleting: boolean;
}

function takeListCopy(args: Arguments): ListCopy {
  const [overwriting, deleting, noPage] = [
    args.takeOption("OVERWRITING"),
    args.takeOption("DELETING"),
    args.takeOption("NO.PAGE"),
  ];
  const [name, newName] = takeRenaming(args, "List name required");
  const request: ListCopy = { name, newName, overwriting, deleting };
  while (args.peek()) {
    if (args.takeKeyword("FROM")) request.from = args.takeFile();
    else if (args.takeKeyword("TO")) request.to = args.takeFile();
    else if (args.takeKeyword("CRT")) request.destination = { printer: undefined, noPage };
    else if (args.takeKeyword("LPTR")) request.destination = { printer: args.takeNumber() ?? 0, noPage };
    else args.expectEnd();
  }
  return request;
}

/** `name` or `name,new.name`, with or without spaces around the comma. */
function takeRenaming(args: Arguments, missing: string): [name: string, newName: string | undefined] {
  let text = takeName(args, missing);
  while (args.peek() && (text.endsWith(",") || args.peek()!.text.startsWith(","))) text += args.next()!.text;
  return splitFileName(text);
}

function copyLists(session: Session, request: ListCopy, from: NamedFile, to: NamedFile): number {
  const { name, newName, destination } = request;
  const all = name === "*";
  if (!destination && from.file.path === to.file.path && (all || (newName ?? name) === name)) {
    throw new CommandError("Target of copy is the same as the source");
  }
  if (!all && from.file.read(name) === undefined)
    throw new CommandError(`Record '${name}' not found`, Status.RNF);
  const copyRecord = copier(session, from, to, request);
  return (all ? [...from.file.ids()] : [name]).filter((id) => {
    const newId = all ? id : (newName ?? id);
    if (destination)
      showing(session, destination, (show) => splitOn(from.file.read(id) ?? "", FM).forEach(show));
    else if (copyRecord(id, newId) === "exists") {
      session.terminal.writeLine(`Select list '${newId}' already exists - Not overwritten`);
      return false;
    }
    return true;
  }).length;
}

export const copyList = verb({
  name: "COPY.LIST",
  syntax:
    "COPY.LIST {name{,new.name} | *} {FROM file} {TO file | CRT | LPTR {unit}} {OVERWRITING} {DELETING} {NO.PAGE}",
  doc: "Copies a saved select list, or all of them, to another name or file, or shows it.",
  example: "COPY.LIST OVERDUE,OVERDUE.JUNE",
  run({ session, args }) {
    const request = takeListCopy(args);
    const count = withSavedLists(session, (file) => {
      const saved = { name: SAVED_LISTS, dict: false, file };
      return copyLists(session, request, request.from ?? saved, request.to ?? saved);
    });
    session.terminal.writeLine(`${count} record(s) copied`);
    return count;
  },
});
