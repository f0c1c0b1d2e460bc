import { splitWords } from "../src/session/commands/words";

/** What lies between the spaces that are outside quotes, as it was typed. */
export function splitParameters(sentence: string): string[] {
  const parameters: string[] = [];
  for (const { typed, gap } of splitWords(sentence))
    parameters.push(gap === "" ? (parameters.pop() ?? "") + typed : typed);
  return parameters;
}

/** The first word, and all that follows it from the space, quote, comma or bracket on. */
export function splitVerb(sentence: string): [verb: string, tail: string] {
  const end = sentence.search(/[ \t]|(?<=.)["',(]/);
  return end < 0 ? [sentence, ""] : [sentence.slice(0, end), sentence.slice(end)];
}

/** Joins each line that ends with an underscore to the next, with a space in its place. */
export function joinContinued(lines: readonly string[]): string[] {
  const joined: string[] = [];
  let started = "";
  lines.forEach((line, at) => {
    if (line.endsWith("_") && at < lines.length - 1) started += `${line.slice(0, -1)} `;
    else {
      joined.push(started + line);
      started = "";
    }
  });
  return joined;
}
