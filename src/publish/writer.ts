// Puts one file's rows into its tables, within the open transaction.
import type { Database } from "./database";
import { ID, KEY, type Layout } from "./layout";
import { quote, sqlId } from "./names";
import { REJECT_COLUMNS, REJECTS } from "./places";
import { Rows } from "./rows";

export type Records = Iterable<[id: string, record: string]>;

/** Lets the connection, the session and any signal have their turn. */
export type Pause = () => Promise<void>;

const CHARACTERS_PER_COPY = 2 ** 21;
export const RECORDS_PER_PAUSE = 500;

async function copyRows(database: Database, { tables }: Layout, texts: string[]): Promise<void> {
  for (const [at, { name, columns }] of [...tables, { name: REJECTS, columns: REJECT_COLUMNS }].entries())
    if (texts[at] !== "") await database.copy(name, columns, texts[at]!);
}

/** The server takes each lot of rows while the next is being made. */
export async function addRecords(database: Database, layout: Layout, records: Records, pause: Pause) {
  const rows = new Rows(layout);
  let copying = Promise.resolve();
  for (const [id, record] of records) {
    rows.add(id, record);
    if (rows.records % RECORDS_PER_PAUSE === 0) await pause();
    if (rows.characters < CHARACTERS_PER_COPY) continue;
    await copying;
    copying = copyRows(database, layout, rows.take());
    // Its failure is met at the next wait.
    copying.catch(() => {});
  }
  await copying;
  await copyRows(database, layout, rows.take());
  return { records: rows.records, rejects: rows.rejects };
}

export async function removeRejects(database: Database, file: string, ids?: string[]): Promise<void> {
  const statement = `DELETE FROM ${database.table(REJECTS)} WHERE "file" = $1`;
  if (ids) await database.query(`${statement} AND "id" = ANY($2)`, sqlId(file), ids);
  else await database.query(statement, sqlId(file));
}

/** @param keys As the store has them: in upper case for a NO.CASE file. */
export async function removeRecords(
  database: Database,
  layout: Layout,
  keys: Iterable<string>,
): Promise<void> {
  const [own, ...children] = layout.tables.map(({ name }) => database.table(name));
  const rows = await database.query<{ id: string }>(
    `DELETE FROM ${own} WHERE ${quote((layout.noCase ? KEY : ID).name)} = ANY($1) RETURNING "id"`,
    Array.from(keys, sqlId),
  );
  if (rows.length === 0) return;
  const ids = rows.map(({ id }) => id);
  for (const child of children) await database.query(`DELETE FROM ${child} WHERE "id" = ANY($1)`, ids);
  await removeRejects(database, layout.file, ids);
}
