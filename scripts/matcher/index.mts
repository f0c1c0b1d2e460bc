// Turns an Ohm grammar into a direct matcher, which is far faster than Ohm's own.
import { type Grammar, grammars as readGrammars } from "ohm-js";
import { emitMatcher } from "./emit.mjs";
import { lowerGrammar } from "./lower.mjs";

/** Ohm loads a recipe much sooner than it reads a grammar. The places in the source are not needed. */
function recipeOf(grammar: Grammar): string {
  const withoutSource = (key: string, value: unknown) =>
    key === "source" || key === "sourceInterval" ? undefined : value;
  return JSON.stringify(JSON.parse(grammar.toRecipe()), withoutSource);
}

/**
 * Gives the text of a CommonJS module. A match can begin only at one of the start rules.
 * @param name Which grammar of the source, if not the first.
 */
export function generateMatcher(source: string, startRules: readonly string[], name?: string): string {
  const all = readGrammars(source);
  const grammar = name === undefined ? Object.values(all)[0]! : all[name]!;
  return [
    '"use strict";',
    emitMatcher(lowerGrammar(grammar, startRules), startRules),
    `exports.grammarRecipe = () => '${recipeOf(grammar).replace(/[\\']/g, "\\$&")}';\n`,
  ].join("\n");
}
