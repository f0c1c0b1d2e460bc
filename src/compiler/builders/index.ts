import type { Dialect } from "../dialect";
import { createMatcher, type Matcher } from "../generated";
import { MAX_EXPRESSION_DEPTH, MAX_OPERATOR_CHAIN } from "../limits";
import type { Symbols } from "../symbols";
import { builtinBuilders } from "./builtins";
import { declarationBuilders } from "./declarations";
import { expressionBuilders } from "./expressions";
import { operandBuilders } from "./operands";
import { statementBuilders } from "./statements";

/**
 * What makes the syntax tree. Each builder is named for a case in qmbasic.ohm. The matcher may
 * discard what one makes and try something else, so builders read the symbols but never change them.
 */
export function treeBuilders(symbols: Symbols) {
  return {
    ...operandBuilders,
    ...expressionBuilders(symbols),
    ...statementBuilders(symbols),
    ...declarationBuilders(symbols),
    ...builtinBuilders(symbols),
  };
}

export const matcherFor = (builders: ReturnType<typeof treeBuilders>, create = createMatcher): Matcher =>
  create(builders, { depth: MAX_EXPRESSION_DEPTH, chain: MAX_OPERATOR_CHAIN });

/** For text that is read apart from a program. */
export function matcherIn(dialect: Dialect | undefined, symbols: Symbols): Matcher {
  const usual = treeBuilders(symbols);
  return matcherFor(dialect?.builders(usual, symbols) ?? usual, dialect?.syntax.createMatcher);
}
