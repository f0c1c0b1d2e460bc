import type { Session } from "../../session/session";
import { mapElements } from "../../values/arrays/elementwise";
import { cutToWidth, displayWidth } from "../../values/characters/display-width";
import { FM, VM } from "../../values/marks";
import { byCharacters, byColumns, fold, type Measure } from "../../values/text/fold";
import { reserveParts } from "../../values/memory";
import { builtin, type Example } from "../declare";

/** Declares a function, and the one with an S on its name that applies it to each element. */
function foldingPair(name: string, measure: Measure, doc: string, example: Example) {
  const params = ["text: text", "width: text", "delimiter?: text"] as const;
  function folder(session: Session, width: string, delimiter = FM) {
    reserveParts(width);
    const widths = width.split(/[\xfb-\xff]/).map((each) => session.vm.int(each));
    return (text: string) => fold(text, widths, measure).join(delimiter[0] ?? VM);
  }
  return [
    builtin({
      name,
      params,
      returns: "text",
      doc,
      examples: [example],
      run: (session, text, width, delimiter) => folder(session, width, delimiter)(text),
    }),
    builtin({
      name: `${name}S`,
      params,
      returns: "text",
      doc: `Applies ${name}() to each element of a dynamic array.`,
      examples: [[`${name}S("one two" : @VM : "three four", 5, "/")`, "one/two]three/four"]],
      run: (session, array, width, delimiter) => mapElements(array, folder(session, width, delimiter)),
    }),
  ];
}

export const foldFunctions = [
  ...foldingPair(
    "FOLD",
    byCharacters,
    "Breaks text into lines of at most width characters, at spaces where it can. A multivalued width gives one for each line, the last serving for the rest. Lines are fields unless a delimiter is given; a null one means a value mark.",
    ['FOLD("the quick brown fox", 10)', "the quick^brown fox"],
  ),
  ...foldingPair(
    "FOLDDW",
    byColumns,
    "As FOLD(), but the width is in screen columns, of which a wide character takes two.",
    ['FOLDDW("東京都千代田区", 6, "/")', "東京都/千代田/区"],
  ),
  builtin({
    name: "DISPLAY.WIDTH",
    params: ["text: text"],
    returns: "number",
    doc: "How many screen columns text takes: two for each wide character and one for any other.",
    examples: [['DISPLAY.WIDTH("東京 1")', "6"]],
    run: (_, text) => displayWidth(text),
  }),
  builtin({
    name: "DISPLAY.WIDTHS",
    params: ["array: text"],
    returns: "text",
    doc: "Applies DISPLAY.WIDTH() to each element of a dynamic array.",
    examples: [['DISPLAY.WIDTHS("東京" : @VM : "abc")', "4]3"]],
    run: (_, array) => mapElements(array, (text) => `${displayWidth(text)}`),
  }),
  builtin({
    name: "SUBSTRDW",
    params: ["text: text", "start: int", "width: int"],
    returns: "text",
    doc: "As much of text, from character start, as fits in a number of screen columns.",
    examples: [['SUBSTRDW("東京都千代田区", 2, 5)', "京都"]],
    run: (_, text, start, width) => cutToWidth(text.slice(Math.max(start, 1) - 1), width),
  }),
];
