// How the debugger shows values.
import { FileVariable } from "../session/files/file-variable";
import { SelectList } from "../session/lists/select-list";
import { upcase } from "../values/characters/letter-case";
import { Container, JsonLiteral } from "../values/collections/collection";
import { FM, IM, SM, swapMarks, TM, VM } from "../values/marks";
import { Matrix } from "../values/matrices/matrix";
import type { Value } from "../values/value";
import { Instance } from "../vm/objects";
import { variablesOfObject } from "./references";

/** How much of a string is shown by itself, and in a list. */
const LONGEST_ALONE = 2000;
const LONGEST_IN_LIST = 200;
const MOST_PARTS = 200;

const MARK_NAMES: Readonly<Record<string, string>> = {
  [IM]: "@IM",
  [FM]: "@FM",
  [VM]: "@VM",
  [SM]: "@SM",
  [TM]: "@TM",
};
const UNSEEN = /([\0-\x1f\x7f-\x9f\xfb-\xff])/;

function quote(text: string): string {
  const mark = ['"', "'", "\\"].find((candidate) => !text.includes(candidate));
  return mark ? mark + text + mark : `"${text.replaceAll('"', `":'"':"`)}"`;
}

/** Text as QMBasic would write it, so that a mark cannot be taken for a character, and SET reads it back. */
export function asLiteral(text: string): string {
  const pieces = text.split(UNSEEN).filter((piece) => piece !== "");
  const written = pieces.map((piece) =>
    UNSEEN.test(piece) ? (MARK_NAMES[piece] ?? `CHAR(${piece.charCodeAt(0)})`) : quote(piece),
  );
  return written.join(":") || '""';
}

/** One line. */
export function summarise(value: Value | undefined, longest = LONGEST_IN_LIST): string {
  if (value === undefined) return "Unassigned";
  if (typeof value === "number") return `${Number.isInteger(value) ? "Integer" : "Float"}: ${value}`;
  if (typeof value === "string") {
    const more = value.length > longest ? " ..." : "";
    return `String (${value.length}): ${asLiteral(value.slice(0, longest))}${more}`;
  }
  if (value instanceof Matrix) return `Array: Dim (${value.rows}${value.columns ? `,${value.columns}` : ""})`;
  if (value instanceof FileVariable) return `File: ${value.name || swapMarks(value.file.path)}`;
  if (value instanceof Instance) return `Object: ${value.module.object.name}`;
  if (value instanceof JsonLiteral) return `JSON: ${value.json}`;
  if (value instanceof SelectList) return `Select list: ${value.count} left`;
  const kind = upcase(value.typeName.slice(0, 1)) + value.typeName.slice(1);
  return value instanceof Container ? `${kind}: ${value.inmat()} element(s)` : kind;
}

/** Each with what to type after the variable's name to reach it. */
export function* partsOf(value: Value | undefined): Generator<[suffix: string, part: Value | undefined]> {
  if (value instanceof Matrix) {
    for (const [index, element] of value.values().entries())
      if (element !== undefined) yield [`(${value.subscripts(index)})`, element];
  } else if (value instanceof Container) {
    for (const name of value.names()) yield [`{${asLiteral(name)}}`, value.get(name)];
  } else if (value instanceof Instance) {
    for (const { name, cell } of variablesOfObject(value)) yield [`->${name}`, cell.peek()];
  }
}

/** The value, and a line for each of its parts. */
export function describeValue(value: Value | undefined): string[] {
  const lines = [summarise(value, LONGEST_ALONE)];
  for (const [suffix, part] of partsOf(value)) {
    if (lines.length > MOST_PARTS) return [...lines, "  ..."];
    lines.push(`  ${suffix} = ${summarise(part)}`);
  }
  return lines;
}

/** The value and its parts, in a form that can be compared with what they were. */
export const snapshotOf = (value: Value | undefined): unknown[] => [value, ...[...partsOf(value)].flat()];
