// One line of a buffer as it shows: its margins, its text in colour, and a note after it.
import { type Token, tokenize } from "../../src/compiler/highlight";
import { SM, VM } from "../../src/values/marks";
import type { Convert } from "../record-kinds";
import type { EditBuffer, Label, Problem } from "../state/buffer";
import { columnAt, indexAt, nextBoundary } from "../state/characters";
import { type Editor, marginsOf } from "../state/editor";
import { type Cell, cellsOf, filled, type Style } from "./frame";

/** A longer line is not coloured, and has no converted form. */
const MAX_DECORATED_LENGTH = 2000;
const NOTE_GAP = "   ";

function tokensOf({ lines, isProgram, language }: EditBuffer, row: number): Token[] {
  if (!language) return isProgram ? tokenize(lines.at(row), lines.at(row - 1).endsWith("~")) : [];
  const { tokenizeRoutine } =
    require("../../src/m/routines/editing") as typeof import("../../src/m/routines/editing");
  return tokenizeRoutine(lines.at(row), language);
}

function stylesOf(buffer: EditBuffer, row: number, problem: Problem | undefined): Style[] {
  const line = buffer.lines.at(row);
  if (line.length > MAX_DECORATED_LENGTH) return [];
  const styles = new Array<Style>(line.length).fill("plain");
  let at = 0;
  for (const { kind, text } of tokensOf(buffer, row)) {
    styles.fill(kind, at, at + text.length);
    at += text.length;
  }
  if (!problem) return styles;
  const start = Math.max(Math.min(problem.column, line.length - 1), 0);
  return styles.fill(problem.severity, start, start + /^[\w.$%]*/.exec(line.slice(start + 1))![0].length + 1);
}

function convertedForm(line: string, { conversion }: Label, convert: Convert): string {
  if (conversion === "" || line.length > MAX_DECORATED_LENGTH) return "";
  const converted = line.replace(/[^\xfb-\xff]+/g, (value) => convert(value, conversion) ?? value);
  return converted === line ? "" : `= ${converted.replaceAll(VM, " | ").replaceAll(SM, " / ")}`;
}

/** The visible part of a line. A wide character that the left edge cuts in half is left out. */
function textCells(line: string, pan: number, width: number, styles: Style[]): Cell[] {
  const first = indexAt(line, pan);
  const isCut = first < line.length && columnAt(line, first) < pan;
  const styleAt = (index: number) => styles[index] ?? "plain";
  if (!isCut) return cellsOf(line, width, styleAt, first);
  return [...filled("", 1, "plain"), ...cellsOf(line, width - 1, styleAt, nextBoundary(line, first))];
}

export function textRow(editor: Editor, buffer: EditBuffer, row: number, convert: Convert): Cell[] {
  if (row >= buffer.lines.length) return [];
  const { numbers, names } = marginsOf(editor, buffer);
  const { columns } = editor.size;
  const line = buffer.lines.at(row);
  const label = editor.modes.labelled ? buffer.labels?.get(buffer.parent?.row ?? row) : undefined;
  const problem = buffer.problems.find((found) => found.row === row);
  const cells = [
    ...filled(`${row + 1}: `.padStart(numbers, "0"), numbers, "margin"),
    ...filled(label?.name.slice(0, names - 1) ?? "", names, "margin"),
    ...textCells(line, buffer.pan, columns - numbers - names, stylesOf(buffer, row, problem)),
  ];
  const note = problem ? `<- ${problem.message}` : label ? convertedForm(line, label, convert) : "";
  if (note === "") return cells;
  const noteStyleAt = (index: number) => (index < NOTE_GAP.length ? "plain" : (problem?.severity ?? "note"));
  return [...cells, ...cellsOf(NOTE_GAP + note, columns - cells.length, noteStyleAt)];
}
