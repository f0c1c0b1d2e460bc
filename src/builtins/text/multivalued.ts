import { mapElements } from "../../values/arrays/elementwise";
import { compareValues } from "../../values/compare";
import { FM } from "../../values/marks";
import { matBuild } from "../../values/matrices/matrix-text";
import { chooseElements } from "../../values/text/choose";
import { lowerMarks, raiseMarks, valueSlice } from "../../values/text/levels";
import { repeat } from "../../values/text/repeat";
import { isTrue } from "../../values/value";
import { builtin } from "../declare";
import { digit, operand, zipValues } from "./operands";

/** @param result What the example, which compares 1, 2 and 3 with 2, gives. */
const comparison = (name: string, relation: string, result: string, holds: (order: number) => boolean) =>
  builtin({
    name,
    params: ["a: value", "b: value", "NOCASE.STRINGS: mode"],
    returns: "text",
    doc: `Gives 1 for each element of a that is ${relation} the matching element of b, and 0 for the others.`,
    examples: [[`${name}(1 : @VM : 2 : @VM : 3, REUSE(2))`, result]],
    run: (session, a, b, noCase) =>
      zipValues(session, a, b, (x, y) => digit(holds(compareValues(x, y, session.vm.precision, noCase)))),
  });

export const multivaluedFunctions = [
  comparison("EQS", "equal to", "0]1]0", (order) => order === 0),
  comparison("NES", "not equal to", "1]0]1", (order) => order !== 0),
  comparison("LTS", "less than", "1]0]0", (order) => order < 0),
  comparison("LES", "less than or equal to", "1]1]0", (order) => order <= 0),
  comparison("GTS", "greater than", "0]0]1", (order) => order > 0),
  comparison("GES", "greater than or equal to", "0]1]1", (order) => order >= 0),
  builtin({
    name: "ANDS",
    params: ["a: value", "b: value"],
    returns: "text",
    doc: "Applies AND to matching elements of two dynamic arrays.",
    examples: [["ANDS(1 : @VM : 1, 1 : @VM : 0)", "1]0"]],
    run: (session, a, b) => zipValues(session, a, b, (x, y) => digit(isTrue(x) && isTrue(y))),
  }),
  builtin({
    name: "ORS",
    params: ["a: value", "b: value"],
    returns: "text",
    doc: "Applies OR to matching elements of two dynamic arrays.",
    examples: [["ORS(1 : @VM : 0, 0 : @VM : 0)", "1]0"]],
    run: (session, a, b) => zipValues(session, a, b, (x, y) => digit(isTrue(x) || isTrue(y))),
  }),
  builtin({
    name: "NOTS",
    params: ["array: text"],
    returns: "text",
    doc: "Applies NOT() to each element of a dynamic array.",
    examples: [["NOTS(1 : @VM : 0)", "0]1"]],
    run: (_, array) => mapElements(array, (element) => digit(!isTrue(element))),
  }),
  builtin({
    name: "IFS",
    params: ["conditions: value", "ifTrue: value", "ifFalse: value"],
    returns: "text",
    doc: "For each element of conditions, takes the matching element of ifTrue or of ifFalse. A condition with no marks in it chooses the whole of the matching field or value.",
    examples: [['IFS(1 : @VM : 0, REUSE("yes"), REUSE("no"))', "yes]no"]],
    run: (session, conditions, ifTrue, ifFalse) =>
      chooseElements(operand(session, conditions), operand(session, ifTrue), operand(session, ifFalse)),
  }),
  builtin({
    name: "CATS",
    params: ["a: value", "b: value"],
    returns: "text",
    doc: "Joins matching elements of two dynamic arrays.",
    examples: [['CATS("a" : @VM : "b", REUSE("!"))', "a!]b!"]],
    run: (session, a, b) => zipValues(session, a, b, (x, y) => x + y),
  }),
  builtin({
    name: "SPLICE",
    params: ["a: value", "separator: text", "b: value"],
    returns: "text",
    doc: "Joins matching elements of two dynamic arrays with a separator between them. Two null arrays give a null string.",
    examples: [['SPLICE("a" : @VM : "b", "-", 1 : @VM : 2)', "a-1]b-2"]],
    run(session, a, separator, b) {
      const joined = zipValues(session, a, b, (x, y) => x + separator + y);
      return joined === separator ? "" : joined;
    },
  }),
  builtin({
    name: "LENS",
    params: ["array: text"],
    returns: "text",
    doc: "The length of each element of a dynamic array.",
    examples: [['LENS("one" : @VM : "three")', "3]5"]],
    run: (_, array) => mapElements(array, (element) => `${element.length}`),
  }),
  builtin({
    name: "SUBSTRINGS",
    params: ["array: text", "start: int", "length: int"],
    returns: "text",
    doc: "Takes the same substring of each element of a dynamic array.",
    examples: [['SUBSTRINGS("abc" : @VM : "def", 2, 2)', "bc]ef"]],
    run(_, array, start, length) {
      const from = Math.max(start, 1) - 1;
      return mapElements(array, (element) => element.slice(from, from + Math.max(length, 0)));
    },
  }),
  builtin({
    name: "STRS",
    params: ["array: text", "count: int"],
    returns: "text",
    doc: "Repeats each element of a dynamic array count times.",
    examples: [['STRS("a" : @VM : "bc", 2)', "aa]bcbc"]],
    run: (_, array, count) => mapElements(array, (element) => repeat(element, count)),
  }),
  builtin({
    name: "SPACES",
    params: ["counts: text"],
    returns: "text",
    doc: "Replaces each element of a dynamic array with that many spaces.",
    examples: [["LENS(SPACES(1 : @VM : 3))", "1]3"]],
    run: (session, counts) => mapElements(counts, (count) => repeat(" ", session.vm.int(count))),
  }),
  builtin({
    name: "RAISE",
    params: ["array: text"],
    returns: "text",
    doc: "Moves every mark up one level: value marks become field marks, and so on.",
    examples: [['RAISE("a" : @VM : "b" : @SM : "c")', "a^b]c"]],
    run: (_, array) => raiseMarks(array),
  }),
  builtin({
    name: "LOWER",
    params: ["array: text"],
    returns: "text",
    doc: "Moves every mark down one level: field marks become value marks, and so on.",
    examples: [['LOWER("a" : @FM : "b" : @VM : "c")', "a]b\\c"]],
    run: (_, array) => lowerMarks(array),
  }),
  builtin({
    name: "VSLICE",
    params: ["array: text", "position: int"],
    returns: "text",
    doc: "Takes the value at one position from every field.",
    examples: [['VSLICE("a" : @VM : "b" : @FM : "c" : @VM : "d", 2)', "b^d"]],
    run: (_, array, position) => valueSlice(array, position),
  }),
  builtin({
    name: "MATSTR",
    params: ["matrix: matrix"],
    returns: "text",
    doc: "The elements of a matrix as the fields of a dynamic array, as MATBUILD makes it.",
    examples: [['DIM M(2)\nM(1) = "a"\nM(2) = "b"\nCRT MATSTR(M)', "a^b"]],
    run: (session, matrix) => matBuild(session.vm, matrix, FM),
  }),
];
