import { programError } from "../../errors/errors";

const SPACE = 32;

/** Removes a character, given by its code, from the start. */
export function trimStart(text: string, code = SPACE): string {
  let start = 0;
  while (start < text.length && text.charCodeAt(start) === code) start++;
  return text.slice(start);
}

/** Removes a character, given by its code, from the end. */
export function trimEnd(text: string, code = SPACE): string {
  let end = text.length;
  while (end > 0 && text.charCodeAt(end - 1) === code) end--;
  return text.slice(0, end);
}

/** The text between two offsets, with each run of a character reduced to one. */
function compress(text: string, code: number, start = 0, end = text.length): string {
  const pair = code === SPACE ? "  " : String.fromCharCode(code, code);
  let result = "";
  for (let at = text.indexOf(pair, start); at >= 0 && at < end; at = text.indexOf(pair, start)) {
    result += text.slice(start, at + 1);
    for (start = at + 2; start < end && text.charCodeAt(start) === code;) start++;
  }
  return result + text.slice(start, end);
}

/** TRIM() with no mode: none of the character at either end, and no two together. */
export function trim(text: string, code = SPACE): string {
  let start = 0;
  let end = text.length;
  while (start < end && text.charCodeAt(start) === code) start++;
  while (start < end && text.charCodeAt(end - 1) === code) end--;
  return compress(text, code, start, end);
}

const SPACE_MODES = new Map([
  ["D", trim],
  ["E", trimEnd],
  ["F", trimStart],
]);

const CHARACTER_MODES = new Map<string, (text: string, code: number) => string>([
  ["A", (text, code) => text.replaceAll(String.fromCharCode(code), "")],
  ["B", (text, code) => trimEnd(trimStart(text, code), code)],
  ["C", compress],
  ["L", trimStart],
  ["R", trim],
  ["T", trimEnd],
]);

/** TRIM() with a character and a mode. Only the first character of each counts. */
export function trimInMode(text: string, character: string, mode: string): string {
  const letter = mode[0] ?? "R";
  const ofSpaces = SPACE_MODES.get(letter);
  if (ofSpaces) return ofSpaces(text);
  const ofCharacter = CHARACTER_MODES.get(letter);
  if (!ofCharacter) throw programError("RANGE", `Illegal mode "${letter}" in TRIM()`);
  if (character === "")
    throw programError("DATATYPE.NULL_STRING", "Null string as second argument to TRIM()");
  return ofCharacter(text, character.charCodeAt(0));
}
