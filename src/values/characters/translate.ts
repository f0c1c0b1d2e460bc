import { SCRATCH, SCRATCH_SIZE } from "./code-units";

const DROPPED = -1;

const UNCHANGED = new Int32Array(256).map((_, code) => code);

/** Changes bytes into other characters, or removes them. */
export class Translation {
  /** For each byte: the code that it becomes, or DROPPED. */
  private readonly partners = UNCHANGED.slice();

  /** Each character of `from`, which must all be bytes, becomes its partner in `to`. One that has none is removed. */
  constructor(from: string, to: string) {
    this.pair(from, to);
  }

  pair(from: string, to: string): void {
    // The first of two alike is the one that counts.
    for (let at = from.length - 1; at >= 0; at--)
      this.partners[from.charCodeAt(at)] = at < to.length ? to.charCodeAt(at) : DROPPED;
  }

  apply(text: string): string {
    if (text.length <= SCRATCH_SIZE) return this.applyToPart(text);
    let result = "";
    for (let start = 0; start < text.length; start += SCRATCH_SIZE)
      result += this.applyToPart(text.slice(start, start + SCRATCH_SIZE));
    return result;
  }

  private applyToPart(part: string): string {
    SCRATCH.load(part);
    const { units } = SCRATCH;
    const { partners } = this;
    const { length } = part;
    let count = 0;
    let changes = 0;
    for (let at = 0; at < length; at++) {
      const code = units[at]!;
      const partner = code < 256 ? partners[code]! : code;
      changes |= partner ^ code;
      units[count] = partner;
      count += ~partner >>> 31;
    }
    return changes === 0 ? part : SCRATCH.text(count);
  }
}

/** It changes nothing between calls. */
const SCRATCH_TRANSLATION = new Translation("", "");

/** For a single use. To translate many texts alike, keep a Translation. */
export function translate(text: string, from: string, to: string): string {
  SCRATCH_TRANSLATION.pair(from, to);
  const result = SCRATCH_TRANSLATION.apply(text);
  SCRATCH_TRANSLATION.pair(from, from);
  return result;
}

/** Below this, V8's own replacing is the quicker. */
const LONG = 2000;
const WIDE = /[^\0-\xff]/;

/** Changes every one of a byte into another. V8 would make a piece of each line of a long report. */
export function replaceCharacter(text: string, from: string, to: string): string {
  if (text.length < LONG || WIDE.test(text)) return text.replaceAll(from, to);
  const bytes = Buffer.from(text, "latin1");
  const replacement = to.charCodeAt(0);
  for (let at = text.indexOf(from); at >= 0; at = text.indexOf(from, at + 1)) bytes[at] = replacement;
  return bytes.toString("latin1");
}
