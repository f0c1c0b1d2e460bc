// The tables that a file's items make.
import { CommandError } from "../errors/command-error";
import { isUndecided, type Item } from "./items";
import { digest, sqlName } from "./names";

export interface Column {
  name: string;
  /** As PostgreSQL's format_type spells it. */
  type: string;
}

export interface TableLayout {
  name: string;
  /** A child has a row for each value. */
  isChild: boolean;
  /** Those that say whose row it is, and then one for each item. */
  columns: Column[];
  items: Item[];
}

export interface Layout {
  file: string;
  noCase: boolean;
  /** The file's own comes first. */
  tables: TableLayout[];
  /** The undecided items that have been seen with several values, and those that have not. */
  several: string[];
  single: Item[];
  /** Different whenever a record could give different rows. */
  signature: string;
}

export const ID: Column = { name: "id", type: "text" };
export const POSITION: Column = { name: "position", type: "integer" };
/** The id in upper case, which is all that the log says of a record deleted from a NO.CASE file. */
export const KEY: Column = { name: "key", type: "text" };

const MAX_COLUMNS = 1600;
const SYSTEM_COLUMNS = ["tableoid", "xmin", "cmin", "xmax", "cmax", "ctid"];
const SQL_TYPES: Record<Item["kind"], string> = {
  text: "text",
  number: "numeric",
  date: "date",
  time: "time without time zone",
  moment: "timestamp with time zone",
  boolean: "boolean",
};

function tableOf(name: string, keys: Column[], items: Item[]): TableLayout {
  if (keys.length + items.length > MAX_COLUMNS)
    throw new CommandError(`The table ${name} would have more than PostgreSQL's ${MAX_COLUMNS} columns`);
  const taken = new Set([...SYSTEM_COLUMNS, ...keys.map((key) => key.name)]);
  const columns = items.map(({ field, kind }) => {
    const column = sqlName(field.name, taken);
    taken.add(column);
    return { name: column, type: SQL_TYPES[kind] };
  });
  return { name, isChild: keys.includes(POSITION), columns: [...keys, ...columns], items };
}

/** Items that share this share a table. It is a null string for the file's own. */
function groupOf(item: Item, several: readonly string[]): string {
  const { association, multivalued, name } = item.field;
  if (association !== "") return `association ${association}`;
  return (isUndecided(item) ? several.includes(name) : multivalued) ? `item ${name}` : "";
}

/** Pick's associations have no names, so one goes by that of its controlling item. */
function childName(items: Item[]): string {
  const { association, name } = items[0]!.field;
  if (association !== "" && !association.startsWith("#")) return association;
  return items.find(({ location }) => `#${location}` === association)?.field.name ?? name;
}

export function layOut(file: string, noCase: boolean, items: Item[], several: string[]): Layout {
  const groups = new Map<string, Item[]>([["", []]]);
  for (const item of items) {
    const group = groupOf(item, several);
    groups.set(group, [...(groups.get(group) ?? []), item]);
  }
  const taken = new Set<string>();
  const tables = Array.from(groups, ([group, members]) => {
    const name = sqlName(group === "" ? file : `${file}_${childName(members)}`, taken, file + group);
    taken.add(name);
    return tableOf(name, group !== "" ? [ID, POSITION] : noCase ? [ID, KEY] : [ID], members);
  });
  const design = tables.map((table) => [table.name, table.columns, table.items.map(({ recipe }) => recipe)]);
  const single = tables[0]!.items.filter(isUndecided);
  return { file, noCase, tables, several, single, signature: digest(JSON.stringify(design)) };
}
