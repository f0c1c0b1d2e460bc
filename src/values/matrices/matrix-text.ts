import { reserveParts } from "../memory";
import type { Coercion } from "../value";
import type { Matrix } from "./matrix";

/** Splits at any of several delimiters. Every second part is a run of one delimiter. */
function splitKeepingDelimiters(text: string, delimiters: string): string[] {
  const parts: string[] = [];
  let start = 0;
  for (let at = 0; at < text.length; at++) {
    const delimiter = text[at]!;
    if (!delimiters.includes(delimiter)) continue;
    let end = at + 1;
    while (text[end] === delimiter) end++;
    parts.push(text.slice(start, at), text.slice(at, end));
    start = end;
    at = end - 1;
  }
  if (text !== "") parts.push(text.slice(start));
  return parts;
}

/** MATPARSE. Returns what INMAT() should give: the number of elements set, or 0 if there was too much. */
export function matParse(matrix: Matrix, text: string, delimiters: string): number {
  if (delimiters.length === 1) return parseAt(matrix, text, delimiters);
  reserveParts(text);
  const parts = delimiters === "" ? text.split("") : splitKeepingDelimiters(text, delimiters);
  const { size } = matrix;
  const isRun = (index: number) => delimiters !== "" && index % 2 === 1;
  for (let index = 0; index < size; index++) {
    const part = parts[index] ?? "";
    matrix.put(index + 1, isRun(index) ? part.slice(0, 1) : part);
  }
  const overflows = parts.length > size;
  // The excess starts after the first delimiter of a run, unless it is to follow a part in the last element.
  const from = isRun(size - 1) ? size - 1 : size;
  const skipped = isRun(size - 1) || (isRun(size) && !matrix.pickStyle) ? 1 : 0;
  putExcess(matrix, overflows ? parts.slice(from).join("").slice(skipped) : "");
  return overflows ? 0 : parts.length;
}

/** Every MATREAD comes here, so it makes no list of the parts. */
function parseAt(matrix: Matrix, text: string, delimiter: string): number {
  const { size } = matrix;
  let count = 0;
  let end = text === "" ? 0 : -1;
  while (count < size && end < text.length) {
    const start = end + 1;
    end = text.indexOf(delimiter, start);
    if (end < 0) end = text.length;
    matrix.put(++count, text.slice(start, end));
  }
  for (let index = count + 1; index <= size; index++) matrix.put(index, "");
  const overflows = end < text.length;
  putExcess(matrix, overflows ? text.slice(matrix.pickStyle ? end : end + 1) : "");
  return overflows ? 0 : count;
}

function putExcess(matrix: Matrix, excess: string): void {
  const { size } = matrix;
  if (matrix.pickStyle && excess !== "" && size > 0)
    matrix.put(size, `${matrix.peek(size) as string}${excess}`);
  else matrix.put(0, excess);
}

/**
 * MATBUILD: trailing null elements are left off, though as in QM unassigned ones are not. A zero element that
 * holds excess data is added.
 */
export function matBuild(coerce: Coercion, matrix: Matrix, delimiter: string, first = 1, last = 0): string {
  const { size } = matrix;
  const end = last < 1 || last > size ? size : last;
  const start = Math.max(first, 1);
  let final = end;
  while (final >= start && matrix.peek(final) === "") final--;
  // Nearly all are text already.
  const parts = matrix.slots.slice(start, Math.max(final + 1, start));
  for (let index = 0; index < parts.length; index++) {
    if (typeof parts[index] !== "string") parts[index] = coerce.text(matrix.peek(start + index) ?? "");
  }
  const excess = matrix.pickStyle ? "" : coerce.text(matrix.peek(0) ?? "");
  if (excess !== "") parts.push(excess);
  return parts.join(delimiter);
}
