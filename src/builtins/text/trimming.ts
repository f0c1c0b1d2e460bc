import { inRuns } from "../../values/memory";
import { mapElements } from "../../values/arrays/elementwise";
import { crop } from "../../values/text/levels";
import { trim, trimEnd, trimInMode, trimStart } from "../../values/text/trim";
import { builtin } from "../declare";

const trimAsAsked = (text: string, character: string | undefined, mode = ""): string =>
  character === undefined ? trim(text) : trimInMode(text, character, mode);

const trimWhiteSpace = (text: string): string =>
  trim(inRuns(text, (run) => run.replace(/\p{White_Space}/gu, " ")));

export const trimFunctions = [
  builtin({
    name: "TRIM",
    params: ["text: text", "character?: text", "mode?: text"],
    returns: "text",
    doc: "Removes a character (a space by default) from both ends and reduces runs of it to one. Other modes: A removes all, B both ends, C only reduces runs, L leading, T trailing. D, E and F act on spaces as TRIM(), TRIMB() and TRIMF() do.",
    examples: [
      ['TRIM("  two   words ")', "two words"],
      ['TRIM("00120", "0", "L")', "120"],
    ],
    run: (_, text, character, mode) => trimAsAsked(text, character, mode),
  }),
  builtin({
    name: "TRIMF",
    params: ["text: text"],
    returns: "text",
    doc: "Removes leading spaces.",
    examples: [['TRIMF("  a ") : "!"', "a !"]],
    run: (_, text) => trimStart(text),
  }),
  builtin({
    name: "TRIMB",
    params: ["text: text"],
    returns: "text",
    doc: "Removes trailing spaces.",
    examples: [['TRIMB("a  ") : "!"', "a!"]],
    run: (_, text) => trimEnd(text),
  }),
  builtin({
    name: "TRIMS",
    params: ["array: text", "character?: text", "mode?: text"],
    returns: "text",
    doc: "Applies TRIM() to each element of a dynamic array.",
    examples: [['TRIMS(" a  b " : @VM : " c ")', "a b]c"]],
    run: (_, array, character, mode) => mapElements(array, (text) => trimAsAsked(text, character, mode)),
  }),
  builtin({
    name: "TRIMFS",
    params: ["array: text"],
    returns: "text",
    doc: "Removes leading spaces from each element of a dynamic array.",
    examples: [['TRIMFS(" a " : @VM : " b")', "a ]b"]],
    run: (_, array) => mapElements(array, trimStart),
  }),
  builtin({
    name: "TRIMBS",
    params: ["array: text"],
    returns: "text",
    doc: "Removes trailing spaces from each element of a dynamic array.",
    examples: [['TRIMBS("a " : @VM : " b ")', "a] b"]],
    run: (_, array) => mapElements(array, trimEnd),
  }),
  builtin({
    name: "CROP",
    params: ["array: text"],
    returns: "text",
    doc: "Removes the null subvalues that end a value, the null values that end a field and the null fields that end the array.",
    examples: [['CROP("a" : @VM : @FM : "b" : @FM)', "a^b"]],
    run: (_, array) => crop(array),
  }),
  builtin({
    name: "TRIMW",
    params: ["text: text"],
    returns: "text",
    doc: "As TRIM(), but tabs, line ends and all other white space count as spaces.",
    examples: [['TRIMW(CHAR(9) : "a" : CHAR(13) : CHAR(10) : "b ")', "a b"]],
    run: (_, text) => trimWhiteSpace(text),
  }),
  builtin({
    name: "TRIMWS",
    params: ["array: text"],
    returns: "text",
    doc: "Applies TRIMW() to each element of a dynamic array.",
    examples: [['TRIMWS("a" : CHAR(9) : @VM : " b")', "a]b"]],
    run: (_, array) => mapElements(array, trimWhiteSpace),
  }),
];
