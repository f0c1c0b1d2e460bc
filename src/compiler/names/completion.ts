// What may be typed at a place in a program. The language server and SED both complete from this.
import { definitionOf, type Mention, type Named, type NameTable, type RoutinePhrase } from "./table";
import type { Place } from "../phrases";
import type { SourceLine } from "../syntax-tree";

export const CLAUSE_WORDS =
  "THEN ELSE END LOCKED FROM TO ON SETTING NEXT REPEAT WHILE UNTIL DO CASE AND OR".split(" ");

export type Expected =
  | { kind: "label" | "program" | "mode" | "directive" | "file" }
  | { kind: "include"; file: string | undefined }
  /** `record` is the variable whose field number may be starting. */
  | { kind: "name"; startsStatement: boolean; record: string | undefined };

function expectedAfter(before: string, word: string): Expected {
  if (/^\s*$/.test(before) && word.startsWith("$")) return { kind: "directive" };
  if (/\b(GOSUB|GOTO|GO(\s+TO)?|RETURN\s+TO)\s+([\w.$%]+\s*,\s*)*$/i.test(before)) return { kind: "label" };
  if (/\b(CALL|ENTER|DEFFUN)\s+[!*]?$/i.test(before)) return { kind: "program" };
  const include = /^\s*[$#]?(?:INCLUDE|INSERT)\s+(?:(\S+)\s+)?$/i.exec(before);
  if (include) return { kind: "include", file: include[1] };
  if (/^\s*\$MODE\s/i.test(before)) return { kind: "mode" };
  return {
    kind: "name",
    startsStatement: /(^|;|\b(THEN|ELSE|DO|LOOP|LOCKED|ERROR)|^\s*(\d[\d.]*:?|[\w.$%]+:))\s*$/i.test(before),
    record: /([a-z][\w.$%]*)<$/i.exec(before)?.[1],
  };
}

/** @param typed The line, up to the cursor. Gives the start of a word that it ends with, and what that may be. */
export function wordBeingTyped(typed: string): { word: string; expected: Expected } {
  const fileName = /\bOPEN\s+(?:(['"])\w*\1\s*,\s*)?['"]([^'"]*)$/i.exec(typed)?.[2];
  if (fileName !== undefined) return { word: fileName, expected: { kind: "file" } };
  const word = /(?:@|(?<=\b(?:CALL|ENTER)\s+)[!*])?[\w.$%]*$/i.exec(typed)![0];
  return { word, expected: expectedAfter(typed.slice(0, typed.length - word.length), word) };
}

/** The LOCAL or public routine that a line is in. Lines count from 1. */
export function routineAt(
  table: NameTable,
  line: number,
  isOwn: (line: SourceLine) => boolean,
): RoutinePhrase | undefined {
  for (const { opener, closer } of table.blocks) {
    const isRoutine = "kind" in opener && opener.kind === "routine" && isOwn(opener.line);
    if (isRoutine && opener.line.number <= line && line <= closer.line.number)
      return opener as Place & RoutinePhrase;
  }
  return undefined;
}

function fits(named: Named, kind: "label" | "name"): boolean {
  if (kind === "label") return (named.kind === "label" || named.kind === "routine") && !!definitionOf(named);
  return (
    named.kind === "variable" ||
    named.kind === "equate" ||
    named.mentions.some(({ phrase }) => phrase?.kind === "deffun")
  );
}

/** A mention of each of the program's own names that can be seen from a routine. The word being typed is not one. */
export function visibleNames(
  table: NameTable,
  kind: "label" | "name",
  routine: RoutinePhrase | undefined,
  typed: Mention | undefined,
): Mention[] {
  return table.names.flatMap((named) => {
    const mention = definitionOf(named) ?? named.mentions.find((each) => each !== typed);
    const isVisible = named.routine === routine || (!named.routine && named.kind !== "label");
    const isJustTyped = mention === typed && named.mentions.length === 1;
    return mention && isVisible && fits(named, kind) && !isJustTyped ? mention : [];
  });
}
