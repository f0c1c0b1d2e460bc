// Totals and extremes of the numbers in a dynamic array. Elements that are not numbers are passed over.
import { endOfElement } from "../arrays/elementwise";
import { FM_CODE, SM, SM_CODE, VM, VM_CODE } from "../marks";
import { formatNumber, parseNumber, parsePaddedNumber } from "../numbers";

const amount = (text: string, start: number, end: number): number =>
  parseNumber(text, start, end) ?? parsePaddedNumber(text.slice(start, end)) ?? 0;

/** SUM(): adds up each run of the lowest level that is present, keeping the other marks. */
export function sumLowestLevel(text: string, precision: number): string {
  const level = text.includes(SM) ? SM_CODE : text.includes(VM) ? VM_CODE : FM_CODE;
  let result = "";
  let total = 0;
  for (let start = 0; ;) {
    const end = endOfElement(text, start);
    total += amount(text, start, end);
    if (end === text.length) return result + formatNumber(total, precision);
    if (text.charCodeAt(end) !== level) {
      result += formatNumber(total, precision) + text[end];
      total = 0;
    }
    start = end + 1;
  }
}

/** Of two lists of as many values, if all are numbers. Each product is rounded, as it would be in a list. */
export function sumOfProducts(a: string, b: string, precision: number): number | undefined {
  let total = 0;
  for (let startA = 0, startB = 0; ;) {
    const endA = endOfElement(a, startA);
    const endB = endOfElement(b, startB);
    const x = endA === startA ? 0 : parseNumber(a, startA, endA);
    const y = endB === startB ? 0 : parseNumber(b, startB, endB);
    if (x === undefined || y === undefined) return undefined;
    const product = x * y;
    total += Number.isSafeInteger(product) ? product : (parseNumber(formatNumber(product, precision)) ?? 0);
    if (endA === a.length || endB === b.length)
      return endA === a.length && endB === b.length ? total : undefined;
    if (a.charCodeAt(endA) !== VM_CODE || b.charCodeAt(endB) !== VM_CODE) return undefined;
    startA = endA + 1;
    startB = endB + 1;
  }
}

/** SUMMATION() */
export function sumAll(text: string): number {
  let total = 0;
  for (let start = 0; start < text.length;) {
    const end = endOfElement(text, start);
    total += amount(text, start, end);
    start = end + 1;
  }
  return total;
}

/** The first largest element, or with a direction of -1 the first smallest, as it is written. */
export function extreme(text: string, direction: 1 | -1): string {
  let best = -Infinity;
  let found = "";
  for (let start = 0; start < text.length;) {
    const end = endOfElement(text, start);
    const number = parseNumber(text, start, end);
    if (number !== undefined && number * direction > best) {
      best = number * direction;
      found = text.slice(start, end);
    }
    start = end + 1;
  }
  return found;
}
