import path from "node:path";
import { type CompletionItem, CompletionItemKind as Kind, type Position } from "vscode-languageserver";
import { kindOf, syntaxOf } from "../../../tcl/help";
import { directiveHelp } from "../../compiler/directive-help";
import { MODES } from "../../compiler/modes";
import { CLAUSE_WORDS, type Expected, visibleNames, wordBeingTyped } from "../../compiler/names/completion";
import { type NameKind, writtenText } from "../../compiler/names/table";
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

const items = (labels: string[], kind: Kind): CompletionItem[] =>
  [...new Set(labels)].map((label) => ({ label: swapMarks(label), kind }));

function ownNames(document: Document, position: Position, kind: "label" | "name"): CompletionItem[] {
  const [routine, typed] = [document.routineAt(position.line), document.mentionAt(position)];
  return visibleNames(document.program.table, kind, routine, typed).map((mention) => {
    const label = writtenText(mention);
    return {
      label,
      kind: KINDS[mention.named.kind],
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

function choices(document: Document, position: Position, expected: Expected): CompletionItem[] {
  switch (expected.kind) {
    case "file":
      return items(document.program.account.fileNames(), Kind.Folder);
    case "directive":
      return directiveHelp().map(({ name, syntax, doc }) => ({
        label: name,
        kind: Kind.Keyword,
        detail: syntax,
        documentation: doc,
      }));
    case "label":
      return ownNames(document, position, "label");
    case "program":
      return programNames(document);
    case "include":
      return includeNames(document, expected.file);
    case "mode":
      return items([...MODES], Kind.EnumMember);
  }
  const builtins = builtinItems(document, expected.startsStatement);
  return [
    ...(expected.record ? fieldNames(document, position, expected.record) : []),
    ...ownNames(document, position, "name"),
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
  const { word, expected } = wordBeingTyped(typed);
  const isInString =
    token?.kind === "string" &&
    (character < token.start + token.text.length || !/^(.).*\1$/s.test(token.text));
  if (token?.kind === "comment" || (isInString && expected.kind !== "file")) return [];
  let found = choices(document, position, expected);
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
