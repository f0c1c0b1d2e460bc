// fieldmark check: compiles without storing anything.
import fs from "node:fs";
import path from "node:path";
import type { DialectName } from "../bytecode/dialects";
import { CommandError } from "../errors/command-error";
import { statOf } from "../host/files";
import { accountAbove, namesIn } from "./analysis/account-view";
import { problemsOf } from "./analysis/problems";
import { isRoutine, sourcesIn, Workspace } from "./analysis/workspace";

export interface Finding {
  file: string;
  line: number;
  column: number;
  endLine: number;
  endColumn: number;
  severity: "error" | "warning";
  code?: string;
  message: string;
}

export interface CheckOptions {
  home: string;
  /** For files that are in no account. With no paths, it is what is checked. */
  account?: string;
  /** In place of the account's own. */
  dialect?: DialectName;
}

const routinesIn = (folder: string): string[] =>
  namesIn(folder)
    .filter(isRoutine)
    .map((name) => path.join(folder, name));

function sourcesUnder(workspace: Workspace, directory: string, isNamed: boolean): string[] {
  if (accountAbove(directory) === directory) {
    // A Q-pointer may lead to another account's programs.
    const folders = workspace.sourceFolders(workspace.view(directory, true));
    const programs = folders.filter((folder) => accountAbove(folder) === directory).flatMap(sourcesIn);
    return [...programs, ...routinesIn(path.join(directory, "ROUTINES"))];
  }
  const inner = namesIn(directory)
    .map((name) => path.join(directory, name))
    .filter((child) => !/node_modules$|\.OUT$/.test(child) && statOf(child)?.isDirectory() && !isLink(child));
  const below = [
    ...routinesIn(directory),
    ...inner.flatMap((child) => sourcesUnder(workspace, child, false)),
  ];
  return (isNamed && below.length === 0) || workspace.holdsSource(directory)
    ? [...sourcesIn(directory), ...below]
    : below;
}

const isLink = (file: string): boolean => fs.lstatSync(file).isSymbolicLink();

function sourcesAt(workspace: Workspace, given: string): string[] {
  const file = path.resolve(given);
  if (statOf(file)?.isDirectory()) return sourcesUnder(workspace, file, true);
  if (workspace.texts.read(file) === undefined)
    throw new CommandError(`${given} ${statOf(file) ? "is not a source file" : "does not exist"}`);
  return [file];
}

function routineFindings(workspace: Workspace, file: string): Finding[] {
  const { readRoutine } = require("./analysis/m-routine") as typeof import("./analysis/m-routine");
  return readRoutine(workspace.texts.read(file) ?? "").problems.map(({ line, start, end, code, message }) => {
    const range = { line: line + 1, column: start + 1, endLine: line + 1, endColumn: end + 1 };
    return { file, ...range, severity: "error", code, message };
  });
}

function findingsOf(workspace: Workspace, file: string): Finding[] {
  if (isRoutine(file)) return routineFindings(workspace, file);
  const program = workspace.programFor(file);
  return problemsOf(program, workspace).flatMap(({ start, end, severity, code, message }) => {
    const source = program.pathOf(start.line);
    if (program.path !== file && source !== file) return [];
    const { line, column } = start;
    const range = { line: line.number, column, endLine: end.line.number, endColumn: end.column };
    if (source) return { file: source, ...range, severity, code, message };
    // The record is in a hashed file, so the place given is that of its $INCLUDE.
    const at = { line: line.programLine, column: 1, endLine: line.programLine, endColumn: 1 };
    return { file, ...at, severity, code, message: `${line.record} line ${line.number}: ${message}` };
  });
}

/** A fault of an include record is given once, however many programs include it. */
export function check(
  paths: string[],
  { home, account, dialect }: CheckOptions,
): { files: number; findings: Finding[] } {
  const workspace = new Workspace(home, account, dialect);
  try {
    const given = paths.length > 0 ? paths : [account ?? "."];
    const files = new Set(given.flatMap((each) => sourcesAt(workspace, each)));
    const findings = [...files].flatMap((file) => findingsOf(workspace, file));
    return {
      files: files.size,
      findings: [...new Map(findings.map((each) => [JSON.stringify(each), each])).values()],
    };
  } finally {
    workspace.rest();
  }
}
