// The connection to PostgreSQL. Nothing here shows the URL, since that may hold a password.
import pg from "pg";
import { from as copyFrom } from "pg-copy-streams";
import { CommandError } from "../errors/command-error";
import type { Column } from "./layout";
import { quote } from "./names";

const CONNECT_TIMEOUT_MS = 10_000;
const KEEP_ALIVE_SECONDS = 10;

/** Those that a server is too old to have are passed over. */
const SETTINGS = {
  client_encoding: "UTF8",
  default_transaction_isolation: "read committed",
  statement_timeout: "0",
  idle_in_transaction_session_timeout: "0",
  // A wait holds a snapshot of the account, and makes later readers of the table wait too.
  lock_timeout: "10s",
  // These free the locks of a publisher that has died or been cut off.
  tcp_keepalives_idle: `${KEEP_ALIVE_SECONDS}`,
  tcp_keepalives_interval: `${KEEP_ALIVE_SECONDS}`,
  tcp_keepalives_count: "3",
  client_connection_check_interval: "500",
};

/** The log is let go of at each commit, so that must last. */
const APPLY_SETTINGS = `
  SELECT set_config(name, value, false) FROM pg_settings JOIN json_each_text($1) ON key = name
  UNION ALL SELECT set_config('synchronous_commit', 'on', false) WHERE current_setting('synchronous_commit') = 'off'`;

/** The schema of files that live in PostgreSQL is on the path of a user called fieldmark, but is not for reports. */
const SURROUNDINGS = `
  SELECT (array_remove(current_schemas(false), 'fieldmark'))[1] AS schema, current_setting('server_encoding') AS encoding`;

export class DatabaseFault extends CommandError {
  /** @param code SQLSTATE, if it was the server that spoke. */
  constructor(
    message: string,
    readonly code = "",
  ) {
    super(message);
  }

  /** Classes 08 and 57P end the connection. */
  get isLoss(): boolean {
    return /^(08|57P|$)/.test(this.code);
  }
}

function faultOf(error: unknown, lead: string): DatabaseFault {
  if (error instanceof pg.DatabaseError) {
    const detail = error.detail ? ` (${error.detail.replaceAll("\n", "; ")})` : "";
    return new DatabaseFault(`${lead}: ${error.message}${detail}`, error.code);
  }
  const { message, code } = error as NodeJS.ErrnoException;
  const lacksPassword = /password must be a/.test(message);
  return new DatabaseFault(
    `${lead}: ${lacksPassword ? "it needs a password, in the URL or in PGPASSWORD" : message || code}`,
  );
}

/** Gives it as `pg` needs it, with sslmode meaning what it does to psql. */
export function checkUrl(text: string): string {
  if (!/^postgres(ql)?:\/\//i.test(text))
    throw new CommandError("The URL must come first, and look like postgresql://user@host:5432/database");
  // A host may be left out, which the standard for URLs does not allow after a user.
  const isValid = URL.canParse(text.replace("@/", "@host/"));
  // Part of such a password would be taken for the host or the database, and so be shown.
  if (!isValid || /^[^/]*\/\/[^/?#]*[/?#].*@|#/s.test(text))
    throw new CommandError("The URL is not valid. In a password, write @ / ? # as %40 %2F %3F %23");
  const url = text.replaceAll(" ", "%20").replace(/%(?![\da-f]{2})/gi, "%25");
  return `${url}${url.includes("?") ? "&" : "?"}uselibpqcompat=true`;
}

export class Database {
  /** For messages. */
  readonly name: string;
  /** Known once it is connected. */
  schema = "";
  private readonly client: pg.Client;

  constructor(url: string) {
    try {
      this.client = new pg.Client({
        connectionString: url,
        fallback_application_name: "fieldmark publish",
        connectionTimeoutMillis: CONNECT_TIMEOUT_MS,
        keepAlive: true,
        keepAliveInitialDelayMillis: KEEP_ALIVE_SECONDS * 1000,
      });
    } catch (error) {
      throw faultOf(error, "The URL cannot be used");
    }
    // A fault also fails the next statement, which is where it is reported.
    this.client.on("error", () => {});
    const { host, port, database } = this.client;
    this.name = `PostgreSQL at ${host}:${port}/${database}`;
  }

  async connect(schema: string | undefined): Promise<void> {
    await this.client.connect().catch((error: unknown) => {
      throw faultOf(error, `Cannot connect to ${this.name}`);
    });
    await this.query(APPLY_SETTINGS, JSON.stringify(SETTINGS));
    const [found] = await this.query<{ schema: string | null; encoding: string }>(SURROUNDINGS);
    if (!["UTF8", "SQL_ASCII"].includes(found!.encoding))
      throw new CommandError(
        `${this.name} has the encoding ${found!.encoding}, which cannot hold every character. Use a UTF8 database`,
      );
    this.schema = schema ?? found!.schema ?? "public";
  }

  /** The table's name for a statement. */
  table(name: string): string {
    return `${quote(this.schema)}.${quote(name)}`;
  }

  async query<Row extends object>(text: string, ...values: unknown[]): Promise<Row[]> {
    try {
      return (await this.client.query<Row>(text, values)).rows;
    } catch (error) {
      throw faultOf(error, this.name);
    }
  }

  copy(table: string, columns: readonly Column[], lines: string): Promise<void> {
    const names = columns.map(({ name }) => quote(name));
    return new Promise((resolve, reject) => {
      this.client
        .query(copyFrom(`COPY ${this.table(table)} (${names.join(", ")}) FROM STDIN`))
        .on("error", (error) => reject(faultOf(error, this.name)))
        .on("finish", resolve)
        .end(Buffer.from(lines));
    });
  }

  /** The server rolls back whatever is unfinished. */
  close(): void {
    this.client.end().catch(() => {});
  }
}
