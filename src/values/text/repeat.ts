import { programError } from "../../errors/errors";

/** A little under the longest string that V8 can hold. */
const MAX_TEXT_LENGTH = 500_000_000;

const SPACES = " ".repeat(256);

/** STR(). A count below one gives the null string. */
export function repeat(text: string, count: number): string {
  if (count < 1 || text === "") return "";
  if (text === " " && count <= SPACES.length) return SPACES.slice(0, count);
  if (text.length * count > MAX_TEXT_LENGTH) {
    throw programError("INVALID_DATA_SIZE", `A string may have at most ${MAX_TEXT_LENGTH} characters`);
  }
  return text.repeat(count);
}
