// Encrypts an account by making a new data file, which has no freed pages, and putting it in place in one step.
import fs from "node:fs";
import path from "node:path";
import { FileError } from "../../errors/errors";
import { Status } from "../../errors/status";
import { withDescriptor, writeZeros } from "../../host/blocks";
import { removeFile, syncPath, withOsFaults } from "../../host/files";
import type { Progress } from "../../host/progress";
import { dataPath } from "../account";
import { Archive } from "../archive/archive";
import { writable } from "../archive/control";
import { piecesIn } from "../archive/piece";
import { readArchiving } from "../archive/settings";
import { copyTables, type Counts, withDataFile, withLog, Writes } from "../backup/account-copy";
import { isBackup } from "../backup/manifest";
import { recordsTable, Schema } from "../hashed/schema";
import { KEY_SETTING, Table } from "../lmdb/tables";
import { CommitLog } from "../log/commit-log";
import { historyOf, startHistory } from "../log/format";
import { outsideSession } from "../log/outside-session";
import { gatePath } from "../log/shared-log";
import { Gate } from "../sharing/gate";
import { Ccm } from "./ccm";
import { keyFault, makeKeyFile, newKey, readKeyFile, refuseInside, unwrap, wrap } from "./key-file";
import { accountKey } from "./unlocking";

export interface Encrypting {
  keyFile: string;
  /** That of an account which is encrypted already. */
  oldKeyFile?: string;
  progress?: Progress;
}

export type Encrypted = { madeKeyFile: boolean } & (
  { did: "nothing" | "change key" } | ({ did: "encrypt"; archive?: string } & Counts)
);

const inUse = (account: string): FileError =>
  new FileError(Status.IN_USE, `${account} is in use: its users must log out first`);

/** What each table's values are bound to. A file that has a key of its own is sealed already. */
function ownersIn(source: CommitLog): Map<number, number> {
  const files = [...new Schema(source).descriptors()].filter(([, { key }]) => !key);
  return new Map([
    [Table.GLOBALS, Table.GLOBALS],
    ...files.map(([file, descriptor]) => [recordsTable(file, descriptor), file] as const),
  ]);
}

function copySealed(source: CommitLog, draft: string, userKey: Buffer, progress?: Progress): Counts {
  const [dataKey, owners] = [newKey(), ownersIn(source)];
  const ccm = new Ccm(dataKey);
  return withDataFile(draft, (target) => {
    const writes = new Writes(target, (count) => progress?.("Encrypting entry", count));
    const add = (table: number, key: string, value: string | undefined) => {
      const owner = owners.get(table);
      // An incremental backup must take every table for changed.
      if (table === Table.CHANGES) writes.add(table, key, `${Number(value) + 1}`);
      else writes.add(table, key, owner === undefined ? value : ccm.seal(owner, key, value!));
    };
    const counts = copyTables(source, { add, flush: () => writes.flush() });
    target.write(() => {
      target.put(Table.SETTINGS, KEY_SETTING, wrap(dataKey, userKey));
      // An entry's number is left out, so that no earlier backup can be rolled on into sealed values.
      startHistory(target, historyOf(source.stored), source.lastNumber + 1);
    });
    return counts;
  });
}

/** The old file's blocks are overwritten, unless something else has a link to it. */
function replaceData(draft: string, file: string): void {
  withOsFaults(`replace ${file}`, () =>
    withDescriptor(file, "r+", (old) => {
      fs.renameSync(draft, file);
      syncPath(path.dirname(file));
      const { nlink, size } = fs.fstatSync(old);
      if (nlink > 0) return;
      writeZeros(old, 0, size);
      fs.fdatasyncSync(old);
    }),
  );
}

/** While no session is there, and any that comes waits. */
function rebuild(account: string, userKey: () => Buffer, progress?: Progress): Counts & { archive?: string } {
  const file = dataPath(account);
  const [folder, draft] = [path.dirname(file), `${file}-encrypting`];
  const archiving = readArchiving(folder);
  const discard = () => [draft, `${draft}-lock`].forEach(removeFile);
  if (piecesIn(folder).length > 0)
    throw new FileError(
      Status.IN_USE,
      `Some of the log of ${account} is still waiting, for its archive or a follower. Try again when it has gone`,
    );
  const source = CommitLog.open(file, outsideSession(), { unshared: true });
  try {
    if (source.get(Table.SETTINGS, KEY_SETTING) !== undefined)
      throw keyFault(`${account} has just been encrypted`);
    if (source.stored.readers().some(({ pid }) => pid !== process.pid)) throw inUse(account);
    if (!source.scan(Table.INTENTS).next().done)
      throw new FileError(
        Status.IN_USE,
        `A transaction in ${account} is not finished. Log in and out, and try again`,
      );
    discard();
    const counts = copySealed(source, draft, userKey(), progress);
    if (archiving?.account === account && !archiving.stopped)
      new Archive(archiving.directory, archiving.history).addBreak(
        source.lastNumber,
        "the account was encrypted",
      );
    replaceData(draft, file);
    return { ...counts, archive: archiving?.directory };
  } finally {
    source.close();
    discard();
  }
}

function changeKey(
  log: CommitLog,
  account: string,
  wrapped: string,
  { keyFile, oldKeyFile }: Encrypting,
): Encrypted {
  if (fs.existsSync(keyFile) && unwrap(wrapped, readKeyFile(keyFile)))
    return { did: "nothing", madeKeyFile: false };
  const dataKey = accountKey(account, wrapped, oldKeyFile);
  const madeKeyFile = makeKeyFile(keyFile);
  const rewrapped = wrap(dataKey, readKeyFile(keyFile));
  log.write(() => log.put(Table.SETTINGS, KEY_SETTING, rewrapped));
  log.shared!.sync();
  return { did: "change key", madeKeyFile };
}

/** @param account With no links in it. */
export function encryptAccount(account: string, options: Encrypting): Encrypted {
  const { keyFile, progress } = options;
  refuseInside(keyFile, account);
  if (isBackup(account)) throw keyFault(`${account} is a backup. Encrypt the account, and take another`);
  const archive = readArchiving(path.dirname(dataPath(account)))?.directory;
  if (archive) refuseInside(keyFile, archive);
  let result = withLog(account, (log): Encrypted | undefined => {
    writable(log);
    log.upkeep!.checkpoint();
    const wrapped = log.get(Table.SETTINGS, KEY_SETTING);
    return wrapped === undefined ? undefined : changeKey(log, account, wrapped, options);
  });
  if (result) return result;
  let madeKeyFile = false;
  const userKey = () => ((madeKeyFile = makeKeyFile(keyFile)), readKeyFile(keyFile));
  const whenAlone = () =>
    void (result = { did: "encrypt", ...rebuild(account, userKey, progress), madeKeyFile });
  new Gate(gatePath(dataPath(account)), { ...outsideSession(), whenAlone }).close();
  if (!result) throw inUse(account);
  // This starts a new piece of the archive, so that all the earlier ones can be pruned.
  if (archive) withLog(account, (log) => log.write(() => log.note("encrypt", "")), "fieldmark encrypt");
  return result;
}
