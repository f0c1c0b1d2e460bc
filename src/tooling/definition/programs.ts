// The programs that an account has compiled and catalogued, and bringing those up to date with their source.
import path from "node:path";
import { objectDirectory, objectFileName, objectPath } from "../../../tcl/verbs/programs/object-files";
import type { ObjectCode } from "../../bytecode/object-code";
import { checksum } from "../../bytecode/object-format";
import type { Compiled } from "../../compiler/compile";
import { CommandError } from "../../errors/command-error";
import { QmError } from "../../errors/errors";
import { statOf } from "../../host/files";
import { readRecord } from "../../session/files/read-record";
import { systemDirectory } from "../../session/files/file-paths";
import { CATALOGUE_SCOPES, type CatalogueScope } from "../../session/programs/catalogue";
import { compileRecord, describeDiagnostics } from "../../session/programs/compilation";
import type { Session } from "../../session/session";
import { fileNameOf, idOfFileName } from "../../store/file-names";
import { swapMarks } from "../../values/marks";
import { namesIn } from "../analysis/account-view";
import {
  absolute,
  type CatalogueEntry,
  type Definition,
  filesAmong,
  inAccount,
  nameOfSource,
  type Site,
  type SourceName,
} from "./definition";

export const siteOf = ({ home, account }: Session): Site => ({ home, directory: account.directory });

/** What cannot be loaded, such as QM's own object code, is as good as missing. */
function loaded(session: Session, file: string | undefined): ObjectCode | undefined {
  try {
    return file === undefined ? undefined : session.catalogue.load(file);
  } catch (error) {
    if (error instanceof QmError) return undefined;
    throw error;
  }
}

export const cataloguedAs = (session: Session, name: string, scope: CatalogueScope): ObjectCode | undefined =>
  loaded(session, session.catalogue.pathOf(name, scope));

export function objectOf(session: Session, { file, record }: SourceName): ObjectCode | undefined {
  const directory = objectDirectory(session, file);
  return loaded(session, directory && objectPath(directory, record));
}

/** Wherever the account was when each was compiled. */
export function isSameCode(one: ObjectCode | undefined, other: ObjectCode | undefined): boolean {
  const textOf = (object: ObjectCode) => JSON.stringify({ ...object, source: object.source?.checksum });
  return one !== undefined && other !== undefined && textOf(one) === textOf(other);
}

/** The global catalogue is everybody's. An entry is this account's if it was compiled here, or from the same text. */
function isOwnSource(session: Session, { source }: ObjectCode, scope: CatalogueScope): boolean {
  const text = source && readRecord(session, source.file, source.record);
  if (!source || text === undefined) return false;
  if (scope !== "global" || inAccount(siteOf(session), swapMarks(source.path ?? ""))) return true;
  const location = session.files.locate(source.file, false);
  const isHere = typeof location === "object" && inAccount(siteOf(session), swapMarks(location.path));
  return Boolean(isHere) && checksum(Buffer.from(text)) === source.checksum;
}

/** A local entry names its object code, which a failed compilation may have removed. */
function sourceOfLocal(session: Session, name: string): SourceName | undefined {
  const object = session.catalogue.pathOf(name, "local") ?? "";
  const file = /^([^/]+)\.OUT\/[^/]+$/.exec(path.relative(session.account.directory, object))?.[1];
  const source = { file: idOfFileName(file ?? ""), record: idOfFileName(path.basename(object)) };
  return file !== undefined && readRecord(session, source.file, source.record) !== undefined
    ? source
    : undefined;
}

export function surveyPrograms(
  session: Session,
  warn: (text: string) => void,
): Pick<Definition, "programs" | "catalogue"> {
  const site = siteOf(session);
  const programs = new Map<string, SourceName>();
  const add = ({ file, record }: SourceName) =>
    programs.set(nameOfSource({ file, record }), { file, record });
  for (const { name, data } of filesAmong(session.files.voc.records())) {
    if (!name.endsWith(".OUT") || !inAccount(site, data[0] ?? "")) continue;
    const folder = absolute(site, data[0]!);
    for (const id of namesIn(folder)) {
      const object = loaded(session, path.join(folder, id));
      if (object && isOwnSource(session, object, "private")) add(object.source!);
    }
  }
  const globals = path.join(systemDirectory(session.home), "gcat");
  const catalogue = CATALOGUE_SCOPES.flatMap((scope) =>
    session.catalogue.names(scope).flatMap((name): CatalogueEntry | [] => {
      if (scope === "global" && !statOf(path.join(globals, fileNameOf(name)))) return [];
      const object = cataloguedAs(session, name, scope);
      const source =
        scope === "local"
          ? sourceOfLocal(session, name)
          : object && isOwnSource(session, object, scope) && object.source;
      if (source) return { name, scope, file: source.file, record: source.record };
      if (scope === "private")
        warn(`${name} is left out: it is catalogued, but the account has no source for it`);
      return [];
    }),
  );
  catalogue.forEach(add);
  return { programs: [...programs.values()], catalogue };
}

/** @param trial Keeps $EXECUTE from running anything. */
function compileSource(session: Session, { file, record }: SourceName, trial = false): Compiled | undefined {
  const source = session.files.open(file, { readOnly: true });
  try {
    return source && compileRecord(session, file, source, record, trial ? () => {} : undefined);
  } finally {
    source?.close();
  }
}

/** Compiling is the one sure way to know, since an include record or an option may be what has changed. */
export const isUpToDate = (session: Session, program: SourceName): boolean =>
  isSameCode(objectOf(session, program), compileSource(session, program, true)?.object);

/** Unlike BASIC, this leaves the old object code if the source has errors, so that a live account goes on working. */
export function rebuild(session: Session, program: SourceName): void {
  const compiled = compileSource(session, program);
  if (!compiled) throw new CommandError("There is no such source record");
  if (!compiled.object) throw new CommandError(describeDiagnostics(compiled.diagnostics));
  if (objectDirectory(session, program.file) === undefined)
    session.files.create(objectFileName(program.file), { directory: true, dictionary: false });
  session.catalogue.save(
    objectPath(objectDirectory(session, program.file)!, program.record),
    compiled.object,
  );
}

export function addEntry(session: Session, entry: CatalogueEntry): void {
  const { name, scope, file, record } = entry;
  const { catalogue, files } = session;
  if (!objectOf(session, entry)) throw new CommandError(`${nameOfSource(entry)} has not been compiled`);
  if (scope === "local" && files.vocEntry(name) && !catalogue.has(name, scope))
    throw new CommandError(`The VOC has another kind of entry named ${name}`);
  catalogue.add(name, scope, objectPath(objectDirectory(session, file)!, record));
}
