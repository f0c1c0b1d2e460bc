import fs from "node:fs";
import path from "node:path";
import { withOsFaults } from "../../host/files";
import { copyOwnership, type Ownership } from "../../host/ownership";
import type { Progress } from "../../host/progress";
import { dataPath } from "../account";
import { finishIntentsIn } from "../directory-intents";
import { recordsTable, Schema } from "../hashed/schema";
import { loadAddon } from "../lmdb/addon";
import { Environment } from "../lmdb/environment";
import { Table } from "../lmdb/tables";
import { CommitLog } from "../log/commit-log";
import { historyOf, newHistory, startHistory } from "../log/format";
import { outsideSession } from "../log/outside-session";
import { DirectoryCopy } from "./directory-copy";

export interface Counts {
  hashedFiles: number;
  records: number;
}

export interface Copied extends Counts {
  /** The moment that the copy shows, and the last entry of the source's log by then. */
  taken: Date;
  history: string;
  entry: number;
  /** How many changes each table had had. */
  tables: Record<string, number>;
}

const CHARACTERS_PER_COMMIT = 32 * 2 ** 20;
const ENTRY_OVERHEAD = 100;
const SHOWN_EVERY = 4096;
const QUIET_ATTEMPTS = 3;

/** Uses an account's store without logging in. */
export function withLog<T>(
  account: string,
  use: (log: CommitLog) => T,
  program?: string,
  warn?: () => void,
): T {
  const log = CommitLog.open(dataPath(account), outsideSession(loadAddon(), program, warn), {
    keepFormat: true,
  });
  try {
    return use(log);
  } finally {
    log.close();
  }
}

/** Changes a data file that nobody else is using, in commits of a bounded size. */
export class Writes {
  private readonly waiting: [table: number, key: string, value: string | undefined][] = [];
  private size = 0;
  private count = 0;

  constructor(
    private readonly target: Environment,
    private readonly progress?: (count: number) => void,
  ) {}

  add(table: number, key: string, value: string | undefined): void {
    this.waiting.push([table, key, value]);
    if (++this.count % SHOWN_EVERY === 0) this.progress?.(this.count);
    if ((this.size += (value?.length ?? 0) + ENTRY_OVERHEAD) >= CHARACTERS_PER_COMMIT) this.flush();
  }

  flush(): void {
    const { target } = this;
    this.size = 0;
    target.write(() => {
      for (const [table, key, value] of this.waiting.splice(0)) {
        if (value === undefined) target.remove(table, key);
        else target.put(table, key, value);
      }
    });
  }
}

export const recordsTablesIn = (schema: Schema): Set<number> =>
  new Set(Array.from(schema.descriptors(), ([file, descriptor]) => recordsTable(file, descriptor)));

/** Entry by entry, which checks every checksum and leaves out free pages. */
export function copyTables(source: CommitLog, writes: Pick<Writes, "add" | "flush">): Counts {
  const schema = new Schema(source);
  const files = recordsTablesIn(schema);
  let records = 0;
  for (const table of schema.tables()) {
    for (const [key, value] of source.scan(table)) {
      writes.add(table, key, value);
      if (files.has(table)) records++;
    }
    writes.add(Table.CHANGES, `${table}`, `${source.changes(table)}`);
  }
  source.stored.checkEntryCount();
  writes.flush();
  return { hashedFiles: files.size, records };
}

/**
 * Runs the action with the store held at a moment when the directory files were as they have been copied. Others
 * wait to write only if those keep changing, and then only while the latest changes are copied.
 */
function atSameMoment<T>(source: CommitLog, directories: DirectoryCopy, action: () => T): T {
  directories.update();
  for (let attempt = 0; attempt < QUIET_ATTEMPTS; attempt++) {
    const done = source.atOneMoment(() => (directories.update() ? undefined : { result: action() }));
    if (done) return done.result;
  }
  let mutex = source.shared?.writing;
  mutex?.enter();
  try {
    return source.atOneMoment(() => {
      directories.update();
      mutex?.leave();
      mutex = undefined;
      return action();
    });
  } finally {
    mutex?.leave();
  }
}

/** Has the tables read, and the ordinary files copied, as they all were at one moment. */
export function takeMoment(source: CommitLog, directories: DirectoryCopy, readTables: () => Counts): Copied {
  return atSameMoment(source, directories, () => {
    const taken = new Date();
    source.seeAll();
    source.shared?.sync();
    finishIntentsIn(directories.target, source, (name) => directories.fetch(name));
    const tables = Object.fromEntries(
      new Schema(source).tables().map((table) => [table, source.changes(table)]),
    );
    return { taken, history: historyOf(source.stored), entry: source.lastNumber, tables, ...readTables() };
  });
}

/** That of the data file, without what the folders above it do not let anybody reach. */
export function storeOwnership(account: string): Ownership {
  const file = dataPath(account);
  return withOsFaults(`examine ${file}`, () => {
    const { uid, gid, mode } = fs.statSync(file);
    const entering = fs.statSync(account).mode & fs.statSync(path.dirname(file)).mode & 0o011;
    return { uid, gid, mode: (mode & (entering * 6)) | 0o600 };
  });
}

/** Makes a store's folder, and one empty file in it, with the owners and modes of another store's folder and file. */
export function makeStoreLike(model: string, file: string): void {
  withOsFaults(`create ${file}`, () => {
    fs.mkdirSync(path.dirname(file), 0o700);
    fs.writeFileSync(file, "", { mode: 0o600 });
    const { uid, gid, mode } = fs.statSync(model);
    // A backup may have been made read-only, but its copy must be written.
    copyOwnership(file, { uid, gid, mode: mode | 0o600 });
    copyOwnership(path.dirname(file), fs.statSync(path.dirname(model)));
  });
}

export function withDataFile<T>(file: string, use: (target: Environment) => T): T {
  const target = new Environment(loadAddon(), file, "create");
  try {
    return use(target);
  } finally {
    target.close();
  }
}

/** Copies an account into an empty directory, as it was at one moment, while others go on using it. It is not synced. */
export function copyAccount(from: string, to: string, progress?: Progress): Copied {
  return withLog(from, (source) =>
    takeMoment(source, new DirectoryCopy(from, to), () => {
      makeStoreLike(dataPath(from), dataPath(to));
      return withDataFile(dataPath(to), (target) => {
        const counts = copyTables(source, new Writes(target, (count) => progress?.("Copying entry", count)));
        target.write(() => startHistory(target, historyOf(source.stored) || newHistory(), source.lastNumber));
        return counts;
      });
    }),
  );
}
