// What is known of a program's tests along one path, so that a path which cannot be taken raises no alarm.
import { AccessWalker } from "../../compiler/names/accesses";
import type { Expression, Statement } from "../../compiler/syntax-tree";
import type { Guard } from "./flow-graph";
import type { Checked } from "./warning";

/** The same for two expressions that are written alike. */
export function spellingOf(part: unknown): string {
  if (typeof part !== "object" || part === null) return `${part}`;
  let spelling = "(";
  for (const [key, inner] of Object.entries(part))
    if (key !== "column") spelling += key === "name" ? nameSpelling(inner) : `${spellingOf(inner)},`;
  return `${spelling})`;
}

const nameSpelling = (name: unknown): string => `\n${spellingOf(name)}\n`;

type Fact = boolean | string;

/** Constants are kept as text, under the spelling of their variable. */
function constantOf(expression: Expression): string | undefined {
  if (expression.kind === "number" || expression.kind === "string") return `${expression.value}`;
  if (expression.kind !== "name") return undefined;
  return expression.name === "@TRUE" ? "1" : expression.name === "@FALSE" ? "0" : undefined;
}

/** The test without its brackets and NOTs, and whether they turn it round. */
function bare(test: Expression): [Expression, boolean] {
  if (test.kind === "group") return bare(test.inner);
  if (test.kind === "binary" && test.operator === "#") return [{ ...test, operator: "=" }, true];
  if (test.kind !== "call" || test.name !== "NOT" || !test.args[0]) return [test, false];
  const [inner, negated] = bare(test.args[0]);
  return [inner, !negated];
}

export class KnownFacts {
  private spelt: string | undefined;

  private constructor(private readonly facts: ReadonlyMap<string, Fact>) {}

  get key(): string {
    return (this.spelt ??= [...this.facts].join());
  }

  static from(guards: readonly Guard[]): KnownFacts {
    const none = new KnownFacts(new Map());
    return guards.reduce((known, [test, isTrue]) => known.given(test, isTrue) ?? known, none);
  }

  /** Undefined if the test cannot come out that way. */
  given(written: Expression, outcome: boolean): KnownFacts | undefined {
    const [test, negated] = bare(written);
    const wanted = outcome !== negated;
    if (test.kind === "binary" && test.operator === (wanted ? "AND" : "OR"))
      return this.given(test.left, wanted)?.given(test.right, wanted);
    const known = this.truthOf(test);
    if (known !== undefined) return known === wanted ? this : undefined;
    return test.kind === "outcome" ? this : new KnownFacts(new Map(this.facts).set(spellingOf(test), wanted));
  }

  /** Forgets what the statement may change, and notes a constant that it assigns. */
  after(statement: Statement, { library, parsed }: Checked): KnownFacts {
    const constant =
      statement.kind === "assign" && !statement.operator ? constantOf(statement.value) : undefined;
    if (this.facts.size === 0 && constant === undefined) return this;
    const facts = new Map(this.facts);
    new AccessWalker(
      library,
      (name) => parsed.symbols.functions.has(name),
      (expression, access) => {
        if (access === "reads" || access === "mayRead" || !("name" in expression)) return;
        const name = nameSpelling(expression.name);
        for (const spelling of facts.keys()) if (spelling.includes(name)) facts.delete(spelling);
      },
    ).statement(statement);
    if (constant !== undefined && statement.kind === "assign" && statement.target.kind === "name")
      facts.set(spellingOf(statement.target), constant);
    return facts.size === this.facts.size && constant === undefined ? this : new KnownFacts(facts);
  }

  private valueOf(expression: Expression): Fact | undefined {
    return constantOf(expression) ?? this.facts.get(spellingOf(expression));
  }

  private truthOf(written: Expression): boolean | undefined {
    const [test, negated] = bare(written);
    let truth = this.valueOf(test);
    if (typeof truth === "string") truth = truth !== "" && Number(truth) !== 0;
    if (truth === undefined && test.kind === "binary") {
      const { operator, left, right } = test;
      if (operator === "=") {
        const [a, b] = [this.valueOf(left), this.valueOf(right)];
        if (typeof a === "string" && typeof b === "string") truth = a === b;
      } else if (operator === "AND" || operator === "OR") {
        const sides = [this.truthOf(left), this.truthOf(right)];
        const decisive = operator === "OR";
        truth = sides.includes(decisive) ? decisive : sides.includes(undefined) ? undefined : !decisive;
      }
    }
    return truth === undefined ? undefined : truth !== negated;
  }
}
