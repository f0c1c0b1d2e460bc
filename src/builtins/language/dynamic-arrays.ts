// Reading and changing dynamic arrays by position.
import { countParts, extract } from "../../values/arrays/dynamic-array";
import { placeOf, withDeleted, withInserted, withReplaced } from "../../values/arrays/splice";
import { outermostLevel, SplitArray } from "../../values/arrays/split-array";
import { countIn, lengthOf, splitIn, textIn } from "../../values/arrays/variable-text";
import { Reused } from "../../values/cell";
import { upcase } from "../../values/characters/letter-case";
import { toScalar } from "../../values/value";
import { builtin, statement } from "../declare";

const ABC = '"a":@FM:"b":@VM:"c"';

const putFunction = (name: "REPLACE" | "INSERT", doc: string, result: string) =>
  builtin({
    name,
    params: [
      "array: text",
      "field: int",
      "value: int",
      "subvalue: int",
      "item: text",
      "COMPATIBLE.APPEND: mode",
    ],
    returns: "text",
    doc: `${doc} A negative position appends. After a semicolon, the item may follow fewer positions.`,
    examples: [[`${name}(${ABC}, 2, 2; "x")`, result]],
    run(_session, text, field, value, subvalue, item, reuseLast) {
      const place = placeOf(text, field, value, subvalue);
      if (place) return (name === "INSERT" ? withInserted : withReplaced)(text, place, item);
      const array = new SplitArray(text);
      array.put(field, value, subvalue, item, outermostLevel(item), name === "INSERT", reuseLast);
      return array.text();
    },
  });

export const dynamicArrays = [
  builtin({
    name: "EXTRACT",
    params: ["array: text", "field: int", "value?: int", "subvalue?: int"],
    returns: "text",
    doc: "A field, value or subvalue, as array<field, value, subvalue> gives. One that is not there is a null string.",
    examples: [[`EXTRACT(${ABC}, 2, 2)`, "c"]],
    run: (_session, array, field, value, subvalue) => extract(array, field, value, subvalue),
  }),
  putFunction("REPLACE", "A copy of the array with a field, value or subvalue replaced.", "a^b]x"),
  putFunction("INSERT", "A copy of the array with an item put before a field, value or subvalue.", "a^b]x]c"),
  builtin({
    name: "DELETE",
    params: ["array: text", "field: int", "value?: int", "subvalue?: int"],
    returns: "text",
    doc: "A copy of the array without a field, value or subvalue.",
    examples: [[`DELETE(${ABC}, 2, 1)`, "a^c"]],
    run(_session, text, field, value = 0, subvalue = 0) {
      const place = placeOf(text, field, value, subvalue);
      if (place) return withDeleted(text, place);
      const array = new SplitArray(text);
      array.delete(field, value, subvalue);
      return array.text();
    },
  }),
  statement({
    name: "INS",
    syntax: "INS item BEFORE array<field {, value {, subvalue}}>",
    params: ["value: text", "array: variable", "positions: int[]", "COMPATIBLE.APPEND: mode"],
    doc: "Puts an item into a dynamic array, adding any marks needed to reach the position. A negative position appends.",
    examples: [[`X = ${ABC}\nINS "x" BEFORE X<2>\nCRT X`, "a^x^b]c"]],
    run({ vm }, item, cell, positions, reuseLast) {
      const [field = 1, value = 0, subvalue = 0] = positions;
      splitIn(vm, cell).put(field, value, subvalue, item, outermostLevel(item), true, reuseLast);
    },
  }),
  statement({
    name: "DEL",
    syntax: "DEL array<field {, value {, subvalue}}>",
    params: ["array: variable", "positions: int[]"],
    doc: "Takes an item and one mark out of a dynamic array. A position that does not exist is ignored.",
    examples: [[`X = ${ABC}\nDEL X<1>\nCRT X`, "b]c"]],
    run: ({ vm }, cell, [field = 1, value = 0, subvalue = 0]) =>
      splitIn(vm, cell).delete(field, value, subvalue),
  }),
  builtin({
    name: "LEN",
    params: ["text: source"],
    returns: "number",
    doc: "The number of characters in the text.",
    examples: [['LEN("Müller")', "6"]],
    run: ({ vm }, cell) => lengthOf(vm, cell),
  }),
  builtin({
    name: "DCOUNT",
    params: ["text: source", "delimiter: text", "NOCASE.STRINGS: mode"],
    returns: "number",
    doc: "The number of delimited parts in the text: one more than the delimiters, or 0 for a null string.",
    examples: [
      [`DCOUNT(${ABC}, @FM)`, "2"],
      ['DCOUNT("", ",")', "0"],
    ],
    run: ({ vm }, cell, delimiter, noCase) =>
      noCase ? countParts(upcase(textIn(vm, cell)), upcase(delimiter)) : countIn(vm, cell, delimiter),
  }),
  builtin({
    name: "REUSE",
    params: ["array: value"],
    doc: "Marks an operand so that its last element stands in wherever the other operand is longer.",
    examples: [["(1:@VM:2:@VM:3) * REUSE(10)", "10]20]30"]],
    run: (_session, value) => new Reused(toScalar(value)),
  }),
];
