// The items of a dictionary that are published.
import { describeFailure } from "../../tcl/processor";
import { CommandError } from "../errors/command-error";
import type { OfRecord } from "../query/dictionary/current-record";
import { Dictionary } from "../query/dictionary/dictionary";
import { dataLocation, type Field, isPickStyle } from "../query/dictionary/field";
import { type TypedReader, typedReader, typeOf, type ValueType } from "../query/dictionary/value-types";
import type { Session } from "../session/session";
import { upcase } from "../values/characters/letter-case";

export interface Item {
  field: Field;
  kind: ValueType["kind"];
  /** Undefined unless it is a field of the record as that is stored. */
  location: number | undefined;
  valueIn: OfRecord<string>;
  typed: TypedReader;
  /** All that its values depend on in the dictionary. A heading or a width is not part of that. */
  recipe: unknown;
}

/** Which I-types, C-types and correlatives are wanted. */
export type Computed = "all" | readonly string[];

export const isComputed = (field: Field): boolean =>
  dataLocation(field) === undefined && field.source.kind !== "element";

/** A Pick item outside any association does not say whether it has one value or many. */
export const isUndecided = ({ field }: Item): boolean => isPickStyle(field) && field.association === "";

export const isNamed = (name: string, wanted: string): boolean => name === wanted || name === upcase(wanted);

function itemOf(dictionary: Dictionary, field: Field): Item {
  const [location, type] = [dataLocation(field), typeOf(field)];
  const uses = location === undefined ? [...dictionary.compile(field).uses] : [];
  return {
    field,
    kind: type.kind,
    location,
    valueIn: dictionary.reader(field),
    typed: typedReader(dictionary.session, field, type),
    recipe: [field, ...uses].map(({ source, conversion }) => [source, conversion]),
  };
}

/** It would only repeat the column that every table starts with. */
const isPlainId = (field: Field): boolean =>
  /^@?ID$/i.test(field.name) && dataLocation(field) === 0 && field.conversion === "";

/** Stored fields in their order, and then the rest by name. A faulty item is left out, and `warn` is told. */
export function itemsOf(
  session: Session,
  definitions: ReadonlyMap<string, string>,
  computed: Computed,
  warn: (notice: string) => void,
): Item[] {
  const dictionary = new Dictionary(session, {
    read: (id) => definitions.get(id),
    ids: () => definitions.keys(),
  });
  const items: Item[] = [];
  for (const name of [...definitions.keys()].sort()) {
    try {
      const field = dictionary.field(name);
      if (!field || isPlainId(field)) continue;
      if (!isComputed(field) || computed === "all" || computed.some((wanted) => isNamed(name, wanted)))
        items.push(itemOf(dictionary, field));
    } catch (error) {
      if (!(error instanceof CommandError)) throw error;
      warn(`the item ${name} is left out: ${describeFailure(error).replace(/^\*+ /, "")}`);
    }
  }
  const last = Number.MAX_SAFE_INTEGER;
  return items.sort((a, b) => (a.location ?? last) - (b.location ?? last));
}
