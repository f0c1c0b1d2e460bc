// Looks records up in another file, for TRANS(), the T conversion and dictionary links.
import type { DataFile } from "../../store/store";
import { delimitedPart } from "../../values/arrays/dynamic-array";
import { hasElements, mapElements } from "../../values/arrays/elementwise";
import { upcase } from "../../values/characters/letter-case";
import { FM } from "../../values/marks";
import { lowerMarks } from "../../values/text/levels";
import type { Session } from "../session";

/** The files that have been translated from, kept open because a query asks for each once a record. */
export class TranslationFiles {
  private readonly files = new Map<string, DataFile>();

  constructor(private readonly session: Session) {}

  /** The name may start with DICT. The caller does not close the file. */
  get(name: string): DataFile | undefined {
    let file = this.files.get(name);
    if (!file) {
      const { files } = this.session;
      file = files.open(name, { readOnly: true }) ?? files.open(upcase(name), { readOnly: true });
      if (file) this.files.set(name, file);
    }
    return file;
  }

  /** Forgets them all. Needed whenever a name may have come to mean another file. */
  close(): void {
    for (const file of this.files.values()) file.close();
    this.files.clear();
  }
}

function partOf(record: string | undefined, id: string, field: number): string {
  if (record === undefined) return "";
  return field > 0 ? delimitedPart(record, FM, field) : field < 0 ? record : id;
}

/**
 * TRANS(): a field of each of the records named in `ids`. Field 0 is the id, and -1 the whole record.
 * @param action Where there is nothing to fetch, C gives the id, V gives a warning, and X a null string.
 * @param lower False for RTRANS(), which leaves the marks in what it fetches as they are.
 */
export function translate(
  session: Session,
  fileName: string,
  ids: string,
  field: number,
  action: string,
  lower = true,
): string {
  const file = session.state(TranslationFiles).get(fileName);
  if (!file) {
    session.terminal.writeLine(`Cannot open '${fileName}'`);
    return "";
  }
  if (!hasElements(ids)) return fetch(session, file, ids, field, action, lower);
  return mapElements(ids, (id) => fetch(session, file, id, field, action, lower));
}

function fetch(
  session: Session,
  file: DataFile,
  id: string,
  field: number,
  action: string,
  lower: boolean,
): string {
  const found = partOf(file.read(id), id, field);
  if (found !== "") return lower ? lowerMarks(found) : found;
  if (action === "V") session.terminal.writeLine(`TRANS record '${id}' not found`);
  return action === "C" ? id : "";
}
