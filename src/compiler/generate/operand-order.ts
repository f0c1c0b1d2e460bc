// QM reads a variable when its operator runs, so `T + F(X)` sees what F did to T. The stack holds values, so
// where that can matter, the operands that are not variables are first worked out into temporaries.
import type { Expression } from "../syntax-tree";
import { emitStore } from "./assignments";
import { type ExpressionOf, hasCell, isElement } from "./places";
import type { RoutineBuilder } from "./routine-builder";

const RUNS_PROGRAM: ReadonlySet<string> = new Set(["SUBR", "ITYPE", "OBJECT"]);

const isUserConversion = ({ name, args: [, code] }: ExpressionOf<"call">): boolean =>
  /^[IO]CONVS?$/i.test(name) && code?.kind === "string" && /^U/i.test(code.value);

const nameOf = (expression: Expression | undefined): string | undefined =>
  expression?.kind === "name" || expression?.kind === "call" ? expression.name : undefined;

/** Whether a builtin function sets one of its arguments, as REMOVE() does. */
function setsArgument(
  out: RoutineBuilder,
  { name, args }: ExpressionOf<"call">,
  variable?: Expression,
): boolean {
  const params = out.module.library.functions.get(name.toUpperCase())?.params ?? [];
  return params.some(
    ({ type }, index) => type === "variable" && (!variable || nameOf(args[index]) === nameOf(variable)),
  );
}

/** Whether evaluating an expression might change the given variable, or with none given, any. */
export function mayChange(out: RoutineBuilder, expression: Expression, variable?: Expression): boolean {
  switch (expression.kind) {
    case "call":
      if (anyMayChange(out, expression.args, variable)) return true;
      if (isElement(out, expression)) return false;
      return (
        RUNS_PROGRAM.has(expression.name.toUpperCase()) ||
        out.module.deffuns.has(expression.name) ||
        isUserConversion(expression) ||
        setsArgument(out, expression, variable)
      );
    case "group":
      return mayChange(out, expression.inner, variable);
    case "negate":
      return mayChange(out, expression.operand, variable);
    case "binary":
      return mayChange(out, expression.left, variable) || mayChange(out, expression.right, variable);
    case "conditional":
      return anyMayChange(out, [expression.condition, expression.then, expression.else], variable);
    case "extract":
      return mayChange(out, expression.of, variable) || anyMayChange(out, expression.positions, variable);
    case "substring":
      return mayChange(out, expression.of, variable) || anyMayChange(out, expression.args, variable);
    case "element":
      return mayChange(out, expression.of, variable) || anyMayChange(out, expression.path, variable);
    default:
      return expression.kind === "member" || expression.kind === "outcome";
  }
}

/** @param from The index of the first that counts. */
export function anyMayChange(
  out: RoutineBuilder,
  parts: Expression[],
  variable?: Expression,
  from = 0,
): boolean {
  for (let index = from; index < parts.length; index++)
    if (mayChange(out, parts[index]!, variable)) return true;
  return false;
}

/** Evaluates an expression into a temporary, and gives that in its place. */
export function hold(out: RoutineBuilder, value: Expression): ExpressionOf<"name"> {
  const temporary: Expression = { kind: "name", name: out.scope.temporary() };
  emitStore(out, temporary, value);
  return temporary;
}

export const isTemporary = (expression: Expression | undefined): expression is ExpressionOf<"name"> =>
  expression?.kind === "name" && expression.name[0] === "~";

/** The variables that an operand may stand for, untouched by any operator. */
function variablesOf(out: RoutineBuilder, operand: Expression): Expression[] {
  if (operand.kind === "group") return variablesOf(out, operand.inner);
  if (operand.kind === "conditional")
    return [operand.then, operand.else].flatMap((arm) => variablesOf(out, arm));
  return hasCell(out, operand) ? [operand] : [];
}

const isLiteral = ({ kind }: Expression): boolean => kind === "number" || kind === "string";

/** Works out all of an operand but the reading of its variable, and gives what is left to do. */
function prepare(out: RoutineBuilder, operand: Expression): Expression {
  if (isLiteral(operand)) return operand;
  if (operand.kind === "group") return prepare(out, operand.inner);
  if (operand.kind === "name" && hasCell(out, operand)) return operand;
  // A temporary would drop the mark that REUSE() puts on its operand.
  if (operand.kind === "call" && (isElement(out, operand) || operand.name.toUpperCase() === "REUSE"))
    return { ...operand, args: operand.args.map((arg) => (isLiteral(arg) ? arg : hold(out, arg))) };
  if (operand.kind !== "conditional" || variablesOf(out, operand).length === 0) return hold(out, operand);
  const condition = hold(out, operand.condition);
  const zero: Expression = { kind: "number", value: 0 };
  const isLate = (arm: Expression) => arm.kind === "name" && hasCell(out, arm);
  const [then, otherwise] = [operand.then, operand.else];
  const early = hold(out, {
    ...operand,
    condition,
    then: isLate(then) ? zero : then,
    else: isLate(otherwise) ? zero : otherwise,
  });
  return {
    ...operand,
    condition,
    then: isLate(then) ? then : early,
    else: isLate(otherwise) ? otherwise : early,
  };
}

/**
 * The operands of one operation, to be pushed in turn. If one may change a variable to its left, this works them out.
 * @param isPlain Whether the operand at an index is only a value. Any other is left alone.
 */
export function inReadingOrder(
  out: RoutineBuilder,
  operands: Expression[],
  isPlain: (index: number) => boolean = () => true,
): Expression[] {
  // A long row of operators nests to the left, and that operand need not be walked.
  if (!anyMayChange(out, operands, undefined, 1)) return operands;
  const variables: Expression[] = [];
  let last = -1;
  operands.forEach((operand, index) => {
    if (!isPlain(index)) return;
    if (variables.some((variable) => mayChange(out, operand, variable))) last = index;
    variables.push(...variablesOf(out, operand));
  });
  if (last < 0) return operands;
  return operands.map((operand, index) => {
    const isWorkedOut = isPlain(index) || (operand.kind !== "name" && mayChange(out, operand));
    return index <= last && isWorkedOut ? prepare(out, operand) : operand;
  });
}
