import { inRuns, reserveParts } from "./memory";

export const IM = "\xff";
export const FM = "\xfe";
export const VM = "\xfd";
export const SM = "\xfc";
export const TM = "\xfb";

const IM_CODE = 0xff;
export const FM_CODE = 0xfe;
export const VM_CODE = 0xfd;
export const SM_CODE = 0xfc;
const TM_CODE = 0xfb;

/** Unicode has û ü ý þ ÿ where the marks are, so inside Fieldmark those letters live this much higher. */
const DISPLACEMENT = 0xf800;
const SWAPPED = /[\xfb-\xff\uf8fb-\uf8ff]/;
const EVERY_SWAPPED = new RegExp(SWAPPED, "g");

export const isMark = (code: number): boolean => code >= TM_CODE && code <= IM_CODE;

/** Crosses a text boundary in either direction: the marks and the five letters change places. */
export function swapMarks(text: string): string {
  if (!SWAPPED.test(text)) return text;
  return inRuns(text, swapAll);
}

const swapAll = (text: string): string =>
  text.replace(EVERY_SWAPPED, (character) => String.fromCharCode(character.charCodeAt(0) ^ DISPLACEMENT));

/** The parts between delimiters. Unlike String.split, a null string has none. */
export const splitOn = (text: string, delimiter: string): string[] =>
  text === "" ? [] : splitText(text, delimiter);

/** As String.split, but it fails with an error where that would fill the heap. */
export function splitText(text: string, delimiter: string): string[] {
  reserveParts(text, delimiter);
  return text.split(delimiter);
}
