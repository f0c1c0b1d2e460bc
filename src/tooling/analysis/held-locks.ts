// A READU from which some path neither writes the record nor releases it.
import { AccessWalker } from "../../compiler/names/accesses";
import type { NameTable } from "../../compiler/names/table";
import type { BuiltinStatement, Expression, Statement } from "../../compiler/syntax-tree";
import { endsProgram, type FlowNode, placeOf, reachedFrom, summarise } from "./flow-graph";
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
  operand &&
  !Array.isArray(operand) &&
  (operand.kind === "name" || operand.kind === "call" || operand.kind === "matrix")
    ? operand.name
    : undefined;

class LockChecker {
  private readonly files: string[];
  /** For each node, a bit for each file whose lock it may free. */
  private readonly frees: bigint[];
  private readonly returnsTo = new Map<FlowNode, FlowNode[]>();
  /** By the names of file variables, and of the variables that records are read into. */
  private readonly filesByVariable = new Map<string | undefined, bigint>();
  private filesInCommon = 0n;
  private readonly routines: Set<string>;
  private readonly transactions: NameTable["blocks"];

  constructor(
    private readonly checked: Checked,
    locks: Lock[],
  ) {
    const { graph, subroutines, table } = checked;
    this.routines = new Set(table.names.flatMap(({ kind, name }) => (kind === "routine" ? name : [])));
    this.transactions = table.blocks.filter(
      ({ opener }) => "kind" in opener && opener.kind === "transaction",
    );
    this.files = [...new Set(locks.map(({ statement }) => spellingOf(statement.operands.file)))];
    const inCommon = new Set(table.names.flatMap(({ name, common }) => (common === undefined ? [] : name)));
    for (const { file, target, matrix } of locks.map(({ statement }) => statement.operands)) {
      const bit = this.bitOf(file);
      if (inCommon.has(nameIn(file) ?? "")) this.filesInCommon |= bit;
      for (const name of [nameIn(file), nameIn(target ?? matrix)])
        if (name) this.filesByVariable.set(name, (this.filesByVariable.get(name) ?? 0n) | bit);
    }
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
    // Keeping track of facts is slow, and most locks are freed whichever way the tests go.
    const isFreed = ({ index }: FlowNode) => (this.frees[index]! & bit) !== 0n;
    const reached = reachedFrom(lock.next.slice(0, 2), { intoGosubs: false, stops: isFreed });
    if (![...reached].some((node) => !isFreed(node) && (node === lock || node.next.length === 0)))
      return undefined;
    const visits = new Map<FlowNode, Set<string>>();
    const facts = KnownFacts.from(lock.guards).after(lock.statement, this.checked);
    const waiting = lock.next.slice(0, 2).map((node) => ({ node, facts }));
    for (const { node, facts } of waiting) {
      const seen = visits.get(node) ?? new Set();
      if (isFreed(node) || seen.has(facts.key) || seen.size >= MOST_VISITS) continue;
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

  private isInTransaction({ statement: { line } }: Lock): boolean {
    return this.transactions.some(
      ({ opener, closer }) =>
        opener.line.programLine <= line.programLine && line.programLine <= closer.line.programLine,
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
    if (statement.kind === "commit" || statement.kind === "rollback") return -1n;
    if (statement.kind === "builtin") {
      const { name, operands } = statement;
      if (ENDS_TRANSACTION.test(name) || (name === "RELEASE" && !operands.file)) return -1n;
      if (SETTLES.test(name)) return this.bitOf(operands.file);
    }
    if (statement.kind === "gosub" && this.routines.has(statement.label)) return -1n;
    // What is called may write the record, if it is given the record or can reach the file.
    const { library, parsed } = this.checked;
    const isFunction = (name: string) => parsed.symbols.functions.has(name);
    let calls = statement.kind === "callProgram";
    let given = 0n;
    new AccessWalker(library, isFunction, (expression, access) => {
      if (access === "passes") given |= this.filesByVariable.get(nameIn(expression)) ?? 0n;
      calls ||=
        expression.kind === "member" ||
        (expression.kind === "call" && (isFunction(expression.name) || expression.name === "SUBR"));
    }).statement(statement);
    return calls ? given | this.filesInCommon : 0n;
  }
}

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
