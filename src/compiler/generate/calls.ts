// Calls of catalogued programs, LOCAL routines and the public routines of objects.
import { Op, CallKind } from "../../bytecode/opcodes";
import { counted } from "../../errors/wording";
import type { Expression, Parameter } from "../syntax-tree";
import { emitBuiltinFunction } from "./builtin-calls";
import { emitExpression, emitPositions, flattenPath } from "./expressions";
import type { StatementOf } from "./module-builder";
import { emitMatrix, emitSource, type ExpressionOf } from "./places";
import type { RoutineBuilder } from "./routine-builder";

/** Variables, elements and matrices go by reference; anything else, by value. */
function emitArguments(out: RoutineBuilder, args: Expression[]): void {
  for (const arg of args) {
    if (arg.kind === "matrix") emitMatrix(out, arg.name, arg.column);
    else if (arg.kind === "name" && isReadOnly(out, arg.name)) emitExpression(out, arg);
    else emitSource(out, arg, "either");
  }
}

const isReadOnly = (out: RoutineBuilder, name: string): boolean =>
  out.module.library.atCells.get(name)?.writable === false;

function checkCount(
  out: RoutineBuilder,
  { name, params, varArgs }: { name: string; params: Parameter[]; varArgs?: boolean },
  given: number,
  column?: number,
): void {
  if (given === params.length || (varArgs && given < params.length)) return;
  const wanted = `${varArgs ? "at most " : ""}${counted(params.length, "argument")}`;
  out.module.error(`${name} takes ${wanted}, not ${given}`, column);
}

/** Pushes the result of `NAME(args)` where that is a function. */
export function emitCall(out: RoutineBuilder, { name, args, column }: ExpressionOf<"call">): void {
  const macro = out.module.module.macros?.get(name);
  if (macro) {
    const fault =
      macro.params.length === args.length
        ? "is used before its EQUATE, or grows too large"
        : `takes ${counted(macro.params.length, "argument")}, not ${args.length}`;
    return out.module.error(`${name} ${fault}`, column);
  }
  const deffun = out.module.deffuns.get(name);
  if (!deffun) {
    // Even under CASE.SENSITIVE, the names of builtins ignore case.
    const builtin = name.toUpperCase();
    if (!emitSpecialForm(out, builtin, args)) emitBuiltinFunction(out, builtin, args, column);
    return;
  }
  if (deffun.local) return emitLocalCall(out, name, args, "function", column);
  checkCount(out, deffun, args.length, column);
  const callName: Expression = { kind: "string", value: deffun.calling ?? name };
  emitProgramCall(out, callName, deffun.key ? [deffun.key, ...args] : args, CallKind.FUNCTION);
}

/** Builtins that are not plain calls. Returns false if this call is not one of them. */
function emitSpecialForm(out: RoutineBuilder, name: string, args: Expression[]): boolean {
  const [first, second] = args;
  if (!first) return false;
  const builtin =
    name === "SUBR" && first.kind === "string" && /^-[A-Z]+S$/.test(first.value) && first.value.slice(1);
  // Prime and U2 reach the multivalued functions as SUBR("-EQS", ...). No program can be catalogued so.
  if (builtin && out.module.library.functions.has(builtin)) emitBuiltinFunction(out, builtin, args.slice(1));
  else if (name === "SUBR") emitProgramCall(out, first, args.slice(1), CallKind.FUNCTION);
  else if (name === "NOT" && !second) {
    emitExpression(out, first);
    out.emit(Op.NOT);
  } else if (name === "LEN" && !second) {
    emitSource(out, first);
    out.emit(Op.LENGTH);
  } else if (
    name === "DCOUNT" &&
    args.length === 2 &&
    first.kind === "extract" &&
    first.positions.length < 3
  ) {
    if (out.module.modes.has("NOCASE.STRINGS")) return false;
    emitSource(out, first.of);
    emitPositions(out, first.positions, 2);
    emitExpression(out, second!);
    out.emit(Op.COUNT_BELOW);
  } else if (name === "EXPAND" && first.kind === "element") {
    // It replaces the element, so it needs the collection that holds it.
    const { of, path } = flattenPath(first);
    const holder: Expression = path.length > 1 ? { kind: "element", of, path: path.slice(0, -1) } : of;
    emitBuiltinFunction(out, name, [holder, path.at(-1)!, ...args.slice(1)]);
  } else return false;
  return true;
}

function emitProgramCall(out: RoutineBuilder, name: Expression, args: Expression[], kind: CallKind): void {
  emitExpression(out, name);
  emitArguments(out, args);
  out.emit(Op.CALL, args.length, kind);
}

export function emitCallStatement(
  out: RoutineBuilder,
  { name, args, enter }: StatementOf<"callProgram">,
): void {
  if (enter && out.module.modes.has("PICK.ENTER")) {
    if (args.length > 0) out.module.error("ENTER takes no arguments under $MODE PICK.ENTER");
    emitExpression(out, name);
    return out.emit(Op.ENTER);
  }
  emitProgramCall(out, name, args, CallKind.SUBROUTINE);
  out.emit(Op.POP);
}

export function emitLocalCall(
  out: RoutineBuilder,
  name: string,
  args: Expression[],
  type: "function" | "subroutine",
  column?: number,
): void {
  const local = out.module.locals.get(name);
  if (local?.definition.type !== type)
    return out.module.error(`There is no LOCAL ${type.toUpperCase()} ${name}`, column);
  checkCount(out, local.definition, args.length, column);
  emitArguments(out, args);
  out.emit(Op.CALL_LOCAL, local.index, args.length);
}

/** Pushes a result even for a subroutine. Assigning to a member calls a subroutine with the value last. */
export function emitMember(
  out: RoutineBuilder,
  { of, name, args }: ExpressionOf<"member">,
  type: "function" | "subroutine",
  assigned?: () => void,
): void {
  emitExpression(out, of);
  emitExpression(out, name);
  emitArguments(out, args);
  assigned?.();
  out.emit(
    Op.INVOKE,
    args.length + (assigned ? 1 : 0),
    type === "function" ? CallKind.FUNCTION : CallKind.SUBROUTINE,
  );
}
