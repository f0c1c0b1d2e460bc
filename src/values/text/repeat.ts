import { MAX_TEXT_LENGTH, reserve, textTooLong } from "../memory";

const SPACES = " ".repeat(256);

/** STR(). A count below one gives the null string. */
export function repeat(text: string, count: number): string {
  if (count < 1 || text === "") return "";
  if (text === " " && count <= SPACES.length) return SPACES.slice(0, count);
  if (text.length * count > MAX_TEXT_LENGTH) throw textTooLong();
  reserve(text.length * count);
  return text.repeat(count);
}
