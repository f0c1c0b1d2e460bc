// Turns records into lines for COPY. Whatever a record holds, PostgreSQL takes them.
import { describeFailure } from "../../tcl/processor";
import { Abort, Logout } from "../errors/errors";
import { Unsuitable } from "../query/dictionary/value-types";
import { upcase } from "../values/characters/letter-case";
import { FM, splitOn, VM } from "../values/marks";
import type { Item } from "./items";
import type { Layout, TableLayout } from "./layout";
import { isStorable, readable, sqlId } from "./names";

const NULL = "\\N";
const SEPARATOR = /[\xfc-\xfe]/;
/** Text with none of these goes into a line as it is. */
const SPECIAL = /[\0\t\n\r\\\xfb-\xff\ud800-\udfff\uf8fb-\uf8ff]/;
const ESCAPES: Record<string, string> = { "\t": "\\t", "\n": "\\n", "\r": "\\r", "\\": "\\\\" };
const NOT_STORABLE = new Unsuitable("has a NUL or half a surrogate pair, which PostgreSQL cannot hold");
const SEVERAL = new Unsuitable("has several values or subvalues");
const NO_ROOM = new Unsuitable("does not fit in a row of PostgreSQL");
/** A row must fit in a page, with its header. A long value is moved out of the row, but a short one cannot be. */
const ROW_BYTES = 7800;
const LONGEST_IN_ROW = 24;
const ALIGNMENT = 4;
const ALWAYS_FITTING = Math.floor(ROW_BYTES / (LONGEST_IN_ROW + ALIGNMENT));

const escape = (text: string): string => text.replace(/[\t\n\r\\]/g, (each) => ESCAPES[each]!);
const idCell = (id: string): string => (SPECIAL.test(id) ? escape(sqlId(id)) : id);

/** Items may run BASIC. Its failure spoils only that value. */
function failure(error: unknown): Unsuitable {
  if (error instanceof Logout) throw error;
  const why = error instanceof Abort ? error.message : error instanceof Error ? describeFailure(error) : "";
  return new Unsuitable(`cannot be worked out: ${why || "its program stopped"}`);
}

function valueOf(item: Item, id: string, record: string): string | Unsuitable {
  try {
    return item.valueIn(id, record).replaceAll(FM, VM);
  } catch (error) {
    return failure(error);
  }
}

export function hasSeveral(item: Item, id: string, record: string): boolean {
  const value = valueOf(item, id, record);
  return typeof value === "string" && value.includes(VM);
}

function cellOf({ kind, typed, field }: Item, stored: string): string | Unsuitable {
  if (stored === "") return kind === "text" ? "" : NULL;
  if (kind !== "text") return SEPARATOR.test(stored) ? SEVERAL : (typed(stored) ?? NULL);
  let text = stored;
  try {
    if (field.conversion !== "") text = stored.replace(/[^\xfc-\xfe]+/g, (value) => String(typed(value)));
  } catch (error) {
    return failure(error);
  }
  if (!SPECIAL.test(text)) return text;
  return isStorable(text) ? escape(readable(text)) : NOT_STORABLE;
}

export class Rows {
  /** For each table of the layout, and last for the rejects. */
  private lines: string[][];
  characters = 0;
  records = 0;
  rejects = 0;
  private id = "";

  constructor(private readonly layout: Layout) {
    this.lines = Array.from({ length: layout.tables.length + 1 }, () => []);
  }

  add(id: string, record: string): void {
    const { tables, noCase } = this.layout;
    const fields = record.split(FM);
    this.records++;
    this.id = idCell(id);
    if (!isStorable(id)) this.reject("@ID", NULL, id, NOT_STORABLE);
    const valuesOf = ({ items }: TableLayout) =>
      items.map((item) => {
        if (item.location) return fields[item.location - 1] ?? "";
        const value = valueOf(item, id, record);
        if (typeof value === "string") return value;
        this.reject(item.field.name, NULL, "", value);
        return undefined;
      });
    this.addRow(0, noCase ? `${this.id}\t${idCell(upcase(id))}` : this.id, NULL, valuesOf(tables[0]!));
    for (let table = 1; table < tables.length; table++) this.addChildren(table, valuesOf(tables[table]!));
  }

  /** Gives the text so far, in the order of `lines`, and starts again. */
  take(): string[] {
    const texts = this.lines.map((lines) => lines.join(""));
    this.lines = this.lines.map(() => []);
    this.characters = 0;
    return texts;
  }

  private addChildren(table: number, fields: (string | undefined)[]): void {
    const { items } = this.layout.tables[table]!;
    // An I-type may make a zero out of an association that has no values.
    if (items[0]!.location && items.every(({ location }, at) => !location || fields[at] === "")) return;
    const lists = fields.map((field) => (field === undefined ? undefined : splitOn(field, VM)));
    const depth = lists.reduce((most, list) => Math.max(most, list?.length ?? 0), 0);
    for (let at = 0; at < depth; at++) {
      const values = lists.map((list) => list && (list[at] ?? ""));
      this.addRow(table, `${this.id}\t${at + 1}`, `${at + 1}`, values);
    }
  }

  /** @param values Undefined for one that has been rejected already. */
  private addRow(table: number, keys: string, position: string, values: (string | undefined)[]): void {
    const { items } = this.layout.tables[table]!;
    const mayOverflow = items.length > ALWAYS_FITTING;
    let [line, room] = [keys, ROW_BYTES];
    for (let at = 0; at < items.length; at++) {
      const [item, stored] = [items[at]!, values[at]];
      let cell = stored === undefined ? NULL : cellOf(item, stored);
      if (mayOverflow && typeof cell === "string" && cell !== NULL) {
        const size =
          cell === "" ? 1 : Math.min(Buffer.byteLength(cell) + ALIGNMENT, LONGEST_IN_ROW) + ALIGNMENT;
        if ((room -= size) < 0) cell = cell === "" ? NULL : NO_ROOM;
      }
      if (typeof cell !== "string") this.reject(item.field.name, position, stored!, cell);
      line += `\t${typeof cell === "string" ? cell : NULL}`;
    }
    this.push(table, line);
  }

  private reject(item: string, position: string, text: string, { cause }: Unsuitable): void {
    const { file, tables } = this.layout;
    const said = [text, cause].map((each) => escape(readable(each)));
    this.rejects++;
    this.push(tables.length, [idCell(file), this.id, idCell(item), position, ...said].join("\t"));
  }

  private push(table: number, line: string): void {
    this.lines[table]!.push(`${line}\n`);
    this.characters += line.length;
  }
}
