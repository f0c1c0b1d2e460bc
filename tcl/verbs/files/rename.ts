import fs from "node:fs";
import path from "node:path";
import { CommandError } from "../../../src/errors/command-error";
import { Status } from "../../../src/errors/status";
import { makeDirectory, statOf } from "../../../src/host/files";
import { readVocEntry } from "../../../src/session/files/voc-entries";
import type { Session } from "../../../src/session/session";
import { upcase } from "../../../src/values/characters/letter-case";
import { FM } from "../../../src/values/marks";
import { SentenceArguments } from "../../arguments";
import { takeRenamings } from "../../asking";
import { type Arguments, verb } from "../../verb";
import { copier } from "./copy";
import { FileEntry, usualPathname } from "./file-entry";

const SYNTAX = "CNAME old.file TO new.file | CNAME {DICT} file old.id TO new.id ...";
const HEADING_FIELD = 3;

function move({ store }: Session, from: string, to: string): void {
  if (store.kindOf(from) === "directory") makeDirectory(path.dirname(to));
  if (store.kindOf(from)) store.renameFile(from, to);
}

/** The heading of the id column, unless someone has changed it, follows the file's name. */
function retitle(session: Session, oldName: string, newName: string): void {
  const dictionary = session.files.open(newName, { dict: true });
  const fields = dictionary?.read("@ID")?.split(FM);
  if (fields?.[HEADING_FIELD] === oldName)
    dictionary?.write("@ID", fields.with(HEADING_FIELD, newName).join(FM));
  dictionary?.close();
}

/** Only portions that have the usual pathnames move: any other may be shared. */
function renamePortions(session: Session, entry: FileEntry, newName: string): void {
  const [from, to] = [usualPathname(entry.name), usualPathname(newName)];
  const renamed = (pathname: string) =>
    pathname === from || pathname === `${from}.DIC` || pathname.startsWith(`${from}/`)
      ? to + pathname.slice(from.length)
      : pathname;
  const moving = [...entry.data, entry.dictionary].filter((pathname) => renamed(pathname) !== pathname);
  const taken = moving.map(renamed).find((pathname) => entry.exists(pathname));
  if (taken) throw new CommandError(`${taken} already exists`, Status.EXISTS);
  for (const pathname of moving) {
    move(session, entry.pathOf(pathname), entry.pathOf(renamed(pathname)));
    // The old entry follows each move, so that a failure leaves nothing without a name.
    entry.data = entry.data.map((each) => (each === pathname ? renamed(each) : each));
    if (entry.dictionary === pathname) entry.dictionary = renamed(pathname);
    entry.save();
    const portion = pathname === `${from}.DIC` ? "dictionary" : "data file";
    session.terminal.writeLine(`Renamed ${portion} at operating system level`);
  }
  const folder = entry.pathOf(from);
  if (statOf(folder)?.isDirectory() && fs.readdirSync(folder).length === 0)
    session.store.changeFile(folder, () => fs.rmdirSync(folder));
}

function renameFile(session: Session, oldName: string, newName: string): void {
  const { voc } = session.files;
  const old = readVocEntry(voc, oldName) ?? readVocEntry(voc, upcase(oldName));
  if (!old) throw new CommandError(`${oldName} is not defined in your VOC`, Status.RNF);
  if (readVocEntry(voc, newName)) throw new CommandError(`${newName} is already defined in your VOC`);
  if (old.id === "VOC") throw new CommandError("Cannot rename system file VOC", Status.VNF);
  if (old.type !== "F" && old.type !== "Q")
    throw new CommandError(`VOC record ${old.id} is not a file`, Status.VNF);
  const entry = new FileEntry(session, old.id, old.fields);
  if (old.type === "F") renamePortions(session, entry, newName);
  else session.terminal.writeLine("This is a Q-pointer. The operating system files will not be renamed.");
  voc.write(newName, voc.read(old.id)!);
  voc.delete(old.id);
  if (entry.dictionary === `${usualPathname(newName)}.DIC`) retitle(session, old.id, newName);
  session.terminal.writeLine(`'${old.id}' renamed to '${newName}'`);
}

function renameRecords(session: Session, args: Arguments): void {
  const file = args.takeFile();
  const renamings = takeRenamings(args, "TO");
  if (renamings.length === 0) throw new CommandError("Record name required");
  const moveRecord = copier(session, file, file, { deleting: true });
  for (const [id, newId] of renamings) {
    if (newId === undefined) throw new CommandError(`New name required for record '${id}'`);
    const outcome = moveRecord(id, newId);
    if (outcome === "not found") throw new CommandError(`Cannot read old record '${id}'`, Status.RNF);
    if (outcome === "exists") throw new CommandError(`Record ${newId} already exists`);
    session.terminal.writeLine(`'${id}' renamed to '${newId}'`);
  }
}

export const rename = verb({
  name: "CNAME",
  aliases: ["RENAME"],
  syntax: SYNTAX,
  doc: "Renames a file, or records of a file. A comma does as well as TO.",
  example: "CNAME VOC WHERE TO PWD",
  run({ session, args }) {
    // A file is being renamed if one pair of names is all that there is.
    const [first, ...others] = takeRenamings(
      new SentenceArguments(session, args.sentence, args.verbName, SYNTAX),
      "TO",
    );
    if (first?.[1] !== undefined && others.length === 0) renameFile(session, first[0], first[1]);
    else renameRecords(session, args);
  },
});
