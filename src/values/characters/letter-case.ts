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
const SHORT = 16;

function withCase(text: string, toUpper: boolean): string {
  let codes = 0;
  if (text.length > SHORT) codes = NOT_ASCII.test(text) ? 0x80 : 0;
  else {
    const first = toUpper ? 97 : 65;
    let changes = false;
    for (let at = 0; at < text.length; at++) {
      const code = text.charCodeAt(at);
      codes |= code;
      changes ||= code >= first && code < first + 26;
    }
    if (codes < 0x80 && !changes) return text;
  }
  if (codes < 0x80) return toUpper ? text.toUpperCase() : text.toLowerCase();
  return NOT_ASCII_OR_MARK.test(text)
    ? inRuns(text, (run) => changeCase(run, toUpper))
    : (toUpper ? TO_UPPER : TO_LOWER).apply(text);
}

export const upcase = (text: string): string => withCase(text, true);
export const downcase = (text: string): string => withCase(text, false);
