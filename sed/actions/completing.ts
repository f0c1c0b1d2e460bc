// Tab, after the start of a name in a program.
import { topics } from "../../src/builtins/library";
import { directiveHelp } from "../../src/compiler/directive-help";
import { tokenize } from "../../src/compiler/highlight";
import { MODES } from "../../src/compiler/modes";
import {
  CLAUSE_WORDS,
  type Expected,
  routineAt,
  visibleNames,
  wordBeingTyped,
} from "../../src/compiler/names/completion";
import { NameRecorder } from "../../src/compiler/names/recorder";
import { writtenText } from "../../src/compiler/names/table";
import { parseModule } from "../../src/compiler/parse-module";
import { Explainers } from "../../src/compiler/explain";
import type { SourceLine } from "../../src/compiler/syntax-tree";
import { vendorDialect } from "../../src/dialects/library";
import { defaultDialect } from "../../src/session/accounts/account-dialect";
import { CATALOGUE_SCOPES } from "../../src/session/programs/catalogue";
import { includeReader, OPTIONS_RECORD } from "../../src/session/programs/compilation";
import { downcase, upcase } from "../../src/values/characters/letter-case";
import { kindOf } from "../../tcl/help";
import { idsOf } from "../../tcl/verbs/programs/object-files";
import { fileNames } from "../../tcl/vocabulary";
import { currentLine, replace } from "../state/buffer";
import type { Workbench } from "../workbench";

/** The language's own words, which take the case that the user is typing in. */
const inCaseOf = (word: string, names: readonly string[]): string[] =>
  names.map(/[a-z]/.test(word) && !/[A-Z]/.test(word) ? downcase : String);

/** The program's own names come first, and the language's only if none of those fits. */
function programNames(sed: Workbench, expected: Expected, word: string): string[][] {
  const { session, buffer } = sed;
  const { library } = session;
  const file = sed.records.open(buffer.file).data;
  const listener = new NameRecorder(library, session.state(Explainers));
  const parsed = parseModule({
    record: buffer.id,
    source: buffer.lines.toRecord(),
    library,
    listener,
    dialect: defaultDialect(session),
    readInclude: includeReader(session, file),
    execute: () => {},
    basicOptions: file.read(OPTIONS_RECORD) ?? session.files.voc.read(OPTIONS_RECORD),
  });
  const table = listener.finish(parsed);
  const { row, column } = buffer.cursor;
  const isOwn = ({ included }: SourceLine) => !included;
  const typed = table.mentions.find(
    (each) => isOwn(each.line) && each.line.number === row + 1 && each.column === column - word.length + 1,
  );
  const kind = expected.kind === "label" ? "label" : "name";
  const own = visibleNames(table, kind, routineAt(table, row + 1, isOwn), typed).map(writtenText);
  if (expected.kind !== "name") return [own];
  const { dialect } = parsed.module;
  const builtins = [...Object.values(topics).flat(), ...(dialect ? vendorDialect(dialect).builtins : [])]
    .filter((declared) => expected.startsStatement || kindOf(declared) !== "statement")
    .flatMap(({ name, aliases = [] }) => [name, ...aliases])
    .filter((name) => /^@?[A-Z][\w.$ ]*$/.test(name));
  return [own, inCaseOf(word, [...builtins, ...CLAUSE_WORDS])];
}

function candidates(sed: Workbench, expected: Expected, word: string): string[][] {
  const { session, buffer } = sed;
  switch (expected.kind) {
    case "directive":
      return [
        inCaseOf(
          word,
          directiveHelp().map(({ name }) => name),
        ),
      ];
    case "mode":
      return [inCaseOf(word, MODES)];
    case "file":
      return [fileNames(session)];
    case "program":
      return [
        CATALOGUE_SCOPES.flatMap((scope) => session.catalogue.names(scope)),
        idsOf(session, buffer.file),
      ];
    case "include":
      return expected.file
        ? [idsOf(session, expected.file)]
        : [[buffer.file, "SYSCOM"].flatMap((name) => idsOf(session, name)), fileNames(session)];
    default:
      return programNames(sed, expected, word);
  }
}

function sharedStart([first = "", ...rest]: string[]): string {
  let length = first.length;
  while (!rest.every((name) => upcase(name).startsWith(upcase(first.slice(0, length))))) length--;
  return first.slice(0, length);
}

/** Gives false if there is nothing to complete here, so that Tab can go to its next stop. */
export function completeName(sed: Workbench): boolean {
  const { cursor, lines } = sed.buffer;
  const line = currentLine(sed.buffer);
  const typed = line.slice(0, cursor.column);
  const { word, expected } = wordBeingTyped(typed);
  const token = tokenize(typed, lines.at(cursor.row - 1).endsWith("~")).at(-1)?.kind;
  const isProse = token === "comment" || (token === "string" && expected.kind !== "file");
  if (word === "" || isProse || /^[\w.$%]/.test(line.slice(cursor.column))) return false;
  const fit = (names: string[]) =>
    [...new Set(names)].filter((name) => upcase(name).startsWith(upcase(word))).sort();
  const groups = candidates(sed, expected, word).map(fit);
  const matches = groups.find((names) => names.length > 0) ?? [];
  const longer = groups.flat().filter((name) => name.length > word.length);
  if (longer.length === 0) return false;
  const shared = sharedStart(matches);
  const from = { row: cursor.row, column: cursor.column - word.length };
  if (shared.length > word.length) sed.edit((buffer) => replace(buffer, from, cursor, shared));
  if (matches.length > 1) sed.say(matches.join("  "));
  else if (shared.length === word.length) sed.say(longer.join("  "));
  return true;
}
