// Finds the dictionary item that a column's title or position stands for.
import { dataLocation, type Field, parseField } from "../../query/dictionary/field";
import { typeOfConversion } from "../../query/dictionary/value-types";
import type { DataFile } from "../../store/store";
import { upcase } from "../../values/characters/letter-case";
import { failureOf } from "../account-work";
import { itemName } from "./new-items";
import { quoted, refusal } from "./table";

export const HEADER = "The header";

/** Codes that take a part of the data, or put something else in its place, on input as on output. */
const EXTRACTS = /(?:^|\xfd) *(?:[GCS<]|L$|T\d+(?:,\d+)?(?:$|\xfd))/i;
/** With these, codes that look something up, sift characters or show a part of a date. */
const SHOWS_PART = /^ *(?:[TDE]|MC\/?[AN])/i;

export const looseName = (title: string): string => itemName(title).replace(/[._]/g, "") || title;

/** What looseName drops that can tell two columns apart. */
export const symbolsOf = (title: string): string =>
  title.replace(/[\p{L}\p{M}\p{N}\s@_.\uf8fb-\uf8ff-]/gu, "");

const headingOf = ({ heading }: Field): string => heading.lines.join(" ");
const isTyped = ({ conversion }: Field): boolean => typeOfConversion(conversion).kind !== "text";
const isOneWay = (field: Field): boolean =>
  !isTyped(field) && (EXTRACTS.test(field.conversion) || SHOWS_PART.test(field.conversion));

/** The conversion to apply to what comes in. */
export const inputConversionOf = (field: Field | undefined): string =>
  !field || EXTRACTS.test(field.conversion) ? "" : field.conversion;

export interface Match {
  field: Field;
  /** 0 is the closest. */
  rank: number;
}

export class ItemMatcher {
  readonly fields: Field[] = [];
  private readonly loose = new Map<Field, { name: string; heading: string }>();

  constructor(private readonly dictionary: DataFile | undefined) {
    for (const [name, item] of dictionary?.records() ?? []) {
      // An item that is faulty matches no column.
      failureOf(() => this.fields.push(...[parseField(name, item) ?? []].flat()));
    }
    for (const field of this.fields)
      this.loose.set(field, { name: looseName(field.name), heading: looseName(headingOf(field)) });
  }

  has(name: string): boolean {
    return this.dictionary?.read(name) !== undefined;
  }

  knows(title: string): boolean {
    return /^[@_]?id$/i.test(title) || this.candidates(title).found.length > 0;
  }

  match(title: string): Match | undefined {
    const { found, rank } = this.candidates(title);
    const stored = found.filter((field) => this.locationOf(field) !== undefined);
    const rival = stored.find((field) => dataLocation(field) !== dataLocation(stored[0]!));
    if (rival)
      throw refusal(
        HEADER,
        `${quoted(title)} could be ${stored[0]!.name} or ${rival.name}. Use one of those names`,
      );
    const field = stored.find(isTyped) ?? stored[0] ?? found[0];
    return field && { field, rank };
  }

  /** Undefined if the item is worked out, or only shows a part of a field that another item shows whole. */
  locationOf(field: Field): number | undefined {
    const location = dataLocation(field);
    return isOneWay(field) && this.at(location).some((other) => !isOneWay(other)) ? undefined : location;
  }

  /** The item that describes a field, rather than one of its synonyms for display. */
  describing(location: number): Field | undefined {
    const all = this.at(location);
    const [typed, ...others] = all.filter(isTyped);
    const storageOf = ({ conversion }: Field) => {
      const type = typeOfConversion(conversion);
      return type.kind === "number" ? type.code!.scale : type.kind;
    };
    const rival = others.find((other) => storageOf(other) !== storageOf(typed!));
    if (rival)
      throw refusal(
        `Field ${location}`,
        `${typed!.name} and ${rival.name} convert it in different ways. Give the file a header that names one`,
      );
    return typed ?? all.find(({ conversion }) => conversion === "") ?? all.find((field) => !isOneWay(field));
  }

  private at(location: number | undefined): Field[] {
    return this.fields.filter((field) => dataLocation(field) === location);
  }

  /** By name before heading, since reports are headed by the one and people write the other. */
  private candidates(title: string): { found: Field[]; rank: number } {
    const { fields } = this;
    const [upper, name, loose] = [upcase(title), itemName(title), looseName(title)];
    const tests = [
      (field: Field) => field.name === title,
      (field: Field) => headingOf(field) === title && !fields.some((other) => other.name === upper),
      (field: Field) => field.name === name,
      (field: Field) => this.loose.get(field)!.name === loose,
      (field: Field) => this.loose.get(field)!.heading === loose,
    ];
    const rank = tests.findIndex((test) => fields.some(test));
    return { found: rank < 0 ? [] : fields.filter(tests[rank]!), rank };
  }
}
