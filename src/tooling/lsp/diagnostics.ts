import { type Diagnostic, DiagnosticSeverity, DiagnosticTag } from "vscode-languageserver";
import { type Problem, problemsOf } from "../analysis/problems";
import { type Document, includeRange, positionOf, rangeIn, uriOf } from "./document";

/** More would only slow the editor. */
const MOST_SHOWN = 500;

function diagnosticFor(
  document: Document,
  { severity, code, message, start, end }: Problem,
): Diagnostic | [] {
  const { program, file } = document;
  const range = { start: positionOf(start), end: positionOf(end) };
  const diagnostic: Diagnostic = {
    source: "fieldmark",
    severity: severity === "error" ? DiagnosticSeverity.Error : DiagnosticSeverity.Warning,
    code,
    message,
    range,
    tags: code === "unreachable" ? [DiagnosticTag.Unnecessary] : undefined,
  };
  if (document.has(start.line) && start.line.record !== "$BASIC.OPTIONS") return diagnostic;
  if (program.path !== file) return [];
  // A fault in an include record is shown on the line that includes it.
  const { record, number, programLine } = start.line;
  const directive = program.table.includes.find(
    ({ at }) => !at.line.included && at.line.number === programLine,
  );
  const source = start.line.included && program.pathOf(start.line);
  return {
    ...diagnostic,
    message: `${record} line ${number}: ${message}`,
    range: directive ? includeRange(directive.at) : rangeIn(0, 0, 0),
    relatedInformation: source ? [{ location: { uri: uriOf(source), range }, message }] : undefined,
  };
}

export function diagnosticsOf(document: Document): Diagnostic[] {
  const problems = problemsOf(document.program, document.workspace);
  const found = problems.flatMap((problem) => diagnosticFor(document, problem));
  const errors = found.filter(({ severity }) => severity === DiagnosticSeverity.Error);
  return found.length > MOST_SHOWN ? [...new Set([...errors, ...found])].slice(0, MOST_SHOWN) : found;
}
