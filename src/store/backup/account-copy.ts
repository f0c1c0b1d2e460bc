import fs from "node:fs";
import path from "node:path";
import { withOsFaults } from "../../host/files";
import { copyOwnership } from "../../host/ownership";
import { dataPath } from "../account";
import { finishIntentsIn } from "../directory-intents";
import { recordsTable, Schema } from "../hashed/schema";
import { Environment } from "../lmdb/environment";
import { type Entry, Table } from "../lmdb/tables";
import { CommitLog } from "../log/commit-log";
import { historyOf, newHistory, startHistory } from "../log/format";
import { outsideSession } from "../log/outside-session";
import { DirectoryCopy } from "./directory-copy";

export interface Copied {
  /** The moment that the copy shows. */
  taken: Date;
  hashedFiles: number;
  records: number;
}

const CHARACTERS_PER_COMMIT = 32 * 2 ** 20;
const ENTRY_OVERHEAD = 100;
const QUIET_ATTEMPTS = 3;

/** Entry by entry, which checks every checksum and leaves out free pages. */
function copyTables(source: CommitLog, target: Environment, history: string): Omit<Copied, "taken"> {
  const schema = new Schema(source);
  const files = new Set(
    Array.from(schema.descriptors(), ([file, descriptor]) => recordsTable(file, descriptor)),
  );
  const waiting: [number, Entry][] = [];
  const store = () => {
    for (const [table, [key, value]] of waiting.splice(0)) target.put(table, key, value);
  };
  let records = 0;
  let size = 0;
  for (const table of schema.tables()) {
    for (const entry of source.scan(table)) {
      waiting.push([table, entry]);
      if (files.has(table)) records++;
      size += entry[1].length + ENTRY_OVERHEAD;
      if (size < CHARACTERS_PER_COMMIT) continue;
      target.write(store);
      size = 0;
    }
    waiting.push([Table.CHANGES, [`${table}`, `${source.changes(table)}`]]);
  }
  source.stored.checkEntryCount();
  target.write(() => {
    store();
    startHistory(target, history, source.lastNumber);
  });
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

/** Makes an empty data file, and its folder, with the owners and modes of another account's. */
export function makeStoreLike(from: string, to: string): void {
  const [model, file] = [dataPath(from), dataPath(to)];
  withOsFaults(`create ${to}`, () => {
    fs.mkdirSync(path.dirname(file), 0o700);
    fs.writeFileSync(file, "", { mode: 0o600 });
    const { uid, gid, mode } = fs.statSync(model);
    // A backup may have been made read-only, but its copy must be written.
    copyOwnership(file, { uid, gid, mode: mode | 0o600 });
    copyOwnership(path.dirname(file), fs.statSync(path.dirname(model)));
  });
}

/** Copies an account into an empty directory, as it was at one moment, while others go on using it. */
export function copyAccount(from: string, to: string, options: { newHistory?: boolean } = {}): Copied {
  const context = outsideSession();
  const source = CommitLog.open(dataPath(from), context, { keepFormat: true });
  let target: Environment | undefined;
  try {
    const directories = new DirectoryCopy(from, to);
    return atSameMoment(source, directories, () => {
      const taken = new Date();
      source.seeAll();
      source.shared?.sync();
      makeStoreLike(from, to);
      target = new Environment(context.addon, dataPath(to), "create");
      const history = (!options.newHistory && historyOf(source.stored)) || newHistory();
      const counts = copyTables(source, target, history);
      finishIntentsIn(to, source);
      directories.sync();
      return { taken, ...counts };
    });
  } finally {
    target?.close();
    source.close();
  }
}
