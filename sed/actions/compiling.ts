// Compiles and runs the record being edited. What the compiler finds is shown beside the text, not put in it.
import { isError } from "../../src/compiler/diagnostics";
import type { Diagnostic } from "../../src/compiler/syntax-tree";
import { errorCount } from "../../src/session/programs/compilation";
import { compileToObject } from "../../tcl/verbs/programs/basic";
import { isExtensionSource } from "../extension/parse";
import { isDictionary } from "../records";
import { refuse } from "../refusal";
import {
  compare,
  type Edit,
  type EditBuffer,
  isChanged,
  moveTo,
  type Problem,
  requireWritable,
} from "../state/buffer";
import type { Workbench } from "../workbench";
import { showLastError } from "./last-error";
import { saveRecord } from "./saving";
import { captureCommand, lastLineOf, runCommand } from "./system";

/** QM's SED writes its compiler's complaints into the program. */
const OLD_COMPLAINT = /^!!(ERROR|WARNING): /;
const CATALOGUE_COMMENT = /^\*\$CATALOG(?:UE)?\b(.*)/i;

function requireRecord({ buffer }: Workbench): EditBuffer {
  if (buffer.kind !== "data" || isDictionary(buffer.file)) refuse("This buffer cannot be compiled or run");
  return buffer;
}

/** The file and record as the words of a command. */
function sentenceFor({ file, id }: EditBuffer): string {
  const quote = ['"', "'", "\\"].find((mark) => !id.includes(mark)) ?? "";
  return `${file} ${/^[\w.$%-]+$/.test(id) ? id : quote + id + quote}`;
}

/** A fault in an include record is shown on the line that includes it. */
function problemOf({ severity, message, line, column }: Diagnostic, id: string): Problem {
  const row = line.programLine - 1;
  if (line.record === id) return { row, column: column - 1, severity, message };
  return { row, column: 0, severity, message: `${line.record} line ${line.number}: ${message}` };
}

/** Warnings get their turn once there are no errors. */
function pressingProblems({ problems }: EditBuffer): readonly Problem[] {
  const errors = problems.filter(({ severity }) => severity === "error");
  return errors.length > 0 ? errors : problems;
}

function visit(sed: Workbench, problems: readonly Problem[], at: number): void {
  const problem = problems[at] ?? refuse("There are no compile errors");
  sed.edit((buffer) => moveTo(buffer, problem));
  const which =
    problems.length > 1 ? ` ${at + 1} of ${problems.length} (${sed.keyFor("next.error")} next)` : "";
  sed.say(`${problem.severity === "error" ? "Error" : "Warning"}${which}: ${problem.message}`);
}

export function nextProblem(sed: Workbench): void {
  const { buffer } = sed;
  const problems = pressingProblems(buffer);
  const ahead = problems.findIndex((problem) => compare(moveTo(buffer, problem).cursor, buffer.cursor) > 0);
  visit(sed, problems, Math.max(ahead, 0));
}

/** Gives whether there are no errors. */
function report(sed: Workbench, diagnostics: Diagnostic[]): boolean {
  const problems = diagnostics.map((diagnostic) => problemOf(diagnostic, sed.buffer.id));
  sed.edit((buffer) => ({ ...buffer, problems }));
  const hasErrors = diagnostics.some(isError);
  const warnings = problems.length > 0 ? `, ${problems.length} warning(s)` : "";
  if (hasErrors) visit(sed, pressingProblems(sed.buffer), 0);
  else sed.say(`Compiled: ${errorCount(diagnostics)}${warnings}`);
  return !hasErrors;
}

function saveIfChanged(sed: Workbench): void {
  const buffer = requireRecord(sed);
  requireWritable(buffer);
  if (isChanged(buffer) || buffer.stored === undefined) saveRecord(sed);
}

function catalogueIfAsked(sed: Workbench): void {
  const { buffer } = sed;
  const comment = buffer.lines.toArray().find((line) => CATALOGUE_COMMENT.test(line));
  if (comment === undefined) return;
  const words = CATALOGUE_COMMENT.exec(comment)![1]!.split(" ");
  const isScope = (word: string) => /^(LOCAL|GLOBAL)$/i.test(word);
  const [name, scope] = [words.filter((word) => !isScope(word)).join(" "), words.filter(isScope).join(" ")];
  const command = `CATALOGUE ${sentenceFor({ ...buffer, file: `${buffer.file} ${name}` })} ${scope} NO.QUERY`;
  sed.say(`Compiled. ${captureCommand(sed, command).said}`);
}

const withoutOldComplaints: Edit = (buffer) => {
  const kept = buffer.lines.toArray().filter((line) => !OLD_COMPLAINT.test(line));
  if (kept.length === buffer.lines.length || buffer.readOnly) return buffer;
  return moveTo({ ...buffer, lines: buffer.lines.splice(0, buffer.lines.length, kept) }, buffer.cursor);
};

/** Gives whether it compiled. */
export function compileProgram(sed: Workbench): boolean {
  const { file, id } = requireRecord(sed);
  sed.edit(withoutOldComplaints);
  saveIfChanged(sed);
  let diagnostics: Diagnostic[] = [];
  lastLineOf(sed, () => (diagnostics = compileToObject(sed.session, file, sed.records.open(file).data, id)));
  sed.edit((buffer) => ({ ...buffer, isProgram: true, labels: undefined }));
  const compiled = report(sed, diagnostics);
  if (compiled) catalogueIfAsked(sed);
  return compiled;
}

const holdsExtension = ({ buffer }: Workbench): boolean => isExtensionSource(buffer.lines.toArray());

/** A routine has no object code, so it is only checked. */
function checkRoutine(sed: Workbench, language: "M" | "PSL"): boolean {
  const { faultsOf } =
    require("../../src/m/routines/editing") as typeof import("../../src/m/routines/editing");
  saveIfChanged(sed);
  const problems = faultsOf(sed.buffer.lines.toArray(), language).map((fault): Problem => ({
    ...fault,
    severity: "error",
  }));
  sed.edit((buffer) => ({ ...buffer, problems }));
  if (problems.length > 0) visit(sed, problems, 0);
  else sed.say("Checked: no errors");
  return problems.length === 0;
}

/** Compiles an extension or a routine as one, and anything else as QMBasic. Gives whether it compiled. */
export function compile(sed: Workbench): boolean {
  if (sed.buffer.language) return checkRoutine(sed, sed.buffer.language);
  if (!holdsExtension(sed)) return compileProgram(sed);
  saveIfChanged(sed);
  const { file, id, lines } = sed.buffer;
  return report(sed, sed.extensions.compile(sed.records.open(file), id, lines.toRecord()));
}

function routineCommand(id: string): string {
  const [, name] = /^([_A-Za-z][A-Za-z0-9]*)\.\w+$/.exec(id) ?? refuse("That is not a routine's name");
  return `M ZLINK "${id}" DO ^${name!.replace("_", "%")}`;
}

export function runProgram(sed: Workbench): void {
  const { vm } = sed.session;
  const earlier = vm.lastError;
  const buffer = requireRecord(sed);
  runCommand(sed, buffer.language ? routineCommand(buffer.id) : `RUN ${sentenceFor(buffer)}`);
  if (vm.lastError !== earlier) showLastError(sed);
}

export function compileAndRun(sed: Workbench): void {
  if (!compile(sed)) refuse(sed.notice.message!);
  if (!holdsExtension(sed)) runProgram(sed);
}
