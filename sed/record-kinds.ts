// What can be told of a record from its file: whether it is a program, and what its fields are called.
import { QmError } from "../src/errors/errors";
import { Dictionary } from "../src/query/dictionary/dictionary";
import { dataLocation, type Field } from "../src/query/dictionary/field";
import { oconv } from "../src/session/conversions/convert";
import type { Session } from "../src/session/session";
import { objectFileName } from "../tcl/verbs/programs/object-files";
import { isDictionary, type NamedFile } from "./records";
import type { EditBuffer, Label } from "./state/buffer";

const PROGRAM_FILE = /BP$|^BP\W|^SYSCOM$/i;
const PROGRAM_ID = /\.(B|BAS|H)$/i;
const PROGRAM_HEADER = /(^|\xfe) *(PROGRAM|SUBROUTINE|FUNCTION|CLASS) /i;
const HEADER_WITHIN = 2000;

function isProgram({ files }: Session, { name, data }: NamedFile, id: string, record: string): boolean {
  if (PROGRAM_FILE.test(name) || files.vocEntry(objectFileName(name))) return true;
  return (
    data.kind === "directory" && (PROGRAM_ID.test(id) || PROGRAM_HEADER.test(record.slice(0, HEADER_WITHIN)))
  );
}

/** Of several items for one field, a real name is better than F1, and a D item better than a synonym. */
const rank = ({ name, type }: Field): number => (/^[A-Z*]{0,2}\d+$/i.test(name) ? 2 : type === "S" ? 1 : 0);

function labelsOf(session: Session, fileName: string): Map<number, Label> {
  const labels = new Map<number, Label>();
  const items = session.files.open(fileName, { dict: true });
  try {
    const fields = new Dictionary(session, items).storedFields();
    for (const field of fields.sort((a, b) => rank(a) - rank(b) || (a.name < b.name ? -1 : 1))) {
      const row = (dataLocation(field) ?? 0) - 1;
      if (row >= 0 && !labels.has(row)) labels.set(row, { name: field.name, conversion: field.conversion });
    }
  } finally {
    items?.close();
  }
  return labels;
}

export function describeRecord(
  session: Session,
  file: NamedFile,
  id: string,
  record: string,
): Pick<EditBuffer, "isProgram" | "language" | "labels"> {
  // What a field of these means depends on the type of the item.
  if (isDictionary(file.name) || file.data.path === session.files.voc.path) return {};
  if (/\.(m|psl)$/.test(id)) return { language: id.endsWith(".m") ? "M" : "PSL" };
  return isProgram(session, file, id, record)
    ? { isProgram: true }
    : { labels: labelsOf(session, file.name) };
}

/** OCONV, or undefined if the value has no other form. */
export type Convert = (value: string, conversion: string) => string | undefined;

/** Codes that read files or call programs are left out, so that drawing the screen runs nobody's code. */
const SHOWN_CONVERSION = /^(D|M[DLRT]|E|B$)[^\xfd]*$/i;

export const converterFor =
  (session: Session): Convert =>
  (value, conversion) => {
    if (!SHOWN_CONVERSION.test(conversion)) return undefined;
    try {
      const converted = oconv(session, value, conversion);
      return session.status === 0 ? converted.trim() : undefined;
    } catch (error) {
      if (error instanceof QmError) return undefined;
      throw error;
    }
  };
