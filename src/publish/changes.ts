// Applies the log to files that PostgreSQL has as they were at an earlier entry.
import { FileError } from "../errors/errors";
import type { LogEntry } from "../store/archive/log-reader";
import type { HashedFile } from "../store/hashed/hashed-file";
import type { Database } from "./database";
import type { Layout } from "./layout";
import { hasSeveral } from "./rows";
import type { SourceAccount } from "./stores";
import { addRecords, type Pause, RECORDS_PER_PAUSE, removeRecords } from "./writer";

/** How much is gathered before it is sent. The transaction goes on. */
const MOST_CHARACTERS = 2 ** 23;
const CHANGE_OVERHEAD = 200;

export class Backlog {
  /** Set once the log turns out not to serve. */
  whyAfresh: string | undefined;
  private readonly latest = new Map<string, string | undefined>();

  /** @param since The entry that PostgreSQL has reached, and the file's count of updates then. */
  constructor(
    readonly file: HashedFile,
    private readonly layout: Layout,
    readonly since: { entry: number; updates: number },
  ) {}

  note(key: string, value: string | undefined): void {
    this.since.updates++;
    this.latest.set(key, value);
  }

  async send(database: Database, pause: Pause): Promise<void> {
    const { file, layout, latest } = this;
    const records = [...latest].flatMap(([key, value]) =>
      value === undefined ? [] : [file.recordOf([key, value])],
    );
    const grown = layout.single.find((item) => records.some(([id, record]) => hasSeveral(item, id, record)));
    if (grown) this.whyAfresh ??= `${grown.field.name} now has several values`;
    if (latest.size > 0 && !this.whyAfresh) {
      await removeRecords(database, layout, latest.keys());
      await addRecords(database, layout, records, pause);
    }
    latest.clear();
  }
}

/** Ends early if the log does not have them all. */
function* entriesFor(account: SourceAccount, backlogs: Backlog[]): Generator<LogEntry, void> {
  try {
    yield* account.entriesAfter(Math.min(...backlogs.map(({ since }) => since.entry)));
  } catch (error) {
    if (!(error instanceof FileError)) throw error;
    for (const backlog of backlogs) backlog.whyAfresh ??= error.message.replace(/^The/, "the");
  }
}

/** Brings the files of one account up to its moment, or else says in each why it must be loaded afresh. */
export async function applyLog(
  database: Database,
  account: SourceAccount,
  backlogs: Backlog[],
  pause: Pause,
) {
  const byTable = new Map<number, Backlog[]>();
  // Two names in the VOC may lead to one file.
  for (const each of backlogs)
    byTable.set(each.file.recordsTable, [...(byTable.get(each.file.recordsTable) ?? []), each]);
  let [size, count] = [0, 0];
  const send = async () => {
    for (const backlog of backlogs) await backlog.send(database, pause);
    size = 0;
  };
  for (const entry of entriesFor(account, backlogs)) {
    for (const { table, key, value } of entry.changes()) {
      for (const backlog of byTable.get(table) ?? []) {
        if (entry.number <= backlog.since.entry) continue;
        backlog.note(key, value);
        size += CHANGE_OVERHEAD + (value?.length ?? 0);
      }
      if (size > MOST_CHARACTERS) await send();
      if (++count % RECORDS_PER_PAUSE === 0) await pause();
    }
  }
  // An older copy of the account, put in its place, gives the same numbers to other entries.
  for (const backlog of backlogs)
    if (backlog.since.updates !== backlog.file.updates())
      backlog.whyAfresh ??= "the log does not lead on from what was published";
  await send();
}
