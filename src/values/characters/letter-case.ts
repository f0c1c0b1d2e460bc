import { swapMarks } from "../marks";
import { inRuns } from "../memory";
import { Translation } from "./translate";

const NOT_ASCII = /[^\x00-\x7f]/;
const NOT_ASCII_OR_MARK = /[^\x00-\x7f\xfb-\xff]/;
const LOWER = "abcdefghijklmnopqrstuvwxyz";
const UPPER = LOWER.toUpperCase();
const TO_UPPER = new Translation(LOWER, UPPER);
const TO_LOWER = new Translation(UPPER, LOWER);
const ASCII_RUN_OR_CHARACTER = /[\x00-\x7f]+|[^\xfb-\xff]/gu;

/** Marks are left alone, and so is a letter whose other case is longer (ß), so that positions hold. */
function changeCase(text: string, toUpper: boolean): string {
  return text.replace(ASCII_RUN_OR_CHARACTER, (part) => {
    const changed = swapMarks(toUpper ? swapMarks(part).toUpperCase() : swapMarks(part).toLowerCase());
    return changed.length === part.length ? changed : part;
  });
}

/** Codes and names are short, and usually in the wanted case already. */
const SHORT = 8;

/** Whether short text is ASCII, with none of the 26 letters from this code on. */
function isSettled(text: string, first: number): boolean {
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code > 127 || (code >= first && code < first + 26)) return false;
  }
  return true;
}

function withCase(text: string, toUpper: boolean): string {
  if (text.length <= SHORT && isSettled(text, toUpper ? 97 : 65)) return text;
  const changed = toUpper ? text.toUpperCase() : text.toLowerCase();
  // The result is tested because it is never in pieces.
  if (changed.length === text.length && !NOT_ASCII.test(changed)) return changed;
  return NOT_ASCII_OR_MARK.test(text)
    ? inRuns(text, (run) => changeCase(run, toUpper))
    : (toUpper ? TO_UPPER : TO_LOWER).apply(text);
}

export const upcase = (text: string): string => withCase(text, true);
export const downcase = (text: string): string => withCase(text, false);
