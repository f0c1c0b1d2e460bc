// Decides which column is the id, and which field each of the others goes to.
import { dataLocation, type Field, isPickStyle } from "../../query/dictionary/field";
import type { DataFile } from "../../store/store";
import { FM } from "../../values/marks";
import { HEADER, inputConversionOf, type ItemMatcher, looseName, symbolsOf } from "./item-matcher";
import { freeName, itemName, NewItem } from "./new-items";
import { isFilled, type Note, quoted, refusal, type Table } from "./table";

const ID = /^[@_]?id$/i;
const LIKE_AN_ID = /(?:^|[\s._-])(?:id|key|code|no\.?|nr\.?|number|ref|sku)$|#$/i;

export interface Column {
  /** Its position in a row. */
  at: number;
  title: string;
  /** 0 for the id. */
  location: number;
  /** The name of its dictionary item, if it has one. */
  item: string;
  conversion: string;
  /** Whether the dictionary says in so many words that it is multivalued. */
  multivalued: boolean;
  newItem?: NewItem;
}

export interface Layout {
  id: Column;
  fields: Column[];
  /** The titles of the columns that the dictionary works out for itself. */
  computed: string[];
}

interface Heading {
  at: number;
  title: string;
  field: Field | undefined;
}

/** New fields go after every one that is in use, whether or not the dictionary tells of it. */
function lastLocation(fields: Field[], file: DataFile | undefined): number {
  let last = fields.reduce((highest, field) => Math.max(highest, dataLocation(field) ?? 0), 0);
  for (const [, record] of file?.records() ?? [])
    if (record !== "") last = Math.max(last, record.split(FM).length);
  return last;
}

function columnFor({ at, title, field }: Heading, location: number): Column {
  const multivalued =
    field !== undefined && field.multivalued && (!isPickStyle(field) || field.association !== "");
  return { at, title, location, item: field?.name ?? "", conversion: inputConversionOf(field), multivalued };
}

function layoutByPosition(table: Table, items: ItemMatcher, idColumn: string | undefined): Layout {
  let width = 1;
  for (const { cells } of table.rows()) width = Math.max(width, cells.length);
  const idAt = Number(idColumn ?? 1) - 1;
  if (!Number.isInteger(idAt) || idAt < 0 || idAt >= width)
    throw refusal("ID", `with no header it takes a column number, from 1 to ${width}`);
  const order = [idAt, ...Array.from({ length: width }, (_, at) => at).filter((at) => at !== idAt)];
  const [id, ...others] = order.map((at, location) =>
    columnFor({ at, title: `${at + 1}`, field: items.describing(location) }, location),
  );
  return { id: id!, fields: others, computed: [] };
}

function requireEmpty(table: Table, unnamed: number[]): void {
  for (const { cells, place } of unnamed.length > 0 ? table.rows() : []) {
    const at = unnamed.find((at) => isFilled(cells[at]));
    if (at !== undefined)
      throw refusal(place, `column ${at + 1} has ${quoted(cells[at]!)} in it, but no name in the header`);
  }
}

/** Of "Discount" and "Discount %", only the closer gets the item DISCOUNT. */
function headingsOf(header: string[], items: ItemMatcher): Heading[] {
  const named = header.flatMap((title, at) => (title === "" ? [] : { at, title, match: items.match(title) }));
  const closeness = ({ match, title }: (typeof named)[number]) => match!.rank * 100 + symbolsOf(title).length;
  return named.map((one) => {
    const { at, title, match } = one;
    const rivals = match ? named.filter((other) => other.match?.field === match.field) : [];
    const loses = rivals.some(
      (other) => symbolsOf(other.title) !== symbolsOf(title) && closeness(other) < closeness(one),
    );
    return { at, title, field: loses ? undefined : match?.field };
  });
}

/** A first row of words that the dictionary does not know, one for each of its fields, may well be a record. */
function requireHeader({ guessedHeader }: Table, headings: Heading[], items: ItemMatcher): void {
  const locations = new Set(items.fields.map(dataLocation).filter(Boolean));
  const isStrange = headings.every(({ field, title }) => !field && !LIKE_AN_ID.test(title));
  if (guessedHeader && isStrange && locations.size > 0 && headings.length === locations.size + 1)
    throw refusal(
      guessedHeader,
      "the dictionary knows none of its names, so it could be a record. Give the header's row with HEADER, or COL.SUP if there is none",
    );
}

/** The one named, or one that the dictionary knows as the id, or one headed Id, or the first. */
function idHeading(
  headings: Heading[],
  items: ItemMatcher,
  idColumn: string | undefined,
  note: Note,
): Heading {
  if (idColumn !== undefined) {
    const named =
      headings.find(({ title }) => title === idColumn) ??
      headings.find(({ title }) => looseName(title) === looseName(idColumn)) ??
      headings.find(({ at }) => `${at + 1}` === idColumn);
    if (!named) throw refusal(HEADER, `it has no column ${quoted(idColumn)}`);
    return named;
  }
  const sure =
    headings.find(({ field }) => field && items.locationOf(field) === 0) ??
    headings.find(({ title }) => ID.test(title));
  if (sure) return sure;
  const first = headings[0]!;
  const likelier = LIKE_AN_ID.test(first.title)
    ? undefined
    : headings.find(({ title, field }) => !field && LIKE_AN_ID.test(title));
  if (likelier && first.field)
    throw refusal(
      HEADER,
      `the id could be ${quoted(first.title)} or ${quoted(likelier.title)}. Name its column with ID`,
    );
  if (likelier || first.field) note(`The ids are from the first column, ${first.title}. ID names another`);
  return first;
}

export function layOut(
  table: Table,
  file: DataFile | undefined,
  items: ItemMatcher,
  { idColumn, note }: { idColumn?: string; note: Note },
): Layout {
  const { header } = table;
  if (!header) return layoutByPosition(table, items, idColumn);
  requireEmpty(
    table,
    header.flatMap((title, at) => (title === "" ? at : [])),
  );
  const headings = headingsOf(header, items);
  requireHeader(table, headings, items);
  const key = idHeading(headings, items, idColumn, note);
  const idField = key.field ?? items.fields.find(({ name }) => name === "@ID");
  const layout: Layout = { id: columnFor({ ...key, field: idField }, 0), fields: [], computed: [] };
  const titles = new Map<string | number, string>();
  const claim = (place: string | number, title: string) => {
    if (titles.has(place))
      throw refusal(HEADER, `${quoted(titles.get(place)!)} and ${quoted(title)} name the same field`);
    titles.set(place, title);
  };
  const unknown: Column[] = [];
  let last: number | undefined;
  const nextLocation = () => (last = (last ?? lastLocation(items.fields, file)) + 1);
  for (const heading of headings) {
    const { title, field } = heading;
    const location = field ? items.locationOf(field) : heading === key ? 0 : nextLocation();
    if (location === undefined && heading !== key) layout.computed.push(title);
    if (location === undefined) continue;
    if (location === 0 && heading !== key)
      throw refusal(
        HEADER,
        `${quoted(title)} is the id in the dictionary, so ${quoted(key.title)} cannot be`,
      );
    const column = location === 0 ? layout.id : columnFor(heading, location);
    claim(location, title);
    if (location > 0) layout.fields.push(column);
    if (!field) unknown.push(column);
  }
  // The plainest title gets the plain name.
  for (const column of unknown.sort((a, b) => symbolsOf(a.title).length - symbolsOf(b.title).length)) {
    const { title, location } = column;
    claim(`\0${itemName(title)}${symbolsOf(title)}`, title);
    column.item = freeName(title, location, (name) => titles.has(name) || items.has(name));
    column.newItem = new NewItem(column.item, title, location);
    claim(column.item, title);
  }
  return layout;
}
