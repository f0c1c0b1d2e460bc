// Splits a sentence into words, for verbs and queries alike.

export interface Word {
  /** Without its quotes. */
  text: string;
  quoted: boolean;
  /** With its quotes. */
  typed: string;
  /** The spaces before it. */
  gap: string;
}

export interface Splitting {
  /** Characters that are words of their own. */
  punctuation?: string;
  /** Tells `EQ'A'AND`, which is three words, from a name such as O'Brien's. */
  isKeyword?(word: string): boolean;
}

const SPACES = " \t\r\n";
const isLetterOrDigit = (character = ""): boolean => /[\p{L}\d]/u.test(character);

/** Whether the quote here, within a word, begins a string: FILE"id" is two words, and O'Brien is one. */
function opensString(sentence: string, at: number, isKeyword: Splitting["isKeyword"]): boolean {
  const close = sentence.indexOf(sentence[at]!, at + 1);
  if (close < 0) return false;
  if (!isLetterOrDigit(sentence[at - 1])) return true;
  const after = /^[^\s"'(),]*/.exec(sentence.slice(close + 1))![0];
  // In O'Brien ='-1' and O'Brien '', the next quote begins a string of its own.
  const beginsNext = /[\s=<>#]/.test(sentence[close - 1]!) && /[^\s),]/.test(sentence[close + 1] ?? "");
  if (sentence[at] === "'" && beginsNext) return false;
  return !isLetterOrDigit(after[0]) || isKeyword?.(after) === true;
}

/** A string is enclosed in either quote or in backslashes. One that is never closed is part of a word. */
export function splitWords(sentence: string, { punctuation = "", isKeyword }: Splitting = {}): Word[] {
  const endsWord = (at: number, character = sentence[at]!) =>
    SPACES.includes(character) ||
    punctuation.includes(character) ||
    ((character === '"' || character === "'") && opensString(sentence, at, isKeyword));
  const words: Word[] = [];
  for (let start = 0, end = 0; start < sentence.length; start++) {
    const first = sentence[start]!;
    if (SPACES.includes(first)) continue;
    const gap = sentence.slice(end, start);
    const close = "\"'\\".includes(first) ? sentence.indexOf(first, start + 1) : -1;
    const quoted = close >= 0;
    end = (quoted ? close : start) + 1;
    if (!quoted && !punctuation.includes(first)) while (end < sentence.length && !endsWord(end)) end++;
    const typed = sentence.slice(start, end);
    words.push({ text: quoted ? typed.slice(1, -1) : typed, quoted, typed, gap });
    start = end - 1;
  }
  return words;
}

/** Whether it has a quote that was evidently meant to begin a string. */
export const hasUnpairedQuote = ({ text, quoted }: Word): boolean =>
  !quoted && /^["'\\]|[=<>#]["']/.test(text);
