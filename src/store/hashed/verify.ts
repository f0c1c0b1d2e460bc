// Each record and each index entry is checked within one snapshot, so others may write meanwhile.
import { QmError } from "../../errors/errors";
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

/** Gives what is wrong with how the record is indexed. */
function checkRecord(file: HashedFile, recordKey: string): string[] {
  const value = file.account.data.get(file.table, recordKey);
  if (value === undefined) return [];
  const [id, record] = file.recordOf([recordKey, value]);
  // Working out keys may run BASIC and so renew the snapshot, which is why all the reading comes first.
  const entered = builtIndices(file).map((index) => {
    const keys = index.storedKeys(recordKey);
    return { index, keys: keys && index.hasEntries(id, keys) ? packKeys(keys) : undefined };
  });
  return entered
    .filter(({ index, keys }) => keys !== packKeys(index.keysOf(id, record)))
    .map(({ index }) => `the index ${index.name} does not match record ${id}`);
}

function* strayEntries(file: HashedFile, index: HashedIndex): Iterable<string> {
  for (const [key, id] of index.entries()) {
    const recordKey = file.keyOf(id);
    const belongs = file.read(id) !== undefined && index.storedKeys(recordKey)?.includes(key);
    if (!belongs) yield `the index ${index.name} has a stray entry for ${id}`;
  }
}

const builtIndices = (file: HashedFile): HashedIndex[] =>
  [...file.indices().values()].filter(({ built }) => built);

function checkNothingIsMissing({ data, schema }: AccountData): void {
  let found = 0;
  for (const table of schema.tables()) {
    for (const batch of data.batches(table, { keysOnly: true })) found += batch.length;
  }
  data.checkEntryCount(found);
}

export function verifyHashedFiles(account: AccountData): Findings {
  const findings: Findings = { files: 0, records: 0, indices: 0, problems: [] };
  const { problems } = findings;
  attempt(problems, "The account", () => checkNothingIsMissing(account));
  for (const name of account.schema.names()) {
    const report = (found: Iterable<string>) => {
      for (const problem of found) problems.push(`${name}: ${problem}`);
    };
    attempt(problems, name, () => {
      const file = account.file(name);
      if (!file) return;
      findings.files++;
      for (const [recordKey] of account.data.scan(file.table, { keysOnly: true })) {
        findings.records++;
        attempt(problems, name, () => report(checkRecord(file, recordKey)));
      }
      for (const index of builtIndices(file)) {
        findings.indices++;
        report(strayEntries(file, index));
      }
    });
  }
  return findings;
}
