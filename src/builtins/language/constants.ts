import { FM, IM, SM, TM, VM } from "../../values/marks";
import { atCell, type Builtin } from "../declare";

function mark(name: string, aliases: string[], character: string, what: string): Builtin {
  const code = character.charCodeAt(0);
  const doc = `The ${what} mark, character ${code}.`;
  return atCell({
    name,
    aliases,
    doc,
    examples: [[`SEQ(${name})`, `${code}`]],
    initial: character,
    constant: true,
  });
}

export const constants = [
  mark("@IM", [], IM, "item"),
  mark("@FM", ["@AM"], FM, "field"),
  mark("@VM", [], VM, "value"),
  mark("@SM", ["@SVM"], SM, "subvalue"),
  mark("@TM", [], TM, "text"),
  atCell({ name: "@TRUE", doc: "The number 1.", examples: [["@TRUE", "1"]], initial: 1, constant: true }),
  atCell({ name: "@FALSE", doc: "The number 0.", examples: [["@FALSE", "0"]], initial: 0, constant: true }),
  // The compiler gives these three their values.
  atCell({
    name: "@LINE",
    doc: "The number of this line of the program.",
    examples: [["NULL\nCRT @LINE", "2"]],
    constant: true,
  }),
  atCell({
    name: "@WHERE",
    doc: "As @LINE, but within an include record it is followed by a dot and the line there.",
    examples: [["CRT @WHERE", "1"]],
    constant: true,
  }),
  atCell({
    name: "@BUILD.TIME",
    doc: "When the program was compiled, as EPOCH() gave it.",
    examples: [["@BUILD.TIME > 0 AND @BUILD.TIME <= EPOCH()", "1"]],
    constant: true,
  }),
];
