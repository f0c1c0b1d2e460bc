import { insist } from "../prompt";
import { describeRecord } from "../record-kinds";
import { editablePart, type NamedFile } from "../records";
import { refuse } from "../refusal";
import { type EditBuffer, isList, moveTo, requireWritable } from "../state/buffer";
import { regionText } from "../state/editing";
import { withBuffer } from "../state/editor";
import { Lines } from "../state/lines";
import { recordOf, storeValues, valuesBufferOf } from "../state/values";
import type { Workbench } from "../workbench";
import { refreshExplorer } from "./lists";
import { askForRecord, bufferOfRecord, releaseLock } from "./opening";

/** Writes a buffer to the record that it names. Source control may alter the text on the way. */
function write(sed: Workbench, buffer: EditBuffer): void {
  const { id, stored } = buffer;
  const file = sed.records.open(buffer.file);
  const text = buffer.lines.toRecord();
  // An untouched dictionary item keeps its compiled form.
  const record = stored !== undefined && editablePart(file.name, stored) === text ? stored : text;
  const written = sed.records.write(file, id, record);
  const lines = written === record ? buffer.lines : Lines.ofRecord(written);
  // Reading it back gives what a trigger, or the line ends of a directory file, have made of it.
  const saved = { ...buffer, lines, saved: lines, stored: file.data.read(id) };
  sed.state = withBuffer(sed.state, moveTo(saved, buffer.cursor));
  sed.keepUnsaved();
  refreshExplorer(sed, file);
}

/** In a values buffer, this saves the record that the values belong to. */
export function saveRecord(sed: Workbench): void {
  requireWritable(valuesBufferOf(sed.state, sed.buffer) ?? sed.buffer);
  if (sed.buffer.kind === "scratch")
    refuse(`This buffer has no record: ${sed.keyFor("write.record")} gives it one`);
  const { file: fileName, id, stored } = recordOf(sed.state, sed.buffer);
  const file = sed.records.open(fileName);
  sed.records.requireLock(file, id);
  const now = file.data.read(id);
  if (now !== undefined && editablePart(fileName, now) !== editablePart(fileName, stored ?? ""))
    insist(sed, "Record has been changed by something else. Overwrite?");
  sed.change(storeValues);
  write(sed, recordOf(sed.state, sed.buffer));
}

/** Saves the buffer under another name, which it then keeps, with the lock. */
export function writeRecord(sed: Workbench, file: NamedFile, id: string): void {
  const { buffer, records, session } = sed;
  if (isList(buffer) || buffer.parent || valuesBufferOf(sed.state, buffer))
    refuse("Only a whole record or a scratch buffer can be written");
  const open = bufferOfRecord(sed, file, id);
  if (open && open.number !== buffer.number) refuse(`That record is open in buffer ${open.number}`);
  const looks = {
    isProgram: false,
    language: undefined,
    labels: undefined,
    ...describeRecord(session, file, id, buffer.lines.toRecord()),
  };
  records.requireLock(file, id);
  try {
    write(sed, { ...buffer, ...looks, kind: "data", file: file.name, id, readOnly: false });
  } catch (error) {
    if (!open) records.unlock(file, id);
    throw error;
  }
  if (!open) releaseLock(sed, buffer);
}

/** Asks where to write, and whether to overwrite what is there. */
function askForTarget(sed: Workbench, label: string): { file: NamedFile; id: string } {
  const { file, id } = askForRecord(sed, label);
  sed.records.withLock(file, id, () => {
    if (file.data.read(id) !== undefined) insist(sed, "Record exists. Overwrite?");
  });
  return { file, id };
}

export function saveAs(sed: Workbench): void {
  const { file, id } = askForTarget(sed, "Write file: ");
  writeRecord(sed, file, id);
}

export function exportRegion(sed: Workbench): void {
  const text = regionText(sed.buffer);
  const { file, id } = askForTarget(sed, "Export file: ");
  sed.records.withLock(file, id, () => sed.records.write(file, id, text));
  refreshExplorer(sed, file);
}
