// Pattern matching, for MATCHES, MATCHFIELD, LIKE and the P conversion.
// A few guesses settle most matches. Beyond those, the work is the length of the text times the number of elements.
import { isDigit, isLetter } from "./characters/character-class";
import { upcase } from "./characters/letter-case";
import { VM } from "./marks";
import { PARSED_BYTES, reserve } from "./memory";

/** One element of a template: a literal, or a run of one kind of character. */
interface Element {
  kind: "literal" | "A" | "N" | "X";
  literal: string;
  negated: boolean;
  min: number;
  max: number;
}

/** Every character starts one of these: any text, a counted run, a quoted literal or a bare character. */
const ELEMENT = /\.\.\.|(~?)(?:(\d+)(?:-(\d+))?([ANX])|"([^"]*)"|'([^']*)'|(\d+|[^]))/giy;

const literalElement = (literal: string, negated: boolean): Element => ({
  kind: "literal",
  literal,
  negated,
  min: literal.length,
  max: literal.length,
});

function runElement(kind: string, negated: boolean, min: number, max: number): Element {
  return { kind: kind.toUpperCase() as Element["kind"], literal: "", negated, min, max };
}

/** Gives undefined for a template with an unclosed quote, which matches nothing. */
function parseTemplate(template: string): Element[] | undefined {
  const elements: Element[] = [];
  for (const [whole, tilde, count, upTo, kind, doubleQuoted, singleQuoted, bare] of template.matchAll(
    ELEMENT,
  )) {
    const negated = tilde === "~";
    if (whole === "...") elements.push(runElement("X", false, 0, Infinity));
    else if (kind) {
      const min = Number(count);
      elements.push(runElement(kind, negated, min, upTo ? Number(upTo) : min || Infinity));
    } else if (bare === undefined) elements.push(literalElement(doubleQuoted ?? singleQuoted!, negated));
    else if (bare === '"' || bare === "'") return undefined;
    else
      for (let at = 0; at < bare.length; at++) elements.push(literalElement(bare[at]!, negated && at === 0));
  }
  return elements;
}

function accepts({ kind, negated }: Element, code: number): boolean {
  return kind === "X" || (kind === "N" ? isDigit(code) : isLetter(code)) !== negated;
}

/**
 * `ends` marks the positions from which the rest of the template matches the rest of the text.
 * Marks in `starts` the positions of which that is true with this element put in front.
 */
function markStarts(element: Element, text: string, ends: Uint8Array, starts: Uint8Array): void {
  const { min, max, literal, negated } = element;
  const { length } = text;
  if (element.kind === "literal") {
    for (let at = 0; at <= length; at++) {
      const fits = at + min <= length && ends[at + min] === 1;
      const isThere = fits && min > 0 && text[at] === literal[0] && text.startsWith(literal, at);
      starts[at] = fits && (min === 0 || isThere !== negated) ? 1 : 0;
    }
    return;
  }
  let runEnd = length;
  let nearestEnd = length + 1;
  for (let at = length; at >= 0; at--) {
    if (at < length && !accepts(element, text.charCodeAt(at))) runEnd = at;
    if (at + min <= length && ends[at + min] === 1) nearestEnd = at + min;
    starts[at] = nearestEnd <= runEnd && nearestEnd - at <= max ? 1 : 0;
  }
}

/** Where an element that is known to match at `start` ends. X takes as little as it can, A and N as much. */
function endOf(element: Element, text: string, start: number, ends: Uint8Array): number {
  if (element.kind === "literal") return start + element.min;
  if (element.kind === "X") return ends.indexOf(1, start + element.min);
  const limit = Math.min(text.length, start + element.max);
  let end = start;
  while (end < limit && accepts(element, text.charCodeAt(end))) end++;
  return ends.lastIndexOf(1, end);
}

/** The positions from which no more of a template is needed: just the end of the text. */
function lastRow({ length }: string): Uint8Array {
  const row = new Uint8Array(length + 1);
  row[length] = 1;
  return row;
}

function isMatch(elements: Element[], text: string): boolean {
  let ends = lastRow(text);
  let starts = lastRow(text);
  for (let index = elements.length - 1; index >= 0; index--) {
    markStarts(elements[index]!, text, ends, starts);
    [starts, ends] = [ends, starts];
  }
  return ends[0] === 1;
}

/** Where each element ends, or false if the text does not match. */
function endsOf(elements: Element[], text: string): number[] | false {
  if (!isMatch(elements, text)) return false;
  const rows = elements.map(() => lastRow(text));
  for (let index = elements.length - 1; index > 0; index--)
    markStarts(elements[index]!, text, rows[index]!, rows[index - 1]!);
  let at = 0;
  return elements.map((element, index) => (at = endOf(element, text, at, rows[index]!)));
}

/** How many lengths of its elements a template may try in turn. */
const FEW_GUESSES = 100;

/** Tries each length of each element, in the order that `endOf` prefers, and notes where each one ended. */
class Guesser {
  readonly ends: number[] = [];
  private guessesLeft = 0;

  /** Gives undefined if that would take too long. */
  match(elements: Element[], text: string): boolean | undefined {
    if (elements.length > FEW_GUESSES) return undefined;
    this.guessesLeft = FEW_GUESSES;
    const isFound = this.matchFrom(elements, 0, text, 0);
    return isFound || this.guessesLeft >= 0 ? isFound : undefined;
  }

  private matchFrom(elements: Element[], index: number, text: string, at: number): boolean {
    for (; index < elements.length; index++) {
      const element = elements[index]!;
      const shortest = at + element.min;
      let end = element.max > text.length - at ? text.length : at + element.max;
      if (end < shortest) return false;
      if (element.kind === "literal") {
        if (end > at && isAt(text, element.literal, at) === element.negated) return false;
      } else if (element.kind !== "X") {
        const limit = end;
        for (end = at; end < limit && accepts(element, text.charCodeAt(end));) end++;
        if (end < shortest) return false;
      }
      if (end > shortest && index + 1 < elements.length)
        return this.guess(elements, index, text, shortest, end);
      this.ends[index] = at = end;
    }
    return at === text.length;
  }

  private guess(
    elements: Element[],
    index: number,
    text: string,
    shortest: number,
    longest: number,
  ): boolean {
    const isLazy = elements[index]!.kind === "X";
    const { literal, negated } = elements[index + 1]!;
    for (let end = isLazy ? shortest : longest; end >= shortest && end <= longest; end += isLazy ? 1 : -1) {
      if (isLazy && literal !== "" && !negated) {
        end = text.indexOf(literal, end);
        if (end < 0 || end > longest) return false;
      }
      if (--this.guessesLeft < 0) return false;
      this.ends[index] = end;
      if (this.matchFrom(elements, index + 1, text, end)) return true;
    }
    return false;
  }
}

function isAt(text: string, literal: string, start: number): boolean {
  for (let at = 0; at < literal.length; at++)
    if (text.charCodeAt(start + at) !== literal.charCodeAt(at)) return false;
  return true;
}

/** A pattern, parsed once. Value marks separate alternative templates. */
export class Pattern {
  private readonly templates: Element[][];
  private readonly guesser = new Guesser();

  constructor(
    pattern: string,
    private readonly noCase = false,
  ) {
    reserve(pattern.length * PARSED_BYTES);
    const templates = (noCase ? upcase(pattern) : pattern).split(VM).map(parseTemplate);
    this.templates = templates.filter((elements) => elements !== undefined);
  }

  matches(text: string): boolean {
    const subject = this.noCase ? upcase(text) : text;
    for (const elements of this.templates)
      if (this.guesser.match(elements, subject) ?? isMatch(elements, subject)) return true;
    return false;
  }

  /** The part of the text that each element matched, or undefined if it does not match. */
  parts(text: string): string[] | undefined {
    const subject = this.noCase ? upcase(text) : text;
    for (const elements of this.templates) {
      const verdict = this.guesser.match(elements, subject);
      const ends = verdict === undefined ? endsOf(elements, subject) : verdict && this.guesser.ends;
      if (ends) return elements.map((_, index) => text.slice(index === 0 ? 0 : ends[index - 1], ends[index]));
    }
    return undefined;
  }
}

/** For a single use. To match many texts, keep a Pattern. */
export const matches = (text: string, pattern: string, noCase = false): boolean =>
  new Pattern(pattern, noCase).matches(text);
