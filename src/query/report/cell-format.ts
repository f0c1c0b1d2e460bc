// Lays values out in their columns.
import { prepareFmt } from "../../session/conversions/convert";
import type { Session } from "../../session/session";
import { delimitedPart } from "../../values/arrays/dynamic-array";
import { displayWidth } from "../../values/characters/display-width";
import { formatByColumns, parseFormat } from "../../values/format";
import { FM, SM, TM, VM } from "../../values/marks";
import { type Heading, plainHeading } from "../dictionary/field";
import type { Column, Query } from "../query";
import type { Cells } from "./report";
import { perValue } from "./report-column";

const LINE_MARK = /[\xfb-\xfd]/;

export const spaces = (count: number): string => " ".repeat(Math.max(0, count));

export const headingOf = ({ flags }: Query, { field, titled }: Column): Heading =>
  flags.has("COL.HDG.ID") && !titled ? plainHeading(field.name) : field.heading;

export const formatWidth = (session: Session, format: string): number =>
  prepareFmt(session, format)("").length;

/**
 * Formats a column's converted value. Text marks part the lines of a value that is too long.
 * @param width Widens a format that states a width.
 */
export function cellFormatter(session: Session, { field }: Column, width = 0): (text: string) => string {
  const specification = parseFormat(field.format);
  const stated = specification?.width;
  const format = prepareFmt(
    session,
    stated !== undefined && stated < width ? field.format.replace(/^\d+/, `${width}`) : field.format,
  );
  // A U format runs on into the columns after it, where the others wrap.
  const runsOn = specification?.justification === "U";
  const formatAll = runsOn
    ? String
    : perValue(field, (value) => formatByColumns(format, value, displayWidth));
  return (text) => formatAll(delimitedPart(text, FM, 1));
}

/** REPEATING: each single value is shown again beside every value of the multivalued fields. */
export function repeatSingleValues(cells: Cells, columns: readonly Column[]): Cells {
  const count = Math.max(...cells.map((cell) => cell?.split(VM).length ?? 1));
  return cells.map((cell, at) =>
    cell === undefined || columns[at]!.field.multivalued || cell.includes(VM)
      ? cell
      : Array(count).fill(cell).join(VM),
  );
}

/** The cells of each line. Every column waits for the others at each new value and subvalue. */
export function cellLines(cells: Cells, marks = [VM, SM, TM]): Cells[] {
  const [mark, ...lower] = marks;
  if (!mark || !cells.some((cell) => cell !== undefined && LINE_MARK.test(cell))) return [cells];
  const parts = cells.map((cell) => cell?.split(mark) ?? []);
  const count = Math.max(...parts.map(({ length }) => length));
  return Array.from({ length: count }, (_, at) =>
    cellLines(
      parts.map((part) => part[at]),
      lower,
    ),
  ).flat();
}

/** The lines of one formatted cell. */
export const linesOf = (cell: string): string[] => cell.split(LINE_MARK);
