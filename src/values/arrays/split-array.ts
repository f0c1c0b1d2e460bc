import { programError } from "../../errors/errors";
import { EditableText } from "../cell";
import { FM, FM_CODE, SM, SM_CODE, splitText, VM } from "../marks";
import { LONGEST_TEXT, reserveArray, tooLargeToHold } from "../memory";
import { delimitedPart } from "./dynamic-array";
import { ItemSearch } from "./item-search";

/** The furthest position that can be assigned to. */
export const MAX_POSITION = 100_000_000;

export const tooFar = (): Error =>
  programError("RANGE", `A dynamic array position may be at most ${MAX_POSITION}`);

const MARKS = [FM, VM, SM];
/** Deeper than any level: for text that has no marks. */
export const NO_LEVEL = 3;
/** Text this short is quicker to scan than to split. */
export const SHORT = 48;

/** There is a check for room each time an array has grown by this many. */
const MANY_ITEMS = 2 ** 17;

type Item = string | SplitArray;

/** The outermost level whose mark is in the text: 0 for fields, 1 for values, 2 for subvalues. */
export function outermostLevel(text: string): number {
  if (text.length > SHORT)
    return text.includes(FM) ? 0 : text.includes(VM) ? 1 : text.includes(SM) ? 2 : NO_LEVEL;
  let level = NO_LEVEL;
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code >= SM_CODE && code <= FM_CODE && FM_CODE - code < level) level = FM_CODE - code;
  }
  return level;
}

/**
 * A dynamic array split into fields, each of which is split further only when that is needed.
 * Its methods take a position at this level, then positions in the levels below, where 0 means the whole item.
 */
export class SplitArray extends EditableText {
  /** Never empty: a null string is one null item. */
  private items: Item[];
  private hasSplitItems = false;
  private joined: string | undefined;
  /** Once someone has wanted the whole text, appends keep it up to date instead of dropping it. */
  private wanted = false;
  private search: ItemSearch | undefined = undefined;

  constructor(
    text: string,
    private readonly level = 0,
  ) {
    super();
    this.items = split(text, MARKS[level]!);
    this.joined = text;
    this.length = text.length;
  }

  /** The number of items, a null string counting as one. */
  get count(): number {
    return this.items.length;
  }

  text(): string {
    this.wanted = true;
    return (this.joined ??= this.join());
  }

  /** The item at an index counted from 0, which must exist. */
  item(index: number): string {
    const item = this.items[index]!;
    return typeof item === "string" ? item : item.text();
  }

  /** The level below the item at a position. */
  inner(position: number): SplitArray {
    return position > this.items.length ? new SplitArray("", this.level + 1) : this.splitItem(position - 1);
  }

  searcher(): ItemSearch {
    return (this.search ??= new ItemSearch(this));
  }

  extractField(position: number): string {
    return position < 1 || position > this.items.length ? "" : this.item(position - 1);
  }

  extract(position: number, inner: number, innermost: number): string {
    if (inner === 0 || position < 1 || position > this.items.length) return this.extractField(position);
    const item = this.items[position - 1]!;
    if (typeof item !== "string" || item.length > SHORT) {
      return this.splitItem(position - 1).extract(inner, innermost, 0);
    }
    const part = delimitedPart(item, MARKS[this.level + 1]!, inner);
    return innermost === 0 ? part : delimitedPart(part, SM, innermost);
  }

  /**
   * Replaces an item, or inserts before it. A negative position appends.
   * @param marksFrom The text's outermostLevel.
   * @param reuseLast COMPATIBLE.APPEND: an append takes the place of a null last item.
   */
  put(
    position: number,
    inner: number,
    innermost: number,
    text: string,
    marksFrom: number,
    insert: boolean,
    reuseLast: boolean,
  ): void {
    const { items } = this;
    const last = items.length - 1;
    let index = position > 0 ? position - 1 : 0;
    if (position < 0) index = this.length === 0 || (reuseLast && items[last]!.length === 0) ? last : last + 1;
    if (inner === 0 && index === last + 1 && marksFrom > this.level) return this.push(text);
    if (index > last) this.padTo(index);
    if (inner !== 0) {
      const item = this.splitItem(index);
      const before = item.length;
      item.put(inner, innermost, 0, text, marksFrom, insert, reuseLast);
      this.length += item.length - before;
    } else if (insert && (index < last || items[index]!.length > 0)) {
      items.splice(index, 0, text);
      this.length += text.length + 1;
    } else {
      this.length += text.length - items[index]!.length;
      items[index] = text;
    }
    this.changed(index);
    if (marksFrom <= this.level) this.resplit(index);
  }

  /** As put, in the usual case that text with no marks replaces an item. Otherwise it only gives false. */
  putItem(position: number, text: string): boolean {
    const { items } = this;
    if (position < 1 || position > items.length || this.search !== undefined) return false;
    this.length += text.length - items[position - 1]!.length;
    items[position - 1] = text;
    this.joined = undefined;
    this.removeAt = 0;
    return true;
  }

  /** As putItem, for the level below an item, where the text may also go just after the last. */
  putBelow(position: number, inner: number, text: string): boolean {
    if (position < 1 || position > this.items.length || this.search !== undefined) return false;
    const below = this.items[position - 1]!;
    if (typeof below === "string" || below.search !== undefined) return false;
    const { items, length } = below;
    const count = items.length;
    const index = inner >= 0 ? inner - 1 : length === 0 ? 0 : count;
    if (index < 0 || index > count || (index === count && below.wanted)) return false;
    const growth = text.length - (index < count ? items[index]!.length : -1);
    items[index] = text;
    below.length = length + growth;
    this.length += growth;
    this.joined = below.joined = undefined;
    this.removeAt = 0;
    return true;
  }

  appendField(text: string): void {
    this.put(-1, 0, 0, text, outermostLevel(text), false, false);
  }

  delete(position: number, inner: number, innermost: number): void {
    const { items } = this;
    const index = position > 0 ? position - 1 : 0;
    this.removeAt = 0;
    if (position < 0 || index >= items.length) return;
    this.length -= items[index]!.length;
    if (inner !== 0) {
      const item = this.splitItem(index);
      item.delete(inner, innermost, 0);
      this.length += item.length;
    } else if (items.length === 1) items[0] = "";
    else {
      if (index === 0) items.shift();
      else items.splice(index, 1);
      this.length--;
    }
    this.changed(Math.min(index, items.length - 1));
  }

  append(text: string): void {
    if (this.length + text.length >= LONGEST_TEXT) throw tooLargeToHold();
    const parts = split(text, MARKS[this.level]!);
    const first = parts[0]!;
    if (first !== "") {
      const index = this.items.length - 1;
      const last = this.items[index]!;
      const joined = this.wanted ? this.joined : undefined;
      if (typeof last === "string") this.items[index] = last + first;
      else last.append(first);
      this.length += first.length;
      this.changed(index);
      if (joined !== undefined) this.joined = joined + first;
    }
    for (let index = 1; index < parts.length; index++) this.push(parts[index]!);
    this.removeAt = 0;
  }

  /** A look at either end, the usual kind, does not need the whole text. */
  slice(start: number, end: number): string {
    if (this.joined !== undefined && this.length <= SHORT * 8) return this.joined.slice(start, end);
    const { items } = this;
    const mark = MARKS[this.level]!;
    let part = "";
    if (end <= SHORT * 8) {
      for (let index = 0; part.length < end && index < items.length; index++) {
        const item = items[index]!;
        part += (index > 0 ? mark : "") + item.slice(0, Math.min(end, item.length));
      }
      return part.slice(start, end);
    }
    const fromEnd = this.length - start;
    if (fromEnd > SHORT * 8) return this.text().slice(start, end);
    for (let index = items.length - 1; part.length < fromEnd && index >= 0; index--) {
      const item = items[index]!;
      part = (index > 0 ? mark : "") + item.slice(Math.max(item.length - fromEnd, 0), item.length) + part;
    }
    return part.slice(part.length - fromEnd, part.length - fromEnd + end - start);
  }

  private push(text: string): void {
    if (this.length + text.length >= LONGEST_TEXT) throw tooLargeToHold();
    if (this.items.length % MANY_ITEMS === 0) reserveArray(this.items.length);
    this.items.push(text);
    this.length += text.length + 1;
    this.joined =
      this.wanted && this.joined !== undefined ? this.joined + (MARKS[this.level] + text) : undefined;
    this.removeAt = 0;
    this.search?.appended(text);
  }

  private padTo(index: number): void {
    if (index >= MAX_POSITION) throw tooFar();
    if (index - this.items.length > MANY_ITEMS || index % MANY_ITEMS === 0) reserveArray(index);
    this.length += index + 1 - this.items.length;
    while (this.items.length <= index) this.items.push("");
    this.search = undefined;
  }

  private changed(index: number): void {
    this.joined = undefined;
    this.removeAt = 0;
    this.search?.changed(index);
  }

  private splitItem(index: number): SplitArray {
    const item = this.items[index]!;
    if (typeof item !== "string") return item;
    this.hasSplitItems = true;
    return (this.items[index] = new SplitArray(item, this.level + 1));
  }

  private join(): string {
    const { items } = this;
    const mark = MARKS[this.level]!;
    if (!this.hasSplitItems) return (items as string[]).join(mark);
    if (items.length > 16) return items.map((_, index) => this.item(index)).join(mark);
    let text = this.item(0);
    for (let index = 1; index < items.length; index++) text += mark + this.item(index);
    return text;
  }

  /** For an item that has been given this level's own mark. */
  private resplit(index: number): void {
    const { items } = this;
    const parts = splitText(this.item(index), MARKS[this.level]!);
    const after = items.splice(index).slice(1);
    for (const part of parts) items.push(part);
    for (const item of after) items.push(item);
    this.search = undefined;
  }
}

/** String.split calls into V8's runtime, which costs more than the whole job when the text is short. */
function split(text: string, mark: string): string[] {
  if (text.length > SHORT * 4) return splitText(text, mark);
  let end = text.indexOf(mark);
  const parts = [end < 0 ? text : text.slice(0, end)];
  while (end >= 0) {
    const start = end + 1;
    end = text.indexOf(mark, start);
    parts.push(end < 0 ? text.slice(start) : text.slice(start, end));
  }
  return parts;
}
