// Stores imported records: all of them, or none.
import { CommandError } from "../../errors/command-error";
import { addMissing } from "../../session/files/file-creation";
import { osPath } from "../../session/files/file-paths";
import type { Session } from "../../session/session";
import { fileNameOf } from "../../store/file-names";
import { checkId } from "../../store/ids";
import type { DataFile } from "../../store/store";
import { upcase } from "../../values/characters/letter-case";
import { FM, swapMarks } from "../../values/marks";
import { failureOf, using } from "../account-work";
import { CellReader, type Conventions } from "./cell-values";
import { type Column, layOut } from "./columns";
import { quoted, refusal, type Row, type Table } from "./table";

const RECORDS_PER_TICK = 1000;
const DAMAGED_NUMBER = /^\d[.,]\d+E\+\d\d$/;

export interface Target {
  name: string;
  /** Undefined if the file is yet to be made. */
  file: DataFile | undefined;
  dict: boolean;
  overwriting: boolean;
  /** Records of a directory file are bytes. */
  binary?: boolean;
}

export interface Incoming {
  place: string;
  id: string;
  /** Gives the record, from the one that it replaces if there is one. */
  record(old: string | undefined): string;
}

function checkIds(records: Incoming[], noCase: boolean): void {
  const places = new Map<string, string>();
  for (const { place, id } of records) {
    if (id === "") throw refusal(place, "it has no id");
    const illegal = failureOf(() => checkId(id));
    if (illegal) throw refusal(place, illegal);
    const key = noCase ? upcase(id) : id;
    if (places.has(key))
      throw refusal(place, `the id ${quoted(id)} is repeated from ${places.get(key)!.toLowerCase()}`);
    places.set(key, place);
  }
}

function write(file: DataFile, { name, overwriting, binary }: Target, { place, id, record }: Incoming): void {
  const options = binary ? { markMapping: false } : undefined;
  const old = file.read(id, options);
  if (old !== undefined && !overwriting)
    throw refusal(place, `${name} already has a record ${quoted(id)}. OVERWRITING replaces it`);
  const text = record(old);
  if (file.kind === "directory" && !binary && text.includes("\n"))
    throw refusal(place, "it has a line break, which in a directory file would start a new field");
  const failure = failureOf(() => file.write(id, text, options));
  if (failure) throw refusal(place, failure);
}

function writeAll(session: Session, file: DataFile, target: Target, records: Incoming[]): void {
  const { transactions } = session.store;
  file.lockFile(true);
  transactions.begin();
  try {
    records.forEach((record, done) => {
      write(file, target, record);
      if (done % RECORDS_PER_TICK !== 0) return;
      session.terminal.progress(`${done} of ${records.length} records`);
      session.tick();
    });
  } catch (error) {
    transactions.rollback();
    throw error;
  } finally {
    session.terminal.progress("");
  }
  transactions.commit({ toParent: true });
}

export function storeRecords(
  session: Session,
  target: Target,
  records: Incoming[],
  collection = false,
): void {
  const { files, store } = session;
  checkIds(records, target.file?.noCase ?? false);
  if (target.file) return writeAll(session, target.file, target, records);
  const data = osPath(session, swapMarks(fileNameOf(target.name)));
  const paths = [data, `${data}.DIC`];
  const taken = paths.find((path) => store.kindOf(path));
  if (taken) throw new CommandError(`Cannot create file ${target.name}: ${swapMarks(taken)} already exists`);
  files.create(target.name, { collection });
  try {
    using(files.open(target.name)!, (file) => writeAll(session, file, target, records));
  } catch (error) {
    files.voc.delete(target.name);
    for (const path of paths) store.deleteFile(path);
    throw error;
  }
}

function checkMarks(table: Table, { place, cells }: Row, { at, title, multivalued }: Column): void {
  const cell = cells[at] ?? "";
  if (/[\xfe\xff]/.test(cell))
    throw refusal(
      `${place}, column ${title}`,
      "it has U+F8FE or U+F8FF, which stand for a field mark and an item mark",
    );
  if (table.doubtfulMarks && !multivalued && /[\xfb-\xfd]/.test(cell)) {
    throw refusal(
      `${place}, column ${title}`,
      "it has a byte that is a letter in Windows-1252 and a mark in a report. Say which with ENCODING CP1252 or ENCODING UTF8",
    );
  }
}

export interface TableOptions extends Conventions {
  /** A column's name or number. */
  idColumn?: string;
  note(text: string): void;
}

/** A record that is overwritten keeps the fields for which the table has no column. */
export function importTable(session: Session, target: Target, table: Table, options: TableOptions): number {
  const { name, file, dict } = target;
  if (file?.collection) throw new CommandError(`${name} is a collection file, whose records have no fields`);
  const openDictionary = () =>
    dict ? session.files.open("DICT.DICT") : session.files.open(name, { dict: true });
  const { id, fields, newItems, computed } = using(openDictionary(), (dictionary) =>
    layOut(table, file, dictionary, options.idColumn),
  );
  const columns = [id, ...fields];
  const reader = new CellReader(session, table.rows, columns, options);
  const records = table.rows.map((row): Incoming => {
    for (const column of columns) checkMarks(table, row, column);
    const key = reader.read(row, id).trim();
    if (DAMAGED_NUMBER.test(key))
      throw refusal(
        row.place,
        `the id ${quoted(key)} is a long number that a spreadsheet has rounded. Save that column as text`,
      );
    const record = (old: string | undefined) => {
      const stored = old ? old.split(FM) : [];
      for (const column of fields) {
        const value = reader.read(row, column);
        if (value !== "" || column.location <= stored.length) stored[column.location - 1] = value;
      }
      return stored.join(FM);
    };
    return { place: row.place, id: key, record };
  });
  storeRecords(session, target, records);
  if (computed.length > 0)
    options.note(`Not stored, since the dictionary works them out: ${computed.join(", ")}`);
  if (newItems.length > 0)
    using(dict ? undefined : openDictionary(), (dictionary) =>
      describeFields(session, dictionary, newItems, options),
    );
  return records.length;
}

function describeFields(
  { store }: Session,
  dictionary: DataFile | undefined,
  items: [string, string][],
  { note }: TableOptions,
): void {
  if (dictionary && !dictionary.readOnly)
    return note(`Added to the dictionary: ${addMissing(store, dictionary.path, items).join(", ")}`);
  note(
    `There is no dictionary to add to. The new fields are: ${items.map(([name, item]) => `${name} ${item.split(FM)[1]}`).join(", ")}`,
  );
}
