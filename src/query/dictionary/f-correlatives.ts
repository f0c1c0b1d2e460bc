// Pick's stack correlatives, such as F;7;4R;*. The stack is one of expressions, and is gone once compiled.
import { binary, call, number, text } from "../../compiler/shorthand";
import type { BinaryOperator, Expression } from "../../compiler/syntax-tree";
import { upcase } from "../../values/characters/letter-case";
import { convertEach, endOfBrackets, operandOf, operation } from "./correlative-operands";
import { ExpressionError } from "./field";
import type { SourceTranslator } from "./source-translator";

const OPERATORS: Readonly<Record<string, BinaryOperator>> = {
  ...{ "+": "+", "-": "-", "*": "*", "/": "/", ":": ":" },
  ...{ "&": "AND", "!": "OR", "=": "=", "#": "#" },
};

/** The F form compares the top of the stack with what is under it, and the FS form the other way about. */
const RELATIONS: Readonly<Record<string, BinaryOperator>> = { "<": "<", ">": ">", "[": "<=", "]": ">=" };

const ELEMENT = /"[^"]*"|'[^']*'|\\[^\\]*\\|[^;(]+/y;

/** A conversion in brackets is an element of its own, and may hold semicolons. */
function* elementsOf(source: string): Iterable<string> {
  for (let at = 0; at < source.length;) {
    const start = at;
    if (source[at] === ";") at++;
    else {
      ELEMENT.lastIndex = at;
      at = ELEMENT.test(source) ? ELEMENT.lastIndex : endOfBrackets(source, at);
      yield source.slice(start, at);
    }
  }
}

class ExpressionStack {
  private readonly items: Expression[] = [];

  constructor(
    private readonly translator: SourceTranslator,
    private readonly previous: Expression,
    private readonly standardOrder: boolean,
  ) {}

  pop(): Expression {
    const top = this.items.pop();
    if (!top) throw new ExpressionError("*** Expression would result in stack underflow");
    return top;
  }

  apply(element: string): void {
    const results = this.resultsOf(element);
    if (!results) throw new ExpressionError(`*** Unexpected token (${element}) in correlative expression`);
    this.items.push(...results);
  }

  /** Takes an element's operands off the stack, and gives what replaces them. */
  private resultsOf(element: string): Expression[] | undefined {
    const word = upcase(element.trim());
    if (word === "^") return (this.pop(), []);
    if (word === "_") return [this.pop(), this.pop()];
    if (word === "P") return Array(2).fill(this.translator.builder.hold(this.pop()));
    const result =
      this.unary(word, element) ?? this.combined(word) ?? operandOf(element.trim(), this.previous);
    return result && [result];
  }

  private unary(word: string, element: string): Expression | undefined {
    if (word.startsWith("(")) return convertEach(this.pop(), element.slice(1, -1));
    if (word.startsWith("C")) return text(element.trimStart().slice(1));
    if (word === "S") return call("SUMMATION", this.pop());
    return word === "I" ? binary(this.pop(), "//", call("REUSE", number(1))) : undefined;
  }

  private combined(word: string): Expression | undefined {
    const scale = /^\*(\d)$/.exec(word)?.[1];
    if (!(word in OPERATORS || word in RELATIONS || word === "R" || word === "[]" || scale)) return undefined;
    const top = this.pop();
    const under = this.pop();
    if (word === "[]") return { kind: "substring", of: this.pop(), args: [under, top] };
    if (word === "R") return call("REM", under, top);
    if (scale) return binary(binary(under, "*", top), "//", call("REUSE", number(10 ** Number(scale))));
    const relation = RELATIONS[word];
    if (!relation) return operation(under, OPERATORS[word]!, top);
    return this.standardOrder ? binary(under, relation, top) : binary(top, relation, under);
  }
}

/** @param source What follows the F. */
export function translateStack(
  translator: SourceTranslator,
  source: string,
  previous: Expression,
): Expression {
  const form = /^[SE](?=;)/i.exec(source)?.[0] ?? "";
  const stack = new ExpressionStack(translator, previous, upcase(form) === "S");
  for (const element of elementsOf(source.slice(form.length))) stack.apply(element);
  return stack.pop();
}
