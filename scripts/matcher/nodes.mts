// A grammar as the generator sees it: plain nodes, with the parameters of rules filled in.

/** How a node can start. */
export interface Start {
  /** The codes of the characters it can start with. */
  first: number[];
  /** Whether it can match without one of those. */
  nullable: boolean;
  /** Given only if it must start with one of these keywords. */
  words?: string[];
}

/** A lexical part that captures nothing, as a regular expression. */
export interface Token extends Start {
  type: "token";
  pattern: string;
  /** The inside of a character class, if it is one character from that. */
  set?: string;
  /** What must not follow, if it is only a negative lookahead. */
  unless?: Token;
}

export type Series = "sequence" | "choice";
export type Modifier = "optional" | "repeat" | "not" | "lookahead";

export type Node =
  | Token
  | { type: Series; parts: Node[] }
  | { type: Modifier | "spaced" | "text" | "nested" | "memo"; part: Node }
  | { type: "build"; builder: string; part: Node }
  | { type: "call"; name: string }
  | { type: "say"; text: string }
  | { type: "column" };

export interface LoweredGrammar {
  /** The syntactic rules, by name. */
  rules: ReadonlyMap<string, Node>;
  keywords: ReadonlySet<string>;
  /** The pattern of a word. */
  word: string;
  skipsSpaces: boolean;
}
