// Functions that apply another of one value to each element of a dynamic array, and that number its elements.
import { mapElements } from "../../values/arrays/elementwise";
import { cutToWidth } from "../../values/characters/display-width";
import { FM, SM, VM } from "../../values/marks";
import { reserveParts } from "../../values/memory";
import { builtin } from "../declare";
import { characterOf } from "./characters";
import { zipValues } from "./operands";
import { compareJustified } from "./searching";

const mapParts = (text: string, mark: string, change: (part: string, position: number) => string): string => {
  // The parts and their changed forms are all held at once.
  reserveParts(text);
  return text
    .split(mark)
    .map((part, index) => change(part, index + 1))
    .join(mark);
};

const mapValues = (array: string, change: (value: string, position: number) => string): string =>
  array === "" ? "" : mapParts(array, FM, (field) => mapParts(field, VM, change));

export const eachElementFunctions = [
  builtin({
    name: "DQUOTES",
    aliases: ["QUOTES"],
    params: ["array: text"],
    returns: "text",
    doc: "Puts each element of a dynamic array in double quotes.",
    examples: [['DQUOTES("a" : @VM : "b")', '"a"]"b"']],
    run: (_, array) => mapElements(array, (text) => `"${text}"`),
  }),
  builtin({
    name: "SQUOTES",
    params: ["array: text"],
    returns: "text",
    doc: "Puts each element of a dynamic array in single quotes.",
    examples: [['SQUOTES("a" : @VM : "b")', "'a']'b'"]],
    run: (_, array) => mapElements(array, (text) => `'${text}'`),
  }),
  builtin({
    name: "SEQS",
    params: ["array: text"],
    returns: "text",
    doc: "Applies SEQ() to each element of a dynamic array.",
    examples: [['SEQS("A" : @VM : "bc")', "65]98"]],
    run: (_, array) => mapElements(array, (text) => `${text.codePointAt(0) ?? 0}`),
  }),
  builtin({
    name: "ECHARS",
    params: ["codes: text"],
    returns: "text",
    doc: "Applies ECHAR() to each element of a dynamic array.",
    examples: [["ECHARS(65 : @VM : 8364)", "A]€"]],
    run: ({ vm }, codes) => mapElements(codes, (code) => characterOf(vm.int(code))),
  }),
  builtin({
    name: "SUBSTRDWS",
    params: ["array: text", "start: int", "width: int"],
    returns: "text",
    doc: "Applies SUBSTRDW() to each element of a dynamic array.",
    examples: [['SUBSTRDWS("東京都" : @VM : "abcdef", 1, 4)', "東京]abcd"]],
    run: (_, array, start, width) =>
      mapElements(array, (text) => cutToWidth(text.slice(Math.max(start, 1) - 1), width)),
  }),
  builtin({
    name: "COMPARES",
    params: ["a: value", "b: value", "justification?: text"],
    returns: "text",
    doc: "Applies COMPARE() to matching elements of two dynamic arrays.",
    examples: [['COMPARES("A10" : @VM : "A9", REUSE("A9"), "R")', "1]0"]],
    run: (session, a, b, justification) =>
      zipValues(session, a, b, (x, y) => `${compareJustified(x, y, justification)}`),
  }),
  builtin({
    name: "NV",
    params: ["array: text", "repeat?: bool"],
    returns: "text",
    doc: "Replaces each value with its position in its field. With repeat, each of its subvalues gets that number.",
    examples: [
      ['NV("a" : @VM : "b" : @SM : "c" : @FM : "d")', "1]2^1"],
      ['NV("a" : @VM : "b" : @SM : "c", 1)', "1]2\\2"],
    ],
    run: (_, array, repeat) =>
      mapValues(array, (value, position) => mapParts(repeat ? value : "", SM, () => `${position}`)),
  }),
  builtin({
    name: "NS",
    params: ["array: text"],
    returns: "text",
    doc: "Replaces each subvalue with its position in its value.",
    examples: [['NS("a" : @VM : "b" : @SM : "c")', "1]1\\2"]],
    run: (_, array) => mapValues(array, (value) => mapParts(value, SM, (_, position) => `${position}`)),
  }),
];
