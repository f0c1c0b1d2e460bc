// Makes records of the rows of a table.
import { CommandError } from "../../errors/command-error";
import { addMissing } from "../../session/files/file-creation";
import type { Session } from "../../session/session";
import type { DataFile } from "../../store/store";
import { FM, VM } from "../../values/marks";
import { using } from "../account-work";
import { CellReader, type Conventions } from "./cells/cell-reader";
import { type Column, type Layout, layOut } from "./columns";
import type { Knows } from "./header";
import { ItemMatcher } from "./item-matcher";
import { type Incoming, storeRecords, type Target } from "./store-records";
import type { Note, Row, Table } from "./table";

export interface TableOptions extends Conventions {
  /** A column's name or number. */
  idColumn?: string;
  /** Is shown what the columns are taken for, before any row is read. */
  showLayout?(layout: Layout): void;
}

interface Entry {
  place: string;
  id: string;
  /** For each row, what each field has. Undefined leaves a field as it is. */
  rows: (string | undefined)[][];
}

/** A row with the id of the one above adds a value to each multivalued field, if it changes no other field. */
function addsValues({ id, rows }: Entry, next: Entry, fields: Column[]): boolean {
  const [first, above, values] = [rows[0]!, rows.at(-1)!, next.rows[0]!];
  return (
    id === next.id &&
    fields.some(({ multivalued }) => multivalued) &&
    fields.every(({ multivalued }, at) =>
      multivalued ? !`${first[at]}${values[at]}`.includes(VM) : values[at] === "" || values[at] === first[at],
    ) &&
    // The same row twice is more likely a slip, unless it is plainly one that carries on.
    (values.some((value, at) => value !== above[at]) ||
      (rows.length > 1 && values.some((value, at) => value !== first[at])))
  );
}

/** A record that is overwritten keeps the fields for which the table has no column. */
function incoming({ place, id, rows }: Entry, fields: Column[]): Incoming {
  const record = (old: string | undefined) => {
    const stored = old ? old.split(FM) : [];
    fields.forEach(({ location, multivalued }, at) => {
      const isList = multivalued && rows.length > 1;
      const value = isList
        ? rows
            .map((row) => row[at])
            .join(VM)
            .replace(/(?<!\xfd)\xfd+$/, "")
        : rows[0]![at];
      if (value !== undefined && (value !== "" || location <= stored.length)) stored[location - 1] = value;
    });
    return stored.join(FM);
  };
  return { place, id, record };
}

function* recordsOf(
  table: Table,
  { id, fields }: Layout,
  reader: CellReader,
  note: Note,
): Iterable<Incoming> {
  const read = (row: Row, column: Column) => {
    const value = row.cells[column.at] === undefined && row.partial ? undefined : reader.read(row, column);
    column.newItem?.see(value ?? "");
    return value;
  };
  let held: Entry | undefined;
  for (const row of table.rows()) {
    const entry = {
      place: row.place,
      id: (read(row, id) ?? "").trim(),
      rows: [fields.map((column) => read(row, column))],
    };
    if (held && !row.partial && addsValues(held, entry, fields)) {
      held.rows.push(entry.rows[0]!);
      note("Rows that repeat the id above them were taken as more values of that record");
      continue;
    }
    if (held) yield incoming(held, fields);
    held = entry;
  }
  if (held) yield incoming(held, fields);
}

function describeFields(
  session: Session,
  target: Target,
  dictionary: DataFile | undefined,
  added: Column[],
  note: Note,
) {
  const items = added.map(({ item, newItem }): [string, string] => [item, newItem!.record]);
  if (dictionary && !dictionary.readOnly && !target.dict)
    return note(`Added to the dictionary: ${addMissing(session.store, dictionary.path, items).join(", ")}`);
  const fields = added.map(({ item, location }) => `${item} ${location}`);
  note(`There is no dictionary to add to. The new fields are: ${fields.join(", ")}`);
}

/** Gives the number of records. */
export function importTable(
  session: Session,
  target: Target,
  readTable: (knows: Knows) => Table,
  options: TableOptions,
): number {
  const { name, file, dict } = target;
  const { note } = options;
  if (file?.collection) throw new CommandError(`${name} is a collection file, whose records have no fields`);
  const openDictionary = () =>
    dict ? session.files.open("DICT.DICT") : session.files.open(name, { dict: true });
  const [table, layout] = using(openDictionary(), (dictionary) => {
    const items = new ItemMatcher(dictionary);
    const table = readTable((title) => items.knows(title));
    return [table, layOut(table, file, items, options)] as const;
  });
  options.showLayout?.(layout);
  const columns = [layout.id, ...layout.fields];
  const reader = new CellReader(session, table, columns, options);
  const count = storeRecords(session, target, () => recordsOf(table, layout, reader, note));
  if (layout.computed.length > 0)
    note(`Not stored, since the dictionary works them out: ${layout.computed.join(", ")}`);
  const added = columns.filter(({ newItem }) => newItem);
  if (added.length > 0 && !target.trial)
    using(openDictionary(), (dictionary) => describeFields(session, target, dictionary, added, note));
  return count;
}
