import path from "node:path";
import { fileURLToPath } from "node:url";
import type { Position, Range, TextEdit, WorkspaceEdit } from "vscode-languageserver";
import { isKeyword } from "../../compiler/generated";
import type { Mention, Named } from "../../compiler/names/table";
import { CommandError } from "../../errors/command-error";
import { isWithin, statOf } from "../../host/files";
import { installPath } from "../../host/install-path";
import { type Program, recordOf } from "../analysis/program";
import { type Document, rangeOf, uriOf } from "./document";
import { type Reference, referencesTo } from "./navigation";

const NAME = /^[a-z](?:[\w.$%]*[a-z\d.$%])?$/i;
const NUMERIC_LABEL = /^\d[\d.]*$/;

function renameable(document: Document, position: Position): Mention {
  const mention = document.mentionAt(position);
  if (!mention) throw new CommandError("There is no name here to rename");
  if (mention.named.kind === "builtin") throw new CommandError(`${mention.named.name} is part of QMBasic`);
  return mention;
}

export const renameRange = (document: Document, position: Position): Range =>
  rangeOf(renameable(document, position));

/** Labels and blocks have names of their own. Variables, equates and functions can all stand in an expression. */
function clashes(a: Named, b: Named): boolean {
  const kinds = [a.kind, b.kind];
  if (a.routine && b.routine && a.routine !== b.routine) return false;
  if (kinds.includes("label")) return kinds.every((kind) => kind === "label" || kind === "routine");
  if (kinds.includes("common")) return a.kind === b.kind;
  const isCalledOnly = ({ kind, mentions }: Named) =>
    kind === "program" && !mentions.some(({ phrase }) => phrase?.kind === "deffun");
  return a.kind === b.kind || !(isCalledOnly(a) || isCalledOnly(b));
}

function checkName(named: Named, name: string, references: Reference[]): void {
  const upper = name.toUpperCase();
  if (!NAME.test(name) && !(named.kind === "label" && NUMERIC_LABEL.test(name)))
    throw new CommandError(`${name} is not a valid name`);
  if (named.kind !== "label" && isKeyword(upper) && upper !== named.name) checkKeyword(upper);
  for (const { program, mention, location } of references) {
    const file = fileURLToPath(location.uri);
    if (isWithin(file, installPath("accounts")) || isWithin(file, installPath("catalog")))
      throw new CommandError(`${named.name} is defined by Fieldmark, in ${path.basename(file)}`);
    if (mention.named.mentions.some(({ line }) => program.pathOf(line) === undefined))
      throw new CommandError(
        `${named.name} is in an include record of a hashed file, which the editor cannot change`,
      );
  }
  for (const [program, own] of new Map(references.map(({ program, mention }) => [program, mention.named]))) {
    const folded = program.parsed.symbols.fold(name);
    if (program.table.names.some((other) => other !== own && other.name === folded && clashes(own, other)))
      throw new CommandError(`${name} is already in use in ${recordOf(program.path)}`);
  }
}

/** Keywords are not reserved, but these end or join an expression wherever they stand. */
function checkKeyword(word: string): void {
  if (
    /^(IF|THEN|ELSE|END|AND|OR|CAT|EQ|NE|LT|GT|LE|GE|MATCH(ES)?|DO|WHILE|UNTIL|REPEAT|NEXT|LOCKED|TO|FROM|ON|MAT|REM)$/.test(
      word,
    )
  )
    throw new CommandError(`${word} is a keyword`);
}

/** A number needs no colon to be a label, but a name does. */
function textFor({ named, access, line, column, length }: Mention, name: string): string {
  const lacksColon =
    named.kind === "label" && access === "declares" && !/^\s*:/.test(line.text.slice(column - 1 + length));
  return lacksColon && !NUMERIC_LABEL.test(name)
    ? `${name}:`
    : /[a-z]/i.test(line.text[column - 2] ?? "")
      ? ` ${name}`
      : name;
}

/** @param movesFiles Whether the editor can rename a subroutine's file too, which the catalogue names it after. */
export function rename(
  document: Document,
  position: Position,
  name: string,
  movesFiles: boolean,
): WorkspaceEdit {
  const { named } = renameable(document, position);
  const references = referencesTo(document, named);
  checkName(named, name, references);
  const changes: Record<string, TextEdit[]> = {};
  for (const { location, mention } of references)
    (changes[location.uri] ??= []).push({ range: location.range, newText: textFor(mention, name) });
  const source = named.kind === "program" ? sourceToMove(document, named, name) : undefined;
  if (!source || !movesFiles) return { changes };
  const edits = Object.entries(changes).map(([uri, edits]) => ({
    textDocument: { uri, version: null },
    edits,
  }));
  const newUri = uriOf(path.join(path.dirname(source.path), name));
  return { documentChanges: [...edits, { kind: "rename", oldUri: uriOf(source.path), newUri }] };
}

function sourceToMove({ workspace, program }: Document, named: Named, name: string): Program | undefined {
  const source = workspace.findCallee(named.name, program)?.program;
  if (!source) throw new CommandError(`The source of ${named.name} is not in this account`);
  if (isWithin(source.path, installPath("catalog")))
    throw new CommandError(`${named.name} is defined by Fieldmark`);
  if (recordOf(source.path).toUpperCase() !== named.name || name.toUpperCase() === named.name)
    return undefined;
  if (statOf(path.join(path.dirname(source.path), name)))
    throw new CommandError(`There is already a program ${name}`);
  return source;
}
