import { CommandError } from "../../../src/errors/command-error";
import { Status } from "../../../src/errors/status";
import { makeDirectory } from "../../../src/host/files";
import { addMissing, createPart, type FileKind, idItem } from "../../../src/session/files/file-creation";
import { splitFileName } from "../../../src/session/files/file-location";
import { osPath } from "../../../src/session/files/file-paths";
import { FileField, readVocEntry } from "../../../src/session/files/voc-entries";
import type { Session } from "../../../src/session/session";
import { confirm } from "../../../src/session/terminal/confirm";
import { swapMarks } from "../../../src/values/marks";
import { DECLINED } from "../../asking";
import { type Arguments, verb } from "../../verb";
import { FileEntry, takePortions, usualPathname } from "./file-entry";
import { upcase } from "../../../src/values/characters/letter-case";
import { encryptWith, vaultOf } from "../keys";

interface Request extends FileKind {
  /** The directory to make the file in, with its slash, if not the account. */
  place: string;
  /** The pathname of another file's dictionary, to be shared. */
  sharedDictionary?: string;
  /** The name of the key that the data is encrypted with. */
  key?: string;
  noQuery: boolean;
}

const TUNING = ["MINIMUM.MODULUS", "GROUP.SIZE", "LARGE.RECORD", "SPLIT.LOAD", "MERGE.LOAD", "VERSION"];

/** Passes over a setting of QM's or Pick's own file format. LMDB sizes files by itself. */
export function skipTuning(args: Arguments): boolean {
  const setting = TUNING.find((name) => args.takeKeyword(name));
  if (setting && args.takeNumber() === undefined) throw new CommandError(`${setting} needs a number`);
  if (setting || ["NO.RESIZE", "RESIZE", "DEFAULT", "IMMEDIATE"].some((name) => args.takeKeyword(name)))
    return true;
  const isPickSize = /^\(?\d+(,\d+)*\)?$/.test(args.peek()?.text ?? "");
  if (isPickSize) args.next();
  return isPickSize;
}

function takeSharedDictionary(session: Session, args: Arguments): string {
  args.takeKeyword("DICT");
  const name = args.require("a file name");
  const entry = session.files.vocEntry(name);
  const pathname = entry?.type === "F" ? entry.fields[FileField.DICT] : undefined;
  if (!pathname) throw new CommandError(`${name} is not a file with a dictionary`, Status.NPN);
  return pathname;
}

function takeRequest(session: Session, args: Arguments): Request {
  const request: Request = { place: "", noQuery: false };
  while (args.peek()) {
    if (args.takeKeyword("DIRECTORY")) request.directory = true;
    else if (args.takeKeyword("DYNAMIC")) request.directory = false;
    else if (args.takeKeyword("NO.CASE")) request.noCase = true;
    else if (args.takeKeyword("CASE")) request.noCase = false;
    else if (args.takeKeyword("COLLECTION")) request.collection = true;
    else if (args.takeKeyword("NO.QUERY")) request.noQuery = true;
    else if (args.takeKeyword("ENCRYPT")) request.key = upcase(args.require("a key name"));
    else if (args.takeKeyword("USING")) request.sharedDictionary = takeSharedDictionary(session, args);
    else if (args.takeKeyword("PATHNAME"))
      request.place = `${swapMarks(osPath(session, args.require("a pathname")))}/`;
    else if (!skipTuning(args)) args.expectEnd();
  }
  if (request.directory && request.collection)
    throw new CommandError("A directory file cannot hold collections");
  if (request.directory && request.key) throw new CommandError("A directory file cannot be encrypted");
  // Nothing is made if the user may not have it.
  if (request.key) vaultOf(session).secretOf(request.key);
  return request;
}

/** The data that a file has so far becomes the part that has the file's own name. */
function convertToMultifile(session: Session, entry: FileEntry, noQuery: boolean): boolean {
  const { name } = entry;
  if (noQuery) session.terminal.writeLine(`Converting to multifile named "${name},${name}"`);
  else {
    session.terminal.writeLine(`${name} already exists but not as a multifile`);
    if (!confirm(session, `Convert to multifile named "${name},${name}" (Y/N)? `)) return false;
  }
  const pathname = `${entry.data[0]}/${usualPathname(name)}`;
  const [from, to] = [entry.pathOf(entry.data[0]!), entry.pathOf(pathname)];
  if (session.store.kindOf(from) === "directory") {
    const aside = `${from}.${process.pid}`;
    session.store.renameFile(from, aside);
    session.store.changeFile(from, () => makeDirectory(from));
    session.store.renameFile(aside, to);
  } else session.store.renameFile(from, to);
  [entry.data, entry.parts] = [[pathname], [name]];
  entry.save();
  return true;
}

/** What is at the pathname already, such as a directory of sources, is adopted if it is of the right kind. */
function createAt(session: Session, entry: FileEntry, pathname: string, kind: FileKind): void {
  const existing = session.store.kindOf(entry.pathOf(pathname));
  if (existing === "vfs")
    throw new CommandError("Create the file here, then use MOVE.FILE or ATTACH.FILE", Status.VFS_NAME);
  if (!existing) createPart(session.store, entry.pathOf(pathname), kind);
  else if ((existing === "directory") !== !!kind.directory) {
    throw new CommandError(`${pathname} already exists as a ${existing} file`, Status.EXISTS);
  }
}

function createData(session: Session, entry: FileEntry, part: string | undefined, request: Request): string {
  const folder = request.place + usualPathname(entry.name);
  const pathname = part === undefined ? folder : `${folder}/${usualPathname(part)}`;
  createAt(session, entry, pathname, request);
  if (request.key) {
    const file = session.store.open(entry.pathOf(pathname))!;
    try {
      encryptWith(session, file, request.key);
    } finally {
      file.close();
    }
  }
  if (part === undefined) entry.data = [pathname];
  else {
    if (!entry.parts.includes(part)) entry.parts.push(part);
    entry.data[entry.parts.indexOf(part)] = pathname;
  }
  entry.save();
  return pathname;
}

function createDictionary(session: Session, entry: FileEntry, request: Request): string {
  // A directory file can be anywhere, but a dictionary is hashed, and so must be in an account.
  const pathname = `${request.directory ? "" : request.place}${usualPathname(entry.name)}.DIC`;
  createAt(session, entry, pathname, {});
  addMissing(session.store, entry.pathOf(pathname), [idItem(entry.name, request)]);
  entry.dictionary = pathname;
  entry.save();
  return pathname;
}

function entryToCreate(session: Session, name: string, part: string | undefined): FileEntry {
  if (name === "" || part === "" || /[\0\xfb-\xff]/.test(name + part))
    throw new CommandError("Invalid file name");
  const existing = readVocEntry(session.files.voc, name);
  if (existing && existing.type !== "F") {
    throw new CommandError(`VOC record ${name} already exists but not as a file`, Status.VNF);
  }
  return new FileEntry(session, name, existing?.fields);
}

export const createFile = verb({
  name: "CREATE.FILE",
  syntax:
    "CREATE.FILE {DATA | DICT} name{,part} {DIRECTORY | COLLECTION} {NO.CASE} {PATHNAME directory} " +
    "{USING DICT other} {ENCRYPT key} {NO.QUERY}",
  doc:
    "Makes a file and its dictionary. It is hashed unless DIRECTORY is given. name,part adds a part to a " +
    "multifile. Pick's modulo and separation, and QM's sizing options, are accepted and not needed.",
  example: "CREATE.FILE SUPPLIERS",
  run({ session, args }) {
    const { terminal } = session;
    const wanted = takePortions(args);
    const [name, namedPart] = splitFileName(args.require("a file name"));
    const request = takeRequest(session, args);
    const entry = entryToCreate(session, name, namedPart);
    const part = namedPart ?? (entry.parts.length > 0 ? name : undefined);
    if (wanted.data && part !== undefined && entry.parts.length === 0 && entry.exists(entry.data[0])) {
      if (!convertToMultifile(session, entry, request.noQuery)) return DECLINED;
    }
    const hasData = entry.exists(entry.data[part === undefined ? 0 : entry.parts.indexOf(part)]);
    const hasDictionary = entry.exists(entry.dictionary);
    if (wanted.data && hasData) terminal.writeLine("DATA part of file already exists");
    if (wanted.dict && hasDictionary) terminal.writeLine("DICT part of file already exists");

    const shares = wanted.dict && !hasDictionary && request.sharedDictionary !== undefined;
    const data = wanted.data && !hasData && createData(session, entry, part, request);
    const dictionary = wanted.dict && !hasDictionary && !shares && createDictionary(session, entry, request);
    if (shares) {
      entry.dictionary = request.sharedDictionary!;
      entry.save();
    }
    if (dictionary) terminal.writeLine(`Created DICT part as ${dictionary}`);
    if (data) terminal.writeLine(`Created DATA part as ${data}`);
    if (dictionary) terminal.writeLine("Added default '@ID' record to dictionary");
    return data || dictionary || shares ? 0 : -Status.ARGS;
  },
});
