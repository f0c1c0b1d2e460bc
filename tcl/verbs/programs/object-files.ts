// The object code of the programs in FILE is kept in the directory file FILE.OUT.
import path from "node:path";
import type { ObjectCode } from "../../../src/bytecode/object-code";
import { CommandError } from "../../../src/errors/command-error";
import { Status } from "../../../src/errors/status";
import { splitFileName } from "../../../src/session/files/file-location";
import { readRecord } from "../../../src/session/files/read-record";
import type { Session } from "../../../src/session/session";
import { fileNameOf } from "../../../src/store/file-names";
import { upcase } from "../../../src/values/characters/letter-case";
import type { Arguments } from "../../verb";
import { hint, suggestFile, wasTyped } from "../../vocabulary";

export const DEFAULT_FILE = "BP";

/** The parts of a multifile share one. */
export const objectFileName = (sourceFile: string): string => `${splitFileName(sourceFile)[0]}.OUT`;

/** Undefined if there is no such file. */
export function objectDirectory({ files }: Session, sourceFile: string): string | undefined {
  const name = objectFileName(sourceFile);
  const file = files.open(name) ?? files.open(upcase(name));
  file?.close();
  if (file && file.kind !== "directory")
    throw new CommandError(`${name} must be a directory file`, Status.NDIR);
  return file?.path;
}

function adviseCompiling(session: Session, file: string, id: string): string {
  const hasSource = wasTyped(session) && readRecord(session, file, id) !== undefined;
  return hasSource ? `\nCompile it first: BASIC ${file} ${id}` : "";
}

/** @param id The program that is wanted, if there is just one. */
export function requireObjectDirectory(session: Session, sourceFile: string, id?: string): string {
  const directory = objectDirectory(session, sourceFile);
  if (directory !== undefined) return directory;
  const { status } = session;
  const advice = (id && adviseCompiling(session, sourceFile, id)) || suggestFile(session, sourceFile);
  throw new CommandError(`File ${objectFileName(sourceFile)} not found${advice}`, status);
}

export const objectPath = (directory: string, id: string): string => path.join(directory, fileNameOf(id));

export function idsOf({ files }: Session, fileName: string): string[] {
  const file = files.open(fileName) ?? files.open(upcase(fileName));
  try {
    return [...(file?.ids() ?? [])].sort();
  } finally {
    file?.close();
  }
}

/** Takes `{file} record`. A lone word is a record of BP. */
export function takeProgram(session: Session, args: Arguments): ObjectCode {
  const first = args.require("a record name");
  const second = args.next()?.text;
  const [file, id] =
    second === undefined ? [DEFAULT_FILE, first] : [session.files.vocEntry(first)?.id ?? first, second];
  const directory = requireObjectDirectory(session, file, id);
  const { catalogue } = session;
  const program =
    catalogue.load(objectPath(directory, id)) ?? catalogue.load(objectPath(directory, upcase(id)));
  if (program) return program;
  const name = objectFileName(file);
  const advice = adviseCompiling(session, file, id) || hint(session, id, () => idsOf(session, name));
  throw new CommandError(`Program ${name} ${id} not found${advice}`, Status.RNF);
}

/** With no ids given, those of the active select list. */
export function idsOrList({ lists }: Session, ids: string[], ifNone: string): string[] {
  if (ids.length > 0) return ids;
  if (!lists.active(0)) throw new CommandError(ifNone);
  return lists.take(0);
}

export function remainingWords(args: Arguments): string[] {
  const words: string[] = [];
  for (let word; (word = args.next());) words.push(word.text);
  return words;
}
