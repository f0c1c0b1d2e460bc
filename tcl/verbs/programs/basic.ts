import path from "node:path";
import { disassemble } from "../../../src/bytecode/disassembler";
import type { Compiled } from "../../../src/compiler/compile";
import type { Diagnostic } from "../../../src/compiler/syntax-tree";
import { CommandError } from "../../../src/errors/command-error";
import { Status } from "../../../src/errors/status";
import { removeFile, statOf } from "../../../src/host/files";
import { compileRecord, describeDiagnostics, errorCount } from "../../../src/session/programs/compilation";
import type { Session } from "../../../src/session/session";
import { fileNameOf } from "../../../src/store/file-names";
import type { DataFile } from "../../../src/store/store";
import { upcase } from "../../../src/values/characters/letter-case";
import { FM } from "../../../src/values/marks";
import { noteFailure } from "../../flow";
import { type Arguments, verb } from "../../verb";
import { hint } from "../../vocabulary";
import { addToCatalogue } from "./catalogue";
import {
  DEFAULT_FILE,
  idsOrList,
  objectDirectory,
  objectFileName,
  objectPath,
  remainingWords,
} from "./object-files";

interface Build {
  session: Session;
  name: string;
  file: DataFile;
  objects: string;
  listing: boolean;
}

/** The first word is the file if the VOC makes it one, unless it is all there is and no list is active. */
export function openSource(
  session: Session,
  args: Arguments,
): { name: string; file: DataFile; ids: string[] } {
  const words = remainingWords(args);
  const { files, lists } = session;
  const spellings = words.length > (lists.active(0) ? 0 : 1) ? [words[0]!, upcase(words[0]!)] : [];
  for (const name of spellings) {
    const file = files.open(name);
    if (file) return { name, file, ids: words.slice(1) };
  }
  const file = files.open(DEFAULT_FILE);
  if (!file) throw new CommandError(`File ${DEFAULT_FILE} not found`, Status.VNF);
  return { name: DEFAULT_FILE, file, ids: words };
}

function ensureObjectDirectory(session: Session, name: string): string {
  if (objectDirectory(session, name) === undefined) {
    session.files.create(objectFileName(name), { directory: true, dictionary: false });
    session.terminal.writeLine(`Created DATA part as ${objectFileName(name)}`);
  }
  return objectDirectory(session, name)!;
}

const isProgramId = (id: string): boolean => !/\.(H|SCR)$|^\$BASIC\.OPTIONS$|^\./i.test(id);

function hasChanged({ file, objects }: Build, id: string): boolean {
  const modified = (pathname: string) => statOf(pathname)?.mtimeMs;
  const source = file.kind === "directory" ? modified(path.join(file.path, fileNameOf(id))) : undefined;
  return source === undefined || source >= (modified(objectPath(objects, id)) ?? 0);
}

/** Compiles a record that exists, and stores and catalogues its object code. */
function compileAndStore(
  { session, name, file, objects, listing }: Build,
  id: string,
  query: boolean,
): Compiled {
  const { terminal, catalogue } = session;
  const compiled: Compiled = compileRecord(session, name, file, id) ?? { diagnostics: [] };
  const { object, diagnostics, catalogue: request } = compiled;
  if (diagnostics.length > 0) terminal.error(describeDiagnostics(diagnostics));
  const target = objectPath(objects, id);
  if (!object) {
    // RUN must not go on to run code that the source no longer says.
    session.store.changeFile(target, () => removeFile(target));
    terminal.error(errorCount(diagnostics));
    return compiled;
  }
  catalogue.save(target, object);
  if (listing) for (const line of disassemble(object, file.read(id)!.split(FM))) terminal.writeLine(line);
  if (request) addToCatalogue(session, request.name ?? id, request.scope, target, query);
  terminal.writeLine(errorCount(diagnostics));
  return compiled;
}

/** What BASIC does for one record, but with no questions: for an editor, which shows the diagnostics itself. */
export function compileToObject(session: Session, name: string, file: DataFile, id: string): Diagnostic[] {
  const job = { session, name, file, listing: false, objects: ensureObjectDirectory(session, name) };
  return compileAndStore(job, id, false).diagnostics;
}

/** Gives whether the program has no errors. */
function build(job: Build, typed: string): boolean {
  const { session, name, file } = job;
  const { terminal } = session;
  const id = [typed, upcase(typed)].find((spelling) => file.read(spelling) !== undefined);
  if (id === undefined) {
    terminal.error(`Cannot read source record '${typed}'${hint(session, typed, () => file.ids())}`);
    return false;
  }
  terminal.writeLine(`Compiling ${name} ${id}`);
  return compileAndStore(job, id, true).object !== undefined;
}

function buildAll(job: Build, ids: string[]): number {
  const { session } = job;
  const { terminal } = session;
  const failed = ids.filter((id) => {
    session.tick();
    return !build(job, id);
  });
  const summary = `Compiled ${ids.length} program(s) with`;
  if (ids.length === 0) terminal.writeLine("No programs require compilation");
  else if (ids.length > 1 && failed.length === 0) terminal.writeLine(`${summary} no errors`);
  else if (ids.length > 1) terminal.error([`${summary} errors in:`, ...failed].join("\n   "));
  if (failed.length > 0) noteFailure(session);
  return ids.length - failed.length;
}

export const basic = verb({
  name: "BASIC",
  syntax: "BASIC {file} {record... | *} {CHANGED} {LISTING} {DEBUGGING} {XREF | NOXREF}",
  doc:
    "Compiles programs of a file, BP by default, into the file of that name with .OUT added. It takes the " +
    "active select list if no record is named; * is every record but those that end .H or .SCR. Every error " +
    "is shown, with its line. CHANGED skips a program whose object code is newer than its source, and LISTING " +
    "shows the bytecode. All object code can be debugged, so DEBUGGING, XREF and NOXREF change nothing. " +
    "@SYSTEM.RETURN.CODE is the number of programs compiled.",
  example: "BASIC BP INVOICE",
  run({ session, args }) {
    const [changedOnly, listing] = [args.takeOption("CHANGED"), args.takeOption("LISTING")];
    for (const accepted of ["DEBUGGING", "XREF", "NOXREF", "NO.PAGE", "NO.QUERY"]) args.takeOption(accepted);
    const { name, file, ids: named } = openSource(session, args);
    try {
      const wanted = idsOrList(session, named, "Program name(s) or * required");
      const ids = wanted.flatMap((id) => (id === "*" ? [...file.ids()].filter(isProgramId).sort() : id));
      const job = { session, name, file, listing, objects: ensureObjectDirectory(session, name) };
      return buildAll(job, changedOnly ? ids.filter((id) => hasChanged(job, id)) : ids);
    } finally {
      file.close();
    }
  },
});
