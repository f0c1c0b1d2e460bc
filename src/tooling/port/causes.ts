// Puts errors that have one cause under one heading.
import { isError } from "../../compiler/diagnostics";
import type { Diagnostic } from "../../compiler/syntax-tree";

export const MISSING_INCLUDE = /^The include record (\S+) is not in (.*)$/;

/** One mistake in the blocks, or one missing declaration, can lead to any number of these. */
const CONSEQUENCE =
  /has no (END|NEXT|REPEAT|FOR|LOOP|BEGIN CASE|END CASE)$|^This END |does not follow a statement|^Label .* is not defined|no DIM makes it a matrix|^Expected NEXT|not inside a loop|is not in a loop/;

const HEADINGS: [RegExp, string][] = [
  [MISSING_INCLUDE, "An include record is missing"],
  [
    /calls on C, which .*/,
    "It calls on C, which is out of scope. BASIC names the nearest thing to each call",
  ],
  [
    /(?:calls on|is for calls on) (.*), which is out of Fieldmark's scope(\. .*)/,
    "It calls on $1, which is out of scope$2",
  ],
  [/^Label \S+ (is .*)/, "A label $1"],
  [/^Expected NEXT .*/, "NEXT names another variable than its FOR"],
  [/^\S+ (is already (defined|in use|a scalar variable))/, "A name $1"],
  [/^Matrix \S+ (.*)/, "A matrix $1"],
  [/^(Expected .*), but found [\w'"].*/, "$1, but found something else"],
];

function headingOf({ message }: Diagnostic): string {
  for (const [pattern, heading] of HEADINGS) {
    const found = pattern.exec(message);
    if (found) return found[0].replace(pattern, heading);
  }
  return message;
}

/** Each cause of a program's failure, with the first error that shows it. */
export function causesOf(diagnostics: Diagnostic[]): Map<string, Diagnostic> {
  const errors = diagnostics.filter(isError);
  const roots = errors.filter(({ message }) => !CONSEQUENCE.test(message));
  const causes = new Map<string, Diagnostic>();
  for (const error of roots.length > 0 ? roots : errors)
    if (!causes.has(headingOf(error))) causes.set(headingOf(error), error);
  return causes;
}
