// Says why text did not match. The generated matcher keeps no account of that, so Ohm's own matcher is asked.
import type { Dialect } from "./dialect";
import { grammarRecipe, type Captures } from "./generated";
import { MAX_EXPRESSION_DEPTH, MAX_OPERATOR_CHAIN } from "./limits";
import { withoutComment } from "./source-text";

export interface Explanation {
  /** From the start of the text. */
  offset: number;
  message: string;
}

export const TOO_DEEP: Explanation = {
  offset: 0,
  message: `This is too long: an expression may be nested ${MAX_EXPRESSION_DEPTH} deep, with ${MAX_OPERATOR_CHAIN} operators in a row`,
};

/** Ohm's matcher is slow and needs much memory, so it is given only this many characters for each program. */
const MOST_EXPLAINED = 20_000;
const LEAST_COST = 200;
const MOST_KEPT = 2000;
const MOST_NAMED = 4;
/** These could follow almost any expression, so naming them would hide what is really missing. */
const NEVER_NAMED = new Set(["an operator", '"<"', '"["', '"{"', '""', "ENCODING"]);

interface Failure {
  getRightmostFailurePosition(): number;
  getRightmostFailures(): { toString(): string }[];
}

type OhmMatch = (rule: keyof Captures, text: string) => Failure & { succeeded(): boolean };

export function loadOhmMatcher(recipe = grammarRecipe): OhmMatch {
  const ohm = require("ohm-js") as {
    makeRecipe(recipe: unknown): { match(text: string, rule: string): ReturnType<OhmMatch> };
  };
  const grammar = ohm.makeRecipe(JSON.parse(recipe()));
  return (rule, text) =>
    grammar.match(
      text.replace(/[a-z]+/g, (letters) => letters.toUpperCase()),
      rule,
    );
}

function expectations(failure: Failure): string[] {
  const expected = failure
    .getRightmostFailures()
    .map((item) => item.toString().replace(/^"([A-Z.]+)"$/, "$1"))
    .filter((item) => !NEVER_NAMED.has(item) && !item.startsWith("not "));
  return expected.includes("a number") && expected.includes('"("')
    ? ["an expression"]
    : [...new Set(expected)].reverse();
}

/** Characters that cannot be seen, or that look like others, with what to say of each. */
const DECEPTIVE: readonly (readonly [RegExp, string])[] = [
  [/[\u2018-\u201f]/, "a curly quote: use a straight one"],
  [/[\u2010-\u2015\u2212]/, "a dash: use a plain hyphen"],
  [/(?!\t)[\p{Cc}\p{Cf}\p{Zl}\p{Zp}]/u, "an invisible character: delete it"],
];

/** The first such character that is outside the strings and the comment. */
function deceptiveCharacter(text: string): Explanation | undefined {
  const code = withoutComment(text).replace(/'[^']*'|"[^"]*"|\\[^\\]*\\/g, (string) =>
    " ".repeat(string.length),
  );
  for (const [pattern, advice] of DECEPTIVE) {
    const offset = code.search(pattern);
    if (offset < 0) continue;
    const number = code.codePointAt(offset)!.toString(16).toUpperCase().padStart(4, "0");
    return { offset, message: `U+${number} is ${advice}` };
  }
  return undefined;
}

function describe(text: string, offset: number, expected: string[]): string {
  const rest = text.slice(offset);
  if (/^(['"\\])(?!.*\1)/s.test(rest)) return "This string has no closing quote";
  const found = /^(?:[\w.$%@]+|'[^']*'|"[^"]*"|\S)/u.exec(rest)?.[0];
  const where = found ? `, but found ${found}` : ", but the line ends";
  if (expected.length === 0 || expected.length > MOST_NAMED) {
    return found ? `${found} is not expected here` : "The line ends too soon";
  }
  const last = expected.pop();
  return `Expected ${expected.length > 0 ? `${expected.join(", ")} or ${last}` : last}${where}`;
}

export class Explainer {
  private match?: OhmMatch;
  private allowance = MOST_EXPLAINED;
  private readonly known = new Map<string, Explanation>();

  /** Lets it go on to another program, or to the same one after a change. */
  renew(): void {
    this.allowance = MOST_EXPLAINED;
    if (this.known.size > MOST_KEPT) this.known.clear();
  }

  constructor(private readonly recipe = grammarRecipe) {}

  explain(rule: keyof Captures, text: string): Explanation {
    const deceptive = deceptiveCharacter(text);
    if (deceptive) return deceptive;
    const key = `${rule} ${text}`;
    const explanation = this.known.get(key) ?? this.workOut(rule, text);
    if (explanation) this.known.set(key, explanation);
    return explanation ?? { offset: 0, message: "There is a syntax error here" };
  }

  private workOut(rule: keyof Captures, text: string): Explanation | undefined {
    const failure = this.failureOf(rule, text);
    if (!failure) return undefined;
    const offset = failure.getRightmostFailurePosition();
    const word = /^[a-z][\w.$%]*/i.exec(text)?.[0];
    if (rule === "Phrase" && offset === 0 && word) return { offset, message: `${word} is not a statement` };
    return { offset, message: describe(text, offset, expectations(failure)) };
  }

  private failureOf(rule: keyof Captures, text: string): Failure | undefined {
    if (text.length > this.allowance) return undefined;
    this.allowance -= Math.max(text.length, LEAST_COST);
    this.match ??= loadOhmMatcher(this.recipe);
    try {
      const failure = this.match(rule, text);
      if (failure.succeeded()) return undefined;
      // This matches again, to gather the failures, so it too may run out of stack.
      failure.getRightmostFailures();
      return failure;
    } catch (error) {
      if (error instanceof RangeError) return undefined;
      throw error;
    }
  }
}

/** One for each grammar, kept between readings. */
export class Explainers {
  private readonly made = new Map<unknown, Explainer>();

  of(dialect: Dialect | undefined): Explainer {
    const recipe = dialect?.syntax.grammarRecipe;
    if (!this.made.has(recipe)) this.made.set(recipe, new Explainer(recipe));
    const explainer = this.made.get(recipe)!;
    explainer.renew();
    return explainer;
  }
}
