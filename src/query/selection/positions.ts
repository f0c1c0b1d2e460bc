// Places in multivalued fields, which WHEN picks out and BY.EXP makes rows of.
import { countParts } from "../../values/arrays/dynamic-array";
import { FM, SM, VM } from "../../values/marks";
import { type OfRecord, ofRecord } from "../dictionary/current-record";
import type { Dictionary } from "../dictionary/dictionary";
import { areAssociated, dataLocation, type Field } from "../dictionary/field";
import { type Criterion, testsOf } from "../query";
import { compileValueCriterion } from "./criteria";

/** Subvalue 0 is the whole value. */
export type Position = readonly [value: number, subvalue: number];

/** A field's values, each split into its subvalues. A null string is one value. */
export type Values = string[][];

export const splitValues = (text: string): Values =>
  text
    .split(FM, 1)[0]!
    .split(VM)
    .map((value) => value.split(SM));

/** A shorter field is quicker to split again than to keep. */
const LONG_FIELD = 200;
const MAX_KEPT_LENGTH = 2_000_000;

/** Splits a field of a record that has many rows, each of which would otherwise split it again. */
export class ValueSplitter {
  private readonly kept = new Map<string, { text: string; values: Values }>();
  private keptLength = 0;

  split(id: string, text: string): Values {
    if (text.length < LONG_FIELD) return splitValues(text);
    const known = this.kept.get(id);
    if (known?.text === text) return known.values;
    if (this.keptLength > MAX_KEPT_LENGTH) {
      this.kept.clear();
      this.keptLength = 0;
    }
    const values = splitValues(text);
    this.kept.set(id, { text, values });
    this.keptLength += text.length;
    return values;
  }
}

function valueAt(values: Values, [value, subvalue]: Position): string {
  const subvalues = values[value - 1];
  return (subvalue === 0 ? subvalues?.join(SM) : subvalues?.[subvalue - 1]) ?? "";
}

/** Every position that any of these fields has, in at least so many values. */
export function positionsIn(fields: Values[], least = 1): Position[] {
  const positions: Position[] = [];
  const count = Math.max(least, ...fields.map((values) => values.length));
  for (let value = 1; value <= count; value++) {
    const depth = Math.max(...fields.map((values) => values[value - 1]?.length ?? 1));
    if (depth === 1) positions.push([value, 0]);
    else for (let subvalue = 1; subvalue <= depth; subvalue++) positions.push([value, subvalue]);
  }
  return positions;
}

/** What a field has at these positions, still in values and subvalues. It gains none past its end. */
export function narrow(values: Values, positions: readonly Position[]): string {
  let narrowed = "";
  for (const [at, position] of positions.entries()) {
    if (position[0] > values.length) break;
    if (at > 0) narrowed += positions[at - 1]![0] === position[0] ? SM : VM;
    narrowed += valueAt(values, position);
  }
  return narrowed;
}

const fieldsOf = (criterion: Criterion): Field[] =>
  testsOf(criterion)
    .flatMap(({ field, operands }) => [field, ...operands])
    .filter((operand) => typeof operand !== "string");

/** The field whose values a WHEN clause picks among, with those of its association. */
export function subjectOf(when: Criterion): Field {
  const fields = fieldsOf(when);
  return (
    fields.find(({ association }) => association) ??
    fields.find(({ multivalued }) => multivalued) ??
    fields[0]!
  );
}

/**
 * Gives the positions in a record at which a WHEN clause holds. They run to the end of the longest field of the
 * association, and what a shorter field lacks is null.
 * @param shown Fields of the query, which may be computed members of the association.
 */
export function compileWhen(dictionary: Dictionary, when: Criterion, shown: Field[]): OfRecord<Position[]> {
  const subject = subjectOf(when);
  const inStep = fieldsOf(when).filter((field) => areAssociated(field, subject));
  const given = [...new Map(inStep.map((field) => [field.source, field])).values()];
  const readers = given.map((field) => dictionary.reader(field));
  const members = [...dictionary.storedMembers(subject.association), ...shown].filter(
    (field) => areAssociated(field, subject) && !given.some(({ source }) => source === field.source),
  );
  const others = new Map(
    members.map((field) => [dataLocation(field) ?? field.source, dictionary.reader(field)]),
  );
  const passes = compileValueCriterion(dictionary, when, given);
  const makeCurrent = ofRecord(dictionary.session, () => undefined);
  return (id, record) => {
    const fields = readers.map((read) => splitValues(read(id, record)));
    let count = 1;
    for (const read of others.values()) count = Math.max(count, countParts(read(id, record), VM));
    makeCurrent(id, record);
    // A value that has no subvalues stands beside each subvalue of another field.
    const at = (values: Values, [value, subvalue]: Position) =>
      valueAt(values, [value, values[value - 1]?.length === 1 ? 0 : subvalue]);
    return positionsIn(fields, count).filter((position) =>
      passes(...fields.map((values) => at(values, position))),
    );
  };
}
