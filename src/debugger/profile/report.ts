// What PROFILE shows: the totals, and then the programs and the lines that took longest.
import type { ObjectCode } from "../../bytecode/object-code";
import type { IncludedRecord } from "../../compiler/syntax-tree";
import { counted } from "../../errors/wording";
import type { Session } from "../../session/session";
import { cutToWidth } from "../../values/characters/display-width";
import { findIncluded, findSource, writtenStatements } from "../sources";
import { Cost, type Profiler } from "./profiler";

interface Row {
  label: string;
  cost: Cost;
}

interface Line extends Row {
  object: ObjectCode;
  line: number;
  included: IncludedRecord | undefined;
}

const OUTSIDE = "(outside any program)";

/** A program that was loaded twice, or an item that was compiled twice, is still one row. */
function gather({ routines, outside }: Profiler): { programs: Row[]; lines: Line[] } {
  const programs = new Map<string, Row>([[OUTSIDE, { label: OUTSIDE, cost: outside }]]);
  const lines = new Map<string, Line>();
  for (const [routine, { object, calls, statements }] of routines) {
    const key = `${object.source?.path ?? ""} ${object.name}`;
    const program = programs.get(key) ?? { label: object.name, cost: new Cost() };
    programs.set(key, program);
    if (routine.scope !== "local") program.cost.times += calls;
    for (const { offset, line, included } of writtenStatements(object, routine)) {
      const cost = statements.get(offset);
      if (!cost) continue;
      program.cost.add(cost);
      if (!object.source || line < 1) continue;
      const label = `${object.name}${included ? ` (${included.record})` : ""} ${line}`;
      const row = lines.get(key + label) ?? { label, cost: new Cost(), object, line, included };
      lines.set(key + label, row);
      row.cost.add(cost);
      row.cost.times = Math.max(row.cost.times, cost.times);
    }
  }
  return { programs: [...programs.values()], lines: [...lines.values()] };
}

const longest = <T extends Row>(rows: T[], count: number): T[] =>
  rows.sort((a, b) => b.cost.ms - a.cost.ms).slice(0, count);

const blankIfNone = (count: number): string => (count === 0 ? "" : `${count}`);

function table(name: string, times: string, rows: Row[], totalMs: number): string[] {
  const cells = [
    [name, "ms", "%", times, "Reads", "Writes", "Waits", "Syncs"],
    ...rows.map(({ label, cost }) => [
      label,
      cost.ms.toFixed(1),
      ((100 * cost.ms) / (totalMs || 1)).toFixed(0),
      ...[cost.times, cost.reads, cost.writes, cost.lockWaits, cost.syncs].map(blankIfNone),
    ]),
  ];
  const widths = cells[0]!.map((_, column) => Math.max(...cells.map((row) => row[column]!.length)));
  return cells.map((row) =>
    row
      .map((cell, column) => (column === 0 ? cell.padEnd(widths[0]!) : cell.padStart(widths[column]!)))
      .join("  "),
  );
}

function sourceOf(session: Session, { object, line, included }: Line): string {
  const source = included ? findIncluded(session, object, included) : findSource(session, object);
  if (source?.changed) return "(changed since it was compiled)";
  return source?.lines[line - 1]?.replace(/[\0-\x1f\x7f]/g, " ").trim() ?? "";
}

/** Less room than this shows too little of a line to know it by. */
const LEAST_SOURCE_WIDTH = 20;

export function profileReport(session: Session, profiler: Profiler, top: number): string[] {
  const { programs, lines } = gather(profiler);
  const total = new Cost();
  for (const { cost } of programs) total.add(cost);
  const work = [
    counted(total.reads, "read"),
    counted(total.writes, "write"),
    counted(total.lockWaits, "lock wait"),
    counted(total.syncs, "sync"),
  ];
  const report = ["", `Profile: ${total.ms.toFixed(1)} ms, ${work.join(", ")}`];
  report.push("", ...table("Program", "Calls", longest(programs, top), total.ms));
  const shown = longest(lines, top);
  if (shown.length > 0) {
    const [heading = "", ...figures] = table("Line", "Passes", shown, total.ms);
    const { interactive, display } = session.terminal;
    const room = interactive ? Math.max(display.width - heading.length - 3, LEAST_SOURCE_WIDTH) : Infinity;
    const withSource = (text: string, at: number) =>
      `${text}  ${cutToWidth(sourceOf(session, shown[at]!), room)}`;
    report.push("", `${heading}  Source`, ...figures.map(withSource));
  }
  return report.map((line) => line.trimEnd());
}
