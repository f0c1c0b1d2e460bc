// Short ways to make pieces of the syntax tree.
import type {
  BinaryOperator,
  BuiltinStatement,
  Clauses,
  Expression,
  StatementBody,
} from "../compiler/syntax-tree";

export type Of<Kind extends Expression["kind"]> = Extract<Expression, { kind: Kind }>;

export const number = (value: number): Expression => ({ kind: "number", value });
export const text = (value: string): Expression => ({ kind: "string", value });
export const variable = (name: string): Expression => ({ kind: "name", name });
export const call = (name: string, ...args: Expression[]): Expression => ({ kind: "call", name, args });

export const binary = (left: Expression, operator: BinaryOperator, right: Expression): Expression => ({
  kind: "binary",
  operator,
  left,
  right,
});

export const assign = (target: Expression, value: Expression): StatementBody => ({
  kind: "assign",
  target,
  value,
});

export const perform = (
  name: string,
  operands: BuiltinStatement["operands"] = {},
  clauses?: Clauses,
): BuiltinStatement => ({ kind: "builtin", name, operands, clauses });

/** The number, if the expression is one as written. */
export function constantOf(expression: Expression | undefined): number | undefined {
  if (expression?.kind === "number") return expression.value;
  if (expression?.kind === "group") return constantOf(expression.inner);
  const negated = expression?.kind === "negate" ? constantOf(expression.operand) : undefined;
  return negated === undefined ? undefined : -negated;
}

/** An operand that is not a list. */
export function operand({ operands }: BuiltinStatement, name: string): Expression | undefined {
  const found = operands[name];
  return Array.isArray(found) ? undefined : found;
}

export function operandList({ operands }: BuiltinStatement, name: string): Expression[] {
  const found = operands[name];
  return Array.isArray(found) ? found : [];
}

/** Gives an operand, and takes it out of the statement. */
export function takeOperand(statement: BuiltinStatement, name: string): Expression | undefined {
  const found = operand(statement, name);
  delete statement.operands[name];
  return found;
}
