// The parts of each kind of node.
import type { Expression, Statement } from "../../compiler/syntax-tree";

type Change = (expression: Expression) => Expression;

/** A copy, since the uses of an equate share their nodes. */
export function withParts(node: Expression, change: Change): Expression {
  switch (node.kind) {
    case "call":
      return { ...node, args: node.args.map(change) };
    case "group":
      return { ...node, inner: change(node.inner) };
    case "negate":
      return { ...node, operand: change(node.operand) };
    case "binary":
      return { ...node, left: change(node.left), right: change(node.right) };
    case "conditional":
      return { ...node, condition: change(node.condition), then: change(node.then), else: change(node.else) };
    case "extract":
      return { ...node, of: change(node.of), positions: node.positions.map(change) };
    case "substring":
      return { ...node, of: change(node.of), args: node.args.map(change) };
    case "member":
      return { ...node, of: change(node.of), name: change(node.name), args: node.args.map(change) };
    case "element":
      return { ...node, of: change(node.of), path: node.path.map(change) };
    default:
      return node;
  }
}

/** Changes the expressions of a statement that is not a builtin's. Those that it assigns to go to `place`. */
export function changeExpressions(statement: Statement, change: Change, place: Change): void {
  switch (statement.kind) {
    case "assign":
      statement.target = place(statement.target);
      statement.value = change(statement.value);
      return;
    case "matAssign":
    case "return":
      statement.value &&= change(statement.value);
      return;
    case "evaluate":
      statement.expression = change(statement.expression);
      return;
    case "if":
    case "while":
    case "until":
      statement.condition = change(statement.condition);
      return;
    case "for":
      statement.variable = place(statement.variable);
      statement.from = change(statement.from);
      statement.to = change(statement.to);
      statement.step &&= change(statement.step);
      return;
    case "forEach":
      statement.variable = place(statement.variable);
      statement.list = change(statement.list);
      statement.delimiter &&= change(statement.delimiter);
      return;
    case "forValues":
      statement.values = statement.values.map(change);
      return;
    case "onGoto":
    case "onGosub":
      statement.selector = change(statement.selector);
      return;
    case "gosub":
      statement.args &&= statement.args.map(change);
      return;
    case "callProgram":
      statement.name = change(statement.name);
      statement.args = statement.args.map(change);
      return;
    case "dim":
    case "redim":
      for (const item of statement.items) item.dimensions = item.dimensions.map(change);
  }
}

/** Changes each block of a statement, in the order of the source. */
export function changeBlocks(statement: Statement, change: (block: Statement[]) => Statement[]): void {
  if (statement.kind === "if") {
    statement.then = change(statement.then);
    statement.else = change(statement.else);
  } else if (statement.kind === "builtin") {
    const { clauses = {} } = statement;
    for (const key of ["onError", "locked", "then", "else"] as const) clauses[key] &&= change(clauses[key]);
  } else if ("body" in statement) statement.body = change(statement.body);
  if (statement.kind === "try") for (const clause of statement.catches) clause.body = change(clause.body);
}
