import { upcase } from "../../values/characters/letter-case";
import { mapElements } from "../../values/arrays/elementwise";
import { compareRightJustified, compareText } from "../../values/compare";
import { splitText, VM } from "../../values/marks";
import { convertCharacters } from "../../values/text/characters";
import { change, countOf, indexOf, searchable } from "../../values/text/search";
import { PARSED_BYTES, reserve } from "../../values/memory";
import { builtin, statement } from "../declare";

const CHANGE_PARAMS = [
  "text: text",
  "old: text",
  "new: text",
  "count?: int",
  "first?: int",
  "NOCASE.STRINGS: mode",
  "CHANGE.NO.OVERLAP: mode",
] as const;

export function compareJustified(a: string, b: string, justification = ""): number {
  const compare = justification[0] === "R" ? compareRightJustified : compareText;
  return /^[LR]I$/.test(justification) ? compare(upcase(a), upcase(b)) : compare(a, b);
}

export const searchFunctions = [
  builtin({
    name: "INDEX",
    params: [
      "text: text",
      "substring: text",
      "occurrence: int",
      "NOCASE.STRINGS: mode",
      "INDEX.OVERLAP: mode",
    ],
    returns: "number",
    doc: "The position of an occurrence of a substring, or 0. Occurrences overlap only under $MODE INDEX.OVERLAP.",
    examples: [['INDEX("mississippi", "ss", 2)', "6"]],
    run: (_, text, wanted, occurrence, noCase, overlap) =>
      indexOf(searchable(text, noCase), searchable(wanted, noCase), occurrence, overlap),
  }),
  builtin({
    name: "INDEXS",
    params: [
      "array: text",
      "substring: text",
      "occurrence: int",
      "NOCASE.STRINGS: mode",
      "INDEX.OVERLAP: mode",
    ],
    returns: "text",
    doc: "Applies INDEX() to each element of a dynamic array.",
    examples: [['INDEXS("a-b" : @VM : "cc-d", "-", 1)', "2]3"]],
    run: (_, array, wanted, occurrence, noCase, overlap) =>
      mapElements(
        searchable(array, noCase),
        (text) => `${indexOf(text, searchable(wanted, noCase), occurrence, overlap)}`,
      ),
  }),
  builtin({
    name: "COUNT",
    params: ["text: text", "substring: text", "NOCASE.STRINGS: mode", "COUNT.OVERLAP: mode"],
    returns: "number",
    doc: "How many times a substring occurs. Occurrences overlap only under $MODE COUNT.OVERLAP.",
    examples: [
      ['COUNT("aaaaa", "aa")', "2"],
      ['$MODE COUNT.OVERLAP\nCRT COUNT("aaaaa", "aa")', "4"],
    ],
    run: (_, text, wanted, noCase, overlap) =>
      countOf(searchable(text, noCase), searchable(wanted, noCase), overlap),
  }),
  builtin({
    name: "COUNTS",
    params: ["array: text", "substring: text", "NOCASE.STRINGS: mode", "COUNT.OVERLAP: mode"],
    returns: "text",
    doc: "Applies COUNT() to each element of a dynamic array.",
    examples: [['COUNTS("a-b" : @VM : "c-d-e", "-")', "1]2"]],
    run: (_, array, wanted, noCase, overlap) =>
      mapElements(
        searchable(array, noCase),
        (text) => `${countOf(text, searchable(wanted, noCase), overlap)}`,
      ),
  }),
  builtin({
    name: "CHANGE",
    aliases: ["SWAP"],
    params: CHANGE_PARAMS,
    returns: "text",
    doc: "Replaces count occurrences of a substring (all by default), beginning with occurrence first. The occurrences that are passed over may overlap, except under $MODE CHANGE.NO.OVERLAP.",
    examples: [
      ['CHANGE("to be or not to be", "be", "do")', "to do or not to do"],
      ['CHANGE("a-b-c-d", "-", "+", 1, 2)', "a-b+c-d"],
    ],
    run: (_, text, old, replacement, count, first, noCase, noOverlap) =>
      change(text, old, replacement, { count, first, noCase, overlap: !noOverlap }),
  }),
  builtin({
    name: "EREPLACE",
    params: CHANGE_PARAMS,
    returns: "text",
    doc: "As CHANGE(), except that when old is a null string, new is put in front of the text.",
    examples: [
      ['EREPLACE("a-b-c", "-", "+")', "a+b+c"],
      ['EREPLACE("abc", "", ">")', ">abc"],
    ],
    run: (_, text, old, replacement, count, first, noCase, noOverlap) =>
      old === ""
        ? replacement + text
        : change(text, old, replacement, { count, first, noCase, overlap: !noOverlap }),
  }),
  builtin({
    name: "CONVERT",
    params: ["from: text", "to: text", "text: text", "NOCASE.STRINGS: mode", "PICK.CONVERT: mode"],
    returns: "text",
    doc: "Replaces each character in from with the one at the same position in to, or removes it if to is too short. Under $MODE PICK.CONVERT the text is the first argument.",
    examples: [
      ['CONVERT("abc", "xy", "aabbcc")', "xxyy"],
      ['$MODE PICK.CONVERT\nCRT CONVERT("aabbcc", "abc", "xy")', "xxyy"],
    ],
    run: (_, first, second, third, noCase, pickOrder) =>
      pickOrder
        ? convertCharacters(first, second, third, noCase)
        : convertCharacters(third, first, second, noCase),
  }),
  statement({
    name: "CONVERT",
    syntax: "CONVERT from TO to IN variable",
    params: ["from: text", "to: text", "target: variable", "NOCASE.STRINGS: mode"],
    doc: "Changes a variable as the CONVERT() function would.",
    examples: [['S = "1,234"\nCONVERT "," TO "" IN S\nCRT S', "1234"]],
    run: (session, from, to, target, noCase) =>
      target.set(convertCharacters(session.vm.text(session.vm.load(target)), from, to, noCase)),
  }),
  builtin({
    name: "SUBSTITUTE",
    params: ["array: text", "old: text", "new: text", "delimiter?: text"],
    returns: "text",
    doc: "Replaces each element of a dynamic array that is in the list old with its partner in the list new. The lists are multivalued unless a delimiter is given.",
    examples: [['SUBSTITUTE("S" : @VM : "XL", "S,M", "small,medium", ",")', "small]XL"]],
    run(_, array, old, replacements, delimiter = VM) {
      const mark = delimiter[0];
      if (mark === undefined) return array;
      reserve(old.length * PARSED_BYTES);
      const partners = splitText(replacements, mark);
      // Reversed, so that the first of two equal entries is the one that stays.
      const table = new Map(
        old
          .split(mark)
          .map((item, index) => [item, partners[index] ?? ""] as const)
          .reverse(),
      );
      return mapElements(array, (element) => table.get(element) ?? element);
    },
  }),
  builtin({
    name: "COMPARE",
    params: ["a: text", "b: text", "justification?: text"],
    returns: "number",
    doc: "Compares two strings by their characters, never as numbers, giving -1, 0 or 1. With justification R the shorter is first padded on the left. LI and RI ignore case.",
    examples: [
      ['COMPARE("A10", "A9")', "-1"],
      ['COMPARE("A10", "A9", "R")', "1"],
    ],
    run: (_, a, b, justification) => compareJustified(a, b, justification),
  }),
];
