// A record to a line: {"id":"C1","fields":["Alder",["555-0101","555-0102"]]}. Arrays within are values and subvalues.
import { CommandError } from "../../errors/command-error";
import type { Session } from "../../session/session";
import type { DataFile } from "../../store/store";
import { Collection, CollectionArray, Container, JsonLiteral } from "../../values/collections/collection";
import { JsonSyntaxError, parseJson } from "../../values/collections/parser";
import { encodeCollection } from "../../values/collections/text";
import { FM, SM, splitOn, swapMarks, VM } from "../../values/marks";
import { toScalar, type Value } from "../../values/value";
import { importTable, type TableOptions } from "./import-table";
import { type Incoming, storeRecords, type Target } from "./store-records";
import { lineAt, quoted, refusal, type Row, type Table } from "./table";

const FIELDS = "fields";
const COLLECTION = "collection";
const BYTES = "bytes";
const MAX_COLUMNS = 10_000;

interface Line {
  place: string;
  text: string;
  object: Collection;
}

function fieldAsJson(field: string): string | (string | string[])[] {
  if (!field.includes(VM) && !field.includes(SM)) return swapMarks(field);
  return field
    .split(VM)
    .map((value) => (value.includes(SM) ? value.split(SM).map(swapMarks) : swapMarks(value)));
}

/** Unicode text, with no line end. Undefined if there is no such record. */
export function recordAsLine(file: DataFile, id: string, binary: boolean): string | undefined {
  const record = file.read(id, binary ? { markMapping: false } : undefined);
  if (record === undefined) return undefined;
  const line = (name: string, json: string) => `{"id":${JSON.stringify(swapMarks(id))},"${name}":${json}}`;
  if (binary) return line(BYTES, `"${Buffer.from(record, "latin1").toString("base64")}"`);
  return file.collection
    ? line(COLLECTION, swapMarks(record))
    : line(FIELDS, JSON.stringify(splitOn(record, FM).map(fieldAsJson)));
}

function parse(text: string, placeOf: (position: number) => string): Container {
  try {
    return parseJson(text);
  } catch (error) {
    if (!(error instanceof JsonSyntaxError)) throw error;
    const near = text.slice(error.position - 1).split("\n", 1)[0]!;
    throw refusal(
      placeOf(error.position),
      `it is not valid JSON ${near === "" ? "at its end" : `from ${quoted(near)}`}`,
    );
  }
}

function lineOf(object: Value | undefined, text: string, place: string): Line {
  if (!(object instanceof Collection)) throw refusal(place, "it is not a JSON object");
  return { place, text, object };
}

/** An object on each line, or else one array of them. */
function linesOf(text: string): Line[] {
  if (/^\s*\[\s*[{\]]/.test(text)) {
    const array = parse(text, (position) => lineAt(text, position - 1));
    return array.names().map((name) => lineOf(array.get(name), text, `Object ${name}`));
  }
  return text.split("\n").flatMap((line, at) => {
    const place = `Line ${at + 1}`;
    return line.trim() === ""
      ? []
      : lineOf(
          parse(line, () => place),
          line,
          place,
        );
  });
}

/** @param marks Those that join an array at this depth, and below. */
function asText(value: Value | undefined, marks: string[], place: string): string {
  if (value === undefined) return "";
  if (!(value instanceof Container)) {
    const text =
      value instanceof JsonLiteral || typeof value !== "number" ? `${toScalar(value)}` : plainNumber(value);
    if (/[\xfc-\xfe]/.test(text))
      throw refusal(
        place,
        "it has a character from U+F8FC to U+F8FE, which stand for marks. Use arrays for values",
      );
    return text;
  }
  const [mark, ...lower] = marks;
  if (!(value instanceof CollectionArray))
    throw refusal(place, "it has an object inside it, which a field cannot hold");
  if (mark === undefined) throw refusal(place, "its arrays are nested more deeply than values and subvalues");
  return value
    .names()
    .map((name) => asText(value.get(name), lower, place))
    .join(mark);
}

/** BASIC does not read exponents. */
const plainNumber = (number: number): string =>
  /e/.test(`${number}`)
    ? number.toLocaleString("en-US", { useGrouping: false, maximumSignificantDigits: 17 })
    : `${number}`;

/** Which of the three that EXPORT.JSONL writes a line is, if any. */
function formOf({ object }: Line): string | undefined {
  if (object.inmat() !== 2 || object.get("id") === undefined) return undefined;
  if (object.get(FIELDS) instanceof CollectionArray) return FIELDS;
  return object.get(COLLECTION) instanceof Container
    ? COLLECTION
    : typeof object.get(BYTES) === "string"
      ? BYTES
      : undefined;
}

function wholeRecord(line: Line, form: string): Incoming {
  const { place, object } = line;
  if (formOf(line) !== form)
    throw refusal(place, `it does not have just "id" and "${form}", as the first line does`);
  const body = object.get(form)!;
  const text = form === COLLECTION ? encodeCollection(body) : asText(body, [FM, VM, SM], place);
  const bytes = form === BYTES ? Buffer.from(text, "base64") : undefined;
  if (bytes && bytes.toString("base64") !== text) throw refusal(place, `its "${BYTES}" are not base64`);
  return { place, id: asText(object.get("id"), [], place), record: () => bytes?.toString("latin1") ?? text };
}

/** The names of the objects' members are the header. */
function tableOf(lines: Line[]): Table {
  const names = new Set<string>();
  for (const { object, text, place } of lines) {
    if (object.names().every((name) => names.has(name))) continue;
    // A collection sorts its names, and new fields should be in the order of the file.
    const position = (name: string) => text.indexOf(JSON.stringify(name)) >>> 0;
    for (const name of object.names().sort((a, b) => position(a) - position(b))) names.add(name);
    if (names.size > MAX_COLUMNS)
      throw refusal(place, `the lines so far have more than ${MAX_COLUMNS} different names`);
  }
  const header = [...names];
  if (header.length === 0) throw refusal(lines[0]!.place, "it has no id");
  const rows = lines.map(({ object, place }): Row => {
    const members = header.map((name) => object.get(name));
    const cells = members.map((member, at) =>
      member === undefined ? undefined : asText(member, [VM, SM], `${place}, member ${quoted(header[at]!)}`),
    );
    return {
      place,
      cells,
      partial: true,
      numbers: cells.map((cell, at) => (typeof members[at] === "number" ? cell : undefined)),
    };
  });
  return { header, rows: () => rows };
}

export function importJsonLines(
  session: Session,
  target: Target,
  text: string,
  options: TableOptions,
): number {
  const lines = linesOf(text);
  const form = lines[0] ? formOf(lines[0]) : target.file?.collection ? COLLECTION : FIELDS;
  if (form === undefined)
    return importTable(session, target, () => tableOf(lines), {
      decimalPoint: ".",
      ...options,
      verbatim: true,
    });
  const { name, file } = target;
  if (form === BYTES && file?.kind !== "directory")
    throw new CommandError(
      `These lines hold binary records, so ${name} must be a directory file that exists`,
    );
  if (file && file.collection !== (form === COLLECTION))
    throw new CommandError(
      `These lines ${file.collection ? "do not hold" : "hold"} collections, and ${name} is ${file.collection ? "" : "not "}a collection file`,
    );
  const records = lines.map((line) => wholeRecord(line, form));
  return storeRecords(
    session,
    { ...target, binary: form === BYTES, collection: form === COLLECTION },
    () => records,
  );
}
