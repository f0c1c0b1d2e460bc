// What the statements that read and write records have in common.
import { FileError } from "../../errors/errors";
import { Status } from "../../errors/status";
import { type FileVariable, toFileVariable } from "../../session/files/file-variable";
import type { Session } from "../../session/session";
import { isPossibleId } from "../../store/ids";
import type { DataFile, LockMode } from "../../store/store";
import { delimitedPart } from "../../values/arrays/dynamic-array";
import { type Codec, decodeText, encodeText } from "../../values/characters/encodings";
import { linesToRecord, recordToLines } from "../../values/characters/text-lines";
import { FM } from "../../values/marks";
import type { Value } from "../../values/value";
import { userCodec } from "./user-encodings";

const AS_BYTES = { encoding: "NULL", markMapping: false };

/** A statement that names no file means the one that OPEN last opened with no TO. */
export const fileIn = (session: Session, file: Value | undefined): FileVariable =>
  toFileVariable(file ?? session.vm.at("@STDFIL").get());

/** If a lock is not to be had, STATUS() says who has it. Otherwise STATUS() stays as it was. */
export function granted(session: Session, holder: number): boolean {
  if (holder !== 0) session.status = holder;
  return holder === 0;
}

/** Waits for the lock unless there is a LOCKED clause. */
export function takeLock(
  session: Session,
  file: DataFile,
  id: string,
  mode: LockMode,
  hasLocked: boolean,
): boolean {
  return granted(session, file.lock(id, mode, !hasLocked));
}

/** Most statements have neither clause, and then no object is made. */
const optionsFor = ({ text }: FileVariable, encoding: string | undefined, onError: boolean) =>
  encoding || onError
    ? { encoding: encoding || text.encoding, markMapping: text.markMapping, onError }
    : text;

const codecFor = (
  session: Session,
  variable: FileVariable,
  encoding: string | undefined,
): Codec | undefined =>
  variable.file.kind === "directory" ? userCodec(session, encoding || variable.text.encoding) : undefined;

function readThrough(codec: Codec, { file, text }: FileVariable, id: string): string | undefined {
  const bytes = file.read(id, AS_BYTES);
  if (bytes === undefined) return undefined;
  const decoded = codec.decode(encodeText(bytes, "NULL"));
  return text.markMapping === false ? decoded : linesToRecord(decoded);
}

function writeThrough(codec: Codec, { file, text }: FileVariable, id: string, record: string): void {
  const bytes = codec.encode(text.markMapping === false ? record : recordToLines(record));
  file.write(id, decodeText(bytes, "NULL"), AS_BYTES);
}

function noteRead(
  session: Session,
  variable: FileVariable,
  id: string,
  text: string | undefined,
): string | undefined {
  session.status = text !== undefined ? 0 : isPossibleId(id) ? Status.RNF : Status.IID;
  variable.lastId = id;
  return text;
}

/** Sets STATUS(). */
export function readRecord(
  session: Session,
  variable: FileVariable,
  id: string,
  encoding: string | undefined,
  onError: boolean,
): string | undefined {
  const codec = codecFor(session, variable, encoding);
  const record = codec
    ? readThrough(codec, variable, id)
    : variable.file.read(id, optionsFor(variable, encoding, onError));
  return noteRead(session, variable, id, record);
}

/** As readRecord, for one field. Field 0 is the id. */
export function readField(
  session: Session,
  variable: FileVariable,
  id: string,
  field: number,
  encoding: string | undefined,
  onError: boolean,
): string | undefined {
  const answer = variable.file.answers?.readField(id, field);
  const text = answer
    ? noteRead(session, variable, id, answer.value)
    : readRecord(session, variable, id, encoding, onError);
  if (text === undefined) return undefined;
  return field === 0 ? id : answer ? text : delimitedPart(text, FM, field);
}

export function writeRecord(
  session: Session,
  variable: FileVariable,
  id: string,
  record: string,
  encoding: string | undefined,
  onError: boolean,
  keepLock: boolean,
): void {
  const codec = codecFor(session, variable, encoding);
  if (codec) writeThrough(codec, variable, id, record);
  else if (variable.file.answers) variable.file.write(id, record, { onError, unlocking: !keepLock });
  else variable.file.write(id, record, optionsFor(variable, encoding, onError));
}

/** Under $MODE AUTOLOCK a change takes its own lock, and under CONFIG MUSTLOCK it must have one. */
export function beforeChange(session: Session, { file }: FileVariable, id: string, autoLock: boolean): void {
  if (autoLock) takeLock(session, file, id, "update", false);
  else if (session.config.get("MUSTLOCK") === "1" && file.lockState(id).state < 2) {
    throw new FileError(Status.NOLOCK, `Record "${id}" is not locked`, 0, "SYS.FILESYS.LOCK_REQUIRED");
  }
}

export function afterChange(session: Session, variable: FileVariable, id: string, keepLock: boolean): true {
  if (variable.synchronous) session.store.sync();
  if (!keepLock) variable.file.unlock(id);
  session.status = 0;
  return true;
}
