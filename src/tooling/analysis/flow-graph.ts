// The ways in which control can pass between the statements of one routine.
import type { Place } from "../../compiler/phrases";
import type { Expression, Statement } from "../../compiler/syntax-tree";

export interface FlowNode {
  index: number;
  /** There is none where paths only meet. */
  statement?: Statement;
  /** What an IF, CASE, WHILE or UNTIL tests. Its successors are then the true one and the false one. */
  condition?: Expression;
  /** A statement with clauses has THEN and ELSE first. */
  next: FlowNode[];
  /** The labels that a GOSUB enters. Its successor stands for its return. */
  enters: FlowNode[];
  /** The tests that the statement is within, and how each came out. */
  guards: readonly Guard[];
}

export type Guard = readonly [condition: Expression, isTrue: boolean];

export interface FlowGraph {
  nodes: FlowNode[];
  entry: FlowNode;
  /** Reached by running off the end. */
  end: FlowNode;
}

const ENDS_PROGRAM = /^(STOP[EM]?|ABORT[EM]?|CHAIN|THROW)$/;

export const endsProgram = (statement: Statement): boolean =>
  statement.kind === "builtin" && ENDS_PROGRAM.test(statement.name);

export const placeOf = ({ line, column = 1 }: Statement): Place => ({ line, column });

/** Where the statements that leave a block go. */
interface Context {
  exit?: FlowNode;
  repeat?: FlowNode;
  transactionEnd?: FlowNode;
  handlers: FlowNode[];
  guards: readonly Guard[];
}

class GraphBuilder {
  readonly nodes: FlowNode[] = [];
  readonly labels = new Map<string, FlowNode>();
  /** INPUTTRAP may send any later INPUT to these. */
  readonly traps: FlowNode[] = [];

  node(statement?: Statement): FlowNode {
    const node = {
      index: this.nodes.length,
      statement,
      condition: undefined,
      next: [],
      enters: [],
      guards: [],
    };
    this.nodes.push(node);
    return node;
  }

  /** Gives the first node of the block, which leads on to `after`. */
  block(statements: Statement[] | undefined, after: FlowNode, context: Context): FlowNode {
    const nodes = (statements ?? []).map((statement) => this.node(statement));
    for (const [index, node] of nodes.entries()) {
      node.guards = context.guards;
      node.next = this.successors(node, node.statement!, nodes[index + 1] ?? after, context);
      if (context.handlers.length > 0) node.next.push(...context.handlers);
    }
    return nodes[0] ?? after;
  }

  private label(name: string): FlowNode {
    if (!this.labels.has(name)) this.labels.set(name, this.node());
    return this.labels.get(name)!;
  }

  private leadingTo(...next: FlowNode[]): FlowNode {
    return Object.assign(this.node(), { next });
  }

  private successors(node: FlowNode, statement: Statement, after: FlowNode, context: Context): FlowNode[] {
    const block = (body: Statement[] | undefined, guard?: Guard) =>
      this.block(body, after, guard ? { ...context, guards: [...context.guards, guard] } : context);
    switch (statement.kind) {
      case "label":
        this.label(statement.label).next.push(node);
        return [after];
      case "goto":
      case "returnTo":
        return [this.label(statement.label)];
      case "onGoto":
        // Out of range, some modes and dialects go on to the next statement.
        return [after, ...statement.labels.map((name) => this.label(name))];
      case "gosub":
      case "onGosub":
        node.enters = ("label" in statement ? [statement.label] : statement.labels).map((name) =>
          this.label(name),
        );
        return [this.leadingTo(after)];
      case "inputTrap":
        this.traps.push(...statement.labels.map((name) => this.label(name)));
        return [after, ...this.traps];
      case "return":
        return [];
      case "exit":
        return [context.exit ?? after];
      case "continue":
        return [context.repeat ?? after];
      case "commit":
      case "rollback":
        return [context.transactionEnd ?? after];
      case "if":
        node.condition = statement.condition;
        return [
          block(statement.then, [node.condition, true]),
          block(statement.else, [node.condition, false]),
        ];
      case "while":
      case "until":
        node.condition = statement.condition;
        return statement.kind === "while" ? [after, context.exit ?? after] : [context.exit ?? after, after];
      case "case":
        return [
          statement.branches.reduceRight((otherwise, { line, condition, body }) => {
            const test = this.node({ kind: "if", line, condition, then: [], else: [] });
            test.condition = condition;
            test.next = [block(body, [condition, true]), otherwise];
            return test;
          }, after),
        ];
      case "loop":
      case "for":
      case "forEach":
      case "forValues": {
        const repeat = this.node();
        const body = this.block(statement.body, repeat, { ...context, exit: after, repeat });
        repeat.next = statement.kind === "loop" ? [body] : [body, after];
        return [...repeat.next];
      }
      case "try": {
        const handlers = [...statement.catches.map(({ body }) => block(body)), ...context.handlers];
        return [this.block(statement.body, after, { ...context, handlers }), ...handlers];
      }
      case "transaction":
        return [this.block(statement.body, after, { ...context, transactionEnd: after })];
      case "builtin": {
        const { clauses } = statement;
        if (endsProgram(statement)) return [];
        if (!clauses) return [after];
        const others = [clauses.locked, clauses.onError].flatMap((body) => (body ? block(body) : []));
        return [block(clauses.then), block(clauses.else), ...others];
      }
      default:
        return [after];
    }
  }
}

export function flowGraphOf(body: Statement[]): FlowGraph {
  const builder = new GraphBuilder();
  const end = builder.node();
  const entry = builder.block(body, end, { handlers: [], guards: [] });
  return { nodes: builder.nodes, entry, end };
}

/** The nodes that can be reached, without passing those that `stops` picks. */
export function reachedFrom(
  starts: FlowNode[],
  { intoGosubs, stops }: { intoGosubs: boolean; stops?: (node: FlowNode) => boolean },
): Set<FlowNode> {
  const reached = new Set(starts);
  for (const node of reached) {
    if (stops?.(node)) continue;
    for (const next of node.next) reached.add(next);
    if (intoGosubs) for (const label of node.enters) reached.add(label);
  }
  return reached;
}

/** What each label that is entered by GOSUB runs before it returns, leaving out its own GOSUBs. */
export function subroutinesOf({ nodes }: FlowGraph): Map<FlowNode, Set<FlowNode>> {
  const labels = new Set(nodes.flatMap(({ enters }) => enters));
  return new Map([...labels].map((label) => [label, reachedFrom([label], { intoGosubs: false })]));
}

/** Gathers the bits of each subroutine's nodes, and those of the subroutines that it enters in turn. */
export function summarise(
  subroutines: Map<FlowNode, Set<FlowNode>>,
  bitsOf: (node: FlowNode) => bigint,
): Map<FlowNode, bigint> {
  const summaries = new Map<FlowNode, bigint>();
  const entered = new Map<FlowNode, Set<FlowNode>>();
  for (const [label, body] of subroutines) {
    let bits = 0n;
    const labels = new Set<FlowNode>();
    for (const node of body) {
      const own = bitsOf(node);
      if (own) bits |= own;
      for (const inner of node.enters) labels.add(inner);
    }
    summaries.set(label, bits);
    entered.set(label, labels);
  }
  for (let changed = true; changed;) {
    changed = false;
    for (const [label, labels] of [...entered].reverse()) {
      let bits = summaries.get(label)!;
      for (const inner of labels) bits |= summaries.get(inner)!;
      changed ||= bits !== summaries.get(label);
      summaries.set(label, bits);
    }
  }
  return summaries;
}
