// The expressions of I-types and EVAL, which follow the same rules as those of a program.
import { matcherFor, treeBuilders } from "./builders";
import { Explainer, TOO_DEEP, type Explanation } from "./explain";
import { TooDeep, type Matcher } from "./generated";
import { OwnNames } from "./own-names";
import { withPlainSpaces } from "./source-text";
import { Symbols } from "./symbols";
import type { Diagnostic, Expression } from "./syntax-tree";

export interface ParsedExpression {
  /** One for each part between semicolons, which later parts name as @1, @2 or @. None if there is an error. */
  expressions: Expression[];
  diagnostics: Diagnostic[];
}

const TRANSLATES = new Set(["TRANS", "RTRANS", "XLATE"]);

/** The name that was written with no quotes, if the expression is one: ORDERS, ORDER-LINES or DICT ORDERS. */
function bareName(expression: Expression): string | undefined {
  if (expression.kind === "name") return expression.name.startsWith("@") ? undefined : expression.name;
  if (expression.kind !== "binary") return undefined;
  const { operator, left, right } = expression;
  const isDictionary = operator === ":" && left.kind === "string" && left.value === "DICT ";
  const start = isDictionary ? "DICT " : operator === "-" && bareName(left)?.concat("-");
  const rest = start && bareName(right);
  return rest ? start + rest : undefined;
}

/** Of the arguments of TRANS(file, id, field, action), only the id is worked out from a bare name. */
function quoteBareName(argument: Expression, position: number): Expression {
  const value = position === 1 ? undefined : bareName(argument);
  return value === undefined ? argument : { kind: "string", value };
}

function dictionaryMatcher(): Matcher {
  const builders = treeBuilders(new Symbols());
  return matcherFor({
    ...builders,
    call(...parts) {
      const call = builders.call(...parts);
      return call.kind === "call" && TRANSLATES.has(call.name)
        ? { ...call, args: call.args.map(quoteBareName) }
        : call;
    },
  });
}

/**
 * @param record What a diagnostic calls the text, such as the id of its dictionary item.
 * @param isItem Whether the dictionary has an item of a name.
 */
export function parseExpression(
  text: string,
  record = "expression",
  isItem: (name: string) => boolean = () => false,
): ParsedExpression {
  const failed = ({ offset, message }: Explanation): ParsedExpression => {
    const line = { record, number: 1, text, programLine: 1 };
    return { expressions: [], diagnostics: [{ severity: "error", message, line, column: offset + 1 }] };
  };
  const plain = withPlainSpaces(text);
  try {
    const expressions = new OwnNames(dictionaryMatcher(), isItem).match("Expressions", plain, 0);
    return expressions
      ? { expressions, diagnostics: [] }
      : failed(new Explainer().explain("Expressions", plain));
  } catch (error) {
    if (error instanceof TooDeep) return failed(TOO_DEEP);
    throw error;
  }
}
