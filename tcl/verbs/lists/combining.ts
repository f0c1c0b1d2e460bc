import { CommandError } from "../../../src/errors/command-error";
import { readSavedList } from "../../../src/session/lists/saved-lists";
import type { Session } from "../../../src/session/session";
import { DECLINED } from "../../asking";
import { type Verb, verb } from "../../verb";
import { deliverList, takeListAfter, takeListNumber } from "./list-arguments";
import { deliverSavedList } from "./saved";

type Combination = (first: string[], second: string[]) => string[];

/** In the orders that QM gives. Repeats within the first list stay. */
const COMBINATIONS = {
  UNION(first, second) {
    const present = new Set(first);
    return first.concat([...new Set(second)].filter((entry) => !present.has(entry)));
  },
  INTERSECTION(first, second) {
    const present = new Set(first);
    return second.filter((entry) => present.has(entry));
  },
  /** Each entry of the second list cancels one like it in the first. */
  DIFFERENCE(first, second) {
    const toCancel = new Map<string, number>();
    for (const entry of second) toCancel.set(entry, (toCancel.get(entry) ?? 0) + 1);
    return first.filter((entry) => {
      const left = toCancel.get(entry) ?? 0;
      if (left > 0) toCancel.set(entry, left - 1);
      return left === 0;
    });
  },
} satisfies Record<string, Combination>;

export const mergeList = verb({
  name: "MERGE.LIST",
  syntax: "MERGE.LIST list {UNION | INTERSECTION | DIFFERENCE} list {TO list} {COUNT.SUP}",
  doc: "Combines two numbered select lists into one, list 0 by default.",
  example: "MERGE.LIST 1 UNION 2 TO 3",
  run({ session, args }) {
    const quiet = args.takeOption("COUNT.SUP");
    const first = takeListNumber(args);
    const [, combine] = Object.entries(COMBINATIONS).find(([name]) => args.takeKeyword(name)) ?? [];
    if (!combine) throw new CommandError("Select list operator missing or invalid");
    const second = takeListNumber(args);
    const to = takeListAfter(args, "TO");
    args.expectEnd();
    return deliverList(session, to, combine(session.lists.take(first), session.lists.take(second)), quiet);
  },
});

/** In place of a saved list's name, this stands for select list 0. */
const ACTIVE_LIST = ".";

function sourceList(session: Session, name: string, which: string): string[] {
  const entries = name === ACTIVE_LIST ? session.lists.take(0) : readSavedList(session, name);
  if (!entries) throw new CommandError(`${which} source list does not exist`);
  return entries;
}

function savedListCombiner(name: string, combine: Combination, result: string): Verb {
  return verb({
    name,
    syntax: `${name} first {second {target}} {COUNT.SUP}`,
    doc: `Saves a list of the entries that are ${result}. A full stop in place of a name means select list 0.`,
    example: `${name} OVERDUE LOCAL VISITS`,
    run({ session, args }) {
      const quiet = args.takeOption("COUNT.SUP");
      const first = args.require("a list name");
      const second = args.next()?.text ?? session.terminal.ask("WITH: ");
      const target = second && (args.next()?.text ?? session.terminal.ask("TO: "));
      args.expectEnd();
      if (target === "") return DECLINED;
      const entries = combine(sourceList(session, first, "First"), sourceList(session, second, "Second"));
      return target === ACTIVE_LIST
        ? deliverList(session, 0, entries, quiet)
        : deliverSavedList(session, target, entries, quiet);
    },
  });
}

export const listUnion = savedListCombiner("LIST.UNION", COMBINATIONS.UNION, "in either of two saved lists");
export const listInter = savedListCombiner(
  "LIST.INTER",
  COMBINATIONS.INTERSECTION,
  "in both of two saved lists",
);
export const listDiff = savedListCombiner(
  "LIST.DIFF",
  COMBINATIONS.DIFFERENCE,
  "in one saved list and not in another",
);
