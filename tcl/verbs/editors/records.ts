// How ED and MODIFY reach the records that they edit.
import { CommandError } from "../../../src/errors/command-error";
import { withoutCompiledPart } from "../../../src/query/dictionary/compiled-items";
import type { Session } from "../../../src/session/session";
import { upcase } from "../../../src/values/characters/letter-case";
import { withLock } from "../../asking";
import type { NamedFile } from "../files/copy";

export const HOLD_FILE = "$HOLD";
/** Leaves room for a number within the length of a record id. */
const MAX_STEM = 56;

export const fileTitle = ({ name, dict }: Pick<NamedFile, "name" | "dict">): string =>
  dict ? `DICT ${name}` : name;

/** Opens a file by its name as typed, or else in upper case. The caller closes it. */
export function openNamed(session: Session, typed: string, dict: boolean): NamedFile | undefined {
  for (const name of new Set([typed, upcase(typed)])) {
    const file = session.files.open(name, { dict });
    if (file) return { name, dict, file };
  }
  return undefined;
}

/** As withLock, but throws a CommandError instead of waiting for another user. */
function withFreeRecord<T>({ file }: NamedFile, id: string, use: () => T): T {
  const { state, user } = file.lockState(id);
  if (state < 0) throw new CommandError(`Record '${id}' is locked by user ${user}`);
  return withLock(file, id, use);
}

/** Edits a record under its lock. The record is undefined if it is new. */
export function withRecordLocked<T>(
  place: NamedFile,
  id: string,
  edit: (record: string | undefined) => T,
): T {
  const read = () => {
    const record = place.file.read(id);
    return edit(place.dict && record ? withoutCompiledPart(record) : record);
  };
  return place.file.readOnly ? read() : withFreeRecord(place, id, read);
}

/** Writes a record, or deletes it if there is no text. Any failure is thrown here, while the text is still at hand. */
export function writeRecord(
  session: Session,
  place: NamedFile,
  id: string,
  record: string | undefined,
): void {
  const { file } = place;
  if (file.readOnly) throw new CommandError(`Cannot write record: ${fileTitle(place)} is a read-only file`);
  withFreeRecord(place, id, () => (record === undefined ? file.delete(id) : file.write(id, record)));
  session.store.sync();
}

function holdUnsaved(session: Session, place: NamedFile, id: string, text: string): void {
  const hold = session.files.open(HOLD_FILE);
  if (!hold) return;
  try {
    const stem = `UNSAVED.${fileTitle(place)}.${id}`.replace(/[^\w.-]/g, "_").slice(0, MAX_STEM);
    let name = stem;
    for (let copy = 2; hold.read(name) !== undefined; copy++) name = `${stem}.${copy}`;
    hold.write(name, text);
    session.terminal.error(`'${id}' was not filed. The edited text is in ${HOLD_FILE} ${name}`);
  } finally {
    hold.close();
  }
}

/** If editing is cut short, as by the end of input or a hang-up, what was not filed is put in $HOLD. */
export function keepingUnsaved<T>(
  session: Session,
  place: NamedFile,
  id: string,
  unsaved: () => string | undefined,
  edit: () => T,
): T {
  try {
    return edit();
  } catch (error) {
    const text = unsaved();
    if (text !== undefined) holdUnsaved(session, place, id, text);
    throw error;
  }
}
