import { isMark, swapMarks } from "../marks";

const LETTER = /\p{L}/u;

export const isDigit = (code: number): boolean => code >= 48 && code <= 57;

export const isAsciiLetter = (code: number): boolean => (code | 32) >= 97 && (code | 32) <= 122;

/** A letter of any alphabet. The marks are not letters. */
export function isLetter(code: number): boolean {
  if (code < 128) return isAsciiLetter(code);
  return !isMark(code) && LETTER.test(swapMarks(String.fromCharCode(code)));
}
