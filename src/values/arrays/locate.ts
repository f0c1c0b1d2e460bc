// LOCATE searches the level that the last of its positions is in, from there on. It gives the position of the item,
// or minus the position that the item would take.
import type { Cell } from "../cell";
import { FM, SM, VM } from "../marks";
import { endOfPart } from "./dynamic-array";
import { comparerFor, comparesAsNumber, type Order } from "./item-search";
import type { SplitArray } from "./split-array";
import { type Reader, splitToRead, textToSearch } from "./variable-text";

const MARKS = [FM, VM, SM];

export function locateIn(
  reader: Reader,
  cell: Cell,
  wanted: string,
  positions: number[],
  order: Order | undefined,
  noCase: boolean,
): number {
  const text = noCase ? undefined : textToSearch(cell);
  return text === undefined
    ? locateInSplit(splitToRead(reader, cell), wanted, positions, order, noCase)
    : locateInText(text, wanted, positions, order);
}

const startOf = (positions: number[]): number =>
  positions.length === 0 ? 1 : Math.max(positions[positions.length - 1]!, 1);

/** There is nothing to search. Even a null string is not found after a mark that ends the text. */
const amongNothing = (wanted: string, start: number, followsLastMark: boolean): number =>
  wanted === "" && !followsLastMark ? start : -start;

export function locateInSplit(
  whole: SplitArray,
  wanted: string,
  positions: number[],
  order: Order | undefined,
  noCase: boolean,
): number {
  let items = whole;
  const start = startOf(positions);
  let endsText = true;
  for (let level = 0; level < positions.length - 1; level++) {
    const position = Math.max(positions[level]!, 1);
    if (position > items.count) return -start;
    endsText &&= position === items.count;
    items = items.inner(position);
  }
  const { count } = items;
  if (start === count && items.item(count - 1) === "")
    return amongNothing(wanted, start, endsText && whole.length > 0);
  const search = items.searcher();
  const found = order ? search.findInOrder(wanted, start, order, noCase) : search.find(wanted, start, noCase);
  if (found > 0) return found;
  // A null item at the very end is a place waiting to be filled, unless it has been taken for a zero.
  const isVacant = found === -(count + 1) && start <= count && endsText && items.item(count - 1) === "";
  return isVacant && !comparesAsNumber(wanted, order) ? -count : found;
}

/** The same, for text that is not worth splitting. */
export function locateInText(
  text: string,
  wanted: string,
  positions: number[],
  order: Order | undefined,
): number {
  const start = startOf(positions);
  let from = 0;
  let limit = text.length;
  let level = 0;
  for (; level < positions.length - 1; level++) {
    let end = endOfPart(text, MARKS[level]!, from, limit);
    for (let skip = positions[level]! - 1; skip > 0; skip--) {
      if (end === limit) return -start;
      end = endOfPart(text, MARKS[level]!, (from = end + 1), limit);
    }
    limit = end;
  }
  const mark = MARKS[level]!;
  const endsText = limit === text.length;
  const compare = order && comparerFor(wanted, order);
  const sign = order?.descending ? -1 : 1;
  for (let position = 1; ; position++) {
    const end = endOfPart(text, mark, from, limit);
    if (position >= start) {
      if (position === start && from === limit) return amongNothing(wanted, start, endsText && text !== "");
      if (compare) {
        const difference = sign * compare(text.slice(from, end), wanted);
        if (difference >= 0) return difference === 0 ? position : -position;
      } else if (end - from === wanted.length && text.slice(from, end) === wanted) return position;
    }
    if (end === limit) {
      if (position < start) return -start;
      return from === limit && endsText && !comparesAsNumber(wanted, order) ? -position : -(position + 1);
    }
    from = end + 1;
  }
}
