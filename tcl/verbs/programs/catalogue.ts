import { CommandError } from "../../../src/errors/command-error";
import { QmError } from "../../../src/errors/errors";
import { Status } from "../../../src/errors/status";
import {
  CATALOGUE_SCOPES,
  type CatalogueScope,
  isCallName,
  isGlobalName,
} from "../../../src/session/programs/catalogue";
import { removeFile } from "../../../src/host/files";
import { readVocEntry } from "../../../src/session/files/voc-entries";
import type { Session } from "../../../src/session/session";
import { confirm } from "../../../src/session/terminal/confirm";
import { upcase } from "../../../src/values/characters/letter-case";
import { noteFailure } from "../../flow";
import { type Arguments, verb } from "../../verb";
import {
  DEFAULT_FILE,
  idsOf,
  idsOrList,
  objectFileName,
  objectPath,
  remainingWords,
  requireObjectDirectory,
} from "./object-files";

function takeScope(args: Arguments): CatalogueScope {
  const [local, global] = [args.takeOption("LOCAL"), args.takeOption("GLOBAL")];
  if (local && global) throw new CommandError("Incompatible cataloguing modes specified");
  return local ? "local" : global ? "global" : "private";
}

function scopeFor(name: string, asked: CatalogueScope): CatalogueScope {
  if (!isGlobalName(name)) return asked;
  if (asked === "local") throw new CommandError("Incompatible cataloguing modes specified");
  return "global";
}

/** Nobody is asked in a script, where the next command would be taken for the reply. */
function offerToRemoveOthers(session: Session, name: string, kept: CatalogueScope): void {
  const { catalogue, terminal } = session;
  for (const scope of CATALOGUE_SCOPES.filter((other) => other !== kept && catalogue.has(name, other))) {
    const notice = `Program is also in ${scope} catalogue.`;
    if (!terminal.interactive && terminal.data.length === 0) terminal.writeLine(notice);
    else if (confirm(session, `${notice} Remove? `)) catalogue.remove(name, scope);
  }
}

export function addToCatalogue(
  session: Session,
  typed: string,
  asked: CatalogueScope,
  object: string,
  query = true,
): void {
  const { catalogue, files, terminal } = session;
  const name = upcase(typed);
  if (!isCallName(name)) throw new CommandError(`Illegal call name (${name})`);
  const scope = scopeFor(name, asked);
  if (scope === "local" && readVocEntry(files.voc, name) && !catalogue.has(name, scope)) {
    throw new CommandError(`VOC already contains a conflicting entry named ${name}`);
  }
  catalogue.add(name, scope, object);
  terminal.writeLine(`${name} added to ${scope} catalogue`);
  if (query) offerToRemoveOthers(session, name, scope);
}

export const catalogue = verb({
  name: "CATALOGUE",
  aliases: ["CATALOG"],
  syntax: "CATALOGUE {file {call.name}} {record | *} {LOCAL | GLOBAL} {NO.QUERY}",
  doc:
    "Lets a compiled program be called, or run as a command, by name. The private catalogue, for this account, " +
    "and the GLOBAL one, for all, keep a copy of the object code. LOCAL makes a VOC entry that follows each " +
    "recompile. A name that starts with * ! _ or $ is global. It takes the active select list if no record is " +
    "named. Unless NO.QUERY is given it offers to remove the same name from the other catalogues.",
  example: "CATALOGUE BP INVOICE",
  run({ session, args }) {
    const scope = takeScope(args);
    const query = !args.takeOption("NO.QUERY");
    for (const accepted of ["XREF", "NOXREF"]) args.takeOption(accepted);
    const words = remainingWords(args);
    if (words.length > 3) throw new CommandError(`Unexpected token (${words[3]})`);
    const file = (words.length > 1 || session.lists.active(0) ? words.shift() : undefined) ?? DEFAULT_FILE;
    const callName = words.length > 1 ? words.shift() : undefined;
    const named = idsOrList(session, words, "Program name or select list required");
    const directory = requireObjectDirectory(session, file);
    for (const typed of named[0] === "*" ? idsOf(session, objectFileName(file)) : named) {
      const object = [typed, upcase(typed)]
        .map((id) => objectPath(directory, id))
        .find((at) => session.catalogue.load(at));
      if (object !== undefined) addToCatalogue(session, callName ?? typed, scope, object, query);
      else {
        session.terminal.error(`${objectFileName(file)} ${typed} not found`);
        noteFailure(session);
      }
    }
  },
});

export const deleteCatalogue = verb({
  name: "DELETE.CATALOGUE",
  aliases: ["DELETE.CATALOG"],
  syntax: "DELETE.CATALOGUE {name...} {LOCAL | GLOBAL}",
  doc: "Removes names from a catalogue, the private one by default. It takes the active select list if none is given.",
  example: "DELETE.CATALOGUE INVOICE",
  run({ session, args }) {
    const asked = takeScope(args);
    args.takeOption("NO.QUERY");
    let code = 0;
    for (const name of idsOrList(session, remainingWords(args), "Catalogue name required").map(upcase)) {
      const scope = scopeFor(name, asked);
      if (session.catalogue.remove(name, scope))
        session.terminal.writeLine(`${name} deleted from the ${scope} catalogue`);
      else {
        session.terminal.error(`${name} is not in the ${scope} catalogue`);
        code = -Status.NOT_CAT;
      }
    }
    return code;
  },
});

export const decatalog = verb({
  name: "DECATALOG",
  aliases: ["DECATALOGUE"],
  syntax: "DECATALOG {file} {record... | *}",
  doc: "Removes programs from the local and private catalogues, and deletes their object code. The source stays. It takes the active select list if no record is named.",
  example: "DECATALOG BP INVOICE",
  run({ session, args }) {
    const { catalogue, terminal } = session;
    const words = remainingWords(args);
    const file = (words.length > 1 || session.lists.active(0) ? words.shift() : undefined) ?? DEFAULT_FILE;
    const named = idsOrList(session, words, "Program name or select list required");
    const directory = requireObjectDirectory(session, file);
    let code = 0;
    for (const typed of named[0] === "*" ? idsOf(session, objectFileName(file)) : named) {
      const scopes = (["local", "private"] as const).filter((scope) =>
        catalogue.remove(upcase(typed), scope),
      );
      const hadObject = [typed, upcase(typed)]
        .map((id) => objectPath(directory, id))
        .some((object) => session.store.changeFile(object, () => removeFile(object)));
      if (hadObject || scopes.length > 0) terminal.writeLine(`${typed} decatalogued`);
      else {
        terminal.error(`${typed} is neither compiled nor catalogued`);
        code = -Status.NOT_CAT;
      }
    }
    return code;
  },
});

export const findProgram = verb({
  name: "FIND.PROGRAM",
  syntax: "FIND.PROGRAM name {DETAIL}",
  doc: "Says which catalogues have a name, in the order that CALL searches them. DETAIL adds its type, arguments and source.",
  example: "FIND.PROGRAM INVOICE",
  run({ session, args }) {
    const detail = args.takeOption("DETAIL");
    const name = upcase(args.require("a program name"));
    args.expectEnd();
    const { catalogue } = session;
    const scopes = CATALOGUE_SCOPES.filter(
      (scope) => catalogue.has(name, scope) || catalogue.scopeOf(name) === scope,
    );
    if (scopes.length === 0) throw new CommandError(`${name} is not in any catalogue`, Status.NOT_CAT);
    for (const scope of scopes) {
      session.terminal.writeLine(`${name} is in the ${scope} catalogue`);
      if (detail) session.terminal.writeLine(`   ${describeProgram(session, name, scope)}`);
    }
  },
});

function describeProgram(session: Session, name: string, scope: CatalogueScope): string {
  if (session.catalogue.scopeOf(name) !== scope)
    return `hidden by the ${session.catalogue.scopeOf(name)} entry`;
  try {
    const program = session.catalogue.find(name);
    if (!program) return "its object code is missing";
    const { type, routines, source } = program;
    const origin = scope === "global" || !source ? "" : `${source.file} ${source.record}`;
    return `${type.padEnd(12)}${`${routines[0]!.argCount}`.padStart(4)}  ${origin}`.trimEnd();
  } catch (error) {
    if (error instanceof QmError) return error.message;
    throw error;
  }
}

export const map = verb({
  name: "MAP",
  syntax: "MAP {ALL} {LPTR {unit}}",
  doc: "Lists the catalogued programs, with each one's type and arguments. ALL adds the system's own, which start with !.",
  example: "MAP ALL",
  run({ session, args }) {
    const all = args.takeOption("ALL");
    const { printer } = session;
    const toPrinter = args.takeKeyword("LPTR");
    const number = (toPrinter && args.takeNumber()) || 0;
    if (args.takeOption("NO.PAGE")) session.terminal.stopPaging();
    args.expectEnd();
    const lines = CATALOGUE_SCOPES.flatMap((scope) =>
      session.catalogue
        .names(scope)
        .filter((name) => all || !name.startsWith("!"))
        .map((name) => `${name.padEnd(27)} ${scope.padEnd(10)}${describeProgram(session, name, scope)}`),
    ).sort();
    const heading = `${"Catalogue name".padEnd(28)}Catalogue Type        Args  Source`;
    const unit = toPrinter ? printer.printer(number) : printer.unit(-1);
    for (const line of lines.length === 0 ? ["Catalogue is empty"] : [heading, ...lines])
      unit.writeLine(line);
  },
});
