// The actions on files and records. They use the code of QMBasic's statements, and so behave as those do.
import { openVariable } from "../../builtins/files/opening";
import {
  afterChange,
  beforeChange,
  readRecord,
  takeLock,
  writeRecord,
} from "../../builtins/files/record-access";
import { Status } from "../../errors/status";
import { recordText, recordValue } from "../../session/files/collection-records";
import { locateFile, splitDictionary } from "../../session/files/file-location";
import type { FileVariable } from "../../session/files/file-variable";
import type { LockMode } from "../../store/store";
import { delimitedPart } from "../../values/arrays/dynamic-array";
import { FM } from "../../values/marks";
import { borrow } from "../../vm/frame";
import { runFunction, runStatement } from "../../builtins/by-name";
import type { Client, Handler } from "./client";
import { Action, failure, type Items, long, type Reply, Result, short } from "./packets";

const LOCKED: Reply = { result: Result.LOCKED };
const RecordLockFlag = { UPDATE: 1, NO_WAIT: 2 };
const ReadvFlag = { UPDATE: 1, SHARED: 2, NO_WAIT: 4 };
/** The bit of CONFIG NETFILES that lets other servers open files here. */
const INCOMING_QMNET = 2;

interface Lock {
  mode: LockMode;
  wait: boolean;
}

function open(client: Client, name: string, directory?: string): Reply {
  const { session } = client;
  const [fileName, dict] = splitDictionary(name);
  const file = openVariable(session, locateFile(session, fileName, dict, directory), name, { sync: false });
  return file ? { body: short(client.addFile(file)) } : { result: Result.ELSE };
}

/** Another server names no account at login, so the first file's serves for the session. */
function openForQmnet(client: Client, items: Items): Reply {
  const [account = "", ...name] = client.decode(items.rest()).split(";");
  const directory = client.findAccount(account);
  if (directory === undefined) return { result: Result.ELSE, status: Status.NO_ACC };
  const session = client.opened ?? client.openSession(directory);
  client.usesQmnet = true;
  if ((Number(session.config.get("NETFILES")) & INCOMING_QMNET) === 0)
    return { result: Result.ELSE, status: Status.XREMOTE };
  return open(client, name.join(";"), directory);
}

/** The records of a file without mark mapping are bytes. */
const holdsBytes = ({ file, text }: FileVariable): boolean =>
  file.kind === "directory" && text.markMapping === false;

function read(client: Client, file: FileVariable, id: string, lock?: Lock, field?: number): Reply {
  const { session } = client;
  if (lock && !takeLock(session, file.file, id, lock.mode, !lock.wait)) return LOCKED;
  const record = readRecord(session, file, id, undefined, true);
  if (record === undefined) return { result: Result.ELSE };
  const text = field === undefined ? record : field === 0 ? id : delimitedPart(record, FM, field);
  return { body: holdsBytes(file) ? Buffer.from(text, "latin1") : client.encode(text) };
}

const reader =
  (lock?: Lock): Handler =>
  (client, items) =>
    read(client, client.file(items.short()), client.decode(items.rest()), lock);

function readField(client: Client, items: Items): Reply {
  const [file, flags, field] = [client.file(items.short()).withFields(), items.short(), items.long()];
  const mode = flags & ReadvFlag.UPDATE ? "update" : flags & ReadvFlag.SHARED ? "shared" : undefined;
  const lock: Lock | undefined = mode && { mode, wait: (flags & ReadvFlag.NO_WAIT) === 0 };
  return read(client, file, client.decode(items.rest()), lock, field);
}

const writer =
  (keepLock: boolean): Handler =>
  (client, items) => {
    const { session } = client;
    const file = client.file(items.short());
    const id = client.decode(items.bytes(items.short()));
    const sent = holdsBytes(file) ? items.rest().toString("latin1") : client.decode(items.rest());
    // A collection file takes JSON, and nothing else.
    const record = recordText(session.vm, file.file, recordValue(file.file, sent));
    beforeChange(session, file, id, false);
    writeRecord(session, file, id, record, undefined, true, keepLock);
    afterChange(session, file, id, keepLock);
  };

const deleter =
  (name: string): Handler =>
  (client, items) => {
    const file = client.file(items.short());
    runStatement(client.session, name, { file, id: client.decode(items.rest()), "ON.ERROR": true });
  };

function lockRecord(client: Client, items: Items): Reply | void {
  const [{ file }, flags, id] = [client.file(items.short()), items.short(), client.decode(items.rest())];
  const mode = flags & RecordLockFlag.UPDATE ? "update" : "shared";
  if (!takeLock(client.session, file, id, mode, (flags & RecordLockFlag.NO_WAIT) !== 0)) return LOCKED;
}

function release(client: Client, items: Items): void {
  const [number, id] = [items.short(), client.decode(items.rest())];
  runStatement(
    client.session,
    "RELEASE",
    number === 0 ? {} : { file: client.file(number), id: id || undefined },
  );
}

function lockFile(client: Client, items: Items): Reply | void {
  const [file, wait] = [client.file(items.short()), items.short() !== 0];
  if (runStatement(client.session, "FILELOCK", { file, LOCKED: !wait }) !== true) return LOCKED;
}

function fileInformation(client: Client, items: Items): Reply {
  const { session } = client;
  const value = runFunction(session, "FILEINFO", borrow(client.file(items.short())), items.long());
  return { body: client.encode(session.vm.text(value)) };
}

export const fileActions = (): Partial<Record<Action, Handler>> => ({
  [Action.OPEN]: (client, items) =>
    client.restriction > 0
      ? failure("This connection may not open files")
      : open(client, client.decode(items.rest())),
  [Action.OPEN_QMNET]: openForQmnet,
  [Action.CLOSE]: (client, items) => client.closeFile(items.short()),
  [Action.READ]: reader(),
  [Action.READL]: reader({ mode: "shared", wait: false }),
  [Action.READL_WAIT]: reader({ mode: "shared", wait: true }),
  [Action.READU]: reader({ mode: "update", wait: false }),
  [Action.READU_WAIT]: reader({ mode: "update", wait: true }),
  [Action.READV]: readField,
  [Action.WRITE]: writer(false),
  [Action.WRITEU]: writer(true),
  [Action.DELETE]: deleter("DELETE"),
  [Action.DELETEU]: deleter("DELETEU"),
  [Action.LOCK_RECORD]: lockRecord,
  [Action.RELEASE]: release,
  [Action.LOCK_FILE]: lockFile,
  [Action.UNLOCK_FILE]: (client, items) =>
    void runStatement(client.session, "FILEUNLOCK", { file: client.file(items.short()) }),
  [Action.CLEAR_FILE]: (client, items) =>
    void runStatement(client.session, "CLEARFILE", { file: client.file(items.short()), "ON.ERROR": true }),
  [Action.MARK_MAPPING]: (client, items) =>
    void runStatement(client.session, "MARK.MAPPING", {
      file: client.file(items.short()),
      on: items.short() !== 0,
    }),
  [Action.RECORD_LOCKED]: (client, items) => ({
    body: long(
      Number(
        runFunction(client.session, "RECORDLOCKED", client.file(items.short()), client.decode(items.rest())),
      ),
    ),
  }),
  [Action.FILE_INFO]: fileInformation,
});
