// The code generator: a syntax tree in, bytecode out, with the errors that only names can show.
import type { ObjectCode } from "../../bytecode/object-code";
import type { Library } from "../../bytecode/signature";
import type { Diagnostic, Module } from "../syntax-tree";
import { ModuleBuilder } from "./module-builder";
import { generateModuleBody } from "./routines";

/** The object must not be run if any diagnostic is an error. */
export function generate(
  module: Module,
  library: Library,
): { object: ObjectCode; diagnostics: Diagnostic[] } {
  const builder = new ModuleBuilder(module, (module.dialect && library.dialect?.(module.dialect)) ?? library);
  generateModuleBody(builder);
  const { constants, routines, commons, publics, includes, diagnostics } = builder;
  const object: ObjectCode = { name: module.name, type: module.type, constants, routines, commons, publics };
  if (routines.some((routine) => routine.included)) object.includes = includes;
  if (module.dialect) object.dialect = module.dialect;
  return { object, diagnostics };
}
