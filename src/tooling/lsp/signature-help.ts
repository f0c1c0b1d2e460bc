// The line is half typed when this is asked, so it is read as tokens.
import type { Position, SignatureHelp, SignatureInformation } from "vscode-languageserver";
import { syntaxOf } from "../../../tcl/help";
import { withoutComment } from "../../compiler/source-text";
import { builtinNamed } from "./builtin-help";
import type { Document, PlacedToken } from "./document";
import { commentAround, parameterTexts } from "./hover";

interface OpenCall {
  /** The tokens before the bracket. */
  before: PlacedToken[];
  argument: number;
}

/** Those of the line up to the cursor, after those of the lines that it continues. */
function tokensBefore(document: Document, { line, character }: Position): PlacedToken[] {
  const tokens = document.tokensOf(line).filter(({ start }) => start < character);
  for (let at = line - 1; /[,~]$/.test(withoutComment(document.lines[at] ?? "")); at--)
    tokens.unshift(...document.tokensOf(at));
  return tokens.filter(({ kind }) => kind !== "space" && kind !== "comment");
}

/** Innermost first. */
function openCalls(tokens: PlacedToken[]): OpenCall[] {
  const open: (OpenCall & { bracket: string })[] = [];
  for (const [index, { text, kind }] of tokens.entries()) {
    if (kind !== "symbol" && text !== "@") continue;
    const top = open.at(-1);
    // A less-than sign is taken for a bracket only when it touches a name.
    const previous = tokens[index - 1];
    const touches =
      previous &&
      previous.start + previous.text.length === tokens[index]!.start &&
      /[\w.$%)]$/.test(previous.text);
    if ("([{".includes(text) || (text === "<" && touches))
      open.push({ bracket: text, before: tokens.slice(0, index), argument: 0 });
    else if (text === ">" && top?.bracket === "<") open.pop();
    else if (")]}".includes(text))
      open.length = Math.max(
        0,
        open.findLastIndex(({ bracket }) => bracket !== "<"),
      );
    else if ((text === "," || text === ";") && top) top.argument++;
  }
  return open.filter(({ bracket }) => bracket === "(").reverse();
}

function signature(
  label: string,
  params: string[],
  documentation: SignatureInformation["documentation"],
): SignatureInformation {
  let from = label.indexOf("(");
  const parameters = params.map((param) => {
    const start = label.indexOf(param, from + 1);
    from = start + param.length;
    return { label: [start, from] as [number, number] };
  });
  return { label, parameters, documentation };
}

function signatureOf(document: Document, { before }: OpenCall): SignatureInformation | undefined {
  const { program, workspace } = document;
  const listed = (name: string, params: string[], comment = "") =>
    signature(
      `${name}(${params.join(", ")})`,
      params,
      comment ? { kind: "markdown", value: comment } : undefined,
    );
  const callAt = before.findLastIndex(({ text }) => /^(CALL|ENTER)$/i.test(text));
  const called = before
    .slice(callAt + 1)
    .map(({ text }) => text)
    .join("")
    .toUpperCase();
  const name = program.parsed.symbols.fold(before.at(-1)?.text ?? "");
  const isCall = callAt >= 0 && /^[\w.$%!*-]+$/.test(called);
  const declarations = program.table.names
    .filter((named) => named.name === name)
    .flatMap(({ mentions }) => mentions);
  for (const { phrase } of isCall ? [] : declarations) {
    if (phrase?.kind === "routine" || phrase?.kind === "deffun")
      return listed(name, parameterTexts(phrase.params));
  }
  if (isCall) {
    const callee = workspace.findCallee(called, program);
    const comment =
      callee?.program && commentAround(document, callee.program, callee.program.parsed.module.line);
    return callee && listed(called, parameterTexts(callee.params), comment);
  }
  const declared = declarations.some(({ named }) => named.isMatrix)
    ? undefined
    : builtinNamed(document.program, name.toUpperCase(), "function");
  if (declared?.kind !== "function") return undefined;
  const params = declared.params.filter(({ type }) => type !== "mode" && type !== "clause");
  return signature(
    syntaxOf(declared),
    params.map((param) => (param.list ? `${param.name}...` : param.name)),
    declared.doc,
  );
}

export function signatureAt(document: Document, position: Position): SignatureHelp | undefined {
  for (const call of openCalls(tokensBefore(document, position))) {
    const found = signatureOf(document, call);
    if (!found) continue;
    const last = (found.parameters?.length ?? 0) - 1;
    const activeParameter = found.label.includes("...") ? Math.min(call.argument, last) : call.argument;
    return { signatures: [found], activeSignature: 0, activeParameter };
  }
  return undefined;
}
