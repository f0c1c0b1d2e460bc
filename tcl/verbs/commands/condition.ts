// The condition of the IF command.
import { readVariable } from "../../../src/session/commands/command-state";
import type { Session } from "../../../src/session/session";
import { compareValues } from "../../../src/values/compare";
import { matches } from "../../../src/values/patterns";
import { abortWith } from "../../flow";
import type { Arguments } from "../../verb";

const RELATIONS: Readonly<Record<string, (a: string, b: string) => boolean>> = {
  EQ: (a, b) => compareValues(a, b) === 0,
  NE: (a, b) => compareValues(a, b) !== 0,
  LT: (a, b) => compareValues(a, b) < 0,
  LE: (a, b) => compareValues(a, b) <= 0,
  GT: (a, b) => compareValues(a, b) > 0,
  GE: (a, b) => compareValues(a, b) >= 0,
  LIKE: (a, b) => matches(a, b),
  UNLIKE: (a, b) => !matches(a, b),
};

const takeRelation = (args: Arguments) =>
  Object.entries(RELATIONS).find(([name]) => args.takeKeyword(name))?.[1];

function takeValue(session: Session, args: Arguments, which: number): string {
  const word = args.next();
  if (!word) throw abortWith(session, `Value ${which} missing in IF`);
  return !word.quoted && word.text.startsWith("@") ? (readVariable(session, word.text) ?? "") : word.text;
}

function takeComparison(session: Session, args: Arguments): boolean {
  // An inline prompt that gave a null string leaves the operator first.
  const first = /^(=|#|<>)$/.test(args.peek()?.quoted ? "" : (args.peek()?.text ?? ""))
    ? ""
    : takeValue(session, args, 1);
  const relation = takeRelation(args);
  if (!relation) throw abortWith(session, "Relational operator missing in IF");
  return relation(first, takeValue(session, args, 2));
}

/** AND and OR apply strictly from left to right. */
export function takeCondition(session: Session, args: Arguments): boolean {
  let holds = takeComparison(session, args);
  while (!args.takeKeyword("THEN")) {
    if (args.takeKeyword("AND")) holds = takeComparison(session, args) && holds;
    else if (args.takeKeyword("OR")) holds = takeComparison(session, args) || holds;
    else throw abortWith(session, "THEN not found where expected in IF");
  }
  return holds;
}
