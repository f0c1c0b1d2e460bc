// The files that the editor has open, and the record locks that it holds in them.
import type { Session } from "../src/session/session";
import type { DataFile } from "../src/store/store";
import { Cell } from "../src/values/cell";
import { upcase } from "../src/values/characters/letter-case";
import { decodeCollection } from "../src/values/collections/text";
import { FM } from "../src/values/marks";
import { trimEnd } from "../src/values/text/trim";
import { flag, isTrue } from "../src/values/value";
import { refuse } from "./refusal";

const DICT = "DICT ";
const SOURCE_CONTROL = "SOURCE.CONTROL";
/** What follows these fields in a dictionary item is its compiled form. */
const DICTIONARY_FIELDS = 14;
/** RECORDLOCKED()'s least code for a lock of this session's that allows writing. */
const OWN_UPDATE_LOCK = 2;

export interface NamedFile {
  /** Its VOC name, after "DICT " for a dictionary. */
  readonly name: string;
  readonly data: DataFile;
}

export const isDictionary = (fileName: string): boolean => fileName.startsWith(DICT);

/** The part of a record that is for editing. */
export function editablePart(fileName: string, record: string): string {
  if (!isDictionary(fileName) || !/^[ACIS]/i.test(record)) return record;
  const fields = record.split(FM);
  if (fields.length <= DICTIONARY_FIELDS) return record;
  const isCompiled = /^[CI]/i.test(record) || fields.length > DICTIONARY_FIELDS + 1;
  return isCompiled ? trimEnd(fields.slice(0, DICTIONARY_FIELDS).join(FM), FM.charCodeAt(0)) : record;
}

export class Records {
  private readonly files = new Map<string, NamedFile>();
  /** The locks that SED took. Those that its caller already had are not SED's to free. */
  private readonly locks = new Map<NamedFile, Set<string>>();

  constructor(private readonly session: Session) {}

  /** Tries the name as it is, and then in upper case. */
  find(typed: string): NamedFile | undefined {
    const given = typed.trim().replace(/^DICT +/i, DICT);
    for (const name of new Set([given, upcase(given)])) {
      const data = this.files.has(name) || name === "" ? undefined : this.session.files.open(name);
      if (data) this.files.set(name, { name, data });
      if (this.files.has(name)) return this.files.get(name);
    }
    return undefined;
  }

  open(typed: string): NamedFile {
    return this.find(typed) ?? refuse(`File ${typed} not found`);
  }

  /** Gives 0 once the lock is held, or else the user number of whoever has it. */
  lock(file: NamedFile, id: string): number {
    if (file.data.lockState(id).state >= OWN_UPDATE_LOCK) return 0;
    const user = file.data.lock(id, "update", false);
    if (user === 0) this.locks.set(file, (this.locks.get(file) ?? new Set<string>()).add(id));
    return user;
  }

  requireLock(file: NamedFile, id: string): void {
    if (file.data.readOnly) refuse(`File ${file.name} is read only`);
    const user = this.lock(file, id);
    if (user !== 0) refuse(`Record is locked by user ${user}`);
  }

  unlock(file: NamedFile, id: string): void {
    if (this.locks.get(file)?.delete(id)) file.data.unlock(id);
  }

  /** Changes a record under its lock, which is kept only if it was held before. */
  withLock<T>(file: NamedFile, id: string, change: () => T): T {
    const wasHeld = this.locks.get(file)?.has(id);
    this.requireLock(file, id);
    try {
      return change();
    } finally {
      if (!wasHeld) this.unlock(file, id);
    }
  }

  /** Writes a record, if source control allows it, and gives what was written. It is then on disk. */
  write(file: NamedFile, id: string, proposed: string): string {
    const record = this.passSourceControl(file.name, id, proposed);
    // This throws for text that no program could read back.
    if (file.data.collection) decodeCollection(record);
    file.data.write(id, record);
    this.session.store.sync();
    return record;
  }

  unlockAll(): void {
    for (const [file, ids] of this.locks) for (const id of ids) this.unlock(file, id);
  }

  close(): void {
    this.unlockAll();
    for (const { data } of this.files.values()) data.close();
  }

  private passSourceControl(fileName: string, id: string, record: string): string {
    const { catalogue, vm } = this.session;
    if (!catalogue.find(SOURCE_CONTROL)) return record;
    const inDictionary = isDictionary(fileName);
    const [text, allowed, altered] = [new Cell(record), new Cell(1), new Cell(0)];
    const names = [flag(inDictionary), fileName.slice(inDictionary ? DICT.length : 0), id];
    vm.call(SOURCE_CONTROL, [...names.map((value) => new Cell(value)), text, new Cell(1), allowed, altered]);
    if (!isTrue(vm.load(allowed))) refuse("Source control does not allow this record to be written");
    return isTrue(vm.load(altered)) ? vm.text(vm.load(text)) : record;
  }
}
