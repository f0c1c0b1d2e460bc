import { Clause, Op, RESULT_VARIABLE } from "../../bytecode/opcodes";
import type { Clauses, Expression, Statement } from "../syntax-tree";
import { emitAssignment, emitMatAssignment } from "./assignments";
import { emitBuiltinStatement } from "./builtin-calls";
import { emitCallStatement, emitLocalCall, emitMember } from "./calls";
import { emitCommon, emitDim, emitPrivate } from "./declarations";
import { emitExpression } from "./expressions";
import { emitFor, emitForEach, emitLoop, emitLoopExit } from "./loops";
import type { StatementOf } from "./module-builder";
import { scalarSlot } from "./places";
import { Label, type RoutineBuilder } from "./routine-builder";
import { generateInnerRoutine } from "./routines";

export function emitStatements(out: RoutineBuilder, statements: Statement[]): void {
  for (const statement of statements) {
    out.startStatement(statement.line, statement.column);
    emitStatement(out, statement);
  }
}

function emitStatement(out: RoutineBuilder, statement: Statement): void {
  switch (statement.kind) {
    case "assign":
      return emitAssignment(out, statement);
    case "builtin":
      emitBuiltinStatement(out, statement);
      return emitClauses(out, out.inputTraps!.clausesOf(statement));
    case "inputTrap":
      return emitStatements(out, out.inputTraps!.setting(statement));
    case "if":
      return emitIf(out, statement);
    case "case":
      return emitCase(out, statement);
    case "matAssign":
      return emitMatAssignment(out, statement);
    case "evaluate":
      if (statement.expression.kind === "member" && !statement.discard)
        emitMember(out, statement.expression, "subroutine");
      else emitExpression(out, statement.expression);
      return out.emit(Op.POP);
    case "for":
      return emitFor(out, statement);
    case "forEach":
    case "forValues":
      return emitForEach(out, statement);
    case "loop":
      return emitLoop(out, statement);
    case "while":
    case "until":
    case "exit":
    case "continue":
      return emitLoopExit(out, statement);
    case "label":
      if (out.label(statement.label).offset >= 0)
        out.module.error(`Label ${statement.label} is defined twice`);
      return out.place(out.label(statement.label));
    case "returnTo":
      out.emit(Op.FORGET_GOSUB);
      out.jump(Op.JUMP_IF, out.label(statement.label));
      return out.emit(Op.RETURN);
    case "goto":
      return out.jump(Op.JUMP, out.label(statement.label));
    case "gosub":
      return emitGosub(out, statement.label, statement.args);
    case "onGoto":
    case "onGosub":
      return emitOn(out, statement);
    case "return":
      return emitReturn(out, statement.value);
    case "callProgram":
      return emitCallStatement(out, statement);
    case "dim":
    case "redim":
      return emitDim(out, statement);
    case "private":
    case "public":
      return emitPrivate(out, statement);
    case "common":
      return emitCommon(out, statement);
    case "deffun":
      out.module.deffuns.set(statement.name, statement);
      return;
    case "try":
      return emitTry(out, statement);
    case "transaction":
      return emitTransaction(out, statement);
    case "commit":
    case "rollback":
      return emitTransactionEnd(out, statement.kind.toUpperCase());
    case "modes":
      out.module.modes = statement.modes;
      return;
    case "routine":
      return generateInnerRoutine(out, statement);
  }
}

export const emitPlainBuiltin = (out: RoutineBuilder, name: string): void =>
  emitBuiltinStatement(out, { kind: "builtin", name, operands: {} });

function emitClauses(out: RoutineBuilder, { onError, locked, then, else: otherwise }: Clauses): void {
  const end = new Label();
  const bodies = [
    [Clause.ON_ERROR, onError],
    [Clause.LOCKED, locked],
    [Clause.THEN, then],
    [Clause.ELSE, otherwise],
  ] as const;
  for (const [outcome, body] of bodies) {
    if (!body?.length) continue;
    const next = new Label();
    out.jump(Op.SKIP_CLAUSE, next, outcome);
    emitStatements(out, body);
    out.jump(Op.JUMP, end);
    out.place(next);
  }
  out.place(end);
}

function emitIf(out: RoutineBuilder, statement: StatementOf<"if">): void {
  const otherwise = new Label();
  const end = new Label();
  emitExpression(out, statement.condition);
  out.jump(Op.JUMP_UNLESS, otherwise);
  emitStatements(out, statement.then);
  if (statement.else.length > 0) out.jump(Op.JUMP, end);
  out.place(otherwise);
  emitStatements(out, statement.else);
  out.place(end);
}

function emitCase(out: RoutineBuilder, { branches }: StatementOf<"case">): void {
  const end = new Label();
  for (const { line, condition, body } of branches) {
    const next = new Label();
    out.startStatement(line);
    emitExpression(out, condition);
    out.jump(Op.JUMP_UNLESS, next);
    emitStatements(out, body);
    out.jump(Op.JUMP, end);
    out.place(next);
  }
  out.place(end);
}

function emitGosub(out: RoutineBuilder, label: string, args?: Expression[]): void {
  if (!args?.length && !out.module.locals.has(label)) return out.jump(Op.GOSUB, out.label(label));
  emitLocalCall(out, label, args ?? [], "subroutine");
  out.emit(Op.POP);
}

/** A selector out of range takes the nearest label, or under PICK.JUMP.RANGE none. */
function emitOn(out: RoutineBuilder, { kind, selector, labels }: StatementOf<"onGoto" | "onGosub">): void {
  const slot = scalarSlot(out, { kind: "name", name: out.scope.temporary() }, "write");
  const exact = out.module.modes.has("PICK.JUMP.RANGE");
  const end = new Label();
  emitExpression(out, selector);
  out.emit(Op.WHOLE);
  out.emit(Op.STORE, slot);
  const jumpIf = (relation: number, number: number, label: Label) => {
    out.emit(Op.LOAD, slot);
    out.push(number);
    out.emit(relation);
    out.jump(Op.JUMP_IF, label);
  };
  // Halving finds one of sixty labels in six tests.
  function emitChoice(from: number, to: number): void {
    if (from === to) {
      if (kind === "onGosub") emitGosub(out, labels[from]!);
      return out.jump(Op.JUMP, kind === "onGosub" ? end : out.label(labels[from]!));
    }
    const middle = (from + to) >> 1;
    const later = new Label();
    jumpIf(Op.GREATER, middle + 1, later);
    emitChoice(from, middle);
    out.place(later);
    emitChoice(middle + 1, to);
  }
  if (exact) {
    jumpIf(Op.LESS, 1, end);
    jumpIf(Op.GREATER, labels.length, end);
  }
  emitChoice(0, labels.length - 1);
  out.place(end);
}

function emitReturn(out: RoutineBuilder, value: Expression | undefined): void {
  if (value) {
    if (!out.isFunction) out.module.error("RETURN can give a value only in a function");
    emitExpression(out, value);
    out.emit(Op.STORE, RESULT_VARIABLE);
  }
  out.emit(Op.RETURN);
}

function emitTry(out: RoutineBuilder, { body, catches }: StatementOf<"try">): void {
  const end = new Label();
  out.emit(Op.TRY, out.tries.length);
  const block = out.tries[out.tries.push({ start: out.code.length, end: 0, catches: [] }) - 1]!;
  emitStatements(out, body);
  // A GOSUB that ends the body returns to this jump, which must therefore be inside the block.
  out.jump(Op.JUMP, end);
  block.end = out.code.length;
  for (const { names, dumping, savingStack, body: handler } of catches) {
    block.catches.push({
      names: names.map((name) => name.toUpperCase()),
      dumping,
      savingStack: savingStack || out.module.modes.has("EXCEPTION.SAVE.STACK"),
      offset: out.code.length,
    });
    emitStatements(out, handler);
    out.jump(Op.JUMP, end);
  }
  out.place(end);
}

/** Reaching END TRANSACTION without a COMMIT rolls back. */
function emitTransaction(out: RoutineBuilder, { body }: StatementOf<"transaction">): void {
  const end = new Label();
  emitPlainBuiltin(out, "BEGIN TRANSACTION");
  out.transactions.push(end);
  emitStatements(out, body);
  out.transactions.pop();
  emitPlainBuiltin(out, "ROLLBACK");
  out.place(end);
}

function emitTransactionEnd(out: RoutineBuilder, name: string): void {
  const end = out.transactions.at(-1);
  if (!end) return out.module.error(`${name} is not between BEGIN TRANSACTION and END TRANSACTION`);
  emitPlainBuiltin(out, name);
  out.jump(Op.JUMP, end);
}
