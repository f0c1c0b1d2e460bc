// A variable that is used before it is set. To keep false alarms rare, it must be so on every path that
// first comes to the use: programs often set and use a variable under the same test.
import { AccessWalker } from "../../compiler/names/accesses";
import type { Named } from "../../compiler/names/table";
import type { Place } from "../../compiler/phrases";
import { type FlowGraph, type FlowNode, placeOf, reachedFrom, summarise } from "./flow-graph";
import type { Checked, Warning } from "./warning";

/** Proving that a use is the first takes a pass over the routine. */
const MOST_PROOFS = 200;

/** The variables that only this routine can set. */
function ownVariables({ table, routine, parsed }: Checked): Named[] {
  if (!routine && parsed.module.type === "class") return [];
  const inner = parsed.module.body.flatMap((statement) =>
    statement.kind === "routine" ? statement.line.programLine : [],
  );
  const firstInner = routine ? Infinity : Math.min(...inner);
  return table.names.filter(
    (named) =>
      named.kind === "variable" &&
      named.routine === routine &&
      named.common === undefined &&
      !named.isParameter &&
      !named.isMatrix &&
      // The compiler warns of one that is never set.
      named.mentions.some(({ access }) => access === "sets" || access === "passes" || access === "changes") &&
      named.mentions.every(({ line }) => line.programLine < firstInner),
  );
}

/** Each node before all that it leads to, except round a loop. */
function forwardOrder({ entry }: FlowGraph): FlowNode[] {
  const order: FlowNode[] = [];
  const seen = new Set([entry]);
  const path = [{ node: entry, taken: 0 }];
  for (let top; (top = path.at(-1));) {
    const { node } = top;
    const next = node.next[top.taken] ?? node.enters[top.taken - node.next.length];
    top.taken++;
    if (!next) order.push(path.pop()!.node);
    else if (!seen.has(next)) path.push({ node: (seen.add(next), next), taken: 0 });
  }
  return order.reverse();
}

/** A bit for each variable, by the index of each node. */
function effectsOf(checked: Checked, bits: Map<string, bigint>): { sets: bigint[]; reads: bigint[] } {
  const { graph, library, parsed, subroutines } = checked;
  const sets = graph.nodes.map(() => 0n);
  const reads = [...sets];
  let at = 0;
  const walker = new AccessWalker(
    library,
    (name) => parsed.symbols.functions.has(name),
    (expression, access) => {
      const bit = expression.kind === "name" && bits.get(expression.name);
      if (!bit) return;
      if (access === "reads" || access === "changes") reads[at]! |= bit;
      // A program that asks whether a variable is assigned knows what it is about.
      else if (access !== "mayRead" || isProbed(graph.nodes[at]!)) sets[at]! |= bit;
    },
  );
  for (const { index, statement } of graph.nodes) {
    at = index;
    if (statement) walker.statement(statement);
    if (statement?.kind === "builtin" && statement.name === "CLEAR") sets[at] = -1n;
    // TOTAL = TOTAL + 1 gives TOTAL no first value, where FOR I = 1 TO I + 1 or F(X) + X does.
    if (statement?.kind === "assign" && statement.target.kind === "name") {
      const target = (bits.get(statement.target.name) ?? 0n) & reads[at]!;
      sets[at]! &= ~target;
    }
    reads[at]! &= ~sets[at]!;
  }
  const summaries = summarise(subroutines, ({ index }) => sets[index]!);
  for (const { enters, next } of graph.nodes)
    for (const label of enters) sets[next[0]!.index]! |= summaries.get(label)!;
  return { sets, reads };
}

const isProbed = ({ statement }: FlowNode): boolean => /ASSIGNED *\(/i.test(statement?.line.text ?? "");

export function unsetVariables(checked: Checked): Warning[] {
  const { graph } = checked;
  const variables = ownVariables(checked);
  const bits = new Map(variables.map(({ name }, index) => [name, 1n << BigInt(index)]));
  const { sets, reads } = effectsOf(checked, bits);

  function isSetOnSomePath(use: FlowNode, bit: bigint): boolean {
    const before = { intoGosubs: true, stops: (node: FlowNode) => node === use };
    const setters = [...reachedFrom([graph.entry], before)].filter(({ index }) => sets[index]! & bit);
    return reachedFrom(setters, before).has(use);
  }

  const warnings: Warning[] = [];
  const maybeSet = graph.nodes.map(() => 0n);
  let settled = 0n;
  let proofs = 0;
  for (const node of forwardOrder(graph)) {
    const known = maybeSet[node.index]!;
    const suspects = reads[node.index] && reads[node.index]! & ~known & ~settled;
    for (const variable of suspects ? variables : []) {
      const bit = bits.get(variable.name)!;
      if (!(suspects! & bit) || ++proofs > MOST_PROOFS) continue;
      settled |= bit;
      if (isSetOnSomePath(node, bit)) continue;
      const message = `${variable.name} is used before it is set`;
      warnings.push({ code: "unset", message, start: useOf(variable, node) });
    }
    const after = known | sets[node.index]!;
    for (const { index } of node.next) maybeSet[index]! |= after;
    for (const { index } of node.enters) maybeSet[index]! |= after;
  }
  return warnings;
}

function useOf({ mentions }: Named, node: FlowNode): Place {
  const statement = node.statement!;
  const isUse = ({ access }: (typeof mentions)[number]) => access === "reads" || access === "changes";
  return (
    mentions.find((mention) => isUse(mention) && mention.phrase === statement) ??
    mentions.find((mention) => isUse(mention) && mention.line === statement.line) ??
    placeOf(statement)
  );
}
