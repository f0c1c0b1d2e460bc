import type { FormattingOptions, Range, TextEdit } from "vscode-languageserver";
import { formatSource } from "../../compiler/format-source";
import { CommandError } from "../../errors/command-error";
import { swapMarks } from "../../values/marks";
import { type Document, rangeIn } from "./document";

/** As the FORMAT verb does it, with the editor's own width of indent. Only the lines that change are given. */
export function formattingOf(
  { lines, program }: Document,
  { tabSize }: FormattingOptions,
  within?: Range,
): TextEdit[] {
  if (!(tabSize >= 0 && tabSize <= 16)) throw new CommandError("The size of an indent must be from 0 to 16");
  const [first, last] = within
    ? [within.start.line, within.end.line - Number(within.end.character === 0)]
    : [0, Infinity];
  return formatSource(lines, { indent: tabSize, dialect: program.dialect }).lines.flatMap((text, line) =>
    text === lines[line] || line < first || line > Math.max(first, last)
      ? []
      : { range: rangeIn(line, 0, lines[line]!.length), newText: swapMarks(text) },
  );
}
