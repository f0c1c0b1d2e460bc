// Pattern matching, for MATCHES, MATCHFIELD, LIKE and the P conversion.
// The work is the length of the text times the number of elements: there is no backtracking.
import { isDigit, isLetter } from "./characters/character-class";
import { upcase } from "./characters/letter-case";
import { VM } from "./marks";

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

/** Most templates have no element of variable length but the last, and need only one pass. Gives undefined for the others. */
function matchFixed(elements: Element[], text: string): boolean | undefined {
  let at = 0;
  for (const element of elements) {
    const { min, max } = element;
    if (min !== max && element !== elements[elements.length - 1]) return undefined;
    const end = at + Math.max(Math.min(text.length - at, max), min);
    if (end > text.length || min > max) return false;
    if (element.kind !== "literal") {
      for (; at < end; at++) if (!accepts(element, text.charCodeAt(at))) return false;
    } else if (end > at && text.startsWith(element.literal, at) === element.negated) return false;
    at = end;
  }
  return at === text.length;
}

/** Text shorter than this is matched without allocating. */
const SHORT_TEXT = 64;

/** A pattern, parsed once. Value marks separate alternative templates. */
export class Pattern {
  private readonly templates: Element[][];
  private readonly shortRows: Uint8Array[] = [];

  constructor(
    pattern: string,
    private readonly noCase = false,
  ) {
    const templates = (noCase ? upcase(pattern) : pattern).split(VM).map(parseTemplate);
    this.templates = templates.filter((elements) => elements !== undefined);
  }

  matches(text: string): boolean {
    return this.templateFor(this.noCase ? upcase(text) : text) !== undefined;
  }

  /** The part of the text that each element matched, or undefined if it does not match. */
  parts(text: string): string[] | undefined {
    const subject = this.noCase ? upcase(text) : text;
    const elements = this.templateFor(subject);
    if (!elements) return undefined;
    const rows = this.rowsFor(text, elements.length + 1);
    rows[elements.length]!.fill(0)[text.length] = 1;
    for (let index = elements.length - 1; index > 0; index--) {
      markStarts(elements[index]!, subject, rows[index + 1]!, rows[index]!);
    }
    let at = 0;
    return elements.map((element, index) =>
      text.slice(at, (at = endOf(element, subject, at, rows[index + 1]!))),
    );
  }

  private rowsFor({ length }: string, count: number): Uint8Array[] {
    const rows = length < SHORT_TEXT ? this.shortRows : [];
    while (rows.length < count) rows.push(new Uint8Array(Math.max(length + 1, SHORT_TEXT)));
    return rows;
  }

  private templateFor(text: string): Element[] | undefined {
    const { length } = text;
    for (const elements of this.templates) {
      const verdict = matchFixed(elements, text);
      if (verdict === true) return elements;
      if (verdict === false) continue;
      const rows = this.rowsFor(text, 2);
      let ends = rows[0]!;
      let starts = rows[1]!;
      for (let at = 0; at < length; at++) ends[at] = 0;
      ends[length] = 1;
      for (let index = elements.length - 1; index >= 0; index--) {
        const marked = starts;
        markStarts(elements[index]!, text, ends, marked);
        starts = ends;
        ends = marked;
      }
      if (ends[0] === 1) return elements;
    }
    return undefined;
  }
}

/** For a single use. To match many texts, keep a Pattern. */
export const matches = (text: string, pattern: string, noCase = false): boolean =>
  new Pattern(pattern, noCase).matches(text);
