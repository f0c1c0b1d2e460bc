// REPLACE(), INSERT() and DELETE() on plain text, which is quicker than splitting it and joining it again.
import { FM, SM, VM } from "../marks";

interface Place {
  start: number;
  end: number;
  /** The mark between the part and its neighbours. */
  mark: string;
}

/** Moves a place in to one of its parts. Gives false if it has no such part. */
function narrow(text: string, place: Place, mark: string, position: number): boolean {
  let { start } = place;
  let next = text.indexOf(mark, start);
  for (let skip = position - 1; skip > 0; skip--) {
    if (next < 0 || next >= place.end) return false;
    start = next + 1;
    next = text.indexOf(mark, start);
  }
  place.start = start;
  if (next >= 0 && next < place.end) place.end = next;
  place.mark = mark;
  return position > 0;
}

/** Gives undefined if the position is not there, which SplitArray must then deal with. */
export function placeOf(text: string, field: number, value: number, subvalue: number): Place | undefined {
  const place = { start: 0, end: text.length, mark: FM };
  const isThere =
    narrow(text, place, FM, field) &&
    (value === 0 ||
      (narrow(text, place, VM, value) && (subvalue === 0 || narrow(text, place, SM, subvalue))));
  return isThere ? place : undefined;
}

export const withReplaced = (text: string, { start, end }: Place, item: string): string =>
  text.slice(0, start) + item + text.slice(end);

export function withInserted(text: string, { start, end, mark }: Place, item: string): string {
  // A null part at the end is a place waiting to be filled.
  const isVacant = start === end && text.charAt(end) !== mark;
  return text.slice(0, start) + (isVacant ? item : item + mark) + text.slice(start);
}

export function withDeleted(text: string, { start, end, mark }: Place): string {
  if (text.charAt(end) === mark) return text.slice(0, start) + text.slice(end + 1);
  return text.slice(0, start > 0 && text[start - 1] === mark ? start - 1 : start) + text.slice(end);
}
