// QM's rules of sorting, by the SRT$ numbers of KEYS.H.
import { programError } from "../errors/errors";
import { upcase } from "./characters/letter-case";
import { compareRightJustified, compareText, compareValues } from "./compare";
import { parseNumber } from "./numbers";

export type Order = (a: string, b: string) => number;

export const SortRule = { STYLE: 7, RIGHT: 1, DESCENDING: 16, UNIQUE: 32, NOCASE: 64 } as const;

const isWhole = (text: string): boolean => /^[-+]?\d+$/.test(text);

const numbersFirstTried =
  (isNumber: (text: string) => boolean): Order =>
  (a, b) =>
    isNumber(a) && isNumber(b) ? compareValues(a, b) : compareRightJustified(a, b);

/** Runs of digits compare as numbers, and come before text. Only the first may have a sign. */
function compareCompound(a: string, b: string): number {
  const [left = [], right = []] = [a, b].map((text): string[] => text.match(/^[-+]\d+|\d+|\D+/g) ?? []);
  for (let at = 0; at < left.length && at < right.length; at++) {
    const [x, y] = [left[at]!, right[at]!];
    const order = isWhole(x) ? (isWhole(y) ? compareValues(x, y) : -1) : isWhole(y) ? 1 : compareText(x, y);
    if (order !== 0) return order;
  }
  return Math.sign(left.length - right.length);
}

const STYLES: readonly Order[] = [
  compareText,
  numbersFirstTried(isWhole),
  compareCompound,
  numbersFirstTried((text) => parseNumber(text) !== undefined),
  (a, b) => compareCompound(a, b) || Math.sign(a.length - b.length),
];

export function orderOf(rule: number): Order {
  const style = STYLES[rule & SortRule.STYLE];
  if (!style) throw programError("RANGE", `${rule} is not a rule of sorting`);
  const ascending: Order = rule & SortRule.NOCASE ? (a, b) => style(upcase(a), upcase(b)) : style;
  return rule & SortRule.DESCENDING ? (a, b) => ascending(b, a) : ascending;
}
