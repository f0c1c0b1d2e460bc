// Lowers Ohm's rule objects to plain nodes.
import { type Apply, type Grammar, type PExpr, pexprs } from "ohm-js";
import type { LoweredGrammar, Modifier, Node, Series, Token } from "./nodes.mjs";
import { ANY, END, literal, merge, range } from "./tokens.mjs";

/** An expression, and the arguments in force where it was written. */
interface Argument {
  expression: PExpr;
  args: Argument[];
}

interface Scope {
  args: Argument[];
  syntactic: boolean;
}

const isSyntactic = (ruleName: string): boolean => /^[A-Z]/.test(ruleName);
const isToken = (node: Node): node is Token => node.type === "token";

function modifierOf(expression: PExpr): [Modifier | "once or more", PExpr] | undefined {
  const { Opt, Star, Plus, Not, Lookahead } = pexprs;
  const kinds = [
    [Opt, "optional"],
    [Star, "repeat"],
    [Plus, "once or more"],
    [Not, "not"],
    [Lookahead, "lookahead"],
  ] as const;
  for (const [kind, type] of kinds) if (expression instanceof kind) return [type, expression.expr];
  return undefined;
}

export function lowerGrammar(grammar: Grammar, startRules: readonly string[]): LoweredGrammar {
  const rules = new Map<string, Node>();
  const begun = new Set<string>();
  const keywords = new Set<string>();
  // A grammar in which spaces are syntax overrides Ohm's rule for them with one that matches nothing.
  const skipsSpaces = String(grammar.rules.space?.body) !== "(~any any)";

  /** Ohm skips spaces before each part of a syntactic rule. Skipping them after it is the same, and done less often. */
  const spaced = (node: Node, { syntactic }: Scope): Node =>
    skipsSpaces && syntactic && node.type !== "say" && node.type !== "column"
      ? { type: "spaced", part: node }
      : node;

  function lower(expression: PExpr, scope: Scope): Node {
    const all = (expressions: PExpr[]) => expressions.map((part) => lower(part, scope));
    if (expression instanceof pexprs.Alt) return join("choice", all(expression.terms), scope);
    if (expression instanceof pexprs.Seq) return join("sequence", all(expression.factors), scope);
    if (expression instanceof pexprs.Param)
      return lowerArgument(scope.args[expression.index]!, scope.syntactic);
    if (expression instanceof pexprs.Apply) return lowerApplication(expression, scope);
    const modified = modifierOf(expression);
    if (!modified) return spaced(lowerLeaf(expression), scope);
    const [type, part] = [modified[0], lower(modified[1], scope)];
    if (type !== "once or more") return modify(type, part, scope);
    return join("sequence", [part, modify("repeat", part, scope)], scope);
  }

  const lowerArgument = ({ expression, args }: Argument, syntactic: boolean): Node =>
    lower(expression, { args, syntactic });

  function lowerApplication(
    { ruleName, args: written }: Pick<Apply, "ruleName" | "args">,
    scope: Scope,
  ): Node {
    const args = written.map((expression) =>
      expression instanceof pexprs.Param ? scope.args[expression.index]! : { expression, args: scope.args },
    );
    if (ruleName === "Nested") return { type: "nested", part: lowerArgument(args[0]!, true) };
    if (ruleName === "Memo") return { type: "memo", part: lowerArgument(args[0]!, true) };
    if (!isSyntactic(ruleName)) return spaced(lowerLexical(ruleName, args), scope);
    const name = args.length ? `${ruleName}<${args.map((arg) => arg.expression)}>` : ruleName;
    if (!begun.has(name)) {
      begun.add(name);
      rules.set(name, lowerBody(ruleName, args));
    }
    return { type: "call", name };
  }

  /** Lexical rules are written out in place. */
  function lowerLexical(ruleName: string, args: Argument[]): Node {
    if (ruleName === "say") return { type: "say", text: literalOf(ruleName, args) };
    if (ruleName === "column") return { type: "column" };
    if (ruleName === "text") return { type: "text", part: lowerArgument(args[0]!, false) };
    if (ruleName !== "kw") return lowerBody(ruleName, args);
    const keyword = literalOf(ruleName, args);
    keywords.add(keyword);
    return { ...lowerToken(ruleName, args), words: [keyword] };
  }

  function lowerToken(ruleName: string, args: Argument[]): Token {
    const body = lowerBody(ruleName, args);
    if (!isToken(body)) throw new Error(`The rule ${ruleName} must capture nothing`);
    return body;
  }

  /** Ohm makes the case `-- name` of a rule into the rule `Rule_name`. */
  function lowerBody(ruleName: string, args: Argument[]): Node {
    const rule = grammar.rules[ruleName];
    if (!rule) throw new Error(`${grammar.name} has no rule ${ruleName}`);
    const body = lower(rule.body, { args, syntactic: isSyntactic(ruleName) });
    const [, builder] = ruleName.split("_");
    return builder ? { type: "build", builder, part: body } : body;
  }

  for (const ruleName of startRules) lowerApplication({ ruleName, args: [] }, { args: [], syntactic: true });
  return { rules, keywords, skipsSpaces, word: lowerToken("word", []).pattern };
}

function literalOf(ruleName: string, [argument]: Argument[]): string {
  if (argument?.expression instanceof pexprs.Terminal) return argument.expression.obj;
  throw new Error(`${ruleName}<> takes a quoted string, not ${argument?.expression}`);
}

function lowerLeaf(expression: PExpr): Token {
  if (expression === pexprs.any) return ANY;
  if (expression === pexprs.end) return END;
  if (expression instanceof pexprs.Terminal) return literal(expression.obj);
  if (expression instanceof pexprs.Range) return range(expression.from, expression.to);
  throw new Error(`The matcher generator cannot handle ${expression}`);
}

const join = (type: Series, parts: Node[], { syntactic }: Scope): Node =>
  !syntactic && parts.every(isToken) ? merge[type](parts) : { type, parts };

const modify = (type: Modifier, part: Node, { syntactic }: Scope): Node =>
  !syntactic && isToken(part) ? merge[type](part) : { type, part };
