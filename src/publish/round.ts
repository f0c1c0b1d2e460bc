// One transaction of PostgreSQL, which brings every file's tables and place to one moment of the account.
import { CommandError } from "../errors/command-error";
import { applyLog, Backlog } from "./changes";
import type { Database } from "./database";
import type { Layout } from "./layout";
import { ensureSharedTables, type Place, readPlaces, writePlaces } from "./places";
import { hasSeveral } from "./rows";
import type { Sight, Source, SourceContext } from "./source";
import {
  addPrimaryKey,
  commentFor,
  findRelations,
  isAsLaidOut,
  madeFor,
  prepareTables,
  refuseForeign,
  type Relations,
} from "./tables";
import { addRecords, type Pause, RECORDS_PER_PAUSE, removeRejects } from "./writer";

interface Job {
  source: Source;
  sight: Sight;
  /** What PostgreSQL has. */
  place: Place | undefined;
  layout: Layout;
  /** Undefined if the log will do, and a null string for a load that needs no reason. */
  whyAfresh?: string;
}

const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? "" : "s"}`;

function whyAfresh({ sight, place, layout }: Job, relations: Relations): string | undefined {
  const { origin, isMissing } = sight;
  if (!place) return "";
  if (isMissing) return place.table === undefined ? undefined : "the file has been deleted";
  if (place.table === undefined) return "";
  if (place.account !== origin.account || place.history !== origin.history || place.entry! > origin.entry!)
    return "the account has been moved or restored";
  if (place.table !== origin.table) return "the file has been cleared or replaced";
  if (place.signature !== layout.signature) return "its columns have changed";
  const isIntact = place.entry !== undefined && isAsLaidOut(layout, relations);
  return isIntact ? undefined : "a table has been altered or dropped";
}

export class Round {
  constructor(
    private readonly database: Database,
    private readonly context: SourceContext,
    private readonly pause: Pause,
  ) {}

  async run(sources: Source[]): Promise<void> {
    const { database, context } = this;
    await ensureSharedTables(database);
    await database.query("BEGIN");
    const places = await readPlaces(
      database,
      sources.map(({ name }) => name),
    );
    const asOf = new Date();
    const jobs = sources.map((source): Job => {
      const [sight, place] = [source.look(), places.get(source.name)];
      return { source, sight, place, layout: source.layout(place?.several ?? []) };
    });
    const relations = await this.survey(jobs);
    for (const job of jobs) job.whyAfresh = context.follow ? whyAfresh(job, relations) : "";
    await this.follow(jobs.filter((job) => job.whyAfresh === undefined));
    const reports: string[] = [];
    for (const job of jobs) if (job.whyAfresh !== undefined) reports.push(await this.load(job));
    for (const { sight, layout } of jobs) {
      const { file, signature, several } = layout;
      const origin = sight.isMissing ? { account: places.get(file)?.account ?? "" } : sight.origin;
      places.set(file, { ...origin, signature, several, made: madeFor(layout) });
    }
    await writePlaces(database, places, asOf);
    // An I-type may have read later writes.
    context.session.store.sync();
    await database.query("COMMIT");
    for (const report of reports) context.say(report);
  }

  /** Finds the jobs' tables, and refuses any that is somebody else's. */
  private async survey(jobs: Job[]): Promise<Relations> {
    const { database } = this;
    const names = jobs.flatMap(({ layout, place }) => [...madeFor(layout), ...(place?.made ?? [])]);
    const relations = await findRelations(
      database,
      names.map(([name]) => name),
    );
    for (const { layout, place, sight } of jobs) {
      for (const { name } of layout.tables) refuseForeign(database, relations, name, commentFor(layout.file));
      if (!place || sight.isMissing || !relations.has(layout.tables[0]!.name)) continue;
      const { account, history } = sight.origin;
      if (place.account === account || (history !== undefined && place.history === history)) continue;
      throw new CommandError(
        `${database.table(layout.tables[0]!.name)} was published from another account, ${place.account}. ` +
          "Drop it, or choose another --schema",
      );
    }
    return relations;
  }

  private async follow(jobs: Job[]): Promise<void> {
    for (const account of this.context.accounts.all) {
      const own = jobs.filter(({ sight }) => sight.stored?.account === account);
      const backlogs = own.map(
        ({ sight, layout, place }) =>
          new Backlog(sight.stored!.file, layout, { entry: place!.entry!, updates: place!.updates! }),
      );
      if (own.length > 0) await applyLog(this.database, account, backlogs, this.pause);
      own.forEach((job, at) => (job.whyAfresh = backlogs[at]!.whyAfresh));
    }
  }

  /** Gives what to say once it has been committed. */
  private async load(job: Job): Promise<string> {
    const { database } = this;
    const { source, sight, place } = job;
    if (job.whyAfresh) this.context.say(`${source.name}: loading afresh, because ${job.whyAfresh}`);
    const layout = (job.layout = source.layout(await this.findSeveral(job)));
    const made = await prepareTables(database, layout, await this.survey([job]), place?.made ?? []);
    await removeRejects(database, layout.file);
    const { records, rejects } = await addRecords(database, layout, sight.records(), this.pause);
    for (const table of made) await addPrimaryKey(database, table);
    const tables = layout.tables.map(({ name }) => database.table(name)).join(", ");
    await database.query(`ANALYZE ${tables}`);
    const listed = rejects > 0 ? `. ${counted(rejects, "value")} listed in fieldmark_rejects` : "";
    return `${source.name}: ${counted(records, "record")} in ${tables}${listed}`;
  }

  /** Only the records can show which of a Pick dictionary's items need tables of their own. */
  private async findSeveral({ sight, layout }: Job): Promise<string[]> {
    const several = [...layout.several];
    const single = new Set(layout.single);
    let count = 0;
    for (const [id, record] of sight.records()) {
      if (single.size === 0) break;
      for (const item of single)
        if (hasSeveral(item, id, record) && single.delete(item)) several.push(item.field.name);
      if (++count % RECORDS_PER_PAUSE === 0) await this.pause();
    }
    return several;
  }
}
