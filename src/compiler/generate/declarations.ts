// DIM, COMMON, PRIVATE and PUBLIC, and the parameters of a routine.
import { Op } from "../../bytecode/opcodes";
import type { Declared, Expression, Parameter } from "../syntax-tree";
import { emitStore } from "./assignments";
import { emitBuiltinFunction } from "./builtin-calls";
import { emitExpression } from "./expressions";
import type { StatementOf } from "./module-builder";
import { emitMatrix } from "./places";
import { Label, type RoutineBuilder } from "./routine-builder";
import type { Name } from "./scope";

type Declaration = StatementOf<"dim" | "redim" | "private" | "public">;

/** Pushes the matrix's cell, its rows and its columns. */
function emitDimensions(out: RoutineBuilder, { name, dimensions, column }: Declared): void {
  const [rows, columns = { kind: "number", value: 0 }] = dimensions;
  if (dimensions.length > 2) out.module.error(`Matrix ${name} may have one or two dimensions`, column);
  emitMatrix(out, name, column);
  emitExpression(out, rows!);
  emitExpression(out, columns);
}

function dimension(out: RoutineBuilder, declared: Name, item: Declared, resizesArgument = false): void {
  if (item.dimensions.length === 0) return;
  if (declared.shape === "scalar") out.module.error(`${item.name} is already a scalar variable`, item.column);
  declared.dimensioned = true;
  if (declared.isArgument && !resizesArgument) {
    // Its size is the caller's business.
    declared.shape = "matrix";
    return;
  }
  emitDimensions(out, item);
  out.emit(Op.DIM, out.module.mode("PICK.MATRIX"));
}

export function emitDim(out: RoutineBuilder, { kind, items }: Declaration): void {
  for (const item of items) dimension(out, out.scope.use(item.name, item.column), item, kind === "redim");
}

export function emitPrivate(out: RoutineBuilder, { kind, items }: Declaration): void {
  const { module, scope } = out;
  const inClass = module.module.type === "class";
  if (kind === "public" && !(inClass && scope.isModuleBody))
    module.error("PUBLIC variables belong in the body of a CLASS");
  for (const item of items) {
    const declared = scope.declare({ name: item.name, storage: "own" }, item.column);
    if (kind === "public") {
      declared.assigned = declared.read = true;
      module.publics.push({
        name: item.name.toUpperCase(),
        variable: declared.index,
        readOnly: !!item.readOnly,
      });
    }
    dimension(out, declared, item);
  }
}

function constantOf(expression: Expression): number | undefined {
  if (expression.kind === "group") return constantOf(expression.inner);
  return expression.kind === "number" ? Math.trunc(expression.value) : undefined;
}

export function emitCommon(out: RoutineBuilder, statement: StatementOf<"common">): void {
  const { module, scope } = out;
  const name = statement.block.toUpperCase();
  let block = module.commons.findIndex((layout) => layout.name === name);
  if (block < 0)
    block =
      module.commons.push({ name, size: 0, startsUnassigned: module.modes.has("UNASSIGNED.COMMON") }) - 1;
  const layout = module.commons[block]!;
  if (name !== "" && module.modes.has("NULL.NAMED.COMMON")) layout.startsNull = true;
  for (const item of statement.items) {
    const isMatrix = item.dimensions.length > 0;
    const sizes = item.dimensions.map(constantOf);
    // A Pick matrix takes one place in the block for each element, so its size must be known now.
    const overlays = isMatrix && module.modes.has("PICK.MATRIX") && !sizes.includes(undefined);
    const index = scope.commonSizes ? (scope.commonSizes[block] ?? 0) : layout.size;
    const end = index + (overlays ? sizes.reduce<number>((product, size) => product * size!, 1) : 1);
    if (scope.commonSizes) scope.commonSizes[block] = end;
    layout.size = Math.max(layout.size, end);
    const variable = overlays ? { storage: "own" as const } : { storage: "common" as const, block, index };
    scope.declare({ name: item.name, ...variable }, item.column).dimensioned = isMatrix;
    if (!isMatrix) continue;
    emitDimensions(out, item);
    if (overlays) out.emit(Op.DIM_OVERLAY, block, index);
    else out.emit(Op.DIM_COMMON);
  }
}

/** The arguments are a routine's first variables, after the result if it is a function. */
export function declareParameters(out: RoutineBuilder, params: Parameter[]): void {
  if (out.isFunction) out.scope.declare({ name: "~result", storage: "own" });
  for (const { name, matrix, dimensions } of params) {
    const declared = out.scope.declare({ name, storage: "own" });
    declared.isArgument = declared.assigned = declared.read = true;
    if (matrix) declared.shape = "matrix";
    if (dimensions?.length) declared.dimensioned = true;
  }
}

export function emitDefaults(out: RoutineBuilder, params: Parameter[], whenUnassigned: boolean): void {
  for (const param of params) {
    if (!param.default) continue;
    const variable: Expression = { kind: "name", name: param.name };
    const given = new Label();
    emitBuiltinFunction(out, whenUnassigned ? "ASSIGNED" : "ARG.PRESENT", [variable]);
    out.jump(Op.JUMP_IF, given);
    emitStore(out, variable, param.default);
    out.place(given);
  }
}
