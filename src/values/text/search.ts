// Finding, counting and replacing substrings.
import { SCRATCH, SCRATCH_SIZE } from "../characters/code-units";
import { upcase } from "../characters/letter-case";

/** What a search looks at. Changing case never moves a character, so positions hold for the original. */
export const searchable = (text: string, noCase: boolean): string => (noCase ? upcase(text) : text);

/** The offset of an occurrence, counted from 1, or -1. Each search starts `step` after the last find. */
function findOccurrence(text: string, wanted: string, occurrence: number, step: number): number {
  let at = text.indexOf(wanted);
  for (let skip = occurrence - 1; skip > 0 && at >= 0; skip--) at = text.indexOf(wanted, at + step);
  return at;
}

/** INDEX(). A null string is found at whichever position is asked for. */
export function indexOf(text: string, wanted: string, occurrence: number, overlap = false): number {
  if (occurrence < 1) return 0;
  if (wanted === "") return occurrence;
  return findOccurrence(text, wanted, occurrence, overlap ? 1 : wanted.length) + 1;
}

/** If this many of a character come this close together, looking at every character is quicker than searching. */
const SAMPLE = 256;
const DENSE = 12;

function countCharacter(text: string, code: number): number {
  const { units } = SCRATCH;
  let count = 0;
  for (let start = 0; start < text.length; start += SCRATCH_SIZE) {
    const part = text.slice(start, start + SCRATCH_SIZE);
    SCRATCH.load(part);
    for (let at = part.length - 1; at >= 0; at--) count += ((units[at]! ^ code) - 1) >>> 31;
  }
  return count;
}

/** COUNT(). A null string occurs once for each character. */
export function countOf(text: string, wanted: string, overlap = false): number {
  if (wanted === "") return text.length;
  const step = overlap ? 1 : wanted.length;
  let count = 0;
  for (let at = text.indexOf(wanted); at >= 0; at = text.indexOf(wanted, at + step)) {
    if (++count === SAMPLE && wanted.length === 1 && at < SAMPLE * DENSE)
      return countCharacter(text, wanted.charCodeAt(0));
  }
  return count;
}

export interface ChangeOptions {
  /** How many to replace. Below one means all. */
  count?: number;
  /** The first occurrence to replace. */
  first?: number;
  noCase?: boolean;
  /** Whether occurrences may overlap on the way to the first one. */
  overlap?: boolean;
}

/** CHANGE() */
export function change(text: string, old: string, replacement: string, options: ChangeOptions = {}): string {
  if (old === "") return text;
  const { count = 0, first = 1, noCase = false, overlap = true } = options;
  const searched = searchable(text, noCase);
  const wanted = searchable(old, noCase);
  let at = findOccurrence(searched, wanted, first, overlap ? 1 : old.length);
  let result = "";
  let copied = 0;
  for (let done = 1; at >= 0; done++) {
    result += text.slice(copied, at) + replacement;
    copied = at + old.length;
    at = done === count ? -1 : searched.indexOf(wanted, copied);
  }
  return result + text.slice(copied);
}
