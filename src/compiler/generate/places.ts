// Variables and matrix elements: the expressions that have a cell.
import { Op } from "../../bytecode/opcodes";
import { isReleasedFunction } from "../released-names";
import type { Expression } from "../syntax-tree";
import { emitExpression } from "./expressions";
import { inReadingOrder } from "./operand-order";
import type { RoutineBuilder } from "./routine-builder";

export type Access = "read" | "write" | "either";
export type ExpressionOf<Kind extends Expression["kind"]> = Expression & { kind: Kind };

/** Whether `NAME(...)` is a matrix element. A name that is nothing else is taken for a matrix yet to be declared. */
export function isElement({ scope, module }: RoutineBuilder, { name, args }: ExpressionOf<"call">): boolean {
  if (scope.find(name)?.shape === "matrix") return true;
  if (module.deffuns.has(name) || module.module.macros?.has(name)) return false;
  const builtin = name.toUpperCase();
  // A function that came after the first release gives way even to a matrix that is declared further down.
  if (module.library.functions.has(builtin))
    return module.module.matrices?.has(name) === true && !isReleasedFunction(builtin);
  return args.length === 1 || args.length === 2;
}

export function hasCell(out: RoutineBuilder, expression: Expression): boolean {
  if (expression.kind === "call") return isElement(out, expression);
  if (expression.kind !== "name") return false;
  const { name } = expression;
  if (name[0] !== "@") return name !== "ME" || out.module.module.type !== "class";
  const declared = out.module.library.atCells.get(name);
  return declared !== undefined && !declared.constant;
}

export function scalarSlot(
  out: RoutineBuilder,
  { name, column }: ExpressionOf<"name">,
  access: Access,
): number {
  const { scope, module } = out;
  const atCell = name[0] === "@" ? module.library.atCells.get(name) : undefined;
  if (atCell && access === "write" && !atCell.writable) module.error(`${name} cannot be changed`, column);
  let found = scope.find(atCell?.name ?? name);
  if (!found) {
    if (!atCell && module.modes.has("EXPLICIT"))
      module.error(`${name} has not been declared with DIM`, column);
    found = scope.use(atCell?.name ?? name, column);
  }
  if (found.shape === "matrix") module.error(`Matrix ${name} needs a subscript`, column);
  else found.shape = "scalar";
  if (access !== "read") found.assigned = true;
  if (access !== "write") found.read = true;
  return scope.slot(found);
}

/** Pushes the cell that holds a whole matrix. */
export function emitMatrix(out: RoutineBuilder, name: string, column?: number): void {
  const found = out.scope.use(name, column);
  // QM compiles this, and fails only if the line is run.
  if (found.shape === "scalar") out.module.warn(`${name} is not a function or a matrix`, column);
  else found.shape = "matrix";
  out.emit(Op.REFER, out.scope.slot(found));
}

/** Pushes the cell of an expression for which hasCell is true. */
export function emitCell(out: RoutineBuilder, expression: Expression, access: Access): void {
  if (expression.kind === "name") return out.emit(Op.REFER, scalarSlot(out, expression, access));
  emitSubscripts(out, expression as ExpressionOf<"call">);
  out.emit(Op.REFER_ELEMENT);
}

/** Pushes an element's matrix, row and column. */
export function emitSubscripts(out: RoutineBuilder, { name, args, column }: ExpressionOf<"call">): void {
  if (args.length < 1 || args.length > 2)
    out.module.error(`Matrix ${name} takes one or two subscripts`, column);
  emitMatrix(out, name, column);
  for (const subscript of inReadingOrder(out, args)) emitExpression(out, subscript);
  if (args.length === 1) out.emit(Op.OMITTED);
}

/** Pushes the cell if there is one, and otherwise the value. */
export function emitSource(out: RoutineBuilder, expression: Expression, access: Access = "read"): void {
  if (hasCell(out, expression)) emitCell(out, expression, access);
  else emitExpression(out, expression);
}

/** Whether the expression names a whole matrix, with or without MAT. */
export function namesMatrix(
  out: RoutineBuilder,
  expression: Expression,
): expression is ExpressionOf<"matrix" | "name"> {
  return (
    expression.kind === "matrix" ||
    (expression.kind === "name" && out.scope.find(expression.name)?.shape === "matrix")
  );
}
