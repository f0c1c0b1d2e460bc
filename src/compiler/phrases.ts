// What a line is made of. A statement that opens a block is a phrase too, with its body still empty.
import type { BuiltinStatement, Catch, Expression, Module, SourceLine, StatementBody } from "./syntax-tree";

/**
 * What may follow a statement. One of THEN and ELSE is required unless it is "mayThenElse".
 * "defaultFile" stands where its file variable was left out.
 */
export type ClauseRule = "onError" | "locked" | "thenElse" | "mayThenElse" | "defaultFile";

export type BuiltinPhrase = BuiltinStatement & { takes: ClauseRule[] };

/** What EQUATE or $DEFINE makes of a name: an expression, or for LITERALLY, text. */
export interface Definition {
  name: string;
  value: Expression | string;
  /** The names that stand for its arguments, if it takes any. */
  params?: string[];
}

export type Header = Partial<Omit<Module, "line" | "body">>;

/** The phrases that are nothing but their kind. */
export type BareKind =
  | "then"
  | "else"
  | "locked"
  | "onError"
  | "do"
  | "end"
  | "endCase"
  | "endTransaction"
  | "repeat"
  | "null"
  | "comment"
  | "semicolon"
  | "newline"
  /** Stands for a statement with a syntax error. */
  | "unreadable";

export type Phrase =
  | Exclude<StatementBody, BuiltinStatement>
  | BuiltinPhrase
  | { [Kind in BareKind]: { kind: Kind } }[BareKind]
  | { kind: "next"; variable?: Expression }
  | { kind: "branch"; condition: Expression }
  | { kind: "catch"; clause: Catch }
  | { kind: "header"; header: Header }
  | { kind: "equate"; definitions: Definition[] }
  | { kind: "files"; names: string[] }
  | { kind: "directive"; name: string; text: string };

export interface Place {
  line: SourceLine;
  column: number;
}

export type PlacedPhrase = Phrase & Place;

export function placed(phrase: Phrase, line: SourceLine, column: number): PlacedPhrase {
  const result = phrase as PlacedPhrase;
  result.line = line;
  result.column = column;
  return result;
}
