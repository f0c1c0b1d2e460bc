import { readFileSync } from "node:fs";
import type { Client, DatabaseError } from "pg";
import { fault } from "../services/waits";
import { toBytes, toText } from "./exact-text";
import { DESIGN_LOCKS, FORMAT, schema } from "./schema";
import { type Statement, STATEMENTS } from "./statements";
import { type Column, Fault, type Parameter, type PostgresLogin } from "./terms";

const CONNECT_TIMEOUT_MS = 10_000;
const KEEP_ALIVE_SECONDS = 10;
/** The SQLSTATE of idle_session_timeout. */
const IDLE_TOO_LONG = "57P05";

/** Those that a server is too old to have are passed over. */
const SETTINGS = {
  default_transaction_isolation: "read committed",
  statement_timeout: "0",
  lock_timeout: "0",
  // These free the locks of a host that has died or been cut off, even while it waits for another lock.
  tcp_keepalives_idle: `${KEEP_ALIVE_SECONDS}`,
  tcp_keepalives_interval: `${KEEP_ALIVE_SECONDS}`,
  tcp_keepalives_count: "3",
  client_connection_check_interval: "1000",
  // Every statement is meant to follow an index. A plan made while the tables were small would not.
  enable_seqscan: "off",
  enable_bitmapscan: "off",
  enable_sort: "off",
  jit: "off",
};

const APPLY_SETTINGS = `
  SELECT set_config(name, value, false) FROM pg_settings JOIN json_each_text($1) ON key = name
  UNION ALL SELECT set_config('synchronous_commit', 'on', false) WHERE current_setting('synchronous_commit') = 'off'`;

async function dial({ password, tls, applicationName, ...place }: PostgresLogin): Promise<Client> {
  const pg = require("pg") as typeof import("pg");
  const client = new pg.Client({
    ...place,
    // As a function, even an empty one is not replaced by what the environment holds.
    password: () => password,
    ssl: tls ? { ca: tls.authority && readFileSync(tls.authority), rejectUnauthorized: true } : false,
    application_name: applicationName,
    connectionTimeoutMillis: CONNECT_TIMEOUT_MS,
    keepAlive: true,
    keepAliveInitialDelayMillis: KEEP_ALIVE_SECONDS * 1000,
  });
  // A fault also fails whatever is running, which is where it is reported.
  client.on("error", () => {});
  await client.connect().catch((error: unknown) => {
    void client.end();
    throw error;
  });
  return client;
}

/** The first session to reach a database makes the schema. */
async function checkSchema(client: Client): Promise<void> {
  const lacks = async (query: string) => (await client.query(query)).rowCount === 0;
  const table = "SELECT FROM pg_tables WHERE schemaname = 'fieldmark' AND tablename = 'format'";
  if (await lacks(table)) {
    await client.query(`SELECT pg_advisory_lock(${DESIGN_LOCKS}, 0)`);
    // An administrator may have made the schema for a user who has no right to.
    if (await lacks("SELECT FROM pg_namespace WHERE nspname = 'fieldmark'"))
      await client.query("CREATE SCHEMA fieldmark");
    if (await lacks(table)) await client.query(schema());
    await client.query(`SELECT pg_advisory_unlock(${DESIGN_LOCKS}, 0)`);
  }
  const { rows } = await client.query<{ version: number }>("SELECT version FROM fieldmark.format");
  const version = rows[0]?.version;
  if (version !== FORMAT)
    throw new Error(`its files are in format ${version}, and this Fieldmark reads format ${FORMAT}`);
}

const encoded = (value: Parameter): unknown =>
  typeof value === "string" ? toBytes(value) : Array.isArray(value) ? value.map(encoded) : value;

const decoded = (value: Column | Buffer): Column => (Buffer.isBuffer(value) ? toText(value) : value);

/** Classes 08 and 57P of SQLSTATE end the connection. What has no severity did not come from the server. */
const endsConnection = ({ severity, code = "" }: DatabaseError): boolean =>
  !severity || /^(08|57P)/.test(code);

/** One session's connection. It is for the session to reconnect, since its locks would not come back. */
export class Connection {
  private closed = false;
  /** What the server said as it closed the connection, if anything. */
  private reason = "";
  /** Settles when the statements sent so far have finished, and so has any cancelling of them. */
  private idle: Promise<unknown> = Promise.resolve();

  private constructor(
    private readonly client: Client,
    private readonly login: PostgresLogin,
    private readonly pid: number,
  ) {
    client.on("error", (error) => this.close(error)).on("end", () => this.close());
  }

  static async open(login: PostgresLogin): Promise<Connection> {
    const client = await dial(login);
    try {
      await client.query(APPLY_SETTINGS, [JSON.stringify(SETTINGS)]);
      await checkSchema(client);
      const { rows } = await client.query<{ pid: number }>("SELECT pg_backend_pid() AS pid");
      return new Connection(client, login, rows[0]!.pid);
    } catch (error) {
      void client.end();
      throw error;
    }
  }

  run(signal: AbortSignal, name: Statement, parameters: Parameter[]): Promise<Column[][]> {
    const result = this.idle.then(() => this.send(name, parameters));
    const finished = result.catch(() => {});
    this.idle = finished;
    signal.addEventListener("abort", () => (this.idle = Promise.all([this.idle, this.cancel(finished)])));
    return result;
  }

  close(cause?: Error & { severity?: string }): void {
    if (!this.closed) void this.client.end();
    if (cause?.severity) this.reason ||= cause.message;
    this.closed = true;
  }

  private async send(name: Statement, parameters: Parameter[]): Promise<Column[][]> {
    if (this.closed) throw fault(Fault.CLOSED, this.reason);
    const query = {
      name,
      text: STATEMENTS[name],
      values: parameters.map(encoded),
      rowMode: "array" as const,
    };
    const { rows } = await this.client.query(query).catch((error: DatabaseError) => {
      if (!endsConnection(error)) throw error;
      this.close(error);
      // The server was idle when it gave up, so a statement that crossed with that has not run.
      throw fault(error.code === IDLE_TOO_LONG ? Fault.CLOSED : Fault.LOST, this.reason);
    });
    return rows.map((row) => row.map(decoded));
  }

  /** A cancel that arrives before its statement is ignored, so it is sent until the statement ends. */
  private async cancel(finished: Promise<unknown>): Promise<void> {
    let running = true;
    void finished.then(() => (running = false));
    let other: Client | undefined;
    try {
      other = await dial(this.login);
      while (running) await other.query("SELECT pg_cancel_backend($1), pg_sleep(0.02)", [this.pid]);
    } catch {
      this.close();
    } finally {
      void other?.end();
    }
  }
}
