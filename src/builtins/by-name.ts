// Runs QMBasic's builtins on operands that already have the types which they declare.
import type { Outcome } from "../bytecode/signature";
import type { Session } from "../session/session";
import type { Value } from "../values/value";

type Run<T> = (session: Session, ...operands: unknown[]) => T;

/** @param operands By the names of its params. Those left out are undefined. */
export function runStatement(session: Session, name: string, operands: Record<string, unknown>): Outcome {
  const { run, params } = session.library.statements.get(name)!;
  return (run as Run<Outcome>)(session, ...params.map((param) => operands[param.name]));
}

export const runFunction = (session: Session, name: string, ...operands: unknown[]): Value =>
  (session.library.functions.get(name)!.run as Run<Value>)(session, ...operands);
