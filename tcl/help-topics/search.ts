// Finds the pages of HELP that have some words.
import { upcase } from "../../src/values/characters/letter-case";

interface Searchable {
  name: string;
  aliases?: readonly string[];
  syntax: string;
  doc: string;
}

/** These say nothing of a subject. */
const COMMON_WORDS =
  "A AN AND ANYTHING ARE DO FOR HOW I IN IS IT NOTHING OF ON OR THAT THE TO WHAT WITH".split(" ");
const NAME_WEIGHT = 10;
const OPENING_WEIGHT = 3;

const wordsOf = (text: string): string[] => upcase(text).match(/[\p{L}\d]+/gu) ?? [];

/** So that "locks", "locked" and "locking" all find "lock". */
const stemOf = (word: string): string =>
  word.replace(/^INDICES$/, "INDEX").replace(/(?<=...)(ING|ED|ES|E|(?<!S)S)$/, "");

export const firstSentence = (doc: string): string => /^.*?\.(?= [A-Z@$]|$)/s.exec(doc)?.[0] ?? doc;

/** Those that have every word, best first. */
export function search<T extends Searchable>(pages: T[], text: string): T[] {
  const stems = wordsOf(text)
    .filter((word) => !COMMON_WORDS.includes(word))
    .map(stemOf);
  const scored = pages.flatMap((page) => {
    const { name, aliases = [], syntax, doc } = page;
    const has = (within: string, stem: string) =>
      Number(wordsOf(within).some((word) => stemOf(word) === stem));
    const scores = stems.map(
      (stem) =>
        NAME_WEIGHT * has([name, ...aliases].join(" "), stem) +
        OPENING_WEIGHT * has(firstSentence(doc), stem) +
        (has(`${syntax} ${doc}`, stem) || Number(stem.length > 3 && name.includes(stem))),
    );
    return scores.length > 0 && scores.every(Boolean) ? { page, score: scores.reduce((a, b) => a + b) } : [];
  });
  return scored
    .sort((a, b) => b.score - a.score || (a.page.name < b.page.name ? -1 : 1))
    .map(({ page }) => page);
}
