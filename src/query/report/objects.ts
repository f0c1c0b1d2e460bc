// Report lines as plain objects, for JSON and for programs in JavaScript.
import { prepareOconv } from "../../session/conversions/convert";
import { FM, SM, VM } from "../../values/marks";
import { fitsDouble, typedReader, Unsuitable, type ValueType } from "../dictionary/value-types";
import type { Column, Query } from "../query";
import { type Cells, isTyped, type ReportLine } from "./report";
import { columnType, totalType } from "./report-column";

/** Subvalues make an array within the array of values. */
export type Datum = string | number | boolean | null | Datum[] | RowObject;
export interface RowObject {
  [name: string]: Datum;
}

/** The name in a total line whose value says which break it is for. That of the grand total is a null string. */
const BREAK_NAME = "@BREAK";

/** Made-up associations, such as those of Pick's items, go by the name of their first column. */
const associationName = ({ field, name }: Column): string =>
  field.association.startsWith("#") ? name : field.association;

/** Takes one value or subvalue. */
type Reader = (cell: string) => Datum;

/** The columns that make one member of an object. */
interface Member {
  name: string;
  isAssociation: boolean;
  columns: { at: number; name: string; multivalued: boolean; read: Reader }[];
}

function uniqueName(name: string, others: readonly { name: string }[]): string {
  const taken = new Set(others.map((other) => other.name));
  let unique = name;
  for (let number = 2; taken.has(unique); number++) unique = `${name}.${number}`;
  return unique;
}

function membersOf(
  columns: readonly Column[],
  nested: boolean,
  readerOf: (column: Column) => Reader,
): Member[] {
  const members: Member[] = [];
  const associations = new Map<string, Member>();
  for (const [at, column] of columns.entries()) {
    if (column.hidden && nested) continue;
    const association = nested ? column.field.association : "";
    let member = associations.get(association);
    if (!member) {
      const name = uniqueName(association ? associationName(column) : column.name, members);
      members.push((member = { name, isAssociation: association !== "", columns: [] }));
      if (association) associations.set(association, member);
    }
    const multivalued = nested && column.field.multivalued;
    member.columns.push({
      at,
      name: uniqueName(column.name, member.columns),
      multivalued,
      read: readerOf(column),
    });
  }
  return members;
}

export class ObjectMaker {
  private readonly details: Member[];
  private readonly totals: Member[];

  /** @param external Is applied to every name and value. */
  constructor(
    private readonly query: Query,
    private readonly external: (text: string) => string,
  ) {
    this.details = membersOf(query.columns, true, (column) => this.reader(column, columnType));
    this.totals = membersOf(query.columns, false, (column) => this.reader(column, totalType));
  }

  *objects(lines: Iterable<ReportLine>): Iterable<RowObject> {
    for (const line of lines) {
      if (line.kind === "detail") yield this.object(this.details, line.cells);
      else if (line.kind === "total" || (line.kind === "break" && !line.dropped)) {
        const name = line.kind === "break" ? this.query.columns[line.column]!.name : "";
        yield { [BREAK_NAME]: this.external(name), ...this.object(this.totals, line.cells) };
      }
    }
  }

  private object(members: Member[], cells: Cells): RowObject {
    const present = members.filter(({ columns }) => columns.some(({ at }) => cells[at] !== undefined));
    return Object.fromEntries(
      present.map((member) => [this.external(member.name), this.member(member, cells)]),
    );
  }

  private member({ isAssociation, columns }: Member, cells: Cells): Datum {
    const fields = columns.map(({ at }) => (cells[at] ? cells[at].replaceAll(FM, VM).split(VM) : []));
    if (!isAssociation) {
      const { multivalued, read } = columns[0]!;
      const values = fields[0]!.map((value) => this.value(value, read));
      return multivalued || values.length > 1 ? values : values.length === 1 ? values[0]! : read("");
    }
    return Array.from({ length: Math.max(...fields.map(({ length }) => length)) }, (_, position) =>
      Object.fromEntries(
        columns.map(({ name, read }, at) => [
          this.external(name),
          this.value(fields[at]![position] ?? "", read),
        ]),
      ),
    );
  }

  private value(value: string, read: Reader): Datum {
    return value.includes(SM) ? value.split(SM).map(read) : read(value);
  }

  /** What is not of its type, or has more digits than a double, is text, so that nothing is lost. */
  private reader(column: Column, typeOf: (column: Column) => ValueType): Reader {
    const plain = (text: string) => this.external(text.replace(/[\xfb\xff]/g, "\n"));
    const type = typeOf(column);
    if (!isTyped(this.query) || type.kind === "text") return plain;
    const { session } = this.query.dictionary;
    const [read, show] = [
      typedReader(session, column.field, type),
      prepareOconv(session, column.field.conversion),
    ];
    return (stored) => {
      const value = read(stored);
      if (value instanceof Unsuitable) return plain(type.kind === "time" ? show(stored) : stored);
      if (value === null) return null;
      return type.kind === "boolean"
        ? value === "true"
        : type.kind === "number" && fitsDouble(value)
          ? Number(value)
          : value;
    };
  }
}

/** One array, with an object on each line. */
export function* jsonLines(query: Query, lines: Iterable<ReportLine>): Iterable<string> {
  yield "[";
  let held: string | undefined;
  for (const object of new ObjectMaker(query, String).objects(lines)) {
    if (held) yield `${held},`;
    held = JSON.stringify(object);
  }
  if (held) yield held;
  yield "]";
}
