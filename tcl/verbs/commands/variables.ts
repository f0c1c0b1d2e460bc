import { CommandError } from "../../../src/errors/command-error";
import { CommandState, readVariable, writeVariable } from "../../../src/session/commands/command-state";
import type { Session } from "../../../src/session/session";
import { upcase } from "../../../src/values/characters/letter-case";
import { DEFAULT_PRECISION, formatNumber, parseNumber } from "../../../src/values/numbers";
import { matches } from "../../../src/values/patterns";
import { type Verb, verb } from "../../verb";

const MAX_TOKENS = 1000;

/** Reads numbers, + - * / and brackets. Anything else makes the result NaN. */
class Arithmetic {
  constructor(private readonly tokens: string[]) {}

  value(): number {
    const result = this.sum();
    return this.tokens.length === 0 ? result : NaN;
  }

  private take(token: string): boolean {
    return this.tokens[0] === token && this.tokens.shift() !== undefined;
  }

  private sum(): number {
    for (let total = this.product(); ;) {
      if (this.take("+")) total += this.product();
      else if (this.take("-")) total -= this.product();
      else return total;
    }
  }

  private product(): number {
    for (let total = this.factor(); ;) {
      if (this.take("*")) total *= this.factor();
      else if (this.take("/")) total /= this.divisor();
      else return total;
    }
  }

  private divisor(): number {
    const divisor = this.factor();
    if (divisor === 0) throw new CommandError("Divide by zero error");
    return divisor;
  }

  private factor(): number {
    if (this.take("-")) return -this.factor();
    if (!this.take("("))
      return this.tokens[0] === "" && this.take("") ? 0 : (parseNumber(this.tokens.shift() ?? "") ?? NaN);
    const inner = this.sum();
    return this.take(")") ? inner : NaN;
  }
}

/** What is not arithmetic stays as text, with its variables filled in. */
function evaluate(session: Session, expression: string): string {
  const valueOf = (token: string) => (/^@./.test(token) ? (readVariable(session, token) ?? "") : token);
  const tokens = expression.match(/@[\w.$%]+|[\d.]+|\S/g) ?? [];
  if (tokens.length > MAX_TOKENS)
    throw new CommandError(`An expression may have at most ${MAX_TOKENS} parts`);
  const result = new Arithmetic(tokens.map(valueOf)).value();
  return Number.isNaN(result)
    ? expression.replace(/@[\w.$%]+/g, valueOf)
    : formatNumber(result, DEFAULT_PRECISION);
}

export const variableVerbs: Verb[] = [
  verb({
    name: "SET",
    syntax: "SET name {text | EVAL expression}",
    doc:
      "Sets a variable for the rest of the session. Commands get it as <<@name>>, and programs from !ATVAR. " +
      "EVAL works out + - * / and brackets, on numbers and @-variables.",
    example: "SET PASS EVAL @PASS + 1",
    keepsReturnCode: true,
    run({ session, args }) {
      const name = args.next()?.text ?? "";
      const value = args.takeKeyword("EVAL") ? evaluate(session, args.rest()) : args.rest();
      const refusal = writeVariable(session, name, value);
      if (refusal) throw refusal;
    },
  }),
  verb({
    name: "LIST.VARS",
    syntax: "LIST.VARS {pattern}",
    doc: "Lists the variables that SET has made, or those whose names match a pattern.",
    example: "LIST.VARS",
    run({ session, args }) {
      const pattern = args.next()?.text;
      args.expectEnd();
      const { variables } = session.state(CommandState);
      const names = [...variables.keys()]
        .filter((name) => pattern === undefined || matches(name, upcase(pattern)))
        .sort();
      const width = names.reduce((widest, name) => Math.max(widest, name.length), 0);
      if (names.length === 0) session.terminal.writeLine("No user variables defined");
      for (const name of names) session.terminal.writeLine(`${name.padEnd(width)}: ${variables.get(name)}`);
    },
  }),
];
