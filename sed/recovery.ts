// Unsaved text outlives the process. Each open record has a journal: lines of JSON, the first of them its whole
// text and each later one a splice, so that a keystroke costs one short write. While there is nothing to
// recover the journal stands by under another name, which spares the first keystroke the writing of the text.
import fs from "node:fs";
import path from "node:path";
import { readBytes, removeFile, replaceFile, withOsFaults } from "../src/host/files";
import type { Session } from "../src/session/session";
import { Lines, type Splice } from "./state/lines";
import type { Cipher } from "../src/store/encryption/cipher";

/** Journals hold records' text, so no other user of the machine may read them. */
const PRIVATE_DIRECTORY = 0o700;

/** A record, by its file's path and its id. */
export type RecordKey = string;

export const recordKey = (filePath: string, id: string): RecordKey => JSON.stringify([filePath, id]);

export interface Draft {
  readonly lines: Lines;
  readonly isUnsaved: boolean;
}

interface Journal extends Draft {
  readonly descriptor: number;
  readonly cipher: Cipher | undefined;
}

/** No file has this number. */
const JOURNALS = 0;

/** The line for a record that is encrypted is sealed, and in base 64. */
function entry(value: string | Splice, cipher: Cipher | undefined): string {
  const json = JSON.stringify(value);
  return `${cipher ? Buffer.from(cipher.seal(JOURNALS, "", json), "latin1").toString("base64") : json}\n`;
}

/** Undefined if not even the first entry is whole. A kill may cut the last one short. */
function replay(journal: string, cipher: Cipher | undefined): Lines | undefined {
  let lines: Lines | undefined;
  try {
    for (const text of journal.split("\n")) {
      const json = /^["[]/.test(text)
        ? text
        : cipher!.open(JOURNALS, "", Buffer.from(text, "base64").toString("latin1"));
      const value = JSON.parse(json) as string | Splice;
      lines = typeof value === "string" ? Lines.ofRecord(value) : lines?.splice(...value);
    }
  } catch {
    // What came before the damage stands.
  }
  return lines;
}

export class Recovery {
  private readonly directory: string;
  private readonly journals = new Map<RecordKey, Journal>();

  constructor(private readonly session: Session) {
    this.directory = path.join(session.home, `sed-recovery-${process.getuid?.() ?? 0}`);
  }

  /** What an earlier SED left unsaved. */
  find(key: RecordKey): Lines | undefined {
    const journal = readBytes(this.pathOf(key, true));
    return journal && replay(journal.toString(), this.cipherOf(key));
  }

  /** Forgets what an earlier SED left unsaved. */
  discard(key: RecordKey): void {
    removeFile(this.pathOf(key, true));
  }

  /** Brings the journals up to date with the records that are open, and drops those of any others. */
  keep(records: ReadonlyMap<RecordKey, Draft>): void {
    for (const [key, { isUnsaved }] of this.journals) {
      if (records.has(key)) continue;
      this.letGo(key);
      if (isUnsaved) this.discard(key);
    }
    withOsFaults(`keep unsaved changes in ${this.directory}`, () => {
      for (const [key, draft] of records) this.note(key, draft);
    });
  }

  /** Unsaved text stays, for the next SED to find. */
  close(): void {
    for (const key of this.journals.keys()) this.letGo(key);
  }

  private note(key: RecordKey, { lines, isUnsaved }: Draft): void {
    const old = this.journals.get(key);
    // After RELEASE, another SED of the same record may have taken the journal's name.
    if (old && (isUnsaved || old.isUnsaved) && fs.fstatSync(old.descriptor).nlink === 0) this.letGo(key);
    const journal = this.journals.get(key) ?? this.begin(key, lines);
    try {
      if (lines !== journal.lines)
        fs.writeFileSync(journal.descriptor, entry(lines.changeSince(journal.lines), journal.cipher));
      if (isUnsaved !== journal.isUnsaved)
        fs.renameSync(this.pathOf(key, !isUnsaved), this.pathOf(key, isUnsaved));
      this.journals.set(key, { ...journal, lines, isUnsaved });
    } catch (error) {
      // Nothing can follow half an entry, so the next attempt starts afresh.
      this.letGo(key);
      throw error;
    }
  }

  private begin(key: RecordKey, lines: Lines): Journal {
    const file = this.pathOf(key, false);
    fs.mkdirSync(this.directory, { recursive: true, mode: PRIVATE_DIRECTORY });
    const cipher = this.cipherOf(key);
    replaceFile(file, Buffer.from(entry(lines.toRecord(), cipher)));
    const journal = { descriptor: fs.openSync(file, "a"), cipher, lines, isUnsaved: false };
    this.journals.set(key, journal);
    return journal;
  }

  private cipherOf(key: RecordKey): Cipher | undefined {
    return this.session.store.cipherOf((JSON.parse(key) as [path: string, id: string])[0]);
  }

  private letGo(key: RecordKey): void {
    const { descriptor, isUnsaved } = this.journals.get(key)!;
    this.journals.delete(key);
    fs.closeSync(descriptor);
    if (!isUnsaved) removeFile(this.pathOf(key, false));
  }

  private pathOf(key: RecordKey, isUnsaved: boolean): string {
    const { createHash } = require("node:crypto") as typeof import("node:crypto");
    const name = createHash("sha256").update(key).digest("hex");
    return path.join(this.directory, `${name}.${isUnsaved ? "unsaved" : "standby"}`);
  }
}
