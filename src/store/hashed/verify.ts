// Each record and each index entry is checked as of one moment, so others may write meanwhile.
import { QmError } from "../../errors/errors";
import { Table } from "../lmdb/tables";
import type { Findings } from "../store";
import type { AccountData } from "./account-data";
import type { HashedFile } from "./hashed-file";
import type { HashedIndex } from "./hashed-index";
import { packKeys } from "./index-keys";

function attempt(problems: string[], subject: string, check: () => void): void {
  try {
    check();
  } catch (error) {
    if (!(error instanceof QmError)) throw error;
    problems.push(`${subject}: ${error.message}`);
  }
}

function readEntered(file: HashedFile, recordKey: string) {
  const value = file.account.data.get(file.recordsTable, recordKey);
  if (value === undefined) return undefined;
  const [id, record] = file.recordOf([recordKey, value]);
  const entered = builtIndices(file).map((index) => {
    const keys = index.storedKeys(recordKey);
    return { index, keys: keys && index.hasEntries(id, keys) ? packKeys(keys) : undefined };
  });
  return { id, record, entered };
}

/** Gives what is wrong with how the record is indexed. Working out keys may run BASIC, so the reading comes first. */
function checkRecord(file: HashedFile, recordKey: string): string[] {
  const found = file.account.data.atOneMoment(() => readEntered(file, recordKey));
  if (!found) return [];
  const { id, record, entered } = found;
  return entered
    .filter(({ index, keys }) => keys !== packKeys(index.keysOf(id, record)))
    .map(({ index }) => `the index ${index.name} does not match record ${id}`);
}

function isStray(file: HashedFile, name: string, key: string, id: string): boolean {
  const index = file.indices().get(name);
  if (!index?.built || (file.read(id) !== undefined && index.storedKeys(file.keyOf(id))?.includes(key)))
    return false;
  return index.hasEntry(key, id);
}

function* strayEntries(file: HashedFile, index: HashedIndex): Iterable<string> {
  for (const [key, id] of index.entries()) {
    if (file.account.data.atOneMoment(() => isStray(file, index.name, key, id)))
      yield `the index ${index.name} has a stray entry for ${id}`;
  }
}

const builtIndices = (file: HashedFile): HashedIndex[] =>
  [...file.indices().values()].filter(({ built }) => built);

export function verifyHashedFiles(account: AccountData): Findings {
  const findings: Findings = { files: 0, records: 0, indices: 0, problems: [] };
  const { problems } = findings;
  attempt(problems, "The account", () => account.data.stored.checkEntryCount());
  // Reading an entry checks its sum.
  attempt(problems, "The globals", () => {
    for (const table of [Table.GLOBALS, Table.GLOBAL_TRIGGERS])
      for (const batches = account.data.batches(table); !batches.next().done;);
  });
  for (const name of account.schema.names()) {
    const report = (found: Iterable<string>) => {
      for (const problem of found) problems.push(`${name}: ${problem}`);
    };
    attempt(problems, name, () => {
      const file = account.file(name);
      if (!file) return;
      findings.files++;
      for (const batch of file.batches({ keysOnly: true })) {
        findings.records += batch.length;
        for (const [recordKey] of batch) attempt(problems, name, () => report(checkRecord(file, recordKey)));
      }
      for (const index of builtIndices(file)) {
        findings.indices++;
        report(strayEntries(file, index));
      }
    });
  }
  return findings;
}
