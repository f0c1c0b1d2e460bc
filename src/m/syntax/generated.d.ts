// What scripts/generate-matcher.mjs makes from m.ohm, in generated/index.js.
import type { Captures } from "./tree";

export interface Matcher {
  /** Where the last successful match ended. */
  readonly end: number;
  match<Rule extends keyof Captures>(rule: Rule, text: string, start: number): Captures[Rule] | undefined;
}

/** A match throws this if it goes past a limit, or is too long for the stack. */
export class TooDeep extends Error {}

export function createMatcher(
  builders: Record<string, (...captured: never[]) => unknown>,
  limits: { depth: number; chain: number },
): Matcher;
