import { Op, OverlayStyle } from "../../bytecode/opcodes";
import type { Expression } from "../syntax-tree";
import { emitBuiltinFunction, emitBuiltinStatement } from "./builtin-calls";
import { emitMember } from "./calls";
import { emitExpression, emitPositions, flattenPath } from "./expressions";
import type { StatementOf } from "./module-builder";
import { hold, inReadingOrder, mayChange } from "./operand-order";
import { emitCell, emitMatrix, emitSubscripts, type ExpressionOf, hasCell, scalarSlot } from "./places";
import type { RoutineBuilder } from "./routine-builder";

const isSame = (a: Expression, b: Expression | undefined): boolean =>
  a.kind === "name" && b?.kind === "name" && a.name === b.name;

export function emitAssignment(
  out: RoutineBuilder,
  { target, operator, value }: StatementOf<"assign">,
): void {
  if (operator === ":" && hasCell(out, target)) return emitAppend(out, target, value);
  if (operator) {
    const settled = settle(out, target);
    const right = !hasCell(out, settled) && mayChange(out, value) ? hold(out, value) : value;
    return emitStore(out, settled, { kind: "binary", operator, left: settled, right });
  }
  if (!hasCell(out, target) || !emitInPlace(out, target, value)) emitStore(out, target, value);
}

export function emitMatAssignment(out: RoutineBuilder, { name, value }: StatementOf<"matAssign">): void {
  emitMatrix(out, name);
  if (value.kind === "matrix") emitMatrix(out, value.name, value.column);
  else emitExpression(out, value);
  out.emit(value.kind === "matrix" ? Op.MAT_COPY : Op.MAT_FILL);
}

function emitAppend(out: RoutineBuilder, target: Expression, value: Expression): void {
  emitChangedCell(out, target);
  emitExpression(out, value);
  out.emit(Op.APPEND);
}

/** The cell of a variable that is changed and not replaced, so that it must have a value already. */
function emitChangedCell(out: RoutineBuilder, target: Expression): void {
  emitCell(out, target, target.kind === "name" && target.name[0] === "@" ? "write" : "either");
}

/** `X = X : Y` and `X = INSERT(X, ...)` are how older programs spell changes that need not copy X. */
function emitInPlace(out: RoutineBuilder, target: Expression, value: Expression): boolean {
  const appended = withoutFirstTerm(value, target);
  if (appended && !mayChange(out, appended, target)) {
    emitAppend(out, target, appended);
    return true;
  }
  if (value.kind !== "call" || !isSame(target, value.args[0]) || mayChange(out, value, target)) return false;
  if (out.scope.find(value.name)?.shape === "matrix") return false;
  const positions = value.args.slice(1, 4);
  const item = value.args.length === 5 ? value.args[4] : undefined;
  if (value.name === "REPLACE" && item) emitStore(out, { kind: "extract", of: target, positions }, item);
  else if (value.name === "INSERT" && item) {
    emitBuiltinStatement(out, {
      kind: "builtin",
      name: "INS",
      operands: { value: item, array: target, positions },
    });
  } else if (value.name === "DELETE" && value.args.length >= 2 && value.args.length <= 4) {
    emitBuiltinStatement(out, { kind: "builtin", name: "DEL", operands: { array: target, positions } });
  } else return false;
  return true;
}

/** What is left of a concatenation that starts with the given variable. */
function withoutFirstTerm(value: Expression, first: Expression): Expression | undefined {
  if (value.kind !== "binary" || value.operator !== ":") return undefined;
  if (isSame(first, value.left)) return value.right;
  const left = withoutFirstTerm(value.left, first);
  return left && { ...value, left };
}

/** Evaluates a target's subscripts now, so that it can be both read and written with their effects happening once. */
function settle(out: RoutineBuilder, target: Expression): Expression {
  const once = (parts: Expression[]) =>
    parts.map((part) =>
      part.kind === "name" || part.kind === "number" || part.kind === "string" ? part : hold(out, part),
    );
  switch (target.kind) {
    case "call":
      return { ...target, args: once(target.args) };
    case "extract":
      return { ...target, of: settle(out, target.of), positions: once(target.positions) };
    case "substring":
    case "member":
      return { ...target, of: settle(out, target.of), args: once(target.args) };
    case "element":
      return { ...target, of: settle(out, target.of), path: once(target.path) };
    default:
      return target;
  }
}

export function emitStore(out: RoutineBuilder, target: Expression, value: Expression): void {
  if (hasCell(out, target)) {
    if (target.kind === "call") emitSubscripts(out, target);
    emitExpression(out, value);
    if (target.kind === "name") out.emit(Op.STORE, scalarSlot(out, target, "write"));
    else out.emit(Op.STORE_ELEMENT);
    return;
  }
  switch (target.kind) {
    case "extract":
      return change(out, target.of, [...target.positions, value], (operands) => {
        emitPositions(out, operands.slice(0, -1), 3);
        emitExpression(out, operands.at(-1)!);
        out.emit(Op.REPLACE, out.module.mode("COMPATIBLE.APPEND"));
      });
    case "substring":
      return emitSubstringStore(out, target, value);
    case "member":
      emitMember(out, target, "subroutine", () => emitExpression(out, value));
      return out.emit(Op.POP);
    case "element": {
      const { of, path } = flattenPath(target);
      return emitBuiltinStatement(out, {
        kind: "builtin",
        name: "{}=",
        operands: { collection: of, path, value },
      });
    }
    case "name":
    case "call":
      return out.module.error(`${target.name} cannot be assigned to`, target.column);
    default:
      return out.module.error("Only a variable can be assigned to, not a constant or an expression");
  }
}

function emitSubstringStore(
  out: RoutineBuilder,
  { of, args }: ExpressionOf<"substring">,
  value: Expression,
): void {
  if (args.length > 2) {
    const whole = settle(out, of);
    const result: Expression = { kind: "name", name: out.scope.temporary() };
    emitBuiltinFunction(out, "FIELDSTORE", [whole, ...args, value]);
    out.emit(Op.STORE, scalarSlot(out, result, "write"));
    return emitStore(out, whole, result);
  }
  const { modes } = out.module;
  const extending = modes.has("PICK.SUBSTR") ? OverlayStyle.EXTENDING : OverlayStyle.FIXED;
  change(out, of, [...args, value], (operands) => {
    for (const operand of operands) emitExpression(out, operand);
    if (args.length === 1) out.emit(Op.SET_TAIL);
    else out.emit(Op.OVERLAY, modes.has("PICK.SUBSTR.ASSIGN") ? OverlayStyle.REPLACING : extending);
  });
}

/** Pushes a cell that holds the target's value, has it changed, and sees that the change reaches the target. */
function change(
  out: RoutineBuilder,
  target: Expression,
  operands: Expression[],
  emitChange: (operands: Expression[]) => void,
): void {
  if (hasCell(out, target)) {
    emitChangedCell(out, target);
    return emitChange(inReadingOrder(out, operands));
  }
  const settled = settle(out, target);
  const ready = operands.map((operand) => (mayChange(out, operand) ? hold(out, operand) : operand));
  const temporary = hold(out, settled);
  emitCell(out, temporary, "either");
  emitChange(ready);
  emitStore(out, settled, temporary);
}

/** Pushes a cell for a builtin to set. If that is only a temporary, returns what stores it in the target. */
export function emitTarget(out: RoutineBuilder, target: Expression): (() => void) | undefined {
  if (hasCell(out, target)) {
    emitChangedCell(out, target);
    return undefined;
  }
  const settled = settle(out, target);
  const temporary = hold(out, settled);
  emitCell(out, temporary, "either");
  return () => {
    emitStore(out, settled, temporary);
    // The temporary must not keep a file open.
    emitStore(out, temporary, { kind: "number", value: 0 });
  };
}
