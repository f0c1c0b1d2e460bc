// Brings records into buffers, and lets them go.
import { upcase } from "../../src/values/characters/letter-case";
import { confirm, demand, insist } from "../prompt";
import { describeRecord } from "../record-kinds";
import { editablePart, type NamedFile } from "../records";
import { Cancelled, refuse } from "../refusal";
import { type EditBuffer, isChanged, moveTo, newBuffer } from "../state/buffer";
import { insert } from "../state/editing";
import { addBuffer, removeBuffer, selectBuffer } from "../state/editor";
import { noteChange } from "../state/history";
import { Lines } from "../state/lines";
import { valuesBufferOf } from "../state/values";
import type { Workbench } from "../workbench";
import { showLastError } from "./last-error";

/** The buffer that holds a record, whatever name its file was opened by. */
export function bufferOfRecord(sed: Workbench, { data }: NamedFile, id: string): EditBuffer | undefined {
  const fold = data.noCase ? upcase : String;
  return sed.state.buffers.find(
    (buffer) =>
      buffer.kind === "data" &&
      fold(buffer.id) === fold(id) &&
      sed.records.open(buffer.file).data.path === data.path,
  );
}

/** This cannot be cancelled, because the first change to the record would overwrite what there is to recover. */
function wantsRecovery(sed: Workbench): boolean {
  for (;;) {
    try {
      return confirm(sed, "This record has unsaved changes from an earlier session. Recover them?");
    } catch (error) {
      if (!(error instanceof Cancelled)) throw error;
    }
  }
}

/** Undo goes back from the recovered text to the record as it is stored. */
function offerRecovery(sed: Workbench): void {
  const { buffer } = sed;
  const key = sed.keyOf(buffer);
  const lines = sed.recovery.find(key);
  if (!lines) return;
  const [row, removed, added] = lines.changeSince(buffer.lines);
  const differs = removed + added.length > 0;
  if (!differs || !wantsRecovery(sed)) return sed.recovery.discard(key);
  sed.edit(() => noteChange(buffer, moveTo({ ...buffer, lines }, { row, column: 0 }), false));
  sed.keepUnsaved();
  sed.say(
    `Recovered. ${sed.keyFor("save.record")} saves this text, and ${sed.keyFor("undo")} goes back to the stored record.`,
  );
}

/** Makes a record the current buffer. One that another user has locked is read-only. */
export function openRecord(sed: Workbench, file: NamedFile, id: string): void {
  const { records, session } = sed;
  if (id === "") refuse("A record needs an id");
  const open = bufferOfRecord(sed, file, id);
  if (open) return sed.change(selectBuffer(open.number));
  const isLockedOut = !file.data.readOnly && records.lock(file, id) !== 0;
  const readOnly = isLockedOut || file.data.readOnly;
  try {
    const stored = file.data.read(id);
    if (stored === undefined && isLockedOut) refuse("Record is locked for creation by another user.");
    if (stored === undefined && readOnly)
      refuse(`Record ${id} not found, and file ${file.name} is read only`);
    const text = editablePart(file.name, stored ?? "");
    const details = { file: file.name, id, stored, readOnly, ...describeRecord(session, file, id, text) };
    sed.change(addBuffer(newBuffer({ kind: "data", lines: Lines.ofRecord(text), ...details })));
  } catch (error) {
    records.unlock(file, id);
    throw error;
  }
  if (isLockedOut) sed.complain("Record is locked by another user. Read only access available");
  else if (!readOnly) offerRecovery(sed);
  if (!isLockedOut) showLastError(sed);
}

/** Asks for a file, which may be followed by more words, and gives those too. */
export function askForFile(sed: Workbench, label: string): { file: NamedFile; rest: string } {
  const { file: current } = sed.buffer;
  const reply = demand(sed, label, { offer: current, history: sed.memory.fileNames });
  const [, name = reply, rest = ""] = /^ *((?:DICT +)?\S+) *(.*)$/i.exec(reply) ?? [];
  return { file: sed.records.open(name), rest: rest.trim() };
}

export function askForRecord(sed: Workbench, label: string): { file: NamedFile; id: string } {
  const { file, rest } = askForFile(sed, label);
  return { file, id: rest || demand(sed, "Record: ") };
}

export function findRecord(sed: Workbench): void {
  const { file, id } = askForRecord(sed, "File name: ");
  if (!bufferOfRecord(sed, file, id) && file.data.read(id) === undefined) insist(sed, "Create new record?");
  openRecord(sed, file, id);
}

export function importRecord(sed: Workbench): void {
  const { file, id } = askForRecord(sed, "Import file: ");
  sed.edit(insert(editablePart(file.name, file.data.read(id) ?? refuse(`Record ${id} not found`))));
}

/** Opens the record that a line includes. Gives false if the line includes none. */
export function openInclude(sed: Workbench, line: string): boolean {
  const words = /^\s*(?:[$#]?INCLUDE|\$INSERT)\s+([^=;][^;]*)/i.exec(line)?.[1]?.trim().split(/\s+/);
  if (!words) return false;
  const id = words.pop()!.replace(/^(['"])(.*)\1$/, "$2");
  for (const fileName of words.length > 0 ? [words.join(" ")] : [sed.buffer.file, "SYSCOM"]) {
    const file = sed.records.find(fileName);
    const found = [id, upcase(id)].find((spelling) => file?.data.read(spelling) !== undefined);
    if (!file || found === undefined) continue;
    openRecord(sed, file, found);
    return true;
  }
  return refuse(`Include record ${id} not found`);
}

export function releaseLock(sed: Workbench, { kind, file, id }: EditBuffer): void {
  if (kind === "data") sed.records.unlock(sed.records.open(file), id);
}

/** Without asking. */
export function dropBuffer(sed: Workbench): void {
  const { buffer } = sed;
  sed.change(removeBuffer(buffer.number));
  // Its journal must be gone before someone else can open the record and find it.
  sed.keepUnsaved();
  releaseLock(sed, buffer);
}

export function deleteBuffer(sed: Workbench): void {
  const { buffer, state } = sed;
  // This refuses the only buffer, before any question is asked.
  removeBuffer(buffer.number)(state);
  if (isChanged(buffer) || isChanged(valuesBufferOf(state, buffer) ?? buffer))
    insist(sed, "Delete modified buffer?");
  dropBuffer(sed);
}

/** Shows each changed buffer in turn, and asks about it. */
export function quit(sed: Workbench, how: "record" | "all"): void {
  for (const { number } of sed.state.buffers.filter(isChanged)) {
    sed.change(selectBuffer(number));
    insist(sed, "Record changed.  Quit without saving?");
  }
  sed.quitting = how;
}
