// Aliases: several names, or containers, that share one node.
import { fail } from "../errors/m-error";
import { LocalReference } from "./local-reference";
import type { Locals } from "./locals";
import { Node } from "./node";
import type { Reference } from "./reference";
import { walk } from "./tree";

const asLocal = (reference: Reference): LocalReference =>
  reference instanceof LocalReference ? reference : fail("ALIASEXPECTED", reference.name);

/** The node of a name, or the one that a container holds. */
export function aliasedNode(reference: Reference): Node {
  const node = asLocal(reference).node();
  return (reference.keys.length === 0 ? node : node?.contained) ?? fail("ALIASEXPECTED", reference.name);
}

/** SET * */
export function setAlias(locals: Locals, reference: Reference, node: Node): void {
  const target = asLocal(reference);
  locals.hasContainers ||= target.keys.length > 0;
  if (target.keys.length === 0) target.symbol.node = node;
  else Object.assign(target.reach(), { value: "", contained: node });
}

/** KILL * */
export function killAlias(reference: Reference): void {
  const target = asLocal(reference);
  if (target.keys.length === 0) target.symbol.node = new Node(undefined);
  else if (target.node()?.contained) target.zkill();
}

/** How many names and containers hold each node that can be reached. Nothing else pays for aliases by counting. */
export function countHolders(locals: Locals): { names: Map<Node, number>; containers: Map<Node, number> } {
  const names = new Map<Node, number>();
  const containers = new Map<Node, number>();
  for (const root of locals.roots()) names.set(root, (names.get(root) ?? 0) + 1);
  const reached = new Set(locals.hasContainers ? names.keys() : []);
  for (const root of reached) {
    walk(root, (_keys, _value, { contained }) => {
      if (!contained) return;
      containers.set(contained, (containers.get(contained) ?? 0) + 1);
      reached.add(contained);
    });
  }
  return { names, containers };
}

/** The nodes that have more than one holder. */
export function sharedNodes(locals: Locals): Set<Node> {
  const { names, containers } = countHolders(locals);
  return new Set(
    [...names].filter(([node, count]) => count + (containers.get(node) ?? 0) > 1).map(([node]) => node),
  );
}

/** KILL * with no name. */
export function killAllAliases(locals: Locals): void {
  const shared = sharedNodes(locals);
  for (const symbol of locals.all()) {
    if (shared.has(symbol.node)) symbol.node = new Node(undefined);
    else if (locals.hasContainers) walk(symbol.node, (_keys, _value, node) => (node.contained = undefined));
  }
}
