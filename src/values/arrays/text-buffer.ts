import { EditableText } from "../cell";
import { CodeUnits } from "../characters/code-units";
import { FM, FM_CODE } from "../marks";
import { LONGEST_TEXT, reserve, tooLargeToHold } from "../memory";
import { CHUNK, FieldStarts } from "./field-starts";

/** V8 does not leave a concatenation this short in pieces, so its characters are quick to read. */
const SHORT = 12;
const CHECK_STEP = 2 ** 21;
/** After this many short appends in a row, with no look between, more are likely. */
const STREAK = 32;

/**
 * Long text. V8 copies all of a concatenated string each time a character of it is looked at; in chunks,
 * a look costs only the chunks it touches. It also remembers where it has found fields.
 */
export class TextBuffer extends EditableText {
  /** How many jobs have cost it a pass over its text. Past a few, splitting it into fields pays. */
  passes = 0;
  private starts = new FieldStarts();
  /** Whole chunks, cut on first need. The tail comes next, and then what is staged. */
  private chunks: string[] = [];
  private tail: string;
  /** Short appends are copied here, which leaves the garbage collector nothing to do. */
  private stage: CodeUnits | undefined = undefined;
  private staged = 0;
  private streak = 0;
  /** All but what is staged. */
  private whole: string | undefined;
  /** Once someone has wanted the whole text, appends keep it up to date instead of dropping it. */
  private wanted = false;
  private checkAt = 8 * CHECK_STEP;
  /** The text up to the end of the field that was last replaced, and after it, until any other change. */
  private head = "";
  private rest: string | undefined = undefined;

  constructor(text: string) {
    super();
    this.tail = this.whole = text;
    this.length = text.length;
  }

  text(): string {
    this.endStreak();
    this.wanted = true;
    return (this.whole ??= [...this.chunks, this.tail].join(""));
  }

  /** Looks for fields up to the given one. Gives how many of those there are. */
  findFields(last: number): number {
    const { starts, length } = this;
    while (starts.count <= last && starts.scanned < length) {
      const from = starts.scanned;
      starts.scan(this.slice(from, Math.min(from + CHUNK - (from % CHUNK), length)));
    }
    return Math.min(starts.count, last);
  }

  extractField(position: number): string {
    // In a walk, the field nearly always lies between two marks of the run that was last used.
    const { first, offsets, part } = this.starts.lastUsed;
    const next = position - first;
    if (next < 1 || next >= offsets.length) return this.findField(position);
    return part.slice(offsets.charCodeAt(next - 1) + 1, offsets.charCodeAt(next));
  }

  /** The field must have been found, and the text must hold no field mark. */
  replaceField(position: number, text: string): void {
    const start = this.starts.at(position - 1);
    // Changes in the order of their fields need not join up the pieces that the last one left.
    if (this.rest === undefined || start < this.head.length) {
      this.head = "";
      this.rest = this.text();
    }
    const { head, rest } = this;
    this.head = head + rest.slice(0, start - head.length) + text;
    this.rest = rest.slice(this.endOf(position) - head.length);
    this.tail = this.whole = this.head + this.rest;
    if (this.chunks.length > 0) this.chunks = [];
    this.starts.shift(position, this.whole.length - this.length);
    this.length = this.whole.length;
    this.removeAt = 0;
    this.passes++;
  }

  /** @param asField Puts a field mark before the text. */
  append(text: string, asField = false): void {
    const size = text.length;
    if (this.length + size >= this.checkAt) this.checkRoom(this.length + size);
    this.length += asField ? size + 1 : size;
    this.rest = undefined;
    this.removeAt = 0;
    if (size > SHORT) this.endStreak();
    if (++this.streak < STREAK) return this.extend(asField ? FM + text : text);
    const { units } = (this.stage ??= new CodeUnits(CHUNK + SHORT));
    let at = this.staged;
    if (asField) units[at++] = FM_CODE;
    for (let index = 0; index < size; index++) units[at++] = text.charCodeAt(index);
    this.staged = at;
    if (at >= CHUNK) this.unstage();
  }

  appendField(text: string): void {
    this.append(text, this.length > 0);
  }

  slice(start: number, end: number): string {
    this.endStreak();
    const { chunks, tail } = this;
    const tailStart = chunks.length * CHUNK;
    if (start >= tailStart) return tail.slice(start - tailStart, end - tailStart);
    if (end - start > CHUNK) return this.text().slice(start, end);
    const index = (start / CHUNK) | 0;
    const offset = index * CHUNK;
    const first = chunks[index]!.slice(start - offset, end - offset);
    return end - offset > CHUNK ? first + this.slice(offset + CHUNK, end) : first;
  }

  /** Writes over characters that are already there. */
  overlay(start: number, text: string): void {
    this.endStreak();
    this.cutChunks();
    const { chunks } = this;
    for (let done = 0; done < text.length;) {
      const index = ((start + done) / CHUNK) | 0;
      const at = start + done - index * CHUNK;
      const part = text.slice(done, done + CHUNK - at);
      const old = chunks[index] ?? this.tail;
      const changed = old.slice(0, at) + part + old.slice(at + part.length);
      if (index < chunks.length) chunks[index] = changed;
      else this.tail = changed;
      done += part.length;
    }
    this.whole = this.rest = undefined;
    if (this.starts.scanned > 0) this.starts = new FieldStarts();
  }

  /** Appending can fill a small heap between two ticks. */
  private checkRoom(length: number): void {
    if (length >= LONGEST_TEXT) throw tooLargeToHold();
    reserve(CHECK_STEP);
    this.checkAt = Math.min(length + CHECK_STEP, LONGEST_TEXT);
  }

  private findField(position: number): string {
    if (position < 1 || this.findFields(position) < position) return "";
    const start = this.starts.at(position - 1);
    const end = this.endOf(position);
    const { head, rest } = this;
    return rest !== undefined && start >= head.length
      ? rest.slice(start - head.length, end - head.length)
      : this.slice(start, end);
  }

  private endOf(position: number): number {
    const { starts, length } = this;
    return position < starts.count ? starts.at(position) - 1 : length;
  }

  /** Must come before any look at the text. */
  private endStreak(): void {
    if (this.streak === 0) return;
    this.streak = 0;
    this.unstage();
  }

  private unstage(): void {
    if (this.staged === 0) return;
    this.extend(this.stage!.text(this.staged));
    this.staged = 0;
  }

  private extend(text: string): void {
    this.tail += text;
    this.whole = this.wanted && this.whole !== undefined ? this.whole + text : undefined;
    // Packing the pieces as they come lets them die young.
    if (this.tail.length >= CHUNK) this.cutChunks();
  }

  private cutChunks(): void {
    const { tail } = this;
    let at = 0;
    for (; at + CHUNK <= tail.length; at += CHUNK) this.chunks.push(tail.slice(at, at + CHUNK));
    if (at > 0) this.tail = tail.slice(at);
  }
}
