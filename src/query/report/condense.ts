// A report of nothing but totals need not sort its records: it can total each group first, and sort the groups.
import { IM } from "../../values/marks";
import type { Scalar } from "../../values/value";
import type { Dictionary } from "../dictionary/dictionary";
import { COUNTER_LOCATION, type Field } from "../dictionary/field";
import { type Query, testsOf } from "../query";
import type { Row, RowKey } from "../selection/selection";
import { sortKeyOf } from "../selection/sort-order";
import type { ReportColumn } from "./report-column";
import { type Figures, Tally } from "./tally";

/** With this many in hand they are passed on to the sort, which can spill. A group may then come in parts. */
const MAX_GROUPS = 50_000;

/** How many different values of the sort keys are remembered, to notice two that tie. */
const MAX_SPELLINGS = 1_000_000;

/**
 * Values that differ may sort as equal, as 7 and 07 do. Their records are then mingled by id, and the report breaks
 * at each change, so it has to begin again and sort them all.
 */
export class CannotCondense extends Error {}

/** One record of a group, standing for them all. */
export interface CondensedRow extends Row {
  records: number;
  /** For each column that has a total. */
  figures: Figures[];
}

/** Whether its value may depend on which records came before: through a counter, or a program that remembers. */
function mayDependOnOrder({ source }: Field): boolean {
  switch (source.kind) {
    case "data":
      return source.location === COUNTER_LOCATION;
    case "expression":
      return /SUBR|ITYPE|@N[IDB]/i.test(source.text);
    case "correlative":
      return source.location === COUNTER_LOCATION || /N[IDB]|9998/i.test(source.codes);
    default:
      return source.kind !== "element";
  }
}

const isOrderless = (dictionary: Dictionary, field: Field): boolean =>
  ![field, ...dictionary.compile(field).uses].some(mayDependOnOrder);

/** It takes breaks on just the fields that are sorted by, so that each group is sure to be in one piece. */
export function canCondense(query: Query): boolean {
  const { flags, columns, sortKeys, exploded, when, dictionary } = query;
  if (!flags.has("DET.SUP") || exploded || when) return false;
  const sorted = new Set(sortKeys.map(({ field }) => field.source));
  const broken = new Set(columns.filter(({ breakpoint }) => breakpoint).map(({ field }) => field.source));
  return (
    sorted.size === broken.size &&
    [...sorted].every((source) => broken.has(source)) &&
    // The criteria may be tested twice.
    (!query.with || testsOf(query.with).every(({ field }) => isOrderless(dictionary, field))) &&
    columns.every(
      ({ summary, field }) => summary !== "CALC" && summary !== "PERCENT" && isOrderless(dictionary, field),
    )
  );
}

/** Gives a check of the first row of each group. */
function tieWatch(keys: RowKey[]): (row: Row) => void {
  const watched = keys
    .filter(({ ordering }) => ordering.rightJustified || ordering.noCase)
    .map((key) => ({ ...key, spellings: new Map<Scalar, string>() }));
  return (row) => {
    for (const { ordering, read, spellings } of watched) {
      const value = read(row);
      const key = sortKeyOf(ordering, value);
      if ((spellings.get(key) ?? value) !== value || spellings.size > MAX_SPELLINGS)
        throw new CannotCondense();
      spellings.set(key, value);
    }
  };
}

export function* condense(
  rows: Iterable<Row>,
  keys: RowKey[],
  breaks: ReportColumn[],
  totals: ReportColumn[],
): Iterable<CondensedRow> {
  const checkForTies = tieWatch(keys);
  const groups = new Map<string, { row: Row; records: number; tallies: Tally[] }>();
  function* release(): Iterable<CondensedRow> {
    for (const { row, records, tallies } of groups.values())
      yield { ...row, records, figures: tallies.map((tally) => tally.figures) };
    groups.clear();
  }
  for (const row of rows) {
    let key = "";
    for (let at = 0; at < breaks.length; at++) key += (at === 0 ? "" : IM) + breaks[at]!.read(row);
    let group = groups.get(key);
    if (!group) {
      checkForTies(row);
      if (groups.size >= MAX_GROUPS) yield* release();
      groups.set(key, (group = { row, records: 0, tallies: totals.map(({ column }) => new Tally(column)) }));
    }
    group.records++;
    for (let at = 0; at < totals.length; at++) group.tallies[at]!.add(totals[at]!.read(row));
  }
  yield* release();
}
