import fs from "node:fs";
import path from "node:path";
import { withOsFaults } from "../../host/files";
import { dataPath } from "../account";
import { replayIntents } from "../directory-intents";
import { Schema } from "../hashed/schema";
import { loadAddon } from "../lmdb/addon";
import { DurableEnvironment } from "../lmdb/durable-environment";
import type { Entry, Environment } from "../lmdb/environment";
import { DirectoryCopy } from "./directory-copy";

export interface Copied {
  /** The moment that the copy shows. */
  taken: Date;
  hashedFiles: number;
  records: number;
}

const CHARACTERS_PER_COMMIT = 32 * 2 ** 20;
const ENTRY_OVERHEAD = 100;

/** Entry by entry, which checks every checksum and leaves out free pages. */
function copyTables(source: Environment, target: Environment): Omit<Copied, "taken"> {
  const schema = new Schema(source);
  const files = schema.descriptors();
  const waiting: [number, Entry][] = [];
  const commit = () =>
    target.write(() => {
      for (const [table, [key, value]] of waiting.splice(0)) target.put(table, key, value);
    });
  let records = 0;
  let entries = 0;
  let size = 0;
  for (const table of schema.tables()) {
    for (const entry of source.scan(table)) {
      waiting.push([table, entry]);
      entries++;
      if (files.has(table)) records++;
      size += entry[1].length + ENTRY_OVERHEAD;
      if (size < CHARACTERS_PER_COMMIT) continue;
      commit();
      size = 0;
    }
  }
  source.checkEntryCount(entries);
  commit();
  return { hashedFiles: files.size, records };
}

/**
 * Copies an account into an empty directory, as it was at one moment, while others go on using it.
 * They wait to commit only while the directory files that changed during the copying are copied again.
 */
export function copyAccount(from: string, to: string): Copied {
  const addon = loadAddon();
  const source = DurableEnvironment.open(addon, dataPath(from));
  let target: DurableEnvironment | undefined;
  try {
    const directories = new DirectoryCopy(from, to);
    directories.update();
    const taken = source.betweenCommits(() => {
      // This first read takes the snapshot that the rest of the copy sees.
      new Schema(source).checkFormat();
      directories.update();
      return new Date();
    });
    withOsFaults(`create ${to}`, () => fs.mkdirSync(path.dirname(dataPath(to))));
    target = DurableEnvironment.open(addon, dataPath(to), { create: true });
    const counts = copyTables(source, target);
    replayIntents({ directory: to, data: target }, () => true);
    directories.sync();
    return { taken, ...counts };
  } finally {
    target?.close();
    source.close();
  }
}
