// Calls of builtins, checked against their declarations.
import { Op, Switch } from "../../bytecode/opcodes";
import type { Param, Signature } from "../../bytecode/signature";
import { counted } from "../../errors/wording";
import type { Mode } from "../modes";
import type { BuiltinStatement, Clauses, Expression } from "../syntax-tree";
import { emitStore, emitTarget } from "./assignments";
import { emitExpression } from "./expressions";
import { inReadingOrder, isTemporary, mayChange } from "./operand-order";
import { emitMatrix, emitSource, namesMatrix } from "./places";
import type { RoutineBuilder } from "./routine-builder";

type Operand = Expression | Expression[] | undefined;
/** Code to run after the builtin, which stores what it put in a temporary. */
type Afterwards = (() => void)[];

const CLAUSE_KEYS: Readonly<Record<string, keyof Clauses>> = {
  LOCKED: "locked",
  "ON.ERROR": "onError",
  THEN: "then",
  ELSE: "else",
};

const SCALAR_TYPES: ReadonlySet<Param["type"]> = new Set(["text", "number", "int", "bool"]);

const isWritten = ({ type }: Param): boolean => type !== "mode" && type !== "clause";

export function emitBuiltinFunction(
  out: RoutineBuilder,
  name: string,
  args: Expression[],
  column?: number,
): void {
  const { module } = out;
  const signature = module.library.functions.get(name);
  if (!signature) return module.error(`There is no function ${name}`, column);
  const afterwards: Afterwards = [];
  let taken = 0;
  let missing = false;
  const operands = signature.params.map((param): Operand => {
    if (param.list) return args.slice(taken, (taken = args.length));
    if (!isWritten(param)) return undefined;
    missing ||= !args[taken] && !param.optional;
    return args[taken++];
  });
  const ready = operandsInReadingOrder(out, signature, operands);
  signature.params.forEach((param, index) => emitOperand(out, param, ready[index], afterwards));
  if (missing || taken < args.length)
    module.error(`${name}() takes ${arity(signature)}, not ${args.length}`, column);
  out.emit(Op.FUNCTION, module.constant(signature.name), signature.params.length);
  for (const store of afterwards) store();
}

function arity({ params }: Signature): string {
  const written = params.filter(isWritten);
  const least = written.filter(({ optional, list }) => !optional && !list).length;
  if (written.some(({ list }) => list)) return `at least ${counted(least, "argument")}`;
  if (least < written.length) return `${least} to ${written.length} arguments`;
  return counted(least, "argument");
}

/** Runs the statement and leaves its outcome. The caller emits the clauses. */
export function emitBuiltinStatement(
  out: RoutineBuilder,
  { name, operands, clauses }: BuiltinStatement,
): void {
  const { module } = out;
  const signature = module.library.statements.get(name);
  if (!signature) return module.error(`The ${name} statement is not supported`);
  for (const key in operands) {
    if (operands[key] && !signature.params.some((param) => param.name === key)) {
      module.error(`${name} does not support its "${key}" part`);
    }
  }
  const afterwards: Afterwards = [];
  const written = signature.params.map((param) => operands[param.name]);
  // Each item of a PRINT is an operation of its own.
  const isPrinting = signature.params.some(({ list, type }) => list && type === "text");
  const ready = isPrinting ? written : operandsInReadingOrder(out, signature, written);
  for (const [index, param] of signature.params.entries()) {
    const operand = ready[index];
    if (param.type === "clause") out.push(clauses?.[CLAUSE_KEYS[param.name]!] ? 1 : 0);
    else emitOperand(out, param, operand, afterwards);
    if (
      param.type === "value" &&
      !Array.isArray(operand) &&
      isTemporary(operand) &&
      operand !== written[index]
    ) {
      // The temporary must not keep a file open, or an object alive.
      afterwards.push(() => emitStore(out, operand, { kind: "number", value: 0 }));
    }
    const required = isWritten(param) && !param.optional && !param.list && param.type !== "bool";
    if (required && !operand) module.error(`${name} needs its "${param.name}" part`);
  }
  out.emit(
    Op.STATEMENT,
    module.constant(signature.name),
    signature.params.length,
    clauses?.onError ? Switch.ON : Switch.OFF,
  );
  for (const store of afterwards) store();
}

/** Gives the operand of each param, with any worked out that may change a variable to its left. */
function operandsInReadingOrder(out: RoutineBuilder, { params }: Signature, operands: Operand[]): Operand[] {
  const changes = (operand: Operand): boolean =>
    Array.isArray(operand) ? operand.some(changes) : operand !== undefined && mayChange(out, operand);
  // Nearly every call stops here, which keeps compiling quick.
  if (!operands.some(changes)) return operands;
  const types = operands.flatMap((operand, index) => [operand ?? []].flat().map(() => params[index]!.type));
  const all = operands.flatMap((operand) => operand ?? []);
  const isPlain = (index: number) =>
    SCALAR_TYPES.has(types[index]!) || (types[index] === "value" && !namesMatrix(out, all[index]!));
  const ready = inReadingOrder(out, all, isPlain);
  if (ready === all) return operands;
  return operands.map((operand) =>
    Array.isArray(operand) ? ready.splice(0, operand.length) : operand && ready.shift(),
  );
}

function emitOperand(out: RoutineBuilder, param: Param, operand: Operand, afterwards: Afterwards): void {
  // The type of a declaration's params lets only the name of a mode through.
  if (param.type === "mode") return out.push(out.module.mode(param.name as Mode));
  if (!operand && param.optional) return out.emit(Op.OMITTED);
  const items = Array.isArray(operand) ? operand : operand ? [operand] : [];
  if (param.list) {
    for (const item of items) emitArgument(out, param, item, afterwards);
    out.emit(Op.LIST, items.length);
  } else if (items[0]) emitArgument(out, param, items[0], afterwards);
  else out.push(0);
}

function emitArgument(
  out: RoutineBuilder,
  { type, name }: Param,
  argument: Expression,
  afterwards: Afterwards,
): void {
  if (type === "matrix") {
    if (argument.kind === "name" || argument.kind === "matrix")
      emitMatrix(out, argument.name, argument.column);
    else out.module.error(`The name of a matrix is needed for "${name}"`);
  } else if ((type === "source" || type === "value") && namesMatrix(out, argument)) {
    emitMatrix(out, argument.name, argument.column);
    if (type === "value") out.emit(Op.FETCH);
  } else if (type === "variable" && argument.kind === "matrix")
    emitMatrix(out, argument.name, argument.column);
  else if (type === "source") emitSource(out, argument);
  else if (type === "variable") {
    const store = emitTarget(out, argument);
    if (store) afterwards.push(store);
  } else emitExpression(out, argument);
}
