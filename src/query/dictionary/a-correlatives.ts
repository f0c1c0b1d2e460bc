// Pick's algebraic correlatives, such as A;N(PRICE)*S(7).
import { call, text } from "../../compiler/shorthand";
import type { BinaryOperator, Expression } from "../../compiler/syntax-tree";
import { upcase } from "../../values/characters/letter-case";
import { convertEach, endOfBrackets, operandOf, operation } from "./correlative-operands";
import { ExpressionError } from "./field";
import type { SourceTranslator } from "./source-translator";

const MAX_NESTING = 100;

/** From the loosest to the tightest. */
const OPERATOR_LEVELS: readonly Readonly<Record<string, BinaryOperator>>[] = [
  { AND: "AND", "&": "AND", OR: "OR", "!": "OR" },
  {
    ...{ "=": "=", "#": "#", "<>": "#", "<": "<", ">": ">", "<=": "<=", ">=": ">=" },
    ...{ EQ: "=", NE: "#", LT: "<", GT: ">", LE: "<=", GE: ">=" },
  },
  { ":": ":" },
  { "+": "+", "-": "-" },
  { "*": "*", "/": "/" },
];

const TOKEN = / *("[^"]*"|'[^']*'|\\[^\\]*\\|\d+R{0,2}(?![A-Z])|\d+|@?[A-Z]+|<=|>=|<>|[^ ]|$)/iy;

class AlgebraicParser {
  private at = 0;
  private nesting = 0;

  constructor(
    private readonly translator: SourceTranslator,
    private readonly source: string,
    private readonly previous: Expression,
  ) {}

  parse(): Expression {
    const expression = this.expression();
    if (this.peek() !== "")
      throw new ExpressionError(`*** Unexpected token (${this.peek()}) in correlative expression`);
    return expression;
  }

  private expression(level = 0): Expression {
    const operators = OPERATOR_LEVELS[level];
    if (!operators) return this.term();
    let left = this.expression(level + 1);
    for (let operator; (operator = operators[upcase(this.peek())]);) {
      this.next();
      const right = this.expression(level + 1);
      // Unlike that of an F correlative, the colon joins value by value.
      left = operator === ":" ? call("CATS", left, right) : operation(left, operator, right);
    }
    return left;
  }

  /** An operand, with any substrings and conversions that follow it. */
  private term(): Expression {
    if (++this.nesting > MAX_NESTING) throw new ExpressionError("*** Correlative is nested too deeply");
    let term = this.operand();
    for (;;) {
      if (this.take("[")) term = { kind: "substring", of: term, args: this.pair("]") };
      else if (this.take("(")) term = convertEach(term, this.bracketedText());
      else if (this.take("R") || this.take("RR")) term = call("REUSE", term);
      else break;
    }
    this.nesting--;
    return term;
  }

  private operand(): Expression {
    const token = this.next();
    const word = upcase(token);
    if (word === "(") return this.closed();
    if (word === "-") return { kind: "negate", operand: this.term() };
    if (word === "IF") return this.conditional();
    if (word === "N" && this.take("(")) return this.translator.named(this.bracketedText().trim());
    if (word === "S" && this.take("(")) return call("SUMMATION", this.closed());
    if (word === "R" && this.take("(")) return call("REM", ...this.pair(")"));
    const operand = operandOf(token, this.previous);
    if (!operand) throw new ExpressionError("*** Data item or constant not found where expected");
    return operand;
  }

  private conditional(): Expression {
    const condition = this.expression();
    this.expect("THEN", "THEN not found where expected in conditional expression");
    const then = this.expression();
    const otherwise = this.take("ELSE") ? this.expression() : text("");
    this.take("END");
    return { kind: "conditional", condition, then, else: otherwise };
  }

  private closed(): Expression {
    const inner = this.expression();
    this.expect(")", "Mismatched brackets");
    return inner;
  }

  private pair(closer: string): Expression[] {
    const first = this.expression();
    this.expect(",", "Comma not found where expected");
    const second = this.expression();
    this.expect(closer, "Mismatched brackets");
    return [first, second];
  }

  /** What lies before the bracket that closes the one just taken. */
  private bracketedText(): string {
    const start = this.at;
    this.at = endOfBrackets(this.source, start - 1);
    return this.source.slice(start, this.at - 1);
  }

  private peek(): string {
    TOKEN.lastIndex = this.at;
    return TOKEN.exec(this.source)![1]!;
  }

  private next(): string {
    const token = this.peek();
    this.at = TOKEN.lastIndex;
    return token;
  }

  private take(word: string): boolean {
    const found = upcase(this.peek()) === word;
    if (found) this.next();
    return found;
  }

  private expect(word: string, message: string): void {
    if (!this.take(word)) throw new ExpressionError(`*** ${message}`);
  }
}

/** @param previous The value so far, which LPV names. */
export const translateAlgebraic = (
  translator: SourceTranslator,
  source: string,
  previous: Expression,
): Expression => new AlgebraicParser(translator, source, previous).parse();
