import type { Routine } from "../../bytecode/object-code";
import { Op } from "../../bytecode/opcodes";
import type { Expression, Parameter, Statement } from "../syntax-tree";
import { emitStore } from "./assignments";
import { emitBuiltinStatement } from "./builtin-calls";
import { declareParameters, emitDefaults } from "./declarations";
import { InputTraps } from "./input-traps";
import type { ModuleBuilder, StatementOf } from "./module-builder";
import { RoutineBuilder } from "./routine-builder";
import { Scope } from "./scope";
import { emitPlainBuiltin, emitStatements } from "./statements";

interface Definition {
  name: string;
  params: Parameter[];
  varArgs: boolean;
  body: Statement[];
}

function generateRoutine(out: RoutineBuilder, scope: Routine["scope"], definition: Definition): Routine {
  const { name, params, varArgs, body } = definition;
  const { module, isFunction } = out;
  const hidden = isFunction ? 1 : 0;
  out.startStatement(module.line);
  declareParameters(out, params);
  const modes = body[0]?.kind === "modes" ? body[0].modes : module.modes;
  emitDefaults(out, params, modes.has("DEFAULT.UNASS.ARGS"));
  if (scope === "main") emitInheritance(out);
  out.inputTraps = new InputTraps(out.scope, body);
  emitStatements(out, body);
  out.startStatement(module.line);
  if (scope === "main" && module.module.type !== "class" && module.modes.has("IMPLIED.STOP")) {
    emitPlainBuiltin(out, "STOP");
  }
  out.emit(Op.RETURN);
  out.checkLabels();
  out.scope.check();
  return {
    name,
    scope,
    isFunction,
    argCount: params.length + hidden,
    varArgs: varArgs || (scope === "public" && name === "CREATE.OBJECT"),
    byValue: params.flatMap((param, index) => (param.byValue ? [index + hidden] : [])),
    variables: out.scope.variables,
    code: out.code,
    lines: out.lines,
    included: out.included.length > 0 ? out.included : undefined,
    tries: out.tries,
  };
}

/** Each class after INHERITS is made as a private variable of that name. */
function emitInheritance(out: RoutineBuilder): void {
  for (const className of out.module.module.inherits) {
    const object: Expression = { kind: "name", name: className.replace(/^[!*$_]/, "") };
    out.scope.declare({ name: object.name, storage: "own" });
    emitStore(out, object, { kind: "call", name: "OBJECT", args: [{ kind: "string", value: className }] });
    emitBuiltinStatement(out, { kind: "builtin", name: "INHERIT", operands: { object } });
  }
}

export function generateModuleBody(builder: ModuleBuilder): void {
  const { module, locals, routines } = builder;
  for (const definition of module.body) {
    if (definition.kind !== "routine" || definition.scope !== "local") continue;
    if (locals.has(definition.name))
      builder.error(`${definition.name} is defined twice`, {
        line: definition.line,
        column: definition.column ?? 1,
      });
    else locals.set(definition.name, { index: locals.size + 1, definition });
  }
  routines.length = locals.size + 1;
  const out = new RoutineBuilder(builder, new Scope(builder), module.type === "function");
  routines[0] = generateRoutine(out, "main", module);
}

export function generateInnerRoutine(outer: RoutineBuilder, definition: StatementOf<"routine">): void {
  const { module } = outer;
  const inClass = module.module.type === "class";
  const isFunction = definition.type === "function";
  const local = definition.scope === "local" ? module.locals.get(definition.name) : undefined;
  const name = local ? definition.name : definition.name.toUpperCase();
  if (!outer.scope.isModuleBody || (definition.scope === "local" && !local)) {
    return module.error(`${name} must be defined outside any other routine or block`);
  }
  if (!local && !inClass) return module.error("A PUBLIC, GET or SET routine belongs in a CLASS");
  const isTwin = (other: Routine) =>
    other.scope === "public" && other.name === name && other.isFunction === isFunction;
  if (!local && module.routines.some(isTwin)) module.error(`${name} is defined twice`);
  const scope = definition.isolated ? new Scope(module) : new Scope(module, outer.scope, !inClass);
  if (definition.isolated) scope.commonSizes = [];
  const out = new RoutineBuilder(module, scope, isFunction);
  module.routines[local?.index ?? module.routines.length] = generateRoutine(out, definition.scope, {
    ...definition,
    name,
  });
}
