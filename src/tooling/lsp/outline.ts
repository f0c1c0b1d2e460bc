// The shape of a program: its outline and what can be folded.
import {
  type DocumentSymbol,
  type FoldingRange,
  FoldingRangeKind,
  type Range,
  SymbolKind,
} from "vscode-languageserver";
import { type Mention, writtenText } from "../../compiler/names/table";
import type { Place } from "../../compiler/phrases";
import { isCommentLine } from "../../compiler/source-text";
import { type Document, positionOf, rangeOf } from "./document";

function kindOf({ named, phrase }: Mention): SymbolKind | undefined {
  switch (named.kind) {
    case "label":
      return SymbolKind.Function;
    case "routine":
      return SymbolKind.Method;
    case "equate":
      return SymbolKind.Constant;
    case "common":
      return SymbolKind.Namespace;
    case "program":
      return phrase?.kind === "header" && phrase.header.type === "class"
        ? SymbolKind.Class
        : SymbolKind.Module;
    case "variable":
      return named.isParameter ? undefined : named.isMatrix ? SymbolKind.Array : SymbolKind.Variable;
    default:
      return undefined;
  }
}

/** Up to the last line of code before `stop`. The comments above the next label are that label's. */
function linesUntil({ lines }: Document, mention: Mention, stop: number): Range {
  const first = mention.line.number - 1;
  let last = stop - 1;
  while (last > first && isCommentLine(lines[last] ?? "")) last--;
  last = Math.max(last, first);
  return { start: { line: first, character: 0 }, end: { line: last, character: lines[last]?.length ?? 0 } };
}

/** Routines hold their labels and variables, and a common block its variables. */
export function outlineOf(document: Document): DocumentSymbol[] {
  const { table } = document.program;
  const closers = new Map<object, Place>(table.blocks.map(({ opener, closer }) => [opener, closer]));
  const declarations = document.mentions.filter(
    ({ access, named }) => access === "declares" && named.kind !== "function",
  );
  const sections = declarations.filter(({ named }) => named.kind === "label" || named.kind === "routine");
  const holders = new Map<object | undefined, DocumentSymbol>();
  const outline: DocumentSymbol[] = [];
  for (const mention of declarations) {
    const { named, phrase } = mention;
    const kind = kindOf(mention);
    if (!kind || !phrase) continue;
    const selectionRange = rangeOf(mention);
    const extent = table.extents.get(phrase)!;
    let range = selectionRange;
    if (named.kind === "label") {
      const next = sections[sections.indexOf(mention) + 1]?.line.number ?? Infinity;
      const routineEnd = (named.routine && closers.get(named.routine)?.line.number) ?? Infinity;
      range = linesUntil(document, mention, Math.min(next, routineEnd, document.lines.length + 1) - 1);
    } else if (named.kind !== "variable" && named.kind !== "equate") {
      const last = table.extents.get(closers.get(phrase) ?? phrase)?.end;
      range = {
        start: positionOf(extent.start),
        end: positionOf(last && document.has(last.line) ? last : extent.end),
      };
    }
    const symbol: DocumentSymbol = { name: writtenText(mention), kind, range, selectionRange };
    const holder = (phrase.kind === "common" && holders.get(phrase)) || holders.get(named.routine);
    (holder ? (holder.children ??= []) : outline).push(symbol);
    if (named.kind === "routine" || named.kind === "common") holders.set(phrase, symbol);
  }
  return outline;
}

/** A block's last line stays in view. */
export function foldsOf(document: Document): FoldingRange[] {
  const { table } = document.program;
  const folds: FoldingRange[] = [];
  const fold = (startLine: number, endLine: number, kind?: string) => {
    if (endLine > startLine) folds.push({ startLine, endLine, kind });
  };
  for (const { opener, closer } of table.blocks) {
    if (!document.has(opener.line) || !document.has(closer.line)) continue;
    fold(opener.line.number - 1, closer.line.number - 2);
    const branches = "branches" in opener ? (opener.branches as Place[]).map(({ line }) => line.number) : [];
    for (const [index, number] of branches.entries())
      fold(number - 1, (branches[index + 1] ?? closer.line.number) - 2);
  }
  const blocks = [...folds];
  const labels = outlineOf(document).flatMap((symbol) => [symbol, ...(symbol.children ?? [])]);
  for (const { kind, range } of labels) {
    const [start, end] = [range.start.line, range.end.line];
    const splits = ({ startLine, endLine }: FoldingRange) =>
      (startLine < start && start <= endLine && endLine < end) ||
      (start < startLine && startLine <= end && end < endLine);
    if (kind === SymbolKind.Function && !blocks.some(splits)) fold(start, end);
  }
  const conditionals: number[] = [];
  let comments = 0;
  for (const [index, text] of [...document.lines, ""].entries()) {
    if (/^\s*[$#](ELSE|ENDIF)\b/i.test(text))
      fold(conditionals.pop() ?? index, index - 1, FoldingRangeKind.Region);
    if (/^\s*[$#](IFN?DEF|ELSE)\b/i.test(text)) conditionals.push(index);
    if (!/^\s*[*!]/.test(text)) fold(index - comments, index - 1, FoldingRangeKind.Comment);
    comments = /^\s*[*!]/.test(text) ? comments + 1 : 0;
  }
  return folds.sort((a, b) => a.startLine - b.startLine);
}
