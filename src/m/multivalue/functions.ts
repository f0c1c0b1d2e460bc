// Functions for MultiValue records: their fields and values, conversions and dictionaries.
import { fmt, iconv, oconv } from "../../session/conversions/convert";
import { countParts, extract } from "../../values/arrays/dynamic-array";
import { FM, SM, VM } from "../../values/marks";
import { mFunction, type Topic } from "../compiler/declarations";
import { fail } from "../errors/m-error";
import type { MProcess } from "../runtime/process";
import { checkLength, toText, type Value } from "../values/value";
import { textFromM, textToM } from "./values";

const MARKS = [FM, VM, SM];

/** A negative position appends, as in QMBasic. */
export function replacePart(text: string, positions: readonly number[], part: string, level = 0): string {
  const position = positions[level] ?? 0;
  if (position === 0) return part;
  const mark = MARKS[level]!;
  checkLength(position);
  const parts = text === "" ? [] : text.split(mark);
  const at = position < 0 ? parts.length : position - 1;
  parts[at] = replacePart(parts[at] ?? "", positions, part, level + 1);
  const replaced = parts.join(mark);
  checkLength(replaced.length);
  return replaced;
}

export function itemOf(m: MProcess, file: string, name: string) {
  const { Dictionaries } = require("./dictionaries") as typeof import("./dictionaries");
  return m.state(Dictionaries).item(textFromM(file), textFromM(name));
}

const converting = (convert: typeof oconv) => (m: MProcess, value: Value, code: string) =>
  textToM(convert(m.session, textFromM(value), textFromM(code)));

export const multiValueTopic: Topic = {
  title: "MultiValue records",
  functions: [
    mFunction({
      name: "ZMVFIELD",
      params: ["record: text", "field: integer", "value?: integer", "subvalue?: integer"],
      doc: "A field, value or subvalue, as `record<field,value,subvalue>` in QMBasic. SET can replace it, or with -1 append one.",
      examples: [['$ZMVFIELD("a"_$ZCHAR(254)_"b"_$ZCHAR(253)_"c",2,2)', "c"]],
      run: (_m, record, field, value, subvalue) => extract(record, field, value, subvalue),
      assign(_m, variable, field, value, subvalue, part) {
        if (field === 0) fail("MVRECORD", "field 0 cannot be set");
        variable.set(
          replacePart(toText(variable.find() ?? ""), [field, value ?? 0, subvalue ?? 0], toText(part)),
        );
      },
    }),
    mFunction({
      name: "ZMVCOUNT",
      params: ["record: text", "field?: integer", "value?: integer"],
      doc: "How many fields a record has, or values a field, or subvalues a value.",
      examples: [['$ZMVCOUNT("a"_$ZCHAR(254)_"b"_$ZCHAR(253)_"c",2)', "2"]],
      run: (_m, record, field, value) =>
        field ? countParts(extract(record, field, value), value ? SM : VM) : countParts(record, FM),
    }),
    mFunction({
      name: "ZMVITEM",
      params: ["file: text", "item: text", "id: text", "record: text"],
      doc: "What an item of the file's dictionary gives for a record, before its conversion.",
      run: (m, file, item, id, record) =>
        textToM(itemOf(m, file, item).read(textFromM(id), textFromM(record))),
    }),
    mFunction({
      name: "ZMVOCONV",
      params: ["value: value", "code: text"],
      doc: "QMBasic's OCONV.",
      examples: [['$ZMVOCONV(1250,"MD2")', "12.50"]],
      run: converting(oconv),
    }),
    mFunction({
      name: "ZMVICONV",
      params: ["value: value", "code: text"],
      doc: "QMBasic's ICONV.",
      examples: [['$ZMVICONV("1 JAN 1968","D")', "1"]],
      run: converting(iconv),
    }),
    mFunction({
      name: "ZMVFMT",
      params: ["value: value", "format: text"],
      doc: "QMBasic's FMT.",
      examples: [["$ZMVFMT(7,\"3'0'R\")", "007"]],
      run: converting(fmt),
    }),
  ],
  specialVariables: [
    { name: "ZMVSTATUS", doc: "QMBasic's STATUS(), which a conversion sets.", get: (m) => m.session.status },
  ],
};
