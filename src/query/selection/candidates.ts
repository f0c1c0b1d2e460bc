// The records that a plan leads to, before any criteria are applied.
import type { Session } from "../../session/session";
import { upcase } from "../../values/characters/letter-case";
import { VM } from "../../values/marks";
import { areAssociated, dataLocation, type Field } from "../dictionary/field";
import type { Query } from "../query";
import { search } from "./index-search";
import type { Lookup, Plan } from "./plan";
import type { Position } from "./positions";

export type Candidate = [id: string, record: string, position?: Position];

/** An entry of an exploded list ends with the number of its field, or with this if that is computed. */
const COMPUTED = -1;

export const explodedEntry = (id: string, position: Position, field: Field): string =>
  [id, ...position, dataLocation(field) ?? COMPUTED].join(VM);

/** Which fields the positions in an exploded list apply to. */
export function fieldsExplodedBy(entry: string, { dictionary, columns }: Query): (field: Field) => boolean {
  const location = Number(entry.split(VM)[3] ?? COMPUTED);
  if (location === COMPUTED) return ({ association }) => association !== "";
  const isExploded = (field: Field | undefined) => field?.multivalued && dataLocation(field) === location;
  const model =
    columns.map(({ field }) => field).find(isExploded) ?? dictionary.storedFields().find(isExploded);
  return (field) => model !== undefined && areAssociated(field, model);
}

function* lookUp(lookups: Lookup[]): Iterable<string> {
  const seen = new Set<string>();
  const mayRepeat = lookups.length > 1 || lookups[0]!.index.multivalued;
  for (const { index, condition } of lookups) {
    for (const id of search(index, condition)) {
      if (seen.has(id)) continue;
      if (mayRepeat) seen.add(id);
      yield id;
    }
  }
}

function intersect(ids: string[], entries: string[], noCase: boolean): string[] {
  const keyOf = (entry: string) => (noCase ? upcase(entry) : entry).split(VM, 1)[0]!;
  const listed = new Set(entries.map(keyOf));
  return ids.filter((id) => listed.has(keyOf(id)));
}

/** The ids, or select list entries, that a plan names. Any list is used up. */
export function entriesOf({ lists }: Session, { file }: Query, plan: Plan): string[] | undefined {
  if (plan.kind === "list") return lists.take(plan.list);
  if (plan.kind !== "ids") return undefined;
  return plan.list === undefined ? plan.ids : intersect(plan.ids, lists.take(plan.list), file.noCase);
}

/** @param missing Gets the ids that are not on file. */
export function* readEntries(
  { file, flags }: Query,
  entries: string[],
  missing: string[],
): Iterable<Candidate> {
  const absent = flags.has("ABSENT.NULL") ? "" : undefined;
  for (const entry of entries) {
    const [id, value, subvalue] = entry.includes(VM) ? entry.split(VM) : [entry];
    const record = file.read(id!) ?? absent;
    if (record === undefined) missing.push(id!);
    else yield Number(value) >= 1 ? [id!, record, [Number(value), Number(subvalue) || 0]] : [id!, record];
  }
}

export function* readIndexed({ file }: Query, lookups: Lookup[]): Iterable<Candidate> {
  for (const id of lookUp(lookups)) {
    const record = file.read(id);
    if (record !== undefined) yield [id, record];
  }
}

/** For a query that looks at nothing but ids. */
export function* readIds({ file }: Query): Iterable<Candidate> {
  for (const id of file.ids()) yield [id, ""];
}
