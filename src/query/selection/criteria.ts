// Compiles selection criteria to bytecode.
import { binary, call, text, variable } from "../../compiler/shorthand";
import type { BinaryOperator, Expression, Statement } from "../../compiler/syntax-tree";
import { isTrue } from "../../values/value";
import { type OfRecord, ofRecord } from "../dictionary/current-record";
import type { Dictionary } from "../dictionary/dictionary";
import type { Field } from "../dictionary/field";
import { SourceTranslator } from "../dictionary/source-translator";
import { assign, LINE, when } from "../dictionary/tree";
import type { Criterion, Operand, Relation, Test } from "../query";
import { plainCriterion } from "./plain-criteria";

const RELATIONS: Readonly<Record<Relation, BinaryOperator>> = {
  ...{ EQ: "=", NE: "#" },
  ...{ LT: "<", LE: "<=", GT: ">", GE: ">=" },
};

const PASSED = variable("~passed");
const FAILED = call("NOT", PASSED);

const parameter = (position: number): string => `~given${position}`;

class CriteriaCompiler {
  private readonly translator: SourceTranslator;

  /** Literals are passed in, so that sentences that differ only in those share their code. */
  private readonly literals: string[] = [];

  /** @param given The fields whose values the caller supplies, one value at a time. */
  constructor(
    dictionary: Dictionary,
    private readonly given: readonly Field[],
  ) {
    this.translator = new SourceTranslator(dictionary);
  }

  compile(criterion: Criterion): (...values: string[]) => boolean {
    const { builder } = this.translator;
    builder.add(this.statements(criterion));
    const { given, literals } = this;
    const params = [...given, ...literals].map((_, position) => parameter(position));
    const evaluate = builder.finish("selection clause", PASSED, params);
    return given.length === 0
      ? () => isTrue(evaluate(...literals))
      : (...values) => isTrue(evaluate(...values, ...literals));
  }

  /** They set PASSED, and go no further than they must: one test may guard the next. */
  private statements(criterion: Criterion): Statement[] {
    switch (criterion.kind) {
      case "test":
        return this.test(criterion);
      case "not":
        return [...this.statements(criterion.part), assign(PASSED, FAILED)];
      default: {
        const undecided = criterion.kind === "and" ? PASSED : FAILED;
        return criterion.parts.flatMap((part, at) =>
          at === 0 ? this.statements(part) : [when(undecided, this.statements(part))],
        );
      }
    }
  }

  private test(test: Test): Statement[] {
    const { field, every } = test;
    const operands = test.operands.map((operand) => this.valueOf(operand));
    const check = (value: Expression) => assign(PASSED, comparison(test, value, operands));
    const whole = this.valueOf(field);
    const isSplit = field.multivalued && this.givenAt(field) < 0;
    if (!isSplit && test.operator !== "BETWEEN") return [check(whole)];
    const list = variable("~list");
    if (!isSplit) return [assign(list, whole), check(list)];
    const value = variable("~each");
    const body: Statement[] = [
      check(value),
      { kind: every ? "while" : "until", condition: PASSED, line: LINE },
    ];
    const loop: Statement = { kind: "forEach", variable: value, list, body, line: LINE };
    // A null string is one value, though FOR EACH finds none in it.
    return [assign(list, whole), when(binary(list, "=", text("")), [check(list)], [loop])];
  }

  private givenAt(field: Field): number {
    return this.given.findIndex(({ source }) => source === field.source);
  }

  private valueOf(operand: Operand): Expression {
    if (typeof operand === "string")
      return operand === ""
        ? text("")
        : variable(parameter(this.given.length + this.literals.push(operand) - 1));
    const position = this.givenAt(operand);
    if (position >= 0) return variable(parameter(position));
    const value = this.translator.valueOf(operand);
    // A computed number is compared as it is shown and indexed: rounded.
    return operand.source.kind === "data" ? value : binary(value, ":", text(""));
  }
}

function comparison(
  { field, operator, noCase }: Test,
  value: Expression,
  operands: Expression[],
): Expression {
  const cased = (side: Expression) => (noCase ? call("UPCASE", side) : side);
  const [first, second] = operands.map(cased) as [Expression, Expression];
  const shown = field.conversion ? call("OCONV", value, text(field.conversion)) : value;
  switch (operator) {
    case "LIKE":
      return binary(cased(shown), "MATCHES", first);
    case "UNLIKE":
      return call("NOT", binary(cased(shown), "MATCHES", first));
    case "SAID":
      return binary(call("SOUNDEX", shown), "=", call("SOUNDEX", first));
    case "BETWEEN":
      return binary(binary(cased(value), ">=", first), "AND", binary(cased(value), "<=", second));
    default:
      return binary(cased(value), RELATIONS[operator], first);
  }
}

/** Whether a record meets the criterion. */
export const compileCriterion = (dictionary: Dictionary, criterion: Criterion): OfRecord<boolean> =>
  plainCriterion(criterion) ??
  ofRecord(dictionary.session, new CriteriaCompiler(dictionary, []).compile(criterion));

/** Whether one value of each of the given fields meets it. Other fields come from @ID and @RECORD. */
export const compileValueCriterion = (
  dictionary: Dictionary,
  criterion: Criterion,
  given: readonly Field[],
): ((...values: string[]) => boolean) => new CriteriaCompiler(dictionary, given).compile(criterion);
