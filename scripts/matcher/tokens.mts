// A token is a lexical part of the grammar that captures nothing. It becomes one sticky regular expression.
//
// A regular expression gives characters back where Ohm would not, so a lexical rule must not rely on a
// repetition failing what follows it. A test checks that both matchers accept the same lines.
import type { Start, Token } from "./nodes.mjs";

/** Stands for every character past ASCII in a set of first characters. */
export const NOT_ASCII = 128;

const codesFrom = (low: number, high: number): number[] =>
  Array.from({ length: high - low + 1 }, (_, offset) => low + offset);
const escape = (text: string): string =>
  text.replace(/[^A-Z0-9_]/g, (character) => `\\x${character.charCodeAt(0).toString(16).padStart(2, "0")}`);

const token = (pattern: string, first: number[], nullable = false): Token => ({
  type: "token",
  pattern,
  first,
  nullable,
});

export const ANY = token("[^]", codesFrom(0, NOT_ASCII));
export const END = token("$", [], true);

const withLowerCase = (codes: number[]): number[] =>
  codes.flatMap((code) => [code, String.fromCharCode(code).toLowerCase().charCodeAt(0)]);

/** One character from a set, which is given as the inside of a character class. */
const oneOf = (set: string, first: number[]): Token => ({ ...token(`[${set}]`, first), set });

export function literal(text: string): Token {
  if (text === "") return token("", [], true);
  const code = text.charCodeAt(0);
  if (/^[^A-Z]$/.test(text)) return oneOf(escape(text), [code]);
  return token(escape(text), withLowerCase([code]));
}

export const range = (from: string, to: string): Token =>
  oneOf(`${escape(from)}-${escape(to)}`, withLowerCase(codesFrom(from.charCodeAt(0), to.charCodeAt(0))));

/** The keywords that these start with, unless one of them can start otherwise. */
export const wordsOfAll = (starts: Start[]): string[] | undefined =>
  starts.every(({ words }) => words) ? starts.flatMap(({ words = [] }) => words) : undefined;

/** Joins tokens into one, for each type of node that can hold them. */
export const merge = {
  sequence(parts: Token[]): Token {
    const solid = parts.findIndex((part) => !part.nullable);
    const first = (solid < 0 ? parts : parts.slice(0, solid + 1)).flatMap((part) => part.first);
    return token(parts.map((part) => part.pattern).join(""), first, solid < 0);
  },
  choice(parts: Token[]): Token {
    const pattern = `(?:${parts.map((part) => part.pattern).join("|")})`;
    const words = wordsOfAll(parts);
    const first = parts.flatMap((part) => part.first);
    if (parts.every((part) => part.set)) return oneOf(parts.map((part) => part.set).join(""), first);
    return {
      ...token(
        pattern,
        first,
        parts.some((part) => part.nullable),
      ),
      words,
    };
  },
  optional: (part: Token): Token => token(`(?:${part.pattern})?`, part.first, true),
  repeat: (part: Token): Token => token(`(?:${part.pattern})*`, part.first, true),
  not: (part: Token): Token => ({ ...token(`(?!${part.pattern})`, [], true), unless: part }),
  lookahead: (part: Token): Token => token(`(?=${part.pattern})`, [], true),
};
