// The statements that become others. Each is given one whose expressions and blocks are lowered already.
import type { BuiltinStatement, Expression, Statement, StatementBody } from "../../compiler/syntax-tree";
import { foreignMessage } from "../foreign";
import {
  assign,
  binary,
  call,
  constantOf,
  number,
  operand,
  operandList,
  perform,
  takeOperand,
  text,
  variable,
} from "../tree";
import { lowerCall } from "./calls";
import { lowerBinary } from "./expressions";
import type { Lowering } from "./lowering";

type Of<Kind extends Statement["kind"]> = Statement & { kind: Kind };
type Rewrite = (statement: BuiltinStatement, lowering: Lowering) => StatementBody[] | void;

const textOf = (node: Expression | undefined): string => (node?.kind === "string" ? node.value : "");

/** In a BEGIN TRANSACTION block it goes on after the block, once its clauses have run. */
const endTransaction =
  (name: string): Rewrite =>
  ({ clauses }, { transactions }) => {
    const label = transactions.at(-1);
    return [perform(name, {}, clauses), ...(label ? [{ kind: "goto" as const, label }] : [])];
  };

/** A write that has a LOCKED clause first asks for the record's lock. */
function withLockedClause(statement: BuiltinStatement, lowering: Lowering): StatementBody[] | void {
  const { locked, onError } = statement.clauses ?? {};
  if (!locked || !/^(MAT)?WRITEV?U?$|^DELETEU?$/.test(statement.name)) return;
  const id = variable(lowering.newName());
  const holdId = assign(id, operand(statement, "id")!);
  const change = perform(
    statement.name,
    { ...statement.operands, id },
    { ...statement.clauses, locked: undefined, onError },
  );
  return [
    holdId,
    perform("RECORDLOCKU", { file: statement.operands.file, id }, { locked, then: lowering.here(change) }),
  ];
}

const REWRITES: Readonly<Record<string, Rewrite>> = {
  "BREAK LOOP": (_, { loops }) => (loops > 0 ? [{ kind: "exit" }] : []),
  COMMIT: endTransaction("TRANSACTION COMMIT"),
  ROLLBACK: endTransaction("TRANSACTION ABORT"),
  CLOSE: (statement) => {
    const files = [...operandList(statement, "files"), operand(statement, "file") ?? []].flat();
    return (files.length > 0 ? files : [variable("@STDFIL")]).map((file) => perform("CLOSE", { file }));
  },
  FOREIGN(statement, lowering) {
    lowering.error(foreignMessage(textOf(operand(statement, "what")))!);
    return [];
  },
  INERT(statement, lowering) {
    lowering.warn(`${textOf(operand(statement, "what")).toUpperCase()} has no effect in Fieldmark`);
    return [];
  },
};

/** jBASE's SETTING clause says why a file statement failed. */
function addOutcome(statement: BuiltinStatement, lowering: Lowering): void {
  const target = takeOperand(statement, "outcome");
  if (!target) return;
  const clauses = (statement.clauses ??= {});
  const first = (value: Expression, rest: Statement[] = []) => [
    ...lowering.here(assign(target, value)),
    ...rest,
  ];
  clauses.then = first(statement.name.startsWith("MATREAD") ? call("INMAT") : number(0), clauses.then);
  clauses.else = first(call("FILE OUTCOME"), clauses.else);
  clauses.onError &&= first(call("FILE OUTCOME"), clauses.onError);
}

function lowerBuiltin(lowering: Lowering, statement: BuiltinStatement): StatementBody[] | void {
  // In jBASE a failed read empties its variable only if there is no ELSE.
  if (lowering.dialect.name === "JBASE" && /^READV?[LU]?$/.test(statement.name) && !statement.clauses?.else) {
    (statement.clauses ??= {}).else = lowering.here(assign(operand(statement, "target")!, text("")));
  }
  addOutcome(statement, lowering);
  const rewrite = Object.hasOwn(REWRITES, statement.name) ? REWRITES[statement.name]! : withLockedClause;
  return rewrite(statement, lowering);
}

function lowerAssignment(lowering: Lowering, statement: Of<"assign">): StatementBody[] | void {
  const { target, operator, value } = statement;
  if ((operator === "/" || operator === "*") && lowering.modes.has("CUT.PRODUCTS")) {
    return [assign(target, lowerBinary(lowering, { kind: "binary", left: target, operator, right: value }))];
  }
  if (
    operator ||
    target.kind !== "substring" ||
    target.args.length !== 2 ||
    !lowering.modes.has("NEGATIVE.SUBSTR")
  )
    return;
  if ((constantOf(target.args[0]) ?? 0) > 0 && (constantOf(target.args[1]) ?? -1) >= 0) return;
  // The usual case stays an assignment, which need not copy the text.
  const [start, length, part] = [variable("~start"), variable("~length"), variable("~part")];
  const counted = binary(binary(start, ">", number(0)), "AND", binary(length, ">=", number(0)));
  const then = lowering.here(assign({ ...target, args: [start, length] }, part));
  const otherwise = lowering.here(assign(target.of, call("[]=", target.of, start, length, part)));
  return [
    assign(start, target.args[0]!),
    assign(length, target.args[1]!),
    assign(part, value),
    { kind: "if", condition: counted, then, else: otherwise },
  ];
}

/** jBASE's FOR item IN anything. The builder has put the SETTING variable where the delimiter goes. */
function lowerIteration(
  lowering: Lowering,
  { variable: item, list, delimiter, body, lastLine }: Of<"forEach">,
): StatementBody[] | void {
  if (list.kind !== "call" || list.name !== "FOR IN") return;
  const items = variable(lowering.newName());
  const test = lowering.here({
    kind: "while",
    condition: call("NEXT IN", items, item, ...(delimiter ? [delimiter] : [])),
  });
  return [assign(items, list), { kind: "loop", body: [...test, ...body], lastLine }];
}

/** Gives what is to stand in its place, if it is not to stay. */
export function lowerStatement(lowering: Lowering, statement: Statement): StatementBody[] | void {
  const { declarations } = lowering;
  switch (statement.kind) {
    case "builtin":
      return lowerBuiltin(lowering, statement);
    case "assign":
      return lowerAssignment(lowering, statement);
    case "forEach":
      return lowerIteration(lowering, statement);
    case "callProgram":
      return lowerCall(lowering, statement);
    case "deffun":
      return declarations.deffun(statement);
    case "routine":
      return declarations.routine(statement.params);
    case "dim":
    case "redim":
    case "common":
      return declarations.declare(statement);
    case "exit":
    case "continue":
      if (lowering.loops > 0) return;
      lowering.warn(`${statement.kind.toUpperCase()} is not inside a loop, and has no effect`);
      return [];
    case "transaction":
      return [
        perform("BEGIN TRANSACTION"),
        ...statement.body,
        perform("ROLLBACK"),
        { kind: "label", label: lowering.transactions.pop()! },
      ];
  }
}
