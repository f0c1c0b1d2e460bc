// Applies an operation to every subvalue of a dynamic array, or to matching subvalues of two.
import { isMark } from "../marks";
import { PACKED_LENGTH, packedOnto } from "../memory";

/** Where the element that starts at `start` ends: at any of the five marks. */
export function endOfElement(text: string, start: number): number {
  let at = start;
  while (at < text.length && !isMark(text.charCodeAt(at))) at++;
  return at;
}

export const hasElements = (text: string): boolean => endOfElement(text, 0) < text.length;

/** Keeps the marks where they are. A null string is one null element. */
export function mapElements(text: string, change: (element: string) => string): string {
  let done = "";
  let result = "";
  for (let start = 0; ;) {
    const end = endOfElement(text, start);
    result += change(text.slice(start, end));
    if (end === text.length) return done + result;
    result += text[end];
    if (result.length > PACKED_LENGTH) [done, result] = [packedOnto(done, result), ""];
    start = end + 1;
  }
}

export interface Operand {
  text: string;
  /** REUSE(): where this operand runs short, its last element stands in. */
  reuse: boolean;
}

/** Ranks above every mark, so that an operand that has ended never moves on. */
const ENDED = 0x100;

/** The result has the shape of both operands together. A side that has no such element gives undefined. */
export function zipElements(
  left: Operand,
  right: Operand,
  combine: (a: string | undefined, b: string | undefined) => string,
): string {
  const a = left.text;
  const b = right.text;
  let endA = endOfElement(a, 0);
  let endB = endOfElement(b, 0);
  let x: string | undefined = a.slice(0, endA);
  let y: string | undefined = b.slice(0, endB);
  let done = "";
  let result = "";
  for (;;) {
    const element = combine(x, y);
    const markA = endA < a.length ? a.charCodeAt(endA) : ENDED;
    const markB = endB < b.length ? b.charCodeAt(endB) : ENDED;
    const mark = Math.min(markA, markB);
    if (mark === ENDED) return done + result + element;
    result += element + String.fromCharCode(mark);
    if (result.length > PACKED_LENGTH) [done, result] = [packedOnto(done, result), ""];
    if (markA === mark) x = a.slice(endA + 1, (endA = endOfElement(a, endA + 1)));
    else if (!left.reuse) x = undefined;
    if (markB === mark) y = b.slice(endB + 1, (endB = endOfElement(b, endB + 1)));
    else if (!right.reuse) y = undefined;
  }
}
