// `fieldmark publish`: one round, or with --follow, a round whenever the log has grown.
import { setImmediate as nextTurn, setTimeout as sleep } from "node:timers/promises";
import { CommandError } from "../errors/command-error";
import { Logout } from "../errors/errors";
import { MemoryDevice } from "../host/terminal/memory-device";
import { login, type LoginOptions, untilLogout } from "../login";
import { swapMarks } from "../values/marks";
import { checkUrl, Database, DatabaseFault } from "./database";
import { type Computed, isComputed, isNamed } from "./items";
import { digest, sqlName } from "./names";
import { claimFiles } from "./places";
import { Round } from "./round";
import { resolveName, Source, type SourceContext } from "./source";
import { SourceAccounts } from "./stores";

export interface PublishOptions {
  account: Omit<LoginOptions, "device">;
  url: string;
  files: string[];
  schema?: string;
  computed?: Computed;
  follow?: boolean;
  /** Ends it at once. What has not been committed is rolled back. */
  signal: AbortSignal;
  say(notice: string): void;
}

const POLL_MS = 200;
/** A round with nothing to do still finds a lost connection, a dropped table or an edited directory dictionary. */
const IDLE_ROUND_MS = 1000;
const RECONNECT_MS = 500;
/** What the server has refused may have been a whole load. */
const RETRY_MS = 5000;

class Publisher {
  private readonly device = new MemoryDevice();
  private readonly context: SourceContext;
  private database: Database | undefined;
  private hasConnected = false;
  private isFollowing = false;
  private lastFault: string | undefined;

  constructor(private readonly options: PublishOptions) {
    const { account, url, files, schema, computed = [], follow = false } = options;
    const { name } = new Database(url);
    const session = login({ ...account, device: this.device });
    // The same command takes over the hold on the log that it left.
    const follower = follow ? digest(JSON.stringify([name, schema, files])).slice(0, 16) : undefined;
    const say = (notice: string) => options.say(swapMarks(notice));
    this.context = { session, accounts: new SourceAccounts(session, follower), computed, follow, say };
  }

  async run(): Promise<void> {
    const { signal } = this.options;
    const sources = this.findSources();
    signal.addEventListener("abort", () => this.disconnect());
    do {
      try {
        await this.round(sources);
        if (this.context.follow) await this.awaitChange();
      } catch (error) {
        this.disconnect();
        if (signal.aborted && !this.context.follow)
          throw new CommandError("Stopped before the load was known to be committed");
        if (!signal.aborted) await this.survive(error);
      }
    } while (this.context.follow && !signal.aborted);
  }

  close(): void {
    const { accounts, session } = this.context;
    this.disconnect();
    for (const account of accounts.all) account.close();
    untilLogout(() => session.close());
  }

  /** Whatever is wrong with the files is found before PostgreSQL is touched. */
  private findSources(): Source[] {
    const { context } = this;
    const names = new Set(this.options.files.map((name) => resolveName(context.session, name)));
    const sources = Array.from(names, (name) => new Source(name, context));
    for (const source of sources) source.look();
    this.letGo(false);
    const fields = sources.flatMap(({ items }) => items.map(({ field }) => field));
    for (const wanted of context.computed === "all" ? [] : context.computed)
      if (!fields.some(({ name }) => isNamed(name, wanted)))
        throw new CommandError(`None of the files has an item ${wanted} that can be worked out`);
    for (const source of sources)
      if (context.follow && source.items.some(({ field }) => isComputed(field)))
        source.warn(
          "an I-type is worked out when its record is written, and not when another file or the date changes",
        );
    return sources;
  }

  private async round(sources: Source[]): Promise<void> {
    const { context, options } = this;
    let { database } = this;
    if (!database) {
      database = this.database = new Database(options.url);
      await database.connect(options.schema);
      this.hasConnected = true;
      await claimFiles(
        database,
        sources.map(({ name }) => name),
      );
    }
    try {
      await new Round(database, context, () => this.pause()).run(sources);
      this.letGo(true);
    } finally {
      this.letGo(false);
    }
    if (context.follow && (!this.isFollowing || this.lastFault))
      context.say(`Following changes into ${database.name}`);
    [this.isFollowing, this.lastFault] = [true, undefined];
  }

  /** A follower outlasts anything that PostgreSQL does, once it has shown that the command is right. */
  private async survive(error: unknown): Promise<void> {
    const { follow, say } = this.context;
    if (!follow || !(error instanceof DatabaseFault)) throw error;
    if (!(error.isLoss ? this.hasConnected : this.isFollowing)) throw error;
    if (error.message !== this.lastFault) say(`${error.message}. Nothing is lost; trying again`);
    this.lastFault = error.message;
    await this.waitUntil(error.isLoss ? RECONNECT_MS : RETRY_MS, () => false);
  }

  private awaitChange(): Promise<void> {
    return this.waitUntil(IDLE_ROUND_MS, () => this.context.accounts.all.some(({ hasMoved }) => hasMoved));
  }

  private async waitUntil(mostMs: number, isDue: () => boolean): Promise<void> {
    for (let waited = 0; waited < mostMs && !this.options.signal.aborted; waited += POLL_MS) {
      this.attend();
      await sleep(POLL_MS);
      if (isDue()) return;
    }
  }

  private async pause(): Promise<void> {
    this.attend();
    await nextTurn();
    this.options.signal.throwIfAborted();
  }

  private attend(): void {
    const { session, accounts } = this.context;
    session.store.tick();
    for (const account of accounts.all) account.renewHold();
    session.terminal.flush();
    const shown = this.device.takeOutput().toString().trimEnd();
    if (shown !== "") this.options.say(shown);
  }

  private letGo(published: boolean): void {
    for (const account of this.context.accounts.all) account.letGo(published);
  }

  private disconnect(): void {
    this.database?.close();
    this.database = undefined;
  }
}

export async function publish(options: PublishOptions): Promise<void> {
  const { schema } = options;
  if (schema !== undefined && (schema === "" || sqlName(swapMarks(schema)) !== schema))
    throw new CommandError("The name of a schema must be from 1 to 63 bytes long");
  const publisher = new Publisher({ ...options, url: checkUrl(options.url) });
  try {
    await publisher.run();
  } catch (error) {
    throw error instanceof Logout ? new CommandError("The publisher has been logged out") : error;
  } finally {
    publisher.close();
  }
}
