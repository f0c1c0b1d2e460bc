import path from "node:path";
import { type CompletionItem, CompletionItemKind as Kind, type Position } from "vscode-languageserver";
import { kindOf, syntaxOf } from "../../../tcl/help";
import { MODES } from "../../compiler/modes";
import { definitionOf, type Named, type NameKind, writtenText } from "../../compiler/names/table";
import { installPath } from "../../host/install-path";
import { swapMarks } from "../../values/marks";
import { recordOf } from "../analysis/program";
import { sourcesIn } from "../analysis/workspace";
import { documentedBuiltins } from "./builtin-help";
import { type Document, rangeIn } from "./document";
import { fieldsOfRecord } from "./record-fields";

const KINDS: Record<NameKind, Kind> = {
  variable: Kind.Variable,
  equate: Kind.Constant,
  label: Kind.Reference,
  routine: Kind.Method,
  function: Kind.Function,
  program: Kind.Function,
  common: Kind.Module,
  builtin: Kind.Function,
};
const DIRECTIVES =
  "CATALOGUE DEFAULT DEFINE DIALECT ELSE ENDIF IFDEF IFNDEF INCLUDE MODE NOCASE.STRINGS QMCALL UNDEFINE".split(
    " ",
  );
const CLAUSE_WORDS = "THEN ELSE END LOCKED FROM TO ON SETTING NEXT REPEAT WHILE UNTIL DO CASE AND OR".split(
  " ",
);

const items = (labels: string[], kind: Kind): CompletionItem[] =>
  [...new Set(labels)].map((label) => ({ label: swapMarks(label), kind }));

/** The program's own names of these kinds that can be seen from the line. The word being typed is not one. */
function ownNames(
  document: Document,
  position: Position,
  wanted: (named: Named) => boolean,
): CompletionItem[] {
  const routine = document.routineAt(position.line);
  const typed = document.mentionAt(position);
  return document.program.table.names.flatMap((named) => {
    const mention = definitionOf(named) ?? named.mentions.find((each) => each !== typed);
    const isVisible = named.routine === routine || (!named.routine && named.kind !== "label");
    if (!mention || !isVisible || !wanted(named) || (mention === typed && named.mentions.length === 1))
      return [];
    const label = writtenText(mention);
    return {
      label,
      kind: KINDS[named.kind],
      detail: swapMarks(mention.line.text.trim()),
      sortText: `0${label}`,
    };
  });
}

function builtinItems({ program }: Document, startsStatement: boolean): CompletionItem[] {
  return documentedBuiltins(program).flatMap((declared) => {
    const kind = { statement: Kind.Keyword, function: Kind.Function }[kindOf(declared)] ?? Kind.Variable;
    if (kind === Kind.Keyword && !startsStatement) return [];
    const labels = [declared.name, ...(declared.aliases ?? [])].filter((name) =>
      /^@?[A-Z][\w.$ ]*$/.test(name),
    );
    return labels.map((label) => ({ label, kind, detail: syntaxOf(declared), documentation: declared.doc }));
  });
}

function programNames({ program, workspace, file }: Document): CompletionItem[] {
  const sources = workspace
    .sourcesAround(file)
    .filter((source) => /^\s*SUB(ROUTINE)?\s/im.test(workspace.texts.read(source) ?? ""));
  return items([...program.account.cataloguedNames(), ...sources.map(recordOf)], Kind.Function);
}

function includeNames(
  { program: { account }, file }: Document,
  fileName: string | undefined,
): CompletionItem[] {
  const system = installPath("accounts", "SYSCOM");
  const folders = fileName
    ? [account.directoryOf(fileName), fileName === "SYSCOM" && system]
    : [path.dirname(file), system];
  return items(
    folders
      .flatMap((folder) => (folder ? sourcesIn(folder) : []))
      .filter((other) => other !== file)
      .map(recordOf),
    Kind.File,
  );
}

/** A field is chosen by its name, and put in as its number. */
function fieldNames(document: Document, { line }: Position, variable: string): CompletionItem[] {
  const { table, parsed } = document.program;
  const named = table.names.find(
    ({ kind, name }) => kind === "variable" && name === parsed.symbols.fold(variable),
  );
  const record = named && fieldsOfRecord(document, named, line + 1);
  return [...(record?.fields ?? [])].map(([number, [field]]) => ({
    label: swapMarks(field!.name),
    kind: Kind.Field,
    detail: `Field ${number} of ${swapMarks(record!.file)}`,
    insertText: `${number}`,
    sortText: `${number}`.padStart(9, "0"),
  }));
}

function choices(document: Document, position: Position, before: string): CompletionItem[] {
  const own = (wanted: (named: Named) => boolean) => ownNames(document, position, wanted);
  if (/\b(GOSUB|GOTO|GO(\s+TO)?|RETURN\s+TO)\s+([\w.$%]+\s*,\s*)*$/i.test(before))
    return own((named) => (named.kind === "label" || named.kind === "routine") && !!definitionOf(named));
  if (/\b(CALL|ENTER|DEFFUN)\s+[!*]?$/i.test(before)) return programNames(document);
  const include = /^\s*[$#]?(?:INCLUDE|INSERT)\s+(?:(\S+)\s+)?$/i.exec(before);
  if (include) return includeNames(document, include[1]);
  if (/^\s*\$MODE\s/i.test(before)) return items([...MODES], Kind.EnumMember);
  const variable = /([a-z][\w.$%]*)<$/i.exec(before)?.[1];
  const startsStatement = /(^|;|\b(THEN|ELSE|DO|LOOP|LOCKED|ERROR)|^\s*(\d[\d.]*:?|[\w.$%]+:))\s*$/i.test(
    before,
  );
  const isFunction = ({ mentions }: Named) => mentions.some(({ phrase }) => phrase?.kind === "deffun");
  const builtins = builtinItems(document, startsStatement);
  return [
    ...(variable ? fieldNames(document, position, variable) : []),
    ...own((named) => named.kind === "variable" || named.kind === "equate" || isFunction(named)),
    ...builtins,
    ...items(
      CLAUSE_WORDS.filter((word) => !builtins.some(({ label }) => label === word)),
      Kind.Keyword,
    ),
  ];
}

/** @param trigger The character that made the editor ask, unbidden. */
export function completionsAt(document: Document, position: Position, trigger?: string): CompletionItem[] {
  const { line, character } = position;
  const typed = (document.lines[line] ?? "").slice(0, character);
  const token = document.tokenAt({ line, character: character - 1 });
  const fileName = /\bOPEN\s+(?:(['"])\w*\1\s*,\s*)?['"]([^'"]*)$/i.exec(typed)?.[2];
  const isInString =
    token?.kind === "string" &&
    (character < token.start + token.text.length || !/^(.).*\1$/s.test(token.text));
  if (token?.kind === "comment" || (isInString && fileName === undefined)) return [];
  const word = fileName ?? /(?:@|(?<=\b(?:CALL|ENTER)\s+)[!*])?[\w.$%]*$/i.exec(typed)![0];
  const before = typed.slice(0, typed.length - word.length);
  let found: CompletionItem[];
  if (fileName !== undefined) found = items(document.program.account.fileNames(), Kind.Folder);
  else if (/^\s*$/.test(before) && word.startsWith("$"))
    found = items(
      DIRECTIVES.map((name) => `$${name}`),
      Kind.Keyword,
    );
  else found = choices(document, position, before);
  if (word.startsWith("@")) found = found.filter(({ label }) => label.startsWith("@"));
  // After any other less-than sign, a list would be in the way.
  if (trigger === "<") found = found.filter(({ kind }) => kind === Kind.Field);
  // Editors differ on whether a dot or a dollar is part of a word, so each item says what it replaces.
  const range = rangeIn(line, character - word.length, word.length);
  return found.map(({ insertText, ...item }) => ({
    ...item,
    textEdit: { range, newText: insertText ?? item.label },
  }));
}
