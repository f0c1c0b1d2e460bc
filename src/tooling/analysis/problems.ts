// The errors and warnings of a program, each with the range of what it is about.
import { isError } from "../../compiler/diagnostics";
import { tokenize } from "../../compiler/highlight";
import type { Mention, RoutinePhrase } from "../../compiler/names/table";
import type { Place } from "../../compiler/phrases";
import type { Diagnostic, SourceLine, Statement } from "../../compiler/syntax-tree";
import { swapMarks } from "../../values/marks";
import { wrongArgumentCounts } from "./argument-counts";
import { flowGraphOf, subroutinesOf } from "./flow-graph";
import { heldLocks } from "./held-locks";
import type { Program } from "./program";
import { unreachableCode } from "./unreachable";
import { unsetVariables } from "./unset-variables";
import type { Checked, Warning, WarningCode } from "./warning";
import { isFragment, type Workspace } from "./workspace";

export interface Problem {
  severity: "error" | "warning";
  code?: WarningCode;
  message: string;
  start: Place;
  /** Just after it. */
  end: Place;
}

const SILENCED = /[*!].*\bcheck: *ignore\b/i;

function flowWarnings({ library, parsed, table }: Program): Warning[] {
  const check = (body: Statement[], routine?: RoutinePhrase) => {
    const graph = flowGraphOf(body);
    const checked: Checked = {
      library,
      parsed,
      table,
      routine,
      body,
      graph,
      subroutines: subroutinesOf(graph),
    };
    return [...unsetVariables(checked), ...heldLocks(checked), ...unreachableCode(checked)];
  };
  const { body } = parsed.module;
  return [
    ...check(body),
    ...body.flatMap((inner) => (inner.kind === "routine" ? check(inner.body, inner) : [])),
  ];
}

/** The compiler gives only where a fault starts, and for some only where the statement does. */
class Ranges {
  private readonly mentions = new Map<SourceLine, Mention[]>();
  private readonly phrases = new Map<SourceLine, { start: Place; end: Place }[]>();

  constructor({ table }: Program, lines: Set<SourceLine>) {
    for (const line of lines) {
      this.mentions.set(line, []);
      this.phrases.set(line, []);
    }
    for (const extent of table.extents.values()) this.phrases.get(extent.start.line)?.push(extent);
    for (const mention of table.mentions) {
      const first = table.extents.get(mention.phrase ?? {})?.start.line;
      this.mentions.get(mention.line)?.push(mention);
      if (first && first !== mention.line) this.mentions.get(first)?.push(mention);
    }
  }

  around({ line, column }: Place, message: string): { start: Place; end: Place } {
    const words = message.split(/[\s(),]+/);
    const named = this.mentions.get(line)!.filter(({ named }) => words.includes(named.name));
    const phrase = this.phrases.get(line)!.find(({ start }) => start.column === column);
    const mention =
      named.find((each) => each.line === line && each.column === column) ??
      named.find(({ expression }) => expression && "column" in expression && expression.column === column) ??
      (phrase || column > line.text.length
        ? named.find((each) => each.line !== line || each.column > column)
        : undefined);
    if (mention)
      return { start: mention, end: { line: mention.line, column: mention.column + mention.length } };
    if (phrase) return phrase;
    const [token] = tokenize(line.text.slice(column - 1), true);
    if (token?.kind !== "space")
      return { start: { line, column }, end: { line, column: column + (token?.text.length ?? 0) } };
    return {
      start: { line, column: column + token.text.length },
      end: { line, column: line.text.length + 1 },
    };
  }
}

/** An include record that no program includes can be judged only on its syntax. */
function compilersOwn(program: Program): Diagnostic[] {
  if (isFragment(program)) return program.parsed.diagnostics.filter(isError);
  const { diagnostics } = program.compiled;
  // The assignment may be in a line that could not be read.
  const isMisread = program.parsed.diagnostics.some(isError);
  return diagnostics.filter(({ message }) => !(isMisread && message.endsWith("is not assigned a value")));
}

/** In the order of the program. Those of its include records are among them. */
export function problemsOf(program: Program, workspace: Workspace): Problem[] {
  const diagnostics = compilersOwn(program);
  // What a program with errors would do is anyone's guess.
  const canFlow = !diagnostics.some(isError) && !isFragment(program);
  const warnings = [...wrongArgumentCounts(program, workspace), ...(canFlow ? flowWarnings(program) : [])];
  const found = [
    ...diagnostics.map((diagnostic) => ({
      ...diagnostic,
      code: undefined,
      start: diagnostic,
      end: undefined,
    })),
    ...warnings.map((warning) => ({ ...warning, severity: "warning" as const })),
  ].filter(({ severity, start }) => severity === "error" || !SILENCED.test(start.line.text));
  if (found.length === 0) return [];
  const ranges = new Ranges(program, new Set(found.map(({ start }) => start.line)));
  return found
    .map(({ severity, code, message, start, end }) => {
      const range = end
        ? { start, end }
        : ranges.around(start, code === "lock" || code === "unreachable" ? "" : message);
      return { severity, code, message: swapMarks(message), ...range };
    })
    .sort((a, b) => a.start.line.programLine - b.start.line.programLine);
}
