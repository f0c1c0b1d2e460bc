// Changes to plain text. For a change or two, that is quicker than splitting it and joining it again.
import { FM, SM, VM } from "../marks";
import { endOfPart } from "./dynamic-array";

/**
 * Replaces an item, or inserts before it, as SplitArray's `put` does.
 * @param reuseLast COMPATIBLE.APPEND: an append takes the place of a null last item.
 */
export function withItem(
  text: string,
  field: number,
  value: number,
  subvalue: number,
  item: string,
  insert: boolean,
  reuseLast: boolean,
): string {
  let start = 0;
  let end = text.length;
  let padding = "";
  let mark = FM;
  let isLast = true;
  for (let position = field; ;) {
    const limit = end;
    if (position >= 0) {
      let skip = position - 1;
      for (; (end = endOfPart(text, mark, start, limit)) < limit && skip > 0; skip--) start = end + 1;
      if (skip > 0) {
        start = limit;
        padding += skip === 1 ? mark : mark.repeat(skip);
      }
    } else if (start < limit) {
      start = limit;
      if (!reuseLast || text[limit - 1] !== mark) padding += mark;
    }
    isLast = end === limit;
    position = mark === FM ? value : mark === VM ? subvalue : 0;
    if (position === 0) break;
    mark = mark === FM ? VM : SM;
  }
  // A null part at the end is a place waiting to be filled.
  if (insert && !(isLast && start === end)) return text.slice(0, start) + (item + mark) + text.slice(start);
  return text.slice(0, start) + (padding + item) + text.slice(end);
}

/** Takes out an item and one mark, as SplitArray's `delete` does. */
export function withoutItem(text: string, field: number, value: number, subvalue: number): string {
  let start = 0;
  let end = text.length;
  for (let position = field, mark = FM; position >= 0; mark = mark === FM ? VM : SM) {
    const first = start;
    const limit = end;
    for (let skip = position - 1; (end = endOfPart(text, mark, start, limit)), skip > 0; skip--) {
      if (end === limit) return text;
      start = end + 1;
    }
    position = mark === FM ? value : mark === VM ? subvalue : 0;
    if (position !== 0) continue;
    if (end < limit) return text.slice(0, start) + text.slice(end + 1);
    return text.slice(0, start > first ? start - 1 : start) + text.slice(end);
  }
  return text;
}
