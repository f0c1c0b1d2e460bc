// Where each name of a program is defined and used.
import type { Phrase, Place } from "../phrases";
import type { Expression, IncludedRecord, SourceLine } from "../syntax-tree";
import type { Access } from "./accesses";

/** Part of one line. Columns count UTF-16 units from 1. */
export interface Span extends Place {
  length: number;
}

export type NameKind =
  | "variable"
  | "equate"
  | "label"
  /** A LOCAL routine, or a public one of a class. */
  | "routine"
  /** A DEFFUN name that stands for a program of another name. */
  | "function"
  /** A catalogued program, or the program itself. */
  | "program"
  | "common"
  | "builtin";

export interface Mention extends Span {
  named: Named;
  access: Access | "declares";
  /** There is none in a line that is left out or has a syntax error. */
  phrase?: Phrase;
  /** What the name stands for here, and the extraction or substring that is taken of it. */
  expression?: Expression;
  whole?: Expression;
}

export interface Named {
  kind: NameKind;
  name: string;
  /** In the order of the program. */
  mentions: Mention[];
  /** The routine that has the name to itself. */
  routine?: RoutinePhrase;
  /** The block of a common variable: a null string for unnamed common. */
  common?: string;
  isParameter?: boolean;
  isMatrix?: boolean;
}

export type RoutinePhrase = Phrase & { kind: "routine" };

export interface NameTable {
  names: Named[];
  /** In the order of the program. */
  mentions: Mention[];
  /** Where each phrase starts, and the place just after it. */
  extents: Map<object, { start: Place; end: Place }>;
  blocks: { opener: Place; closer: Place }[];
  includes: { at: Place; included: IncludedRecord }[];
  skipped: SourceLine[];
}

export const writtenText = ({ line, column, length }: Span): string =>
  line.text.slice(column - 1, column - 1 + length);

/** A variable that nothing declares is defined where it is first set. */
export const definitionOf = ({ mentions }: Named): Mention | undefined =>
  mentions.find(({ access }) => access === "declares") ??
  mentions.find(({ access }) => access === "sets") ??
  mentions.find(({ access }) => access === "passes" || access === "changes");
