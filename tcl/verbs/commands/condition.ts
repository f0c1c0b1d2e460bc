// The condition of the IF command.
import { readVariable } from "../../../src/session/commands/command-state";
import type { Session } from "../../../src/session/session";
import { upcase } from "../../../src/values/characters/letter-case";
import { compareValues } from "../../../src/values/compare";
import { matches } from "../../../src/values/patterns";
import { soundex } from "../../../src/values/text/characters";
import { abortWith } from "../../flow";
import type { Arguments, Token } from "../../verb";

const RELATIONS: Readonly<Record<string, (a: string, b: string) => boolean>> = {
  EQ: (a, b) => compareValues(a, b) === 0,
  NE: (a, b) => compareValues(a, b) !== 0,
  LT: (a, b) => compareValues(a, b) < 0,
  LE: (a, b) => compareValues(a, b) <= 0,
  GT: (a, b) => compareValues(a, b) > 0,
  GE: (a, b) => compareValues(a, b) >= 0,
  LIKE: (a, b) => matches(a, b),
  UNLIKE: (a, b) => !matches(a, b),
  "NOT.MATCHES": (a, b) => !matches(a, b),
  SAID: (a, b) => soundex(a) === soundex(b),
};

const takeRelation = (args: Arguments) =>
  Object.entries(RELATIONS).find(([name]) => args.takeKeyword(name))?.[1];

const valueOf = (session: Session, { text, quoted }: Token): string =>
  !quoted && text.startsWith("@") ? (readVariable(session, text) ?? "") : text;

function takeValue(session: Session, args: Arguments, which: number): string {
  const word = args.next();
  if (!word) throw abortWith(session, `Value ${which} missing in IF`);
  return valueOf(session, word);
}

/** Values with commas between them, and spaces or none. */
function takeValues(session: Session, args: Arguments): string[] {
  const values: string[] = [];
  const commaIsNext = () => args.peek()?.quoted === false && args.peek()!.text.startsWith(",");
  for (let wantsMore = true; wantsMore || commaIsNext();) {
    const word = args.next();
    if (!word) throw abortWith(session, "Value 2 missing in IF");
    const parts = word.quoted ? [word.text] : word.text.split(",").filter(Boolean);
    values.push(...parts.map((text) => valueOf(session, { ...word, text })));
    wantsMore = !word.quoted && word.text.endsWith(",");
  }
  return values;
}

/** With no value after it, NO.CASE is the value. */
const isNoCase = (value: string, args: Arguments): boolean =>
  upcase(value) === "NO.CASE" &&
  (args.peek()?.quoted || !/^(THEN|AND|OR|,.*)$/i.test(args.peek()?.text ?? ""));

function recordExists(session: Session, args: Arguments): boolean {
  const dict = args.takeKeyword("DICT");
  const [name, id] = [takeValue(session, args, 1), takeValue(session, args, 2)];
  const file = session.files.open(name, { dict }) ?? session.files.open(upcase(name), { dict });
  try {
    return file?.read(id) !== undefined;
  } finally {
    file?.close();
  }
}

function takeComparison(session: Session, args: Arguments): boolean {
  const bare = args.peek()?.quoted ? "" : upcase(args.peek()?.text ?? "");
  // An inline prompt that gave a null string leaves the operator first.
  const first = /^(=|#|<>)$/.test(bare) ? "" : takeValue(session, args, 1);
  const relation = takeRelation(args);
  const membership = !relation && ["IN", "NOT.IN"].find((name) => args.takeKeyword(name));
  if (!relation && !membership) {
    if (bare === "EXISTS" || bare === "NOT.EXISTS")
      return recordExists(session, args) === (bare === "EXISTS");
    throw abortWith(session, "Relational operator missing in IF");
  }
  const takeOthers = () => (relation ? [takeValue(session, args, 2)] : takeValues(session, args));
  const mayBeKeyword = args.peek()?.quoted === false;
  const taken = takeOthers();
  const noCase = mayBeKeyword && taken.length === 1 && isNoCase(taken[0]!, args);
  const [value, others] = noCase ? [upcase(first), takeOthers().map(upcase)] : [first, taken];
  if (relation) return relation(value, others[0]!);
  return others.some((other) => compareValues(value, other) === 0) === (membership === "IN");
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
