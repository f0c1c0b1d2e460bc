import type { Library } from "../../bytecode/signature";
import type { NameTable, RoutinePhrase } from "../../compiler/names/table";
import type { Parsed } from "../../compiler/parse-module";
import type { Place } from "../../compiler/phrases";
import type { Statement } from "../../compiler/syntax-tree";
import type { FlowGraph, FlowNode } from "./flow-graph";

export type WarningCode = "unset" | "arguments" | "lock" | "unreachable";

export interface Warning {
  code: WarningCode;
  message: string;
  start: Place;
  /** Without one, the range is that of the name or statement at the start. */
  end?: Place;
}

/** One routine of a program, ready to be checked. */
export interface Checked {
  library: Library;
  parsed: Parsed;
  table: NameTable;
  /** There is none for the module's body. */
  routine?: RoutinePhrase;
  body: Statement[];
  graph: FlowGraph;
  subroutines: Map<FlowNode, Set<FlowNode>>;
}
