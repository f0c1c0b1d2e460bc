import { Op } from "../../bytecode/opcodes";
import type { BinaryOperator, Expression, SourceLine } from "../syntax-tree";
import { emitBuiltinFunction, emitBuiltinStatement } from "./builtin-calls";
import { emitCall, emitMember } from "./calls";
import { inReadingOrder } from "./operand-order";
import {
  emitSubscripts,
  emitMatrix,
  emitSource,
  type ExpressionOf,
  hasCell,
  isElement,
  scalarSlot,
} from "./places";
import { Label, type RoutineBuilder } from "./routine-builder";

const OPERATORS: Readonly<Partial<Record<BinaryOperator, number>>> = {
  "+": Op.ADD,
  "-": Op.SUBTRACT,
  "*": Op.MULTIPLY,
  "/": Op.DIVIDE,
  "//": Op.QUOTIENT,
  "**": Op.POWER,
  ":": Op.CONCATENATE,
  AND: Op.AND,
  OR: Op.OR,
};

const RELATIONS: Readonly<Partial<Record<BinaryOperator, number>>> = {
  "=": Op.EQUAL,
  "#": Op.UNEQUAL,
  "<": Op.LESS,
  ">": Op.GREATER,
  "<=": Op.AT_MOST,
  ">=": Op.AT_LEAST,
};

/** Pushes the value of an expression. */
export function emitExpression(out: RoutineBuilder, expression: Expression): void {
  switch (expression.kind) {
    case "number":
    case "string":
      return out.push(expression.value);
    case "name":
      return emitName(out, expression);
    case "call":
      if (!isElement(out, expression)) return emitCall(out, expression);
      emitSubscripts(out, expression);
      return out.emit(Op.LOAD_ELEMENT);
    case "matrix":
      emitMatrix(out, expression.name, expression.column);
      return out.emit(Op.FETCH);
    case "group":
      return emitExpression(out, expression.inner);
    case "negate":
      if (expression.operand.kind === "number") return out.push(0 - expression.operand.value);
      emitExpression(out, expression.operand);
      return out.emit(Op.NEGATE);
    case "binary":
      return emitBinary(out, expression);
    case "conditional":
      return emitConditional(out, expression.condition, expression.then, expression.else);
    case "extract":
      emitSource(out, expression.of);
      emitPositions(out, inReadingOrder(out, expression.positions), 3);
      return out.emit(Op.EXTRACT);
    case "substring":
      return emitSubstring(out, expression);
    case "member":
      return emitMember(out, expression, "function");
    case "element": {
      const { of, path } = flattenPath(expression);
      return emitBuiltinFunction(out, "{}", [of, ...path]);
    }
    case "outcome":
      emitBuiltinStatement(out, { ...expression.statement, clauses: undefined });
      return out.emit(Op.SUCCEEDED);
  }
}

/** Pushes dynamic array positions, with zeros for those left out. */
export function emitPositions(out: RoutineBuilder, positions: Expression[], count: number): void {
  if (positions.length > count) out.module.error("A dynamic array has at most three levels");
  for (let index = 0; index < count; index++) {
    const position = positions[index];
    if (position) emitExpression(out, position);
    else out.push(0);
  }
}

/** `C{a}{b}` is `C{a, b}`. */
export function flattenPath({ of, path }: ExpressionOf<"element">): { of: Expression; path: Expression[] } {
  if (of.kind !== "element") return { of, path };
  const outer = flattenPath(of);
  return { of: outer.of, path: [...outer.path, ...path] };
}

function valueHere(name: string, { programLine, included, number }: SourceLine): string | number | undefined {
  if (name === "@LINE") return programLine;
  if (name === "@WHERE") return included ? `${programLine}.${number}` : programLine;
  return name === "@BUILD.TIME" ? Math.floor(Date.now() / 1000) : undefined;
}

function emitName(out: RoutineBuilder, expression: ExpressionOf<"name">): void {
  if (hasCell(out, expression)) return out.emit(Op.LOAD, scalarSlot(out, expression, "read"));
  const { name, column } = expression;
  const { library } = out.module;
  const constant = library.atCells.get(name);
  if (name === "ME") out.emit(Op.ME);
  else if (constant) out.push(valueHere(name, out.module.line) ?? constant.initial);
  else if (library.functions.has(name)) emitBuiltinFunction(out, name, [], column);
  else out.module.error(`There is no @-variable ${name}`, column);
}

function emitBinary(out: RoutineBuilder, { operator, left, right }: ExpressionOf<"binary">): void {
  if (operator === "FMT" || operator === "MATCHES") return emitBuiltinFunction(out, operator, [left, right]);
  if ((operator === "AND" || operator === "OR") && out.module.modes.has("PARTIAL.EXPRESSIONS")) {
    const one: Expression = { kind: "number", value: 1 };
    const zero: Expression = { kind: "number", value: 0 };
    const truth: Expression = { kind: "conditional", condition: right, then: one, else: zero };
    return operator === "AND"
      ? emitConditional(out, left, truth, zero)
      : emitConditional(out, left, one, truth);
  }
  if ((operator === "=" || operator === "#") && right.kind === "string" && right.value === "") {
    emitSource(out, left);
    out.emit(Op.IS_NULL);
    if (operator === "#") out.emit(Op.NOT);
    return;
  }
  for (const operand of inReadingOrder(out, [left, right])) emitExpression(out, operand);
  const relation = RELATIONS[operator];
  if (relation !== undefined && out.module.modes.has("NOCASE.STRINGS")) {
    out.emit(Op.COMPARE_NOCASE);
    out.push(0);
  }
  out.emit(relation ?? OPERATORS[operator]!);
}

function emitConditional(
  out: RoutineBuilder,
  condition: Expression,
  then: Expression,
  otherwise: Expression,
): void {
  const onFalse = new Label();
  const end = new Label();
  emitExpression(out, condition);
  out.jump(Op.JUMP_UNLESS, onFalse);
  emitExpression(out, then);
  out.jump(Op.JUMP, end);
  out.place(onFalse);
  emitExpression(out, otherwise);
  out.place(end);
}

function emitSubstring(out: RoutineBuilder, { of, args }: ExpressionOf<"substring">): void {
  if (args.length > 2) return emitBuiltinFunction(out, "FIELD", [of, ...args]);
  emitSource(out, of);
  for (const arg of inReadingOrder(out, args)) emitExpression(out, arg);
  out.emit(args.length === 1 ? Op.TAIL : Op.SUBSTRING);
}
