// Definitions and references, across the account.
import path from "node:path";
import type { DocumentHighlight, Location, Position } from "vscode-languageserver";
import { DocumentHighlightKind } from "vscode-languageserver";
import { definitionOf, type Mention, type Named } from "../../compiler/names/table";
import { type Program, recordOf } from "../analysis/program";
import { type Document, includeRange, locationOf, rangeIn, rangeOf, uriOf } from "./document";

export interface Reference {
  program: Program;
  mention: Mention;
  location: Location;
}

const startOf = (file: string): Location => ({ uri: uriOf(file), range: rangeIn(0, 0, 0) });
const keyOf = ({ uri, range: { start } }: Location): string => `${uri} ${start.line} ${start.character}`;
const distinct = <T>(items: T[], key: (item: T) => string): T[] => [
  ...new Map(items.map((item) => [key(item), item])).values(),
];

/** The name in a program's header, or else its start. */
export function headerOf(program: Program): Location {
  const name = program.table.mentions.find(
    ({ named, access }) => named.kind === "program" && access === "declares",
  );
  return (name && locationOf(program, name)) ?? startOf(program.path);
}

export function definitionAt(document: Document, position: Position): Location | undefined {
  const { program, workspace } = document;
  const named = document.mentionAt(position)?.named;
  if (!named) {
    const include = document.includeAt(position);
    return include && startOf(include.path);
  }
  const own = definitionOf(named);
  if (named.kind === "program" || named.kind === "function") {
    const calling = own?.phrase?.kind === "deffun" ? own.phrase.calling : undefined;
    const callee = own && !calling ? program : workspace.findCallee(calling ?? named.name, program)?.program;
    if (callee) return headerOf(callee);
  }
  const mention =
    own ?? named.mentions.find(({ phrase }) => phrase?.kind === "deffun" || named.kind === "variable");
  return mention && named.kind !== "builtin" ? locationOf(program, mention) : undefined;
}

function referencesIn(program: Program, { mentions }: Named): Reference[] {
  return mentions.flatMap((mention) => {
    const location = locationOf(program, mention);
    return location ? { program, mention, location } : [];
  });
}

/** Names that mean the same in every program. Any other is shared only through an include record. */
const isGlobal = ({ kind, common }: Named): boolean => kind === "program" || kind === "common" || !!common;

export function referencesTo({ program, workspace, file }: Document, named: Named): Reference[] {
  const found = referencesIn(program, named);
  const isShared = isGlobal(named) || named.mentions.some(({ line }) => line.included);
  if (isShared && named.kind !== "builtin") {
    const namesakes = [...workspace.programsMentioning(named.name, file)].flatMap((other) =>
      other.table.names
        .filter(({ kind, name }) => kind === named.kind && name === named.name)
        .map((each) => ({ each, references: referencesIn(other, each) })),
    );
    // One program's include record may tie the name to a second, and that one's to a third.
    const places = new Set(found.map(({ location }) => keyOf(location)));
    for (let size = 0; size !== places.size;) {
      size = places.size;
      for (const { each, references } of namesakes) {
        const isSame = isGlobal(named) && each.common === named.common;
        if (!isSame && !references.some(({ location }) => places.has(keyOf(location)))) continue;
        for (const reference of references.splice(0)) {
          places.add(keyOf(reference.location));
          found.push(reference);
        }
      }
    }
  }
  return distinct(found, ({ location }) => keyOf(location)).sort((a, b) => byPlace(a.location, b.location));
}

const byPlace = (a: Location, b: Location): number =>
  a.uri.localeCompare(b.uri) ||
  a.range.start.line - b.range.start.line ||
  a.range.start.character - b.range.start.character;

function includesOf({ workspace, file }: Document, included: string): Location[] {
  const programs = [...workspace.programsMentioning(recordOf(included), file)];
  const found = programs.flatMap((program) =>
    program.table.includes.flatMap(({ at, included: record }) => {
      const holder = program.pathOf(at.line);
      const isIt = program.pathOfInclude(record) === path.resolve(included);
      return holder && isIt ? { uri: uriOf(holder), range: includeRange(at) } : [];
    }),
  );
  return distinct(found, keyOf);
}

export function referencesAt(document: Document, position: Position, withDeclaration: boolean): Location[] {
  const named = document.mentionAt(position)?.named;
  if (!named) {
    const include = document.includeAt(position);
    return include ? includesOf(document, include.path) : [];
  }
  const defining = named.kind === "program" ? undefined : definitionOf(named);
  const definition = defining && locationOf(document.program, defining);
  const isDeclaration = ({ mention, location }: Reference) =>
    named.kind === "program"
      ? mention.access === "declares"
      : definition && keyOf(location) === keyOf(definition);
  return referencesTo(document, named)
    .filter((reference) => withDeclaration || !isDeclaration(reference))
    .map(({ location }) => location);
}

export function highlightsAt(document: Document, position: Position): DocumentHighlight[] {
  const mentions = document.mentionAt(position)?.named.mentions ?? [];
  return mentions
    .filter(({ line }) => document.has(line))
    .map((mention) => ({
      range: rangeOf(mention),
      kind: /^(sets|changes|declares)$/.test(mention.access)
        ? DocumentHighlightKind.Write
        : DocumentHighlightKind.Read,
    }));
}
