// Reading and changing dynamic arrays by position.
import { countParts, extract } from "../../values/arrays/dynamic-array";
import { withoutItem } from "../../values/arrays/splice";
import {
  changedText,
  countIn,
  deleteIn,
  insertIn,
  lengthOf,
  textIn,
} from "../../values/arrays/variable-text";
import { Reused } from "../../values/cell";
import { upcase } from "../../values/characters/letter-case";
import { toScalar } from "../../values/value";
import { builtin, statement } from "../declare";

const ABC = '"a":@FM:"b":@VM:"c"';

const positionIn = (positions: number[], level: number): number =>
  level < positions.length ? positions[level]! : 0;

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
    run: (_session, text, field, value, subvalue, item, reuseLast) =>
      changedText(text, field, value, subvalue, item, name === "INSERT", reuseLast),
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
    run: (_session, text, field, value = 0, subvalue = 0) => withoutItem(text, field, value, subvalue),
  }),
  statement({
    name: "INS",
    syntax: "INS item BEFORE array<field {, value {, subvalue}}>",
    params: ["value: text", "array: variable", "positions: int[]", "COMPATIBLE.APPEND: mode"],
    doc: "Puts an item into a dynamic array, adding any marks needed to reach the position. A negative position appends.",
    examples: [[`X = ${ABC}\nINS "x" BEFORE X<2>\nCRT X`, "a^x^b]c"]],
    run: ({ vm }, item, cell, at, reuseLast) =>
      insertIn(vm, cell, positionIn(at, 0), positionIn(at, 1), positionIn(at, 2), item, reuseLast),
  }),
  statement({
    name: "DEL",
    syntax: "DEL array<field {, value {, subvalue}}>",
    params: ["array: variable", "positions: int[]"],
    doc: "Takes an item and one mark out of a dynamic array. A position that does not exist is ignored.",
    examples: [[`X = ${ABC}\nDEL X<1>\nCRT X`, "b]c"]],
    run: ({ vm }, cell, at) => deleteIn(vm, cell, positionIn(at, 0), positionIn(at, 1), positionIn(at, 2)),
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
