// What translated PSL calls, as &PSL.name(...). An error is the text `flag,thrownAt,type,description,context`. A record
// is a text too: its file, its id and its fields, each after an item mark.
import { IM } from "../../values/marks";
import { GlobalReference } from "../database/global-reference";
import { fail, MError, mError } from "../errors/m-error";
import { itemOf, replacePart } from "../multivalue/functions";
import { textFromM, textToM } from "../multivalue/values";
import type { MProcess } from "../runtime/process";
import { fromTruth, toKey, type Value } from "../values/value";
import { ERROR_PROPERTIES } from "./expressions";

const THROWN = "U1001";

const error = (m: MProcess, text: string): string =>
  `0,${m.routineLine?.place ?? ""},${/^(,|$)/.test(text) ? "ETUNDEF" : ""}${text}`;

function raise(m: MProcess, text: string): never {
  const { mnemonic, number } = mError("SETECODE");
  m.traps.zerror = /^\d+,[^,]*,/.test(text) ? text : error(m, text);
  throw new MError(mnemonic, number, `Thrown: ${m.traps.zerror.split(",").slice(2).join()}`, THROWN);
}

const recordAt = (m: MProcess, file: string, id: string) =>
  new GlobalReference(m, "^file", [toKey(id)], `MV:${file}`);

function read(m: MProcess, file: string, id: string, column: string): Value | undefined {
  if (column !== "" && itemOf(m, file, column).location !== 0)
    fail("PSLSYNTAX", `${column} is not the key of ${file}`);
  return id === "" ? undefined : recordAt(m, file, id).find();
}

function partsOf(object: string): { file: string; id: string; record: string } | undefined {
  const [start, file = "", id = ""] = /^\xff([^\xff]*)\xff([^\xff]*)\xff/.exec(object) ?? [];
  return start === undefined ? undefined : { file, id, record: object.slice(start.length) };
}

function pieceOf(name: string): number {
  const at = ERROR_PROPERTIES.indexOf(name.toLowerCase());
  return at < 0 ? fail("PSLSYNTAX", `only a record can have the property ${name}`) : at;
}

export const PSL_CALLS: Readonly<Record<string, (m: MProcess, ...args: string[]) => Value>> = {
  error,
  throw: raise,
  caught: ({ traps }) =>
    traps.ecode.endsWith(`,${THROWN},`) ? traps.zerror : traps.zstatus.replace(/^\d*/, "0"),
  isDefined: (m, file, id, column) => fromTruth(read(m, file, id, column) !== undefined),
  currVal: (m, file) => recordAt(m, file, "").order(-1),
  getRecord(m, file, id, column) {
    const record =
      read(m, file, id, column) ??
      raise(m, error(m, `%PSL-E-RECNOFL,There is no such record in ${file},${id}`));
    return ["", file, id, record].join(IM);
  },
  property(m, object, name) {
    const parts = partsOf(object);
    if (!parts) return object.split(",")[pieceOf(name)] ?? "";
    return textToM(itemOf(m, parts.file, name).read(textFromM(parts.id), textFromM(parts.record)));
  },
  /** Changes the object, and not the file. */
  replace(m, object, name, value) {
    const parts = partsOf(object);
    if (!parts) return Object.assign(object.split(","), { [pieceOf(name)]: value }).join();
    const location =
      itemOf(m, parts.file, name).location ||
      fail("PSLSYNTAX", `${name} is not a stored field, and cannot be set`);
    return ["", parts.file, parts.id, replacePart(parts.record, [location], value)].join(IM);
  },
};
