// An M routine, as its parser sees it. That counts bytes, where editors count UTF-16 units.
import { sourceLines } from "../../compiler/source-text";
import { outline } from "../../m/routines/outline";
import { fromBytes, toBytes } from "../../m/values/utf8";
import { swapMarks } from "../../values/marks";

/** Lines and columns count from 0. */
export interface MSpan {
  line: number;
  start: number;
  end: number;
}

export interface MRoutine {
  lines: string[];
  problems: (MSpan & { code: string; message: string })[];
  labels: (MSpan & { name: string; formals: string[] | undefined })[];
  references: (MSpan & { label: string | undefined; routine: string | undefined })[];
}

const ENTRYREF = /^[%\w]*(?:\+\d+)?(?:\^[%\w]+)?/;

export function readRoutine(text: string): MRoutine {
  const lines = sourceLines(text).map(swapMarks);
  const bytes = lines.map(toBytes);
  const found = outline(bytes);
  const spanOf = (place: { line: number; column: number }, extent: RegExp): MSpan => {
    const line = place.line - 1;
    const start = fromBytes(bytes[line]!.slice(0, place.column)).length;
    return { line, start, end: start + (extent.exec(lines[line]!.slice(start))?.[0].length ?? 0) };
  };
  const labels = found.labels.map((label) => ({ ...label, ...spanOf(label, /^[%\w]+/) }));
  const references = found.references.map((reference) => ({ ...reference, ...spanOf(reference, ENTRYREF) }));
  const errors = found.errors.map((error) => ({
    ...spanOf(error, /^(?:[$^%\w]+|.)/u),
    code: error.mnemonic,
    message: fromBytes(error.message),
  }));
  const names = new Set(labels.map(({ name }) => name));
  const missing = references
    .filter(({ label, routine }) => routine === undefined && label !== undefined && !names.has(label))
    .map(({ line, start, end, label }) => {
      const message = `There is no label ${label} in this routine`;
      return { line, start, end, code: "LABELMISSING", message };
    });
  return { lines, labels, references, problems: [...errors, ...missing].sort((a, b) => a.line - b.line) };
}
