import { SCRATCH, SCRATCH_SIZE } from "./code-units";

enum Fate {
  KEPT = 0,
  DROPPED = -1,
}

/** For each byte: its Fate, or its partner's code plus one. It is all KEPT between calls. */
const PARTNERS = new Int32Array(256);

function translatePart(part: string): string {
  SCRATCH.load(part);
  const { units } = SCRATCH;
  const partners = PARTNERS;
  let count = 0;
  for (let at = 0; at < part.length; at++) {
    const code = units[at]!;
    const partner = code < 256 ? partners[code]! : Fate.KEPT;
    units[count] = partner === Fate.KEPT ? code : partner - 1;
    if (partner !== Fate.DROPPED) count++;
  }
  return SCRATCH.text(count);
}

/** Changes each character of `from`, which must all be bytes, to its partner in `to`. One that has none is removed. */
export function translate(text: string, from: string, to: string): string {
  // The first of two alike is the one that counts.
  for (let at = from.length - 1; at >= 0; at--) {
    PARTNERS[from.charCodeAt(at)] = at < to.length ? to.charCodeAt(at) + 1 : Fate.DROPPED;
  }
  let result = "";
  for (let start = 0; start < text.length; start += SCRATCH_SIZE)
    result += translatePart(text.slice(start, start + SCRATCH_SIZE));
  for (let at = 0; at < from.length; at++) PARTNERS[from.charCodeAt(at)] = Fate.KEPT;
  return result;
}
