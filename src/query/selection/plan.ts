// Decides where a query's records come from.
import { CommandError } from "../../errors/command-error";
import type { Session } from "../../session/session";
import type { Index } from "../../store/store";
import { dataLocation, type Field, parseField } from "../dictionary/field";
import type { Criterion, Query, Test } from "../query";
import { admits, type KeyCondition } from "./index-search";

export interface Lookup {
  index: Index;
  condition: KeyCondition;
}

export type Plan =
  | { kind: "scan" }
  /** With a list as well, only the ids that are in it. */
  | { kind: "ids"; ids: string[]; list?: number }
  | { kind: "list"; list: number }
  /** Whatever any of the lookups finds. */
  | { kind: "index"; lookups: Lookup[] };

const partsOf = (kind: "and" | "or", criterion: Criterion | undefined): Criterion[] =>
  !criterion ? [] : criterion.kind === kind ? criterion.parts : [criterion];

function literalsOf({ operands, noCase }: Test): string[] | undefined {
  return !noCase && operands.every((operand) => typeof operand === "string") ? operands : undefined;
}

/** `WITH @ID = "A" "B"` at the start of a clause is the same as naming those records. */
function namedIds({ with: criterion }: Query): string[] | undefined {
  const ids = partsOf("or", partsOf("and", criterion)[0]).map((part) =>
    part.kind === "test" && part.operator === "EQ" && dataLocation(part.field) === 0
      ? literalsOf(part)?.[0]
      : undefined,
  );
  return ids.length > 0 && ids.every((id) => id !== undefined) ? [...new Set(ids)] : undefined;
}

/** What a text must start with to match a pattern: its first quoted part, or its letters before any code. */
function prefixOf(pattern: string): string {
  if (pattern.includes("\xfd")) return "";
  const [, double, single, bare] = /^(?:"([^"]*)"|'([^']*)'|([A-Za-z]*))/.exec(pattern)!;
  return double ?? single ?? bare!;
}

function conditionOf(test: Test): KeyCondition | undefined {
  const [first, second] = literalsOf(test) ?? [];
  if (first === undefined) return undefined;
  switch (test.operator) {
    case "EQ":
      return { kind: "equal", key: first };
    case "GT":
    case "GE":
      return { kind: "range", from: first };
    case "LT":
    case "LE":
      return { kind: "range", to: first };
    case "BETWEEN":
      return { kind: "range", from: first, to: second };
    case "LIKE":
      return test.field.conversion || !prefixOf(first)
        ? undefined
        : { kind: "prefix", prefix: prefixOf(first) };
    default:
      return undefined;
  }
}

/** An index serves any field that is made as its own was, whatever the two are called. */
function holdsKeysOf(index: Index, field: Field): boolean {
  if (!index.built || index.multivalued !== field.multivalued) return false;
  return JSON.stringify(parseField(index.name, index.definition)?.source) === JSON.stringify(field.source);
}

/** A guess at how much lookups will find, for choosing between them. */
function breadth(lookups: Lookup[]): number {
  const breadthOf = (condition: KeyCondition) => {
    if (condition.kind !== "range") return condition.kind === "equal" ? 1 : 100;
    return condition.from !== undefined && condition.to !== undefined ? 1000 : 10000;
  };
  return lookups.reduce((sum, { condition }) => sum + breadthOf(condition), 0);
}

/** A lower and an upper bound on a field that has one value make one range. */
function joinRanges(choices: Lookup[][]): Lookup[][] {
  const joined = new Map<Index, KeyCondition>();
  for (const [lookup, alternative] of choices) {
    if (alternative || lookup?.condition.kind !== "range" || lookup.index.multivalued) continue;
    joined.set(lookup.index, { ...lookup.condition, ...joined.get(lookup.index) });
  }
  return Array.from(joined, ([index, condition]) => [{ index, condition }]);
}

function narrowest(parts: Criterion[], indices: Index[]): Lookup[] | undefined {
  const choices = parts.map((part) => lookupsFor(part, indices)).filter((lookups) => lookups !== undefined);
  return [...choices, ...joinRanges(choices)].sort((a, b) => breadth(a) - breadth(b))[0];
}

/** Lookups that between them find every record that meets the criterion. */
function lookupsFor(criterion: Criterion, indices: Index[]): Lookup[] | undefined {
  if (criterion.kind === "not") {
    const { part } = criterion;
    const isAbsence = part.kind === "test" && part.operator === "NE" && part.operands[0] === "";
    return isAbsence ? lookupsFor({ ...part, operator: "EQ" }, indices) : undefined;
  }
  if (criterion.kind === "test") {
    const condition = conditionOf(criterion);
    const usable = (index: Index) =>
      holdsKeysOf(index, criterion.field) && !(index.noNulls && admits(condition!, ""));
    const index = condition && indices.find(usable);
    return index && [{ index, condition }];
  }
  if (criterion.kind === "and") return narrowest(criterion.parts, indices);
  const alternatives = criterion.parts.map((part) => lookupsFor(part, indices));
  return alternatives.every((lookups) => lookups !== undefined) ? alternatives.flat() : undefined;
}

/** WHEN also tries the nulls that stand in for a short field's missing values, which no index holds. */
function whenLookups(when: Criterion | undefined, indices: Index[]): Lookup[] | undefined {
  const lookups = when && lookupsFor(when, indices);
  return lookups?.some(({ condition }) => admits(condition, "")) ? undefined : lookups;
}

export function planQuery({ lists }: Session, query: Query): Plan {
  const { flags, fromList, ids } = query;
  const list = fromList ?? (lists.active(0) ? 0 : undefined);
  if (flags.has("REQUIRE.SELECT") && (list === undefined || !lists.active(list))) {
    throw new CommandError("Select list required - Processing terminated");
  }
  if (ids.length > 0) return { kind: "ids", ids, list };
  if (list !== undefined) return { kind: "list", list };
  const named = namedIds(query);
  if (named) return { kind: "ids", ids: named };
  const indices = flags.has("NO.INDEX") ? [] : [...query.file.indices().values()];
  const lookups = (query.with && lookupsFor(query.with, indices)) ?? whenLookups(query.when, indices);
  if (lookups) return { kind: "index", lookups };
  if (flags.has("REQUIRE.INDEX")) {
    throw new CommandError("Processing terminated: This query cannot be resolved with an index");
  }
  return { kind: "scan" };
}
