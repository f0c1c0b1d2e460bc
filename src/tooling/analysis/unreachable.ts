import type { Statement } from "../../compiler/syntax-tree";
import { endsProgram, placeOf, reachedFrom } from "./flow-graph";
import type { Checked, Warning } from "./warning";

/** These do no work. A spare RETURN, GOTO or STOP is a habit of careful programmers. */
const HARMLESS = new Set("label modes routine deffun common dim private public return goto exit".split(" "));

/** One warning for each run of statements that nothing leads to. */
export function unreachableCode({ graph, table }: Checked): Warning[] {
  const reached = reachedFrom([graph.entry], { intoGosubs: true });
  // An include record of subroutines serves programs that use only some of them.
  const own = graph.nodes
    .filter(({ statement }) => statement && !statement.line.included && table.extents.has(statement))
    .map((node) => ({ statement: node.statement!, isReached: reached.has(node) }))
    .sort((a, b) => byPlace(a.statement, b.statement));
  const warnings: Warning[] = [];
  let current: Warning | undefined;
  let label: string | undefined;
  for (const { statement, isReached } of own) {
    if (isReached) current = label = undefined;
    else if (statement.kind === "label") label ??= statement.label;
    else if (current) current.end = table.extents.get(statement)?.end;
    else if (!HARMLESS.has(statement.kind) && !endsProgram(statement)) {
      const message = `This code cannot be reached${label ? `: nothing leads to the label ${label}` : ""}`;
      warnings.push((current = { code: "unreachable", message, start: placeOf(statement) }));
    }
  }
  return warnings;
}

const byPlace = (a: Statement, b: Statement): number =>
  a.line.number - b.line.number || (a.column ?? 1) - (b.column ?? 1);
