// Matches the columns of a table to a file's dictionary, and invents items for the rest.
import { dataLocation, type Field, isPickStyle, parseField } from "../../query/dictionary/field";
import type { DataFile } from "../../store/store";
import { displayWidth } from "../../values/characters/display-width";
import { upcase } from "../../values/characters/letter-case";
import { FM, VM } from "../../values/marks";
import { failureOf } from "../account-work";
import { quoted, refusal, type Table } from "./table";

const HEADER = "The header";
const MAX_NAME_LENGTH = 63;
const MAX_WIDTH = 40;

export interface Column {
  /** Its position in a row. */
  at: number;
  title: string;
  /** 0 for the id. */
  location: number;
  conversion: string;
  /** Whether the dictionary says in so many words that it is multivalued. */
  multivalued: boolean;
}

export interface Layout {
  id: Column;
  fields: Column[];
  newItems: [id: string, item: string][];
  /** The titles of the columns that the dictionary works out for itself. */
  computed: string[];
}

/** "Unit price (£)" becomes UNIT.PRICE. */
const itemName = (title: string): string =>
  upcase(title.normalize("NFC"))
    .split(/[^\p{L}\p{M}\p{N}@_\uf8fb-\uf8ff]+/u)
    .filter(Boolean)
    .join(".")
    .slice(0, MAX_NAME_LENGTH);

const looseName = (title: string): string => itemName(title).replace(/[._]/g, "") || title;

function fieldsOf(dictionary: DataFile | undefined): Field[] {
  const fields: Field[] = [];
  for (const [name, item] of dictionary?.records() ?? []) {
    // An item that is faulty matches no column.
    failureOf(() => fields.push(...[parseField(name, item) ?? []].flat()));
  }
  return fields;
}

/** By name before heading, since reports are headed by the one and people write the other. */
function matchField(title: string, fields: Field[]): Field | undefined {
  const tests = [
    (field: Field) => field.name === title,
    (field: Field) =>
      field.heading.lines.join(" ") === title && !fields.some(({ name }) => name === upcase(title)),
    (field: Field) => field.name === itemName(title),
    (field: Field) => looseName(field.name) === looseName(title),
    (field: Field) => looseName(field.heading.lines.join(" ")) === looseName(title),
  ];
  const found = tests.map((test) => fields.filter(test)).find(({ length }) => length > 0) ?? [];
  const stored = found.filter((field) => dataLocation(field) !== undefined);
  const rival = stored.find((field) => dataLocation(field) !== dataLocation(stored[0]!));
  if (rival)
    throw refusal(
      HEADER,
      `${quoted(title)} could be ${stored[0]!.name} or ${rival.name}. Use one of those names`,
    );
  return stored[0] ?? found[0];
}

function newItem({ rows }: Table, { at, title, location }: Column): string {
  let [width, numeric, multivalued] = [Math.min(displayWidth(title), MAX_WIDTH), true, false];
  for (const { cells } of rows) {
    const values = (cells[at] ?? "").split(VM);
    multivalued ||= values.length > 1;
    numeric &&= values.every((value) => /^-?\d*(\.\d+)?$/.test(value));
    for (const value of values)
      if (width < MAX_WIDTH && value.length * 2 > width) width = Math.max(width, displayWidth(value));
  }
  const format = width >= MAX_WIDTH ? `${MAX_WIDTH}T` : `${width}${numeric ? "R" : "L"}`;
  return ["D", location, "", title.replace(/[\n\xfb-\xff]+/g, VM), format, multivalued ? "M" : "S"].join(FM);
}

/** New fields go after every one that is in use, whether or not the dictionary tells of it. */
function lastLocation(fields: Field[], file: DataFile | undefined): number {
  let last = fields.reduce((highest, field) => Math.max(highest, dataLocation(field) ?? 0), 0);
  for (const [, record] of file?.records() ?? [])
    if (record !== "") last = Math.max(last, record.split(FM).length);
  return last;
}

function columnFor(at: number, title: string, location: number, field: Field | undefined): Column {
  const multivalued = field !== undefined && field.multivalued && !isPickStyle(field);
  return { at, title, location, conversion: field?.conversion ?? "", multivalued };
}

function layoutByPosition({ rows }: Table, fields: Field[], idColumn: string | undefined): Layout {
  const width = rows.reduce((widest, { cells }) => Math.max(widest, cells.length), 1);
  const idAt = Number(idColumn ?? 1) - 1;
  if (!Number.isInteger(idAt) || idAt < 0 || idAt >= width)
    throw refusal("ID", `with no header it takes a column number, from 1 to ${width}`);
  const order = [idAt, ...Array.from({ length: width }, (_, at) => at).filter((at) => at !== idAt)];
  const [id, ...others] = order.map((at, location) => {
    const candidates = fields.filter((field) => dataLocation(field) === location);
    return columnFor(
      at,
      `${at + 1}`,
      location,
      candidates.find(({ conversion }) => conversion !== "") ?? candidates[0],
    );
  });
  return { id: id!, fields: others, newItems: [], computed: [] };
}

interface Heading {
  at: number;
  title: string;
  field: Field | undefined;
}

function headingsOf({ rows }: Table, header: string[], fields: Field[]): Heading[] {
  return header.flatMap((title, at) => {
    if (title !== "") return { at, title, field: matchField(title, fields) };
    const row = rows.find(({ cells }) => (cells[at] ?? "").trim() !== "");
    if (row)
      throw refusal(
        row.place,
        `column ${at + 1} has ${quoted(row.cells[at]!)} in it, but no name in the header`,
      );
    return [];
  });
}

/** The one named, or one that the dictionary knows as the id, or the first. */
function idHeading(headings: Heading[], idColumn: string | undefined): Heading {
  if (idColumn === undefined)
    return headings.find(({ field }) => field && dataLocation(field) === 0) ?? headings[0]!;
  const named =
    headings.find(({ title }) => looseName(title) === looseName(idColumn)) ??
    headings.find(({ at }) => `${at + 1}` === idColumn);
  if (!named) throw refusal(HEADER, `it has no column ${quoted(idColumn)}`);
  return named;
}

export function layOut(
  table: Table,
  file: DataFile | undefined,
  dictionary: DataFile | undefined,
  idColumn: string | undefined,
): Layout {
  const fields = fieldsOf(dictionary);
  if (!table.header) return layoutByPosition(table, fields, idColumn);
  const headings = headingsOf(table, table.header, fields);
  const key = idHeading(headings, idColumn);
  const idField = key.field ?? fields.find(({ name }) => name === "@ID");
  const layout: Layout = {
    id: columnFor(key.at, key.title, 0, idField),
    fields: [],
    newItems: [],
    computed: [],
  };
  const titles = new Map<string | number, string>();
  const claim = (place: string | number, title: string) => {
    if (titles.has(place))
      throw refusal(HEADER, `${quoted(titles.get(place)!)} and ${quoted(title)} name the same field`);
    titles.set(place, title);
  };
  let last: number | undefined;
  for (const heading of headings) {
    const { at, title, field } = heading;
    const location = field
      ? dataLocation(field)
      : heading === key
        ? 0
        : (last = (last ?? lastLocation(fields, file)) + 1);
    if (location === undefined && heading !== key) layout.computed.push(title);
    if (location === undefined) continue;
    if (location === 0 && heading !== key)
      throw refusal(
        HEADER,
        `${quoted(title)} is the id in the dictionary, so ${quoted(key.title)} cannot be`,
      );
    const column = columnFor(at, title, location, field);
    claim(location, title);
    if (location > 0) layout.fields.push(column);
    if (field) continue;
    const name = itemName(title) || `F${location}`;
    claim(name, title);
    if (dictionary?.read(name) !== undefined)
      throw refusal(HEADER, `${quoted(title)} names the dictionary item ${name}, which is not a field`);
    layout.newItems.push([name, newItem(table, column)]);
  }
  return layout;
}
