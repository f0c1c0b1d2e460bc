import { mapElements } from "../../values/arrays/elementwise";
import type { Cell } from "../../values/cell";
import { FM } from "../../values/marks";
import { splitCsv } from "../../values/text/csv";
import { field, fieldStore, listIndex } from "../../values/text/fields";
import { builtin, statement } from "../declare";

function assignEach(targets: Cell[], part: (index: number) => string): void {
  targets.forEach((target, index) => target.set(part(index)));
}

const lastPart = (text: string, delimiter: string): string =>
  delimiter === "" ? text : text.slice(text.lastIndexOf(delimiter[0]!) + 1);

export const fieldFunctions = [
  builtin({
    name: "FIELD",
    params: ["text: text", "delimiter: text", "first: int", "count?: int", "NOCASE.STRINGS: mode"],
    returns: "text",
    doc: "Takes count parts (one by default) of a delimited string, from part first, and sets COL1() and COL2(). Only the delimiter's first character counts.",
    examples: [
      ['FIELD("red,green,blue", ",", 2)', "green"],
      ['FIELD("red,green,blue", ",", 2, 2)', "green,blue"],
    ],
    run: (session, text, delimiter, first, count, noCase) =>
      field(text, delimiter, first, count, noCase, session.vm),
  }),
  builtin({
    name: "FIELDS",
    params: ["array: text", "delimiter: text", "first: int", "count?: int", "NOCASE.STRINGS: mode"],
    returns: "text",
    doc: "Applies FIELD() to each element of a dynamic array.",
    examples: [['FIELDS("a-b" : @VM : "c-d", "-", 2)', "b]d"]],
    run: (session, array, delimiter, first, count, noCase) =>
      mapElements(array, (text) => field(text, delimiter, first, count, noCase, session.vm)),
  }),
  builtin({
    name: "COL1",
    params: [],
    returns: "number",
    doc: "The position just before the text that this program's last FIELD() took, or 0.",
    examples: [['X = FIELD("ab/cde/f", "/", 2)\nCRT COL1()', "3"]],
    run: (session) => session.vm.col1,
  }),
  builtin({
    name: "COL2",
    params: [],
    returns: "number",
    doc: "The position just after the text that this program's last FIELD() took, or 0 if it found nothing.",
    examples: [['X = FIELD("ab/cde/f", "/", 2)\nCRT COL2()', "7"]],
    run: (session) => session.vm.col2,
  }),
  builtin({
    name: "FIELDSTORE",
    params: [
      "text: text",
      "delimiter: text",
      "first: int",
      "count: int",
      "parts: text",
      "NOCASE.STRINGS: mode",
    ],
    returns: "text",
    doc: "Stores parts in a delimited string, from part first. A positive count replaces that many parts, zero inserts, and a negative count removes that many and then inserts.",
    examples: [
      ['FIELDSTORE("a-b-c", "-", 2, 1, "X")', "a-X-c"],
      ['FIELDSTORE("a-b-c", "-", 2, 0, "X-Y")', "a-X-Y-b-c"],
    ],
    run: (_, text, delimiter, first, count, parts, noCase) =>
      fieldStore(text, delimiter, first, count, parts, noCase),
  }),
  builtin({
    name: "LISTINDEX",
    params: ["list: text", "delimiter: text", "item: text"],
    returns: "number",
    doc: "The position of the part of a delimited list that is exactly item, or 0.",
    examples: [['LISTINDEX("MON,TUE,WED", ",", "TUE")', "2"]],
    run: (_, list, delimiter, item) => listIndex(list, delimiter, item),
  }),
  builtin({
    name: "CSVDQ",
    params: ["line: text", "delimiter?: text"],
    returns: "text",
    doc: "Turns a line of CSV into fields, removing its quotes. The delimiter is a comma by default.",
    examples: [[`CSVDQ('a,"b,c",d')`, "a^b,c^d"]],
    run: (_, line, delimiter) => splitCsv(line, delimiter).join(FM),
  }),
  statement({
    name: "DPARSE",
    syntax: "DPARSE text, delimiter, variable {, variable}...",
    params: ["text: text", "delimiter: text", "targets: variable[]", "NOCASE.STRINGS: mode"],
    doc: "Gives each variable the next part of a delimited string, or a null string when they run out.",
    examples: [['DPARSE "12/25", "/", MONTH, DAY\nCRT DAY', "25"]],
    run: (session, text, delimiter, targets, noCase) =>
      assignEach(targets, (index) => field(text, delimiter, index + 1, 1, noCase, session.vm)),
  }),
  statement({
    name: "DPARSE.CSV",
    syntax: "DPARSE.CSV text, delimiter, variable {, variable}...",
    params: ["text: text", "delimiter: text", "targets: variable[]"],
    doc: "Gives each variable the next item of a line of CSV, without its quotes.",
    examples: [[`DPARSE.CSV '"Hill, J",42', ",", NAME, AGE\nCRT NAME`, "Hill, J"]],
    run(_, text, delimiter, targets) {
      const items = splitCsv(text, delimiter);
      assignEach(targets, (index) => items[index] ?? "");
    },
  }),
  builtin({
    name: "LAST",
    params: ["text: text", "delimiter: text"],
    returns: "text",
    doc: "The last part of a delimited string. Only the delimiter's first character counts.",
    examples: [['LAST("/usr/bin/vi", "/")', "vi"]],
    run: (_, text, delimiter) => lastPart(text, delimiter),
  }),
  builtin({
    name: "LASTS",
    params: ["array: text", "delimiter: text"],
    returns: "text",
    doc: "Applies LAST() to each element of a dynamic array.",
    examples: [['LASTS("a-b" : @VM : "c", "-")', "b]c"]],
    run: (_, array, delimiter) => mapElements(array, (text) => lastPart(text, delimiter)),
  }),
  statement({
    name: "GROUPSTORE",
    syntax: "GROUPSTORE parts IN variable USING first, count {, delimiter}",
    params: [
      "parts: text",
      "target: variable",
      "first: int",
      "count: int",
      "delimiter?: text",
      "NOCASE.STRINGS: mode",
    ],
    doc: "Changes a variable as FIELDSTORE() would. The delimiter is a field mark by default.",
    examples: [['S = "1*2*3*4*5"\nGROUPSTORE "A*B" IN S USING 2, 3, "*"\nCRT S', "1*A*B**5"]],
    run: ({ vm }, parts, target, first, count, delimiter = FM, noCase) =>
      target.set(fieldStore(vm.text(vm.load(target)), delimiter, first, count, parts, noCase)),
  }),
];
