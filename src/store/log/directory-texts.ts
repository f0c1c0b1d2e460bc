// Syncing a directory file's record costs several times what a log entry does. So the record's bytes go in the log, and
// the file is synced at the checkpoint. Its name is synced with the log, so recovery never makes or deletes a file:
// it only puts back the bytes of one that a power cut has torn.
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { readBytes, replaceFile, statOf, syncPath } from "../../host/files";
import { Table } from "../lmdb/tables";
import { ENTRY_FOOT, ENTRY_HEAD, endOfEntry, operationAfter, tableAt, timeOfEntry } from "./entry";
import { FIRST_ENTRY } from "./log-file";
import type { Overlay } from "./overlay";

/** The microseconds of the modification time of a file whose bytes are in the log. Any other program's edit changes them. */
const STAMP = 251;
const SAME_MOMENT_MS = 2000;

export const hasStamp = ({ mtimeMs }: fs.Stats): boolean => Math.round(mtimeMs * 1000) % 1000 === STAMP;

/** A little more survives being rounded down, as older Nodes do, or to the nearest that a double can hold. */
export function stamp(descriptor: number): void {
  const seconds = (Date.now() + (STAMP + 0.25) / 1000) / 1000;
  fs.futimesSync(descriptor, seconds, seconds);
}

export const unstamp = (file: string): void => fs.utimesSync(file, new Date(), new Date());

/** Whether the file system keeps times finely enough. */
export const keptStamp = (descriptor: number): boolean => hasStamp(fs.fstatSync(descriptor));

/** Puts on disk the names of the records that these entries tell of. */
export function syncDirectoriesOf(account: string, overlay: Overlay, start: number, end: number): void {
  const { limit } = overlay;
  overlay.limit = end;
  let node = overlay.latest(Table.TEXTS);
  overlay.limit = limit;
  const directories = new Set<string>();
  for (; node !== 0 && overlay.operationOf(node) >= start; node = overlay.older(node))
    directories.add(path.dirname(overlay.keyAt(overlay.operationOf(node))));
  for (const directory of directories) syncPath(path.join(account, directory));
}

/** Gives each record that has been torn the bytes of its last entry. */
export function repairTexts(account: string, overlays: Overlay[]): void {
  const latest = new Map<string, { overlay: Overlay; operation: number; time: number }>();
  for (const overlay of overlays) {
    if (overlay.latest(Table.TEXTS) === 0) continue;
    const { log } = overlay;
    for (let start = FIRST_ENTRY; start < overlay.limit; start = endOfEntry(log, start)) {
      const [time, end] = [timeOfEntry(log, start), endOfEntry(log, start) - ENTRY_FOOT];
      for (let operation = start + ENTRY_HEAD; operation < end; operation = operationAfter(log, operation))
        if (tableAt(log, operation) === Table.TEXTS)
          latest.set(overlay.keyAt(operation), { overlay, operation, time });
    }
  }
  const booted = Date.now() - os.uptime() * 1000;
  for (const [name, { overlay, operation, time }] of latest) {
    const file = path.join(account, name);
    const [text, stats] = [overlay.valueAt(operation), statOf(file)];
    if (text === undefined || !stats?.isFile() || !hasStamp(stats)) continue;
    // A copy that keeps its times is another program's work, and with no restart nothing can have been torn.
    if (Math.abs(stats.ctimeMs - stats.mtimeMs) > SAME_MOMENT_MS || (booted < time && stats.size > 0))
      continue;
    if (readBytes(file)?.toString("latin1") === text) continue;
    replaceFile(file, Buffer.from(text, "latin1"));
    syncPath(path.dirname(file));
  }
}
