// What scripts/generate-matcher.mjs makes from qmbasic.ohm, in generated/index.js.
import type { Definition, Phrase } from "./phrases";
import type { Expression } from "./syntax-tree";

/** What each rule that a match can start from captures. */
export interface Captures {
  FirstPhrase: Phrase;
  Phrase: Phrase;
  Directive: Phrase;
  Definition: Definition;
  Expressions: Expression[];
}

export interface Matcher {
  /** Where the last successful match ended, past any spaces. */
  readonly end: number;
  /** @param read What the grammar is shown in place of the text, whose length it has. Captures are from the text. */
  match<Rule extends keyof Captures>(
    rule: Rule,
    text: string,
    start: number,
    read?: string,
  ): Captures[Rule] | undefined;
}

/** A match throws this if it goes past a limit, or is too long for the stack. */
export class TooDeep extends Error {}

export function createMatcher(
  builders: Record<string, (...captured: never[]) => unknown>,
  limits: { depth: number; chain: number },
): Matcher;

/** Whether the grammar has this word, which is in upper case. */
export function isKeyword(word: string): boolean;

export function keywords(): string[];

/** The grammar, as JSON for Ohm's makeRecipe. */
export function grammarRecipe(): string;
