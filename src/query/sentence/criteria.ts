// WITH and WHEN clauses.
import { CommandError } from "../../errors/command-error";
import type { Field } from "../dictionary/field";
import { combine, type Criterion, type Operand, type Operator, type Test } from "../query";
import { requireField } from "./fields";
import { internalForm } from "./literals";
import { isLiteral, type Word, type Words } from "./words";

const OPERATORS: readonly string[] = [
  "EQ",
  "NE",
  "LT",
  "LE",
  "GT",
  "GE",
  "BETWEEN",
  "LIKE",
  "UNLIKE",
  "SAID",
];
const PATTERN_OPERATORS: readonly Operator[] = ["LIKE", "UNLIKE", "SAID"];
const MISSING = "Field name missing in selection clause";
const MAX_NESTING = 100;

export const isOperator = (word: Word | undefined): boolean => OPERATORS.includes(word?.keyword ?? "");

const notAField = (word: string | undefined): string =>
  word === undefined ? MISSING : `${word} is not a field name or expression`;

/** Pick's `[` and `]` stand for any start and ending, and `^` for any one character. */
function wildcardPattern(literal: string): string | undefined {
  if (!/^\[|\]$|\^/.test(literal)) return undefined;
  return literal.replace(/[[\]^']|[^[\]^']+/g, (piece, at: number) => {
    if (piece === "^") return "1X";
    if ((piece === "[" && at === 0) || (piece === "]" && at === literal.length - 1)) return "...";
    return piece === "'" ? `"'"` : `'${piece}'`;
  });
}

type Comparison = Omit<Test, "operands">;

export class ClauseParser {
  /** The keyword that ended the clause by starting another, as in `WITH A = 1 AND WHEN B = 2`. */
  following: "WITH" | "WHEN" | undefined;
  /** A test may leave out the field and the operator of the one before it. */
  private last: Comparison | undefined;
  private nesting = 0;

  /** @param subject The field that an operator at the start of the clause applies to. */
  constructor(
    private readonly words: Words,
    private readonly clause: "WITH" | "WHEN",
    private subject?: Field,
  ) {}

  parse(): Criterion {
    const criterion = this.expression();
    if (!this.following && this.words.peek()?.keyword === ")")
      throw new CommandError("Unexpected close bracket");
    return criterion;
  }

  /** One test of a column, as OPTION QUALIFIED.DISPLAY allows. */
  parseQualification(): Criterion {
    return this.test(this.comparison(this.subject!, false));
  }

  /** AND and OR are applied from left to right, unless an option gives AND priority. */
  private expression(): Criterion {
    const { words } = this;
    const andFirst = words.session.options.has("QUERY.PRIORITY.AND");
    const alternatives: Criterion[] = [];
    let run = { kind: "and" as "and" | "or", parts: [this.term()] };
    for (let kind; (kind = this.conjunction());) {
      if (andFirst && kind === "or") {
        alternatives.push(combine("and", run.parts));
        run.parts = [];
      } else if (kind !== run.kind) {
        this.deepen();
        run = { kind, parts: [combine(run.kind, run.parts)] };
      }
      run.parts.push(this.term());
    }
    return combine("or", [...alternatives, combine(run.kind, run.parts)]);
  }

  private conjunction(): "and" | "or" | undefined {
    const { words, clause } = this;
    if (this.following) return undefined;
    const kind = words.take("AND") ? "and" : words.take("OR") ? "or" : undefined;
    const other = clause === "WITH" ? "WHEN" : "WITH";
    if (kind === "and" && words.take(other)) {
      this.following = other;
      return undefined;
    }
    if (kind) words.take(clause);
    return kind;
  }

  private deepen(): void {
    if (++this.nesting > MAX_NESTING) throw new CommandError("The selection clause is nested too deeply");
  }

  private term(): Criterion {
    const { words } = this;
    if (words.take("(")) return this.bracketed();
    if (this.subject && isOperator(words.peek())) return this.tests(this.comparison(this.subject, false));
    if (this.last && isLiteral(words.peek())) return this.tests(this.last);
    const quantifier = ["NO", "EVERY"].find((keyword) => words.take(keyword));
    if (quantifier && this.clause === "WHEN")
      throw new CommandError(`${quantifier} not valid in WHEN clause`);
    const part = this.fieldTest(requireField(words, notAField), quantifier === "EVERY");
    return quantifier === "NO" ? { kind: "not", part } : part;
  }

  private bracketed(): Criterion {
    const outer = this.nesting;
    this.deepen();
    const inner = this.expression();
    if (!this.words.take(")")) throw new CommandError("Unclosed brackets in selection expression");
    this.nesting = outer;
    return inner;
  }

  private fieldTest(field: Field, every: boolean): Criterion {
    const { words } = this;
    this.subject = field;
    this.last = undefined;
    const impliesEqual = words.peek()?.quoted && words.session.options.has("PICK.IMPLIED.EQ");
    if (isOperator(words.peek()) || impliesEqual) return this.tests(this.comparison(field, every));
    return { kind: "test", field, operator: "NE", operands: [""], every, noCase: false };
  }

  private comparison(field: Field, every: boolean): Comparison {
    const { words } = this;
    const operator = isOperator(words.peek()) ? (words.next()!.keyword as Operator) : "EQ";
    const noCase = words.take("NO.CASE") || words.session.options.has("QUERY.NO.CASE");
    return (this.last = { kind: "test", field, operator, every, noCase });
  }

  /** Several values after one operator are alternatives. */
  private tests(comparison: Comparison): Criterion {
    const tests = [this.test(comparison)];
    while (comparison.operator !== "BETWEEN" && isLiteral(this.words.peek()))
      tests.push(this.test(comparison));
    return combine("or", tests);
  }

  private operand(): Operand {
    const { words } = this;
    return words.takeLiteral() ?? requireField(words, notAField);
  }

  private test(comparison: Comparison): Test {
    const { session } = this.words;
    const { operator, field } = comparison;
    const operands = operator === "BETWEEN" ? [this.operand(), this.operand()] : [this.operand()];
    if (PATTERN_OPERATORS.includes(operator)) return { ...comparison, operands };
    const [first] = operands;
    const isWild = (operator === "EQ" || operator === "NE") && session.options.has("PICK.WILDCARD");
    const pattern = isWild && typeof first === "string" ? wildcardPattern(first) : undefined;
    if (pattern)
      return { ...comparison, operator: operator === "EQ" ? "LIKE" : "UNLIKE", operands: [pattern] };
    const internal = (operand: Operand) =>
      typeof operand === "string" ? internalForm(session, operand, field) : operand;
    return { ...comparison, operands: operands.map(internal) };
  }
}
