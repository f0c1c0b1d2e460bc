// CALL, of something that is not in the catalogue.
import type { Statement, StatementBody } from "../../compiler/syntax-tree";
import { assign, binary, call, text } from "../tree";
import type { Lowering } from "./lowering";

type Call = Extract<Statement, { kind: "callProgram" }>;
type Routine = Extract<Statement, { kind: "routine" }>;

/** The routines that follow a program in its record. A subroutine's name is changed, so that it is no label's. */
export function localRoutines(body: Statement[]): Routine[] {
  const routines = body.filter(
    (statement): statement is Routine => statement.kind === "routine" && !!statement.isolated,
  );
  for (const routine of routines) if (routine.type === "subroutine") routine.name = `~${routine.name}`;
  return routines;
}

function callOfLocal(lowering: Lowering, statement: Call): StatementBody[] | void {
  const { name, args } = statement;
  const subroutines = lowering.locals.filter(({ type }) => type === "subroutine");
  if (name.kind === "string") {
    const local = subroutines.find((each) => each.name === `~${name.value}`);
    return local && [{ kind: "gosub", label: local.name, args }];
  }
  const possible = subroutines.filter(({ params }) => params.length === args.length);
  return possible.reduce<StatementBody[]>(
    (otherwise, { name: label }) => [
      {
        kind: "if",
        condition: binary(name, "=", text(label.slice(1))),
        then: lowering.here({ kind: "gosub", label, args }),
        else: lowering.here(...otherwise),
      },
    ],
    [statement],
  );
}

export function lowerCall(lowering: Lowering, statement: Call): StatementBody[] | void {
  const local = callOfLocal(lowering, statement);
  if (local || statement.name.kind !== "string") return local;
  const { functions } = lowering.dialect;
  const name = statement.name.value.toUpperCase();
  if (functions.has(`CALL ${name}`))
    return [{ kind: "evaluate", expression: call(`CALL ${name}`, ...statement.args), discard: true }];
  // `CALL !EQS(result, a, b)` is how Prime's programs reach a multivalued function.
  const [result, ...args] = statement.args;
  if (
    result &&
    /^[!-]([A-Z]+S|F(ADD|SUB|MUL|DIV|OLD)|M(AX|IN)IMUM|SPLICE|SUMMATION|SQUOTE)$/.test(name) &&
    functions.has(name.slice(1))
  )
    return [assign(result, call(name.slice(1), ...args))];
}
