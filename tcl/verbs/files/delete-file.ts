import fs from "node:fs";
import { CommandError } from "../../../src/errors/command-error";
import { Status } from "../../../src/errors/status";
import { isWithin, statOf } from "../../../src/host/files";
import { splitFileName } from "../../../src/session/files/file-location";
import { readVocEntry } from "../../../src/session/files/voc-entries";
import type { Session } from "../../../src/session/session";
import { confirm } from "../../../src/session/terminal/confirm";
import { shelfOf } from "../../../src/session/vfs/moving";
import { upcase } from "../../../src/values/characters/letter-case";
import { DECLINED, namedOrListed, takeFileOr } from "../../asking";
import { verb } from "../../verb";
import { FileEntry, takePortions, usualPathname } from "./file-entry";

interface Request {
  data: boolean;
  dict: boolean;
  force: boolean;
  noQuery: boolean;
}

function entryToDelete(session: Session, name: string, { noQuery }: Request): FileEntry {
  const { voc } = session.files;
  const entry = readVocEntry(voc, name) ?? (noQuery ? undefined : readVocEntry(voc, upcase(name)));
  const missing = new CommandError(`No VOC record found for ${name}`, Status.STOPPED);
  if (!entry) throw missing;
  if (entry.id !== name) {
    session.terminal.writeLine(missing.message);
    if (!confirm(session, `Use file '${entry.id}'? `))
      throw new CommandError("No file deleted", Status.STOPPED);
  }
  if (entry.type !== "F") throw new CommandError(`VOC record ${entry.id} is not a file`, Status.VNF);
  return new FileEntry(session, entry.id, entry.fields);
}

/** Returns whether the VOC should stop pointing to the portion. An unusual pathname may be shared, so it is queried. */
function deletePortion(
  session: Session,
  entry: FileEntry,
  label: "DATA" | "DICT",
  pathname: string,
  force: boolean,
): boolean {
  const { store, terminal, account, home } = session;
  const path = entry.pathOf(pathname);
  if (path === session.files.voc.path || isWithin(account.directory, path) || isWithin(home, path)) {
    throw new CommandError(`Cannot delete system file ${entry.name}`, Status.VNF);
  }
  if (/^@(QMSYS|FIELDMARK)\b/i.test(pathname)) {
    terminal.writeLine(`${label} portion '${pathname}' is kept, because every account uses it`);
    return true;
  }
  const usual = usualPathname(entry.name) + (label === "DICT" ? ".DIC" : "");
  if (!force && pathname !== usual && !confirm(session, `OK to delete ${label} portion '${pathname}'? `))
    return false;
  const shelf = shelfOf(session, path);
  if (!shelf) {
    terminal.writeLine(`${label} portion '${pathname}' is kept, because it belongs to a VFS server`);
    return true;
  }
  if (store.kindOf(path)) shelf.delete(path);
  store.reclaim(path);
  terminal.writeLine(`${label} portion '${pathname}' deleted`);
  return true;
}

function deleteParts(session: Session, entry: FileEntry, part: string | undefined, force: boolean): void {
  if (part !== undefined && !entry.parts.includes(part)) {
    throw new CommandError(`${entry.name} has no part ${part}`, Status.CNF);
  }
  if (part === undefined && !force && !confirm(session, "Delete all data components of multifile? ")) return;
  for (const name of part === undefined ? [...entry.parts] : [part]) {
    const at = entry.parts.indexOf(name);
    if (!deletePortion(session, entry, "DATA", entry.data[at] ?? "", force)) continue;
    entry.data.splice(at, 1);
    entry.parts.splice(at, 1);
    entry.save();
  }
  if (entry.parts.length > 0) return;
  const folder = entry.pathOf(usualPathname(entry.name));
  if (statOf(folder)?.isDirectory() && fs.readdirSync(folder).length === 0)
    session.store.changeFile(folder, () => fs.rmdirSync(folder));
  session.terminal.writeLine(`Multifile directory '${usualPathname(entry.name)}' deleted`);
}

function deleteData(session: Session, entry: FileEntry, part: string | undefined, request: Request): void {
  const [pathname] = entry.data;
  if (entry.parts.length > 0 || part !== undefined) deleteParts(session, entry, part, request.force);
  else if (pathname === undefined) session.terminal.writeLine("DATA part of file does not exist");
  else if (deletePortion(session, entry, "DATA", pathname, request.force)) {
    entry.data = [];
    entry.save();
  }
}

function deleteNamed(session: Session, fullName: string, request: Request): void {
  const [name, part] = splitFileName(fullName);
  const entry = entryToDelete(session, name, request);
  if (entry.name === "VOC") throw new CommandError("Cannot delete system file VOC", Status.VNF);
  if (request.data) deleteData(session, entry, part, request);
  // The parts of a multifile share its dictionary.
  if (request.dict && !(request.data && (part !== undefined || entry.parts.length > 0))) {
    if (entry.dictionary === "") session.terminal.writeLine("DICT part of file does not exist");
    else if (deletePortion(session, entry, "DICT", entry.dictionary, request.force)) {
      entry.dictionary = "";
      entry.save();
    }
  }
  if (entry.data.length > 0 || entry.dictionary !== "") return;
  session.files.voc.delete(entry.name);
  session.terminal.writeLine(`VOC entry '${entry.name}' deleted`);
}

export const deleteFile = verb({
  name: "DELETE.FILE",
  syntax: "DELETE.FILE {DATA | DICT} {name{,part}} {FORCE} {NO.QUERY}",
  doc:
    "Deletes a file, its dictionary and its VOC entry, or the files named in select list 0. It asks first about " +
    "a portion whose pathname is not the file's name, unless FORCE is given.",
  example: "DELETE.FILE SUPPLIERS",
  run({ session, args }) {
    const request = {
      ...takePortions(args),
      force: args.takeOption("FORCE"),
      noQuery: args.takeOption("NO.QUERY"),
    };
    const named = args.peek() ? [args.require("a file name")] : [];
    args.expectEnd();
    const names = namedOrListed(session, named, { noQuery: request.noQuery, missing: "File name required" });
    if (!names) return DECLINED;
    for (const name of names) deleteNamed(session, name, request);
  },
});

export const clearFile = verb({
  name: "CLEAR.FILE",
  syntax: "CLEAR.FILE {DATA | DICT} name",
  doc: "Deletes every record of a file, or of its dictionary. It does not clear the VOC.",
  example: "CLEAR.FILE $HOLD",
  run({ session, args }) {
    args.takeKeyword("DATA");
    const { file } = takeFileOr(args, () => new CommandError("File not found"));
    args.takeKeyword("NO.QUERY");
    args.expectEnd();
    if (file.path === session.files.voc.path)
      throw new CommandError("Cannot clear system file VOC", Status.VNF);
    file.clear();
    session.store.reclaim(file.path);
  },
});
