import { programError } from "../../errors/errors";
import { mapElements } from "../../values/arrays/elementwise";
import { downcase, upcase } from "../../values/characters/letter-case";
import { swapMarks } from "../../values/marks";
import { checksum, isAlphabetic, isKeyCode, soundex, swapCase } from "../../values/text/characters";
import { fromEbcdic, toEbcdic } from "../../values/text/ebcdic";
import { repeat } from "../../values/text/repeat";
import { flag } from "../../values/value";
import { inRuns } from "../../values/memory";
import { builtin } from "../declare";

const LAST_CODE_POINT = 0x10ffff;

export function characterOf(code: number): string {
  if (code < 0 || code > LAST_CODE_POINT) throw programError("RANGE", `No character has the code ${code}`);
  return String.fromCodePoint(code);
}

export const characterFunctions = [
  builtin({
    name: "CHAR",
    params: ["code: int"],
    returns: "text",
    doc: "The character with a code from 0 to 255. Other codes wrap round: see ECHAR().",
    examples: [["CHAR(65)", "A"]],
    run: (_, code) => String.fromCharCode(code & 0xff),
  }),
  builtin({
    name: "ECHAR",
    params: ["code: int"],
    returns: "text",
    doc: "The character with any Unicode code. Codes 251 to 255 are the marks.",
    examples: [["ECHAR(8364)", "€"]],
    run: (_, code) => characterOf(code),
  }),
  builtin({
    name: "SEQ",
    params: ["text: text"],
    returns: "number",
    doc: "The code of the first character, or 0 for a null string.",
    examples: [['SEQ("A")', "65"]],
    run: (_, text) => (text === "" ? 0 : text.codePointAt(0)!),
  }),
  builtin({
    name: "SWAPMARKS",
    params: ["text: text"],
    returns: "text",
    doc: "Exchanges the five marks with the five letters that Unicode has at codes 251 to 255.",
    examples: [["SWAPMARKS(@SM)", "ü"]],
    run: (_, text) => swapMarks(text),
  }),
  builtin({
    name: "STR",
    params: ["text: text", "count: int"],
    returns: "text",
    doc: "Repeats text count times. A count below one gives the null string.",
    examples: [['STR("ab", 3)', "ababab"]],
    run: (_, text, count) => repeat(text, count),
  }),
  builtin({
    name: "SPACE",
    params: ["count: int"],
    returns: "text",
    doc: "A string of count spaces.",
    examples: [['"a" : SPACE(3) : "b"', "a   b"]],
    run: (_, count) => repeat(" ", count),
  }),
  builtin({
    name: "UPCASE",
    params: ["text: text"],
    returns: "text",
    doc: "The text in upper case.",
    examples: [['UPCASE("Müller")', "MÜLLER"]],
    run: (_, text) => (isKeyCode(text) ? text : upcase(text)),
  }),
  builtin({
    name: "DOWNCASE",
    params: ["text: text"],
    returns: "text",
    doc: "The text in lower case.",
    examples: [['DOWNCASE("MÜLLER")', "müller"]],
    run: (_, text) => (isKeyCode(text) ? text : downcase(text)),
  }),
  builtin({
    name: "SWAPCASE",
    params: ["text: text"],
    returns: "text",
    doc: "The text with each letter in the other case.",
    examples: [['SWAPCASE("Route 66a")', "rOUTE 66A"]],
    run: (_, text) => (isKeyCode(text) ? text : inRuns(text, swapCase)),
  }),
  builtin({
    name: "ALPHA",
    params: ["text: text"],
    returns: "number",
    doc: "True if the text is one or more letters and nothing else.",
    examples: [
      ['ALPHA("Müller")', "1"],
      ['ALPHA("a b")', "0"],
    ],
    run: (_, text) => flag(!isKeyCode(text) && isAlphabetic(text)),
  }),
  builtin({
    name: "QUOTE",
    aliases: ["DQUOTE"],
    params: ["text: text"],
    returns: "text",
    doc: "Puts text in double quotes. Quotes within it are left as they are.",
    examples: [['QUOTE("word")', '"word"']],
    run: (_, text) => `"${text}"`,
  }),
  builtin({
    name: "SQUOTE",
    params: ["text: text"],
    returns: "text",
    doc: "Puts text in single quotes. Quotes within it are left as they are.",
    examples: [['SQUOTE("word")', "'word'"]],
    run: (_, text) => `'${text}'`,
  }),
  builtin({
    name: "SOUNDEX",
    params: ["text: text"],
    returns: "text",
    doc: "A letter and three digits that are the same for names that sound alike.",
    examples: [['SOUNDEX("Smythe")', "S530"]],
    run: (_, text) => soundex(text),
  }),
  builtin({
    name: "SOUNDEXS",
    params: ["array: text"],
    returns: "text",
    doc: "Applies SOUNDEX() to each element of a dynamic array.",
    examples: [['SOUNDEXS("Brown" : @VM : "Braun")', "B650]B650"]],
    run: (_, array) => mapElements(array, soundex),
  }),
  builtin({
    name: "CHECKSUM",
    params: ["text: text"],
    returns: "number",
    doc: "A 32-bit number made from the characters and their order. It shows accidental change only: see DIGEST().",
    examples: [['CHECKSUM("ABC")', "451"]],
    run: (_, text) => checksum(text),
  }),
  builtin({
    name: "EBCDIC",
    params: ["text: text"],
    returns: "text",
    doc: "Translates ASCII text to EBCDIC.",
    examples: [['SEQ(EBCDIC("A"))', "193"]],
    run: (_, text) => toEbcdic(text),
  }),
  builtin({
    name: "ASCII",
    params: ["text: text"],
    returns: "text",
    doc: "Translates EBCDIC text to ASCII, with a question mark for any code that has no equivalent.",
    examples: [["ASCII(CHAR(200) : CHAR(137))", "Hi"]],
    run: (_, text) => fromEbcdic(text),
  }),
  builtin({
    name: "LEFT",
    params: ["text: text", "length: int"],
    returns: "text",
    doc: "So many characters from the start of the text.",
    examples: [['LEFT("invoice", 2) : LEFT("invoice", 0)', "in"]],
    run: (_, text, length) => text.slice(0, Math.max(length, 0)),
  }),
  builtin({
    name: "RIGHT",
    params: ["text: text", "length: int"],
    returns: "text",
    doc: "So many characters from the end of the text.",
    examples: [['RIGHT("invoice", 3) : RIGHT("invoice", 0)', "ice"]],
    run: (_, text, length) => (length > 0 ? text.slice(-length) : ""),
  }),
];
