// What kind of character text starts with or holds.
import { isDigit, isLetter } from "../../values/characters/character-class";
import { displayWidth } from "../../values/characters/display-width";
import { isMark, swapMarks } from "../../values/marks";
import { flag } from "../../values/value";
import { builtin } from "../declare";

/** @param samples Two expressions, of which the first passes and the second does not. */
const ofFirst = (name: string, what: string, [yes, no]: string[], test: (character: string) => boolean) =>
  builtin({
    name,
    params: ["text: text"],
    returns: "number",
    doc: `Whether the first character is ${what}. A null string gives 0.`,
    examples: [[`${name}(${yes}) : ${name}(${no})`, "10"]],
    run: (_, text) => flag(text !== "" && test(String.fromCodePoint(text.codePointAt(0)!))),
  });

const byCode = (test: (code: number) => boolean) => (character: string) => test(character.charCodeAt(0));

/** Those that Unicode does not decompose, each before its stand-in. */
const STAND_INS = "‘'’'‚'“\"”\"„\"–-—-‐-−-•*ŁLłlĐDđdıiĦHħh";
const LIGATURES: Readonly<Record<string, string>> = { Œ: "OE", œ: "oe", "€": "EUR", þ: "th" };

function transliterate(character: string): string {
  const letter = swapMarks(character);
  const at = STAND_INS.indexOf(letter);
  const plain = at >= 0 ? STAND_INS[at + 1]! : (LIGATURES[letter] ?? letter.normalize("NFKD"));
  return plain.replace(/\p{M}/gu, "").replace(/[^\0-\xfa]/gu, "?");
}

export const characterTests = [
  ofFirst("IS.ALPHA", "a letter", ['"é"', '"7"'], byCode(isLetter)),
  ofFirst("IS.DIGIT", "a digit", ['"7"', '"a"'], byCode(isDigit)),
  ofFirst(
    "IS.ALNUM",
    "a letter or a digit",
    ['"a"', '"-"'],
    byCode((code) => isLetter(code) || isDigit(code)),
  ),
  ofFirst("IS.MARK", "one of the five marks", ["@TM", '"ü"'], byCode(isMark)),
  ofFirst("IS.SPACE", "white space", ["CHAR(9)", '"a"'], (character) => /\p{White_Space}/u.test(character)),
  ofFirst("IS.GRAPH", "one that prints, other than a space", ['"!"', '" "'], (character) =>
    /[^\p{C}\p{Z}]/u.test(swapMarks(character)),
  ),
  ofFirst("IS.WIDE", "two columns wide", ['"東"', '"a"'], (character) => displayWidth(character) === 2),
  builtin({
    name: "IS.WIDESTR",
    params: ["text: text"],
    returns: "number",
    doc: "Whether any character of the text is two columns wide.",
    examples: [['IS.WIDESTR("a東") : IS.WIDESTR("ab")', "10"]],
    run: (_, text) => flag(displayWidth(text) > [...text].length),
  }),
  builtin({
    name: "IS.ECS",
    params: ["text: text"],
    returns: "number",
    doc: "Whether any character of the text has a code above 255.",
    examples: [['IS.ECS("5 €") : IS.ECS("café")', "10"]],
    run: (_, text) => flag(/[^\0-\xff]/.test(text)),
  }),
  builtin({
    name: "TRANSLITERATE",
    params: ["text: text"],
    returns: "text",
    doc: "Replaces each character above 255 with the nearest 8-bit text, or with a question mark if there is none.",
    examples: [['TRANSLITERATE("Łódź – Zürich 東")', "Lódz - Zurich ?"]],
    run: (_, text) => text.replace(/[^\0-\xff]/gu, transliterate),
  }),
];
