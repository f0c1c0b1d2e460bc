// Makes and alters tables. A comment on each says that it is Fieldmark's, and one without that is never touched.
import pg from "pg";
import { CommandError } from "../errors/command-error";
import type { Database } from "./database";
import { type Column, ID, KEY, type Layout, POSITION, type TableLayout } from "./layout";
import { quote, sqlId } from "./names";

/** A table, view or index as it is in the database. */
export interface Relation {
  comment: string | null;
  /** The type of each, by name. */
  columns: Map<string, string>;
}

export type Relations = ReadonlyMap<string, Relation>;

/** The names of the columns that were made, by table. */
export type Made = [table: string, columns: string[]][];

const RELATIONS = `
  SELECT relname AS name, obj_description(c.oid, 'pg_class') AS comment,
    (SELECT json_agg(json_build_array(attname, format_type(atttypid, atttypmod))) FROM pg_attribute
      WHERE attrelid = c.oid AND attnum > 0 AND NOT attisdropped) AS columns
  FROM pg_class c JOIN pg_namespace n ON n.oid = relnamespace WHERE nspname = $1 AND relname = ANY($2)`;

export const commentFor = (file: string): string => `Kept by fieldmark publish, from the file ${sqlId(file)}`;

export const madeFor = ({ tables }: Layout): Made =>
  tables.map(({ name, columns }) => [name, columns.map((column) => column.name)]);

export async function findRelations(database: Database, names: string[]): Promise<Relations> {
  type Row = { name: string; comment: string | null; columns: [string, string][] | null };
  const rows = await database.query<Row>(RELATIONS, database.schema, names);
  return new Map(rows.map(({ name, comment, columns }) => [name, { comment, columns: new Map(columns) }]));
}

export function refuseForeign(database: Database, relations: Relations, name: string, comment: string): void {
  if (!relations.has(name) || relations.get(name)!.comment === comment) return;
  throw new CommandError(
    `${database.table(name)} is there already, and its comment is not "${comment}", so it is left alone. ` +
      "Rename it, or choose another --schema",
  );
}

export const isAsLaidOut = ({ tables }: Layout, relations: Relations): boolean =>
  tables.every((table) =>
    table.columns.every(({ name, type }) => relations.get(table.name)?.columns.get(name) === type),
  );

const declare = (column: Column): string =>
  `${quote(column.name)} ${column.type}${column === KEY ? " UNIQUE" : ""}`;

export async function createTable(database: Database, name: string, columns: Column[], comment: string) {
  await database.query(`CREATE TABLE ${database.table(name)} (${columns.map(declare).join(", ")})`);
  await database.query(`COMMENT ON TABLE ${database.table(name)} IS ${pg.escapeLiteral(comment)}`);
}

export async function addPrimaryKey(database: Database, { name, isChild }: TableLayout): Promise<void> {
  const key = (isChild ? [ID, POSITION] : [ID]).map((column) => quote(column.name));
  await database.query(`ALTER TABLE ${database.table(name)} ADD PRIMARY KEY (${key.join(", ")})`);
}

/** Only what differs is changed, so that users' views, grants and indices last. Nothing cascades to them. */
async function alterTable(database: Database, table: TableLayout, { columns }: Relation, made: string[]) {
  const gone = made.filter(
    (name) => columns.has(name) && !table.columns.some((column) => column.name === name),
  );
  const steps = [
    ...gone.map((name) => `DROP COLUMN ${quote(name)}`),
    ...table.columns.flatMap((column) => {
      const { name, type } = column;
      if (!columns.has(name)) return `ADD COLUMN ${declare(column)}`;
      return columns.get(name) === type ? [] : `ALTER COLUMN ${quote(name)} TYPE ${type} USING NULL`;
    }),
  ];
  if (steps.length > 0) await database.query(`ALTER TABLE ${database.table(table.name)} ${steps.join(", ")}`);
}

/** Leaves the layout's tables there and empty. Gives the new ones, whose keys are quicker to add after their rows. */
export async function prepareTables(
  database: Database,
  layout: Layout,
  relations: Relations,
  made: Made,
): Promise<TableLayout[]> {
  const comment = commentFor(layout.file);
  for (const [name] of made)
    if (relations.get(name)?.comment === comment && !layout.tables.some((table) => table.name === name))
      await database.query(`DROP TABLE ${database.table(name)}`);
  for (const table of layout.tables) {
    const relation = relations.get(table.name);
    if (!relation) {
      await createTable(database, table.name, table.columns, comment);
      continue;
    }
    // TRUNCATE would hold readers up, and show an empty table to those with an older snapshot.
    await database.query(`DELETE FROM ONLY ${database.table(table.name)}`);
    await alterTable(database, table, relation, made.find(([name]) => name === table.name)?.[1] ?? []);
  }
  return layout.tables.filter(({ name }) => !relations.has(name));
}
