// A vendor's meaning for a builtin that QM has too, told as its difference from QM's.
import {
  type Arguments,
  type Builtin,
  type Example,
  type ParamText,
  parseParam,
} from "../../builtins/declare";
import { library as qm } from "../../builtins/library";
import type { Outcome, Signature } from "../../bytecode/signature";
import type { Session } from "../../session/session";
import type { Value } from "../../values/value";

/** One call, with the operands that QM's builtin takes. */
export class Usual<Result> {
  constructor(
    private readonly session: Session,
    private readonly base: Signature,
    private readonly operands: unknown[],
  ) {}

  /** Its type is that of the param. */
  get<Type>(param: string): Type {
    return this.operands[this.indexOf(param)] as Type;
  }

  set(param: string, operand: unknown): this {
    this.operands[this.indexOf(param)] = operand;
    return this;
  }

  run(): Result {
    return (this.base.run as (session: Session, ...operands: unknown[]) => Result)(
      this.session,
      ...this.operands,
    );
  }

  private indexOf(name: string): number {
    const { params } = this.base;
    for (let index = 0; index < params.length; index++) if (params[index]!.name === name) return index;
    throw new Error(`${this.base.name} has no param ${name}`);
  }
}

interface Variation<P extends readonly ParamText[], Result> {
  name: string;
  doc: string;
  examples: readonly Example[];
  syntax?: string;
  /** They go before QM's, so that object code still runs when a later release adds to those. */
  params: P;
  /** Given only the literals of one call, whether QM's builtin is all that it can need. */
  isUsual?(usual: Usual<Result>, ...literals: Partial<Arguments<P>>): boolean;
  run(session: Session, usual: Usual<Result>, ...args: Arguments<P>): Result;
}

function vary<P extends readonly ParamText[], Result>(
  kind: "function" | "statement",
  base: Signature,
  variation: Variation<P, Result>,
): Builtin {
  const own = variation.params.length;
  const run = (session: Session, ...operands: unknown[]) =>
    variation.run(session, new Usual(session, base, operands.splice(own)), ...(operands as Arguments<P>));
  const params = [...variation.params.map(parseParam), ...base.params];
  const prepare = (session: Session, ...literals: unknown[]) => {
    const usual = literals.slice(own);
    if (own > 1 || !variation.isUsual?.(new Usual(session, base, usual), ...(literals as Arguments<P>)))
      return undefined;
    const quick = (base.prepare?.(session as never, ...(usual as never[])) ?? base.run) as (
      ...args: unknown[]
    ) => Result;
    return own === 0
      ? quick
      : (host: Session, _own: unknown, ...operands: unknown[]) => quick(host, ...operands);
  };
  return { kind, ...base, ...variation, params, run, prepare } as Builtin;
}

export const functionVariant = <const P extends readonly ParamText[]>(
  variation: Variation<P, Value>,
): Builtin => vary("function", qm.functions.get(variation.name)!, variation);

export const statementVariant = <const P extends readonly ParamText[]>(
  variation: Variation<P, Outcome>,
): Builtin => vary("statement", qm.statements.get(variation.name)!, variation);

/** Another name for one of QM's functions or @-variables. */
export function synonym(name: string, ofQm: string, example: Example): Builtin {
  const base = qm.functions.get(ofQm);
  const help = { name, aliases: [], doc: `The same as ${ofQm}.`, examples: [example] };
  if (base) return { ...base, ...help, kind: "function" };
  // The cell keeps its own name, by which the code finds it.
  return {
    ...qm.atCells.get(ofQm)!,
    ...help,
    name: ofQm,
    aliases: [name],
    doc: `${name} is the same as ${ofQm}.`,
    kind: "atCell",
  };
}
