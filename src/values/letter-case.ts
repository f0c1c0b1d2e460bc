import { swapMarks } from "./marks";

const NOT_ASCII = /[^\x00-\x7f]/;
const ASCII_RUN_OR_CHARACTER = /[\x00-\x7f]+|[^\xfb-\xff]/gu;

/** Marks are left alone, and so is a letter whose other case is longer (ß), so that positions hold. */
function changeCase(text: string, change: (text: string) => string): string {
  return text.replace(ASCII_RUN_OR_CHARACTER, (part) => {
    const changed = swapMarks(change(swapMarks(part)));
    return changed.length === part.length ? changed : part;
  });
}

/** Whether JavaScript's own change of case can stand. The result is tested because it is never in pieces. */
const isPlainChange = (text: string, changed: string): boolean =>
  changed.length === text.length && !NOT_ASCII.test(changed);

export function upcase(text: string): string {
  const changed = text.toUpperCase();
  return isPlainChange(text, changed) ? changed : changeCase(text, (part) => part.toUpperCase());
}

export function downcase(text: string): string {
  const changed = text.toLowerCase();
  return isPlainChange(text, changed) ? changed : changeCase(text, (part) => part.toLowerCase());
}
