// A READU from which some path neither writes the record nor releases it.
import { AccessWalker } from "../../compiler/names/accesses";
import type { BuiltinStatement, Expression, Statement } from "../../compiler/syntax-tree";
import { endsProgram, type FlowNode, placeOf, summarise } from "./flow-graph";
import { KnownFacts, spellingOf } from "./known-facts";
import type { Checked, Warning } from "./warning";

const LOCKS = /^(MAT)?READV?U$/;
/** WRITEU keeps the lock, but a program that uses it means to. */
const SETTLES = /^((MAT)?WRITEV?U?|DELETEU?|RELEASE|CLOSE)$/;
const ENDS_TRANSACTION = /^TRANSACTION (COMMIT|ABORT)$/;
/** A node is followed again when it is reached with other facts, but only so often. */
const MOST_VISITS = 4;

type Lock = FlowNode & { statement: Statement & BuiltinStatement };

const isLock = (node: FlowNode): node is Lock =>
  node.statement?.kind === "builtin" && LOCKS.test(node.statement.name);

const nameIn = (operand: Expression | Expression[] | undefined): string | undefined =>
  operand && !Array.isArray(operand) && (operand.kind === "name" || operand.kind === "call")
    ? operand.name
    : undefined;

class LockChecker {
  private readonly files: string[];
  /** For each node, a bit for each file whose lock it may free. */
  private readonly frees: bigint[];
  private readonly returnsTo = new Map<FlowNode, FlowNode[]>();

  constructor(
    private readonly checked: Checked,
    private readonly locks: Lock[],
  ) {
    const { graph, subroutines } = checked;
    this.files = [...new Set(locks.map(({ statement }) => spellingOf(statement.operands.file)))];
    this.frees = graph.nodes.map(({ statement }) => (statement ? this.freedBy(statement) : 0n));
    const summaries = summarise(subroutines, ({ index }) => this.frees[index]!);
    for (const { index, enters, next } of graph.nodes) {
      for (const label of enters) {
        this.frees[index]! |= summaries.get(label)!;
        this.returnsTo.set(label, [...(this.returnsTo.get(label) ?? []), next[0]!]);
      }
    }
  }

  /** Says how the lock can be left behind, if it can. */
  check(lock: Lock): string | undefined {
    const { graph, subroutines } = this.checked;
    const bit = this.bitOf(lock.statement.operands.file);
    // A subroutine whose job is to take the lock leaves the rest to its caller.
    if (this.isCalled() && this.isShared(lock) && !this.frees.some((bits) => bits & bit)) return undefined;
    if (this.isInTransaction(lock)) return undefined;
    const visits = new Map<FlowNode, Set<string>>();
    const facts = KnownFacts.from(lock.guards).after(lock.statement, this.checked);
    const waiting = lock.next.slice(0, 2).map((node) => ({ node, facts }));
    for (const { node, facts } of waiting) {
      const seen = visits.get(node) ?? new Set();
      if (this.frees[node.index]! & bit || seen.has(facts.key) || seen.size >= MOST_VISITS) continue;
      visits.set(node, seen.add(facts.key));
      const { statement, condition } = node;
      if (node === graph.end) return "the end of the program";
      if (node === lock) return this.idChanges(lock, visits.keys()) ? "the next pass of the loop" : undefined;
      let { next } = node;
      if (statement?.kind === "return") {
        next = [...subroutines].flatMap(([label, body]) =>
          body.has(node) ? this.returnsTo.get(label)! : [],
        );
        if (next.length === 0) return `the RETURN on line ${statement.line.number}`;
      } else if (statement && isPlainStop(statement) && !lock.statement.clauses?.else?.includes(statement)) {
        return `the STOP on line ${statement.line.number}`;
      }
      const after = statement ? facts.after(statement, this.checked) : facts;
      for (const [index, successor] of next.entries()) {
        const known = condition && index < 2 ? after.given(condition, index === 0) : after;
        if (known) waiting.push({ node: successor, facts: known });
      }
    }
    return undefined;
  }

  /** Reading the same record again takes no second lock. */
  private idChanges(lock: Lock, between: Iterable<FlowNode>): boolean {
    const id = lock.statement.operands.id;
    const facts = KnownFacts.from(id && !Array.isArray(id) && id.kind !== "string" ? [[id, true]] : []);
    return [...between].some(
      ({ statement }) => statement && facts.after(statement, this.checked).key !== facts.key,
    );
  }

  private isInTransaction(lock: Lock): boolean {
    const line = lock.statement.line.programLine;
    return this.checked.table.blocks.some(
      ({ opener, closer }) =>
        "kind" in opener &&
        opener.kind === "transaction" &&
        opener.line.programLine <= line &&
        line <= closer.line.programLine,
    );
  }

  private isCalled(): boolean {
    return this.checked.parsed.module.type !== "program" || this.checked.routine !== undefined;
  }

  /** Whether other programs or routines can reach the file variable. */
  private isShared({ statement }: Lock): boolean {
    const name = nameIn(statement.operands.file);
    const { table, routine } = this.checked;
    const named = table.names.findLast((each) => each.kind === "variable" && each.name === name);
    return !named || named.common !== undefined || named.isParameter === true || named.routine !== routine;
  }

  private bitOf(file: Expression | Expression[] | undefined): bigint {
    const index = this.files.indexOf(spellingOf(file));
    return index < 0 ? 0n : 1n << BigInt(index);
  }

  private freedBy(statement: Statement): bigint {
    const { library, parsed } = this.checked;
    if (statement.kind === "commit" || statement.kind === "rollback") return -1n;
    if (statement.kind === "builtin") {
      const { name, operands } = statement;
      if (ENDS_TRANSACTION.test(name) || (name === "RELEASE" && !operands.file)) return -1n;
      if (SETTLES.test(name)) return this.bitOf(operands.file);
    }
    if (statement.kind === "gosub" && this.checked.table.names.some(isRoutine(statement.label))) return -1n;
    let calls = statement.kind === "callProgram";
    const passed = new Set<string | undefined>();
    new AccessWalker(
      library,
      (name) => parsed.symbols.functions.has(name),
      (expression, access) => {
        if (access === "passes")
          passed.add("name" in expression && typeof expression.name === "string" ? expression.name : "");
        calls ||=
          expression.kind === "member" ||
          (expression.kind === "call" && parsed.symbols.functions.has(expression.name));
      },
    ).statement(statement);
    if (!calls) return 0n;
    // What is called may write the record, if it is given the record or can reach the file.
    let bits = 0n;
    for (const lock of this.locks) {
      const { file, target, matrix } = lock.statement.operands;
      const given = [file, target ?? matrix].some(
        (operand) => operand && "name" in operand && passed.has(`${operand.name}`),
      );
      if (given || this.isInCommon(nameIn(file))) bits |= this.bitOf(file);
    }
    return bits;
  }

  private isInCommon(name: string | undefined): boolean {
    return this.checked.table.names.some((named) => named.name === name && named.common !== undefined);
  }
}

const isRoutine = (name: string) => (named: { kind: string; name: string }) =>
  named.kind === "routine" && named.name === name;

/** A STOP with a message, or an ABORT, gives up on the work, and the end of the command frees the lock. */
const isPlainStop = (statement: Statement): boolean =>
  endsProgram(statement) &&
  statement.kind === "builtin" &&
  statement.name.startsWith("STOP") &&
  !statement.operands.items;

export function heldLocks(checked: Checked): Warning[] {
  const locks = checked.graph.nodes.filter(isLock);
  if (locks.length === 0) return [];
  const checker = new LockChecker(checked, locks);
  return locks.flatMap((lock) => {
    const reached = checker.check(lock);
    const message = `${lock.statement.name} can reach ${reached} with no WRITE, DELETE or RELEASE of the record`;
    return reached ? { code: "lock" as const, message, start: placeOf(lock.statement) } : [];
  });
}
