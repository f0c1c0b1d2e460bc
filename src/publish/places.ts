// The two tables that all the files of a schema share: how far each has been published, and its rejects.
import { type Database, DatabaseFault } from "./database";
import { type Column, ID, POSITION } from "./layout";
import { digest, quote, sqlId } from "./names";
import { createTable, findRelations, type Made, refuseForeign } from "./tables";

/** Where a file's records were found. Only a hashed file has more than an account. */
export interface Origin {
  account: string;
  history?: string;
  /** The file's table in the store, which CLEAR.FILE replaces. */
  table?: number;
  /** The last entry of the log that the rows reflect, and the file's count of updates then. */
  entry?: number;
  updates?: number;
}

export interface Place extends Origin {
  signature: string;
  several: string[];
  made: Made;
}

const text = (name: string): Column => ({ name, type: "text" });

export const REJECTS = "fieldmark_rejects";
export const REJECT_COLUMNS = [text("file"), ID, text("item"), POSITION, text("text"), text("cause")];
const PLACES = "fieldmark_published";
const PLACE_COLUMNS = [
  { name: "file", type: "text PRIMARY KEY" },
  { name: "as_of", type: "timestamp with time zone" },
  { name: "place", type: "json" },
];
const COMMENT = "Kept by fieldmark publish";
const LOCK_NOT_AVAILABLE = "55P03";
/** Long enough for the server to notice that the last publisher has been killed. */
const CLAIM_WAIT = "2s";

const lockKey = (...names: string[]): string =>
  BigInt.asIntN(64, BigInt(`0x${digest(JSON.stringify(["fieldmark publish", ...names]))}`)).toString();

/** Keeps other publishers from these files, for as long as the connection lasts. */
export async function claimFiles(database: Database, files: readonly string[]): Promise<void> {
  await database.query(`BEGIN; SET LOCAL lock_timeout = '${CLAIM_WAIT}'`);
  for (const file of [...files].sort()) {
    await database
      .query("SELECT pg_advisory_lock($1)", lockKey(database.schema, file))
      .catch((error: unknown) => {
        if (!(error instanceof DatabaseFault) || error.code !== LOCK_NOT_AVAILABLE) throw error;
        throw new DatabaseFault(
          `Another fieldmark publish is keeping ${file} in ${database.name}`,
          error.code,
        );
      });
  }
  await database.query("COMMIT");
}

/** Makes whatever is missing, in a transaction of its own, so that other publishers need not wait for a load. */
export async function ensureSharedTables(database: Database): Promise<void> {
  const find = async () => {
    const relations = await findRelations(database, [PLACES, REJECTS]);
    for (const name of relations.keys()) refuseForeign(database, relations, name, COMMENT);
    return relations;
  };
  if ((await find()).size === 2) return;
  await database.query("BEGIN");
  await database.query("SELECT pg_advisory_xact_lock($1)", lockKey(database.schema));
  const relations = await find();
  // IF NOT EXISTS would need the right to make a schema, even for one that is there.
  if ((await database.query("SELECT FROM pg_namespace WHERE nspname = $1", database.schema)).length === 0)
    await database.query(`CREATE SCHEMA ${quote(database.schema)}`);
  if (!relations.has(PLACES)) await createTable(database, PLACES, PLACE_COLUMNS, COMMENT);
  if (!relations.has(REJECTS)) {
    await createTable(database, REJECTS, REJECT_COLUMNS, COMMENT);
    await database.query(`CREATE INDEX ON ${database.table(REJECTS)} ("file", "id")`);
    // Only a fresh load finds the rejects again.
    await database.query(`UPDATE ${database.table(PLACES)} SET "as_of" = NULL`);
  }
  await database.query("COMMIT");
}

/** @returns By file. One whose rejects have been lost has no entry to go on from. */
export async function readPlaces(database: Database, files: readonly string[]): Promise<Map<string, Place>> {
  const names = new Map(files.map((file) => [sqlId(file), file]));
  const rows = await database.query<{ file: string; as_of: Date | null; place: Place }>(
    `SELECT * FROM ${database.table(PLACES)} WHERE "file" = ANY($1)`,
    [...names.keys()],
  );
  return new Map(
    rows.map(({ file, as_of, place }) => [names.get(file)!, as_of ? place : { ...place, entry: undefined }]),
  );
}

export async function writePlaces(database: Database, places: Map<string, Place>, asOf: Date): Promise<void> {
  await database.query(
    `INSERT INTO ${database.table(PLACES)} ("file", "place", "as_of") SELECT *, $3 FROM unnest($1::text[], $2::json[])
     ON CONFLICT ("file") DO UPDATE SET "place" = excluded."place", "as_of" = excluded."as_of"`,
    Array.from(places.keys(), sqlId),
    Array.from(places.values(), (place) => JSON.stringify(place)),
    asOf.toISOString(),
  );
}
