import type { DirectoryOptions } from "../../store/directory-driver";
import type { DataFile } from "../../store/store";
import { FM, splitOn, VM } from "../../values/marks";

export interface VocEntry {
  id: string;
  /** In upper case, without its description: "V", "F", "PA", "PQN". */
  type: string;
  /** Field 1 is fields[0]. */
  fields: string[];
}

/** Where things are in the `fields` of an F-type entry. */
export const FileField = { DATA: 1, DICT: 2, PARTS: 3, MODES: 5, ENCODING: 6 } as const;

/** Field 1 starts with the type; the rest of it is a description. */
export const vocTypeOf = (firstField: string): string =>
  (/^(PQN|P.|.)/i.exec(firstField)?.[0] ?? "").toUpperCase();

/** The first field of a verb that came after the first release. */
export const YIELDING_VERB = "Verb, unless the account has another use for the name";

export function parseVocEntry(id: string, record: string | undefined): VocEntry | undefined {
  const fields = record?.split(FM);
  return fields && { id, type: vocTypeOf(fields[0]!), fields };
}

/** A yielding verb counts as no entry, so that its name is as free as it was before the verb came. */
export function readVocEntry(voc: DataFile, id: string): VocEntry | undefined {
  const entry = parseVocEntry(id, voc.read(id));
  return entry?.fields[0] === YIELDING_VERB ? undefined : entry;
}

/** The names of the parts of a multifile. Any other file has none. */
export const partNames = (fields: string[]): string[] => splitOn(fields[FileField.PARTS] ?? "", VM);

export const dataPaths = (fields: string[]): string[] => splitOn(fields[FileField.DATA] ?? "", VM);

export type EntryOptions = DirectoryOptions & {
  readOnly?: boolean;
  nonTransactional?: boolean;
  synchronous?: boolean;
};

/** The open modes of field 6 and the encoding of field 7. */
export function optionsOfEntry(fields: string[], dict: boolean): EntryOptions {
  const modes = (fields[FileField.MODES]?.split(VM)[dict ? 1 : 0] ?? "").toUpperCase();
  const options: EntryOptions = {};
  if (modes.includes("R")) options.readOnly = true;
  if (modes.includes("S")) options.synchronous = true;
  if (modes.includes("N")) options.nonTransactional = true;
  if (modes.includes("M")) options.markMapping = false;
  if (modes.includes("T")) options.translateIds = false;
  if (modes.includes("L")) options.lineEnd = "\n";
  if (modes.includes("C")) options.lineEnd = "\r\n";
  if (!dict && fields[FileField.ENCODING]) options.encoding = fields[FileField.ENCODING];
  return options;
}
