// What fieldmark port finds, and how it is shown.
import type { DialectName } from "../../bytecode/dialects";
import { counted } from "../../errors/wording";
import type { Evidence } from "./evidence";

export interface Place {
  file: string;
  line: number;
}

export interface Ranked {
  name: string;
  /** How many it affects. */
  programs: number;
  /** The first place in each. */
  places: Place[];
}

export interface Report {
  directory: string;
  dialect: { name: DialectName; guess: DialectName; evidence: Evidence[] };
  files: { programs: number; includes: number; passedOver: number; unreadable: string[] };
  compiled: number;
  failed: number;
  causes: Ranked[];
  missingIncludes: Ranked[];
  missingSubroutines: Ranked[];
  /** What compiles and has no effect. */
  warnings: Ranked[];
  meanings: (Place & { rule: string; why: string; text: string })[];
  programs: {
    file: string;
    dialect: DialectName;
    compiles: boolean;
    causes: string[];
    errors: (Place & { message: string })[];
  }[];
}

/** Counts the programs that each of some things affects. They come one program at a time. */
export class Counted {
  private readonly found = new Map<string, Ranked & { last: string }>();

  add(name: string, program: string, place: Place): void {
    const entry = this.found.get(name) ?? { name, programs: 0, places: [], last: "" };
    this.found.set(name, entry);
    if (entry.last === program) return;
    entry.last = program;
    entry.programs++;
    entry.places.push(place);
  }

  ranked(): Ranked[] {
    return [...this.found.values()]
      .map(({ name, programs, places }) => ({ name, programs, places }))
      .sort((a, b) => b.programs - a.programs);
  }
}

const MOST_ROWS = 12;
const MOST_PLACES = 3;

const at = ({ file, line }: Place): string => `${file}:${line}`;
const row = (count: number, text: string): string => `${`${count}`.padStart(7)}  ${text}`;
const under = (text: string): string => `           ${text}`;

function section<Item>(title: string, items: Item[], most: number, show: (item: Item) => string[]): string[] {
  const more = items.length > most ? [under(`and ${items.length - most} more`)] : [];
  return items.length === 0 ? [] : ["", title, ...items.slice(0, most).flatMap(show), ...more];
}

function groupsOf<Item>(items: Item[], keyOf: (item: Item) => string): [string, Item[]][] {
  const groups = new Map<string, Item[]>();
  for (const item of items)
    (groups.get(keyOf(item)) ?? groups.set(keyOf(item), []).get(keyOf(item))!).push(item);
  return [...groups].sort((a, b) => b[1].length - a[1].length);
}

function dialectLines({ dialect: { name, guess, evidence }, programs }: Report, most: number): string[] {
  const how =
    name !== guess
      ? `as asked; the guess would be ${guess}`
      : evidence.length > 0
        ? "from this evidence"
        : "since nothing points to another";
  const others = groupsOf(programs, ({ dialect }) => dialect).filter(([dialect]) => dialect !== name);
  return [
    `Dialect: ${name}, ${how}`,
    ...evidence
      .slice(0, most)
      .map(({ programs, what, dialects, example }) =>
        row(programs, `${what} (${dialects.join(" or ")}), as in ${example}`),
      ),
    ...others.map(
      ([dialect, some]) =>
        `  Compiled as ${dialect}, on the evidence of their own lines or folders: ${counted(some.length, "program")}`,
    ),
  ];
}

/** @param everything Every row and every place, and not only the first few. */
export function summaryOf(report: Report, everything: boolean): string {
  const { files, compiled, meanings } = report;
  const [rows, places] = everything ? [Infinity, Infinity] : [MOST_ROWS, MOST_PLACES];
  const brief = ({ name, programs, places: all }: Ranked) => [row(programs, `${name}, as at ${at(all[0]!)}`)];
  const lines = [
    `${counted(files.programs, "program")}, ${counted(files.includes, "include record")}, and ${counted(files.passedOver, "file")} passed over as not source`,
    ...files.unreadable.slice(0, rows).map((name) => `  Could not read ${name || "."}`),
  ];
  if (files.programs > 0) {
    lines.push(
      "",
      ...dialectLines(report, everything ? Infinity : MOST_ROWS / 2),
      "",
      `${compiled} of ${files.programs} compile (${Math.floor((compiled / files.programs) * 100)}%)`,
      ...section("Why the rest do not, by programs affected", report.causes, rows, (cause) => [
        row(cause.programs, cause.name),
        ...cause.places.slice(0, places).map((place) => under(at(place))),
      ]),
      ...section("Missing include records", report.missingIncludes, rows, brief),
      ...section("Missing subroutines", report.missingSubroutines, rows, brief),
      ...section("Accepted, with no effect", report.warnings, rows, brief),
      ...section(
        `Lines whose meaning depends on the dialect: ${meanings.length}`,
        groupsOf(meanings, ({ why }) => why),
        Infinity,
        ([why, found]) => [
          row(found.length, why),
          ...found.slice(0, places).map((line) => under(`${at(line)}: ${line.text.slice(0, 80)}`)),
        ],
      ),
    );
    if (!everything) lines.push("", "--all shows every row and line, and --json gives them to a program.");
  }
  // A file's name or text must not drive the terminal.
  return lines
    .map((line) => line.replace(/[\0-\x1f\x7f-\x9f]/g, (one) => (one === "\t" ? " " : "?")))
    .join("\n");
}
