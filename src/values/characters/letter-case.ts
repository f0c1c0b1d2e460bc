import { swapMarks } from "../marks";
import { translate } from "./translate";

const NOT_ASCII = /[^\x00-\x7f]/;
const NOT_ASCII_OR_MARK = /[^\x00-\x7f\xfb-\xff]/;
const LOWER = "abcdefghijklmnopqrstuvwxyz";
const UPPER = LOWER.toUpperCase();
const ASCII_RUN_OR_CHARACTER = /[\x00-\x7f]+|[^\xfb-\xff]/gu;

/** Marks are left alone, and so is a letter whose other case is longer (ß), so that positions hold. */
function changeCase(text: string, toUpper: boolean): string {
  if (!NOT_ASCII_OR_MARK.test(text))
    return toUpper ? translate(text, LOWER, UPPER) : translate(text, UPPER, LOWER);
  return text.replace(ASCII_RUN_OR_CHARACTER, (part) => {
    const changed = swapMarks(toUpper ? swapMarks(part).toUpperCase() : swapMarks(part).toLowerCase());
    return changed.length === part.length ? changed : part;
  });
}

/** Whether JavaScript's own change of case can stand. The result is tested because it is never in pieces. */
const isPlainChange = (text: string, changed: string): boolean =>
  changed.length === text.length && !NOT_ASCII.test(changed);

export function upcase(text: string): string {
  const changed = text.toUpperCase();
  return isPlainChange(text, changed) ? changed : changeCase(text, true);
}

export function downcase(text: string): string {
  const changed = text.toLowerCase();
  return isPlainChange(text, changed) ? changed : changeCase(text, false);
}
