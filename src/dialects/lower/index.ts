import type { Reporter } from "../../compiler/diagnostics";
import type { Module } from "../../compiler/syntax-tree";
import type { VendorDialect } from "../vendor";
import { Lowering } from "./lowering";

export function lowerModule(dialect: VendorDialect, module: Module, reporter: Reporter): void {
  const lowering = new Lowering(dialect, module, reporter);
  try {
    module.body = lowering.declarations.finish(lowering.block(module.body));
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    lowering.error("This program has an expression that is too large to compile");
    module.body = [];
  }
}
