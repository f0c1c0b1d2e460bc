// How a node can start, so that the matcher need not try the alternatives that cannot.
import type { LoweredGrammar, Node, Series, Start } from "./nodes.mjs";
import { wordsOfAll } from "./tokens.mjs";

/** What follows the rule itself in a left-recursive alternative. */
interface Tail {
  builder: string;
  node: Node;
}

export function analyseStarts(rules: LoweredGrammar["rules"]) {
  const ruleNamed = (name: string): Node => rules.get(name)!;

  function tailOf(alternative: Node, name: string): Tail | undefined {
    const body = alternative.type === "call" ? ruleNamed(alternative.name) : undefined;
    if (body?.type !== "build" || body.part.type !== "sequence") return undefined;
    const [head, ...rest] = body.part.parts;
    if (head?.type !== "call" || head.name !== name) return undefined;
    return { builder: body.builder, node: { type: "sequence", parts: rest } };
  }

  /** A rule's alternatives, split by whether they start with the rule itself. Those lose that first part. */
  function splitLeftRecursion(name: string): { seed: Node; tails: Tail[] } {
    const rule = ruleNamed(name);
    const seeds: Node[] = [];
    const tails: Tail[] = [];
    for (const alternative of rule.type === "choice" ? rule.parts : [rule]) {
      const tail = tailOf(alternative, name);
      if (tail) tails.push(tail);
      else seeds.push(alternative);
    }
    return { seed: seeds.length === 1 ? seeds[0]! : { type: "choice", parts: seeds }, tails };
  }

  const known = new Map<Node, Start>();

  function startOf(node: Node): Start {
    let start = known.get(node);
    if (!start) known.set(node, (start = findStart(node)));
    return start;
  }

  function findStart(node: Node): Start {
    switch (node.type) {
      case "token":
        return node;
      case "say":
      case "column":
      case "not":
        return { first: [], words: [], nullable: true };
      case "call":
        return startOf(splitLeftRecursion(node.name).seed);
      case "optional":
      case "repeat":
        return { ...startOf(node.part), nullable: true };
      case "sequence":
      case "choice":
        return startOfSeries(node.type, node.parts);
      default:
        return startOf(node.part);
    }
  }

  function startOfSeries(type: Series, parts: Node[]): Start {
    const starts: Start[] = [];
    for (const part of parts) {
      starts.push(startOf(part));
      if (type === "sequence" && !startOf(part).nullable) break;
    }
    const isNullable = (start: Start) => start.nullable;
    return {
      first: [...new Set(starts.flatMap((start) => start.first))],
      words: wordsOfAll(starts),
      nullable: type === "choice" ? starts.some(isNullable) : starts.every(isNullable),
    };
  }

  /** The alternatives of a choice, with those of any rule that is itself only a choice. */
  function alternativesOf(node: Node): Node[] {
    if (node.type === "choice") return node.parts.flatMap(alternativesOf);
    const isPlainChoice =
      node.type === "call" &&
      ruleNamed(node.name).type === "choice" &&
      splitLeftRecursion(node.name).tails.length === 0;
    return isPlainChoice ? alternativesOf(ruleNamed(node.name)) : [node];
  }

  return { splitLeftRecursion, startOf, alternativesOf };
}
