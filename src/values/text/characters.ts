// Functions that look at a string one character at a time.
import { isAsciiLetter } from "../characters/character-class";
import { SCRATCH } from "../characters/code-units";
import { downcase, upcase } from "../characters/letter-case";
import { translate } from "../characters/translate";
import { swapMarks } from "../marks";
import { searchable } from "./search";

function isBytes(text: string): boolean {
  for (let at = 0; at < text.length; at++) if (text.charCodeAt(at) > 0xff) return false;
  return true;
}

/** CONVERT(). A character of `from` with no partner in `to` is removed. */
export function convertCharacters(text: string, from: string, to: string, noCase = false): string {
  // Looking for one character is quicker than looking at each.
  if (!noCase && from.length === 1 && !text.includes(from)) return text;
  if (!noCase && isBytes(from)) return translate(text, from, to);
  const searched = searchable(text, noCase);
  const wanted = searchable(from, noCase);
  let result = "";
  let copied = 0;
  for (let at = 0; at < text.length; at++) {
    const position = wanted.indexOf(searched[at]!);
    if (position < 0) continue;
    result += text.slice(copied, at) + to.charAt(position);
    copied = at + 1;
  }
  return result + text.slice(copied);
}

/**
 * KEYCODE() gives function and cursor keys as one character from 128 to 250, where Unicode has letters.
 * Programs put such keys through UPCASE() and ALPHA(), so a string of only that is not taken as a letter.
 */
export function isKeyCode(text: string): boolean {
  if (text.length !== 1) return false;
  const code = text.charCodeAt(0);
  return code >= 128 && code <= 250;
}

const LETTERS = /^\p{L}[\p{L}\p{M}]*$/u;

/** ALPHA(): one or more letters, of any script. */
export const isAlphabetic = (text: string): boolean => LETTERS.test(swapMarks(text));

export function swapCase(text: string): string {
  const upper = upcase(text);
  const lower = downcase(text);
  let result = "";
  for (let at = 0; at < text.length; at++) result += text[at] === upper[at] ? lower[at] : upper[at];
  return result;
}

/** CHECKSUM(): rotates left and mixes in each character. As in QM, a byte counts as signed. */
export function checksum(text: string): number {
  let sum = 0;
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    sum = ((sum << 1) | (sum >>> 31)) ^ (code > 127 && code < 256 ? code - 256 : code);
  }
  return sum;
}

/** The digit of each letter from A to Z. Zero is silent. */
const SOUNDS = "01230120022455012623010202";
const SILENT = 48;
const SOUNDEX_LENGTH = 4;

/** SOUNDEX() as QM has it: a letter is dropped if it repeats the last one kept, even across a vowel. */
export function soundex(text: string): string {
  const letters = /[^\0-\x7f]/.test(text) ? swapMarks(text).normalize("NFD") : text;
  const { units } = SCRATCH;
  let count = 0;
  for (let at = 0, last = 0; at < letters.length && count < SOUNDEX_LENGTH; at++) {
    if (!isAsciiLetter(letters.charCodeAt(at))) continue;
    const letter = letters.charCodeAt(at) & ~32;
    const sound = SOUNDS.charCodeAt(letter - 65);
    if (count > 0 && (sound === SILENT || letter === last)) continue;
    units[count] = count === 0 ? letter : sound;
    count++;
    last = letter;
  }
  while (count < SOUNDEX_LENGTH) units[count++] = SILENT;
  return SCRATCH.text(count);
}
