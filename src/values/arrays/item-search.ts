// LOCATE. The answer is always that of a scan from the start; a list that is searched often gets there quicker.
import { isDigit } from "../characters/character-class";
import { upcase } from "../characters/letter-case";
import { compareText } from "../compare";
import { isMark } from "../marks";
import { parseNumber } from "../numbers";

interface Items {
  readonly count: number;
  item(index: number): string;
}

type Compare = (a: string, b: string) => number;

export interface Order {
  descending: boolean;
  /** "numeric" is right-justified, except that two whole numbers compare as numbers. */
  justify: "left" | "right" | "numeric";
}

/** A list must be longer than this, and searched more often than this without a change, to earn a shortcut. */
const SHORT_LIST = 12;
const FEW_SEARCHES = 4;

const MAX_DIGITS = 15;

/** A null item of the list counts as zero. */
function isWhole(text: string): boolean {
  const first = text.length > 0 ? text.charCodeAt(0) : 0;
  let at = (first === 43 || first === 45) && text.length > 1 ? 1 : 0;
  if (text.length - at > MAX_DIGITS) return false;
  while (at < text.length && isDigit(text.charCodeAt(at))) at++;
  return at === text.length;
}

export const comparesAsNumber = (wanted: string, order: Order | undefined): boolean =>
  order?.justify === "numeric" && wanted !== "" && isWhole(wanted);

/** Marks come before any text, so that compound items are in the order of their first parts. */
const rank = (code: number): number => (isMark(code) ? code - 256 : code);

const compareLeft: Compare = (a, b) => {
  if (a === b) return 0;
  const shorter = Math.min(a.length, b.length);
  for (let at = 0; at < shorter; at++) {
    const x = a.charCodeAt(at);
    const y = b.charCodeAt(at);
    if (x !== y) return rank(x) - rank(y);
  }
  return a.length - b.length;
};

/** The shorter comes first, even if the longer starts with spaces. */
const compareRight: Compare = (a, b) => a.length - b.length || compareLeft(a, b);

const HAS_MARK = /[\xfb-\xff]/;

/** For text with no marks, V8's own comparison gives the same order, and is quicker over a long common start. */
const compareRightUnmarked: Compare = (a, b) => a.length - b.length || compareText(a, b);

/** Against a whole number, QM gives marks no special place. */
const compareWhole: Compare = (a, b) =>
  isWhole(a) && isWhole(b) ? (parseNumber(a) ?? 0) - (parseNumber(b) ?? 0) : compareRightUnmarked(a, b);

/** In a descending left-justified list, QM passes over an item when either text starts with the other. */
const compareForDescending: Compare = (a, b) =>
  a !== b && (a.startsWith(b) || b.startsWith(a)) ? 1 : compareLeft(a, b);

export function comparerFor(wanted: string, order: Order): Compare {
  if (order.justify === "left") return order.descending ? compareForDescending : compareLeft;
  return comparesAsNumber(wanted, order) ? compareWhole : compareRight;
}

/** A search gives the position counted from 1 if the item is there, or else minus the position it would take. */
export class ItemSearch {
  private searches = 0;
  /** The first position of each item. */
  private positions: Map<string, number> | undefined;
  /** An order that the list is known to be in. */
  private sorted: { compare: Compare; sign: number; hasMarks: boolean } | undefined;
  /** Where items were found by searches in one order, since the last change. */
  private found: { order: Order; positions: Map<string, number> } | undefined;

  constructor(private readonly items: Items) {}

  appended(text: string): void {
    if (this.positions && !this.positions.has(text)) this.positions.set(text, this.items.count);
    this.checkNeighbours(this.items.count - 1);
  }

  changed(index: number): void {
    this.positions = this.found = undefined;
    this.searches = 0;
    this.checkNeighbours(index);
  }

  find(wanted: string, start: number, noCase: boolean): number {
    const { items } = this;
    if (noCase) wanted = upcase(wanted);
    else if (start === 1 && this.earnsShortcut()) return this.indexed().get(wanted) ?? this.pastTheEnd(start);
    for (let index = start - 1; index < items.count; index++) {
      if ((noCase ? upcase(items.item(index)) : items.item(index)) === wanted) return index + 1;
    }
    return this.pastTheEnd(start);
  }

  findInOrder(wanted: string, start: number, order: Order, noCase: boolean): number {
    if (start !== 1 || noCase) return this.scanInOrder(wanted, start, order, noCase);
    const known = this.found?.order === order ? this.found.positions.get(wanted) : undefined;
    if (known !== undefined) return known;
    const position = this.scanInOrder(wanted, start, order, noCase);
    if (position < 0 || !this.earnsShortcut()) return position;
    if (this.found?.order !== order) this.found = { order, positions: new Map() };
    this.found.positions.set(wanted, position);
    return position;
  }

  private scanInOrder(wanted: string, start: number, order: Order, noCase: boolean): number {
    const { items } = this;
    if (noCase) wanted = upcase(wanted);
    const sign = order.descending ? -1 : 1;
    let compare = comparerFor(wanted, order);
    let index = start - 1;
    if (!noCase && compare !== compareForDescending && this.isSorted(compare, sign)) {
      if (compare !== compareWhole && !this.sorted!.hasMarks && !HAS_MARK.test(wanted))
        compare = compare === compareLeft ? compareText : compareRightUnmarked;
      for (let end = items.count; index < end;) {
        const middle = (index + end) >>> 1;
        if (sign * compare(items.item(middle), wanted) < 0) index = middle + 1;
        else end = middle;
      }
    }
    for (; index < items.count; index++) {
      const difference = sign * compare(noCase ? upcase(items.item(index)) : items.item(index), wanted);
      if (difference >= 0) return difference === 0 ? index + 1 : -(index + 1);
    }
    return this.pastTheEnd(start);
  }

  private pastTheEnd(start: number): number {
    return -Math.max(start, this.items.count + 1);
  }

  private earnsShortcut(): boolean {
    return this.items.count > SHORT_LIST && ++this.searches > FEW_SEARCHES;
  }

  private indexed(): Map<string, number> {
    if (this.positions) return this.positions;
    const positions = new Map<string, number>();
    for (let index = this.items.count - 1; index >= 0; index--)
      positions.set(this.items.item(index), index + 1);
    return (this.positions = positions);
  }

  private isSorted(compare: Compare, sign: number): boolean {
    if (this.sorted?.compare === compare && this.sorted.sign === sign) return true;
    // Checking costs no more than the scan it replaces, and the result outlasts insertions in order.
    if (this.items.count <= SHORT_LIST) return false;
    this.sorted = { compare, sign, hasMarks: false };
    for (let index = 0; this.sorted && index < this.items.count; index++) this.checkAgainstPrevious(index);
    return this.sorted !== undefined;
  }

  private checkNeighbours(index: number): void {
    this.checkAgainstPrevious(index);
    if (index + 1 < this.items.count) this.checkAgainstPrevious(index + 1);
  }

  private checkAgainstPrevious(index: number): void {
    if (!this.sorted) return;
    const { compare, sign } = this.sorted;
    const item = this.items.item(index);
    this.sorted.hasMarks ||= compare !== compareWhole && HAS_MARK.test(item);
    // Whole numbers mixed with other text have no consistent order.
    const mixed = compare === compareWhole && !isWhole(item);
    if (mixed || (index > 0 && sign * compare(this.items.item(index - 1), item) > 0)) this.sorted = undefined;
  }
}
