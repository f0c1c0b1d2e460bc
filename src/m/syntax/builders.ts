// Makes the tree from what the cases of m.ohm capture. The matcher's columns count from 1.
import type { FunctionDeclaration } from "../compiler/declarations";
import type { Vocabulary } from "../compiler/vocabulary";
import type { Mnemonic } from "../errors/catalogue";
import { MError } from "../errors/m-error";
import type { Pattern, PatternAtom } from "../values/patterns";
import { MAX_NAME, MAX_SUBSCRIPTS, toNumber } from "../values/value";
import type * as Tree from "./tree";
import { type Actual, type Arguments, type Captures, type Entry, type Expression, isVariable } from "./tree";

/** The rest of the line cannot be read. */
export class SyntaxFault {
  constructor(
    readonly mnemonic: Mnemonic,
    readonly column: number,
    readonly detail = "",
  ) {}
}

/** What tools want to hear of as a line is read. */
export type Mention = Tree.Local | Tree.Global | Tree.Fault | { kind: "entry"; entry: Entry };

type Optional = Expression | undefined;

const MAX_ACTUALS = 32;

export const significant = (name: string): string => name.slice(0, MAX_NAME);
const nameOrIndirect = (part: string | Optional) => (typeof part === "string" ? significant(part) : part);

function refuse(mnemonic: Mnemonic, column: number, detail?: string): never {
  throw new SyntaxFault(mnemonic, column - 1, detail);
}

function subscriptsAt(column: number, subscripts: Expression[] = []): Expression[] {
  return subscripts.length > MAX_SUBSCRIPTS ? refuse("MAXNRSUBSCRIPTS", column) : subscripts;
}

function checkArguments({ name, params }: FunctionDeclaration, args: Optional[], column: number): void {
  if (args.length > params.length && !params.at(-1)?.repeats)
    refuse("RPARENMISSING", column, `$${name} has too many arguments`);
  params.forEach((param, at) => {
    const arg = args[at];
    if (arg === undefined && !param.optional)
      refuse(at < args.length ? "EXPR" : "COMMA", column, `$${name} needs ${param.name}`);
    if (arg && param.type === "variable" && !isVariable(arg)) refuse("VAREXPECTED", column);
  });
}

function patternAtom(
  column: number,
  count: string,
  subject: string | Pattern[] | { text: string },
): PatternAtom {
  const [from = "", to = from] = count.split(".");
  const counts = { least: Number(from), most: to === "" ? Infinity : Number(to) };
  if (counts.most < counts.least) refuse("PATUPPERLIM", column);
  if (Array.isArray(subject)) return { ...counts, kind: "choice", choices: subject };
  if (typeof subject !== "string") return { ...counts, kind: "string", text: subject.text };
  return /[YZ]/i.test(subject) ? refuse("PATCLASS", column) : { ...counts, kind: "codes", codes: subject };
}

function checkedActuals(actuals: Actual[] | undefined, { column, offset }: Entry): Actual[] | undefined {
  if (actuals && offset) refuse("ACTOFFSET", column + 1);
  return actuals && actuals.length > MAX_ACTUALS ? refuse("MAXACTARG", column + 1) : actuals;
}

const argumentBuilders = {
  indirect: (text: Expression): Tree.Indirect => ({ kind: "indirect", text }),
  conditional: <T>(subject: T, condition: Optional): Tree.Conditional<T> => ({ subject, condition }),
  call: (entry: Entry, actuals: Actual[] | undefined): Arguments["Call"]["subject"] => ({
    kind: "call",
    entry,
    actuals: checkedActuals(actuals, entry),
  }),
  unwinding: (level: Optional, entry: Entry | undefined, condition: Optional): Arguments["Unwinding"] => ({
    level,
    entry,
    condition,
  }),
  loop: (variable: Tree.Name, ranges: Tree.LoopRange[]): Arguments["Loop"] => ({ variable, ranges }),
  loopRange: (start: Expression, step: Optional, limit: Optional): Tree.LoopRange => ({ start, step, limit }),
  alias: (target: Tree.Variable, source: Expression): Arguments["Assignment"] => ({
    kind: "alias",
    target,
    source,
  }),
  assignment: (targets: Tree.Target[], value: Expression): Arguments["Assignment"] => ({
    kind: "assignment",
    targets,
    value,
  }),
  merger: (target: Tree.Variable, source: Tree.Variable): Arguments["Merger"] => ({ target, source }),
  unaliasing: (variable: Tree.Variable | undefined): Arguments["Removal"] => ({
    kind: "unaliasing",
    variable,
  }),
  exclusion: (names: Tree.Name[]): Tree.Exclusion => ({ kind: "exclusion", names }),
  aliasResult: (variable: Tree.Variable): Arguments["Result"] => ({ kind: "aliasResult", variable }),
  characterCode: (code: Expression): Arguments["Output"] => ({ kind: "characterCode", code }),
  format: (marks: string, column: Optional): Tree.Format => ({ kind: "format", marks, column }),
  control: (name: string, args: Optional[] = []): Tree.Format => ({
    kind: "control",
    name: name.toUpperCase(),
    args,
  }),
  readCode: (variable: Tree.Variable, timeout: Optional): Arguments["Input"] => ({
    kind: "readCode",
    variable,
    timeout,
  }),
  readText: (variable: Tree.Variable, length: Optional, timeout: Optional): Arguments["Input"] => ({
    kind: "readText",
    variable,
    length,
    timeout,
  }),
  device: (
    name: Expression,
    parameters: Tree.Parameter[],
    timeout: Optional,
    type: Optional,
  ): Arguments["Device"] => ({ name, parameters, timeout, type }),
  parameter: (column: number, name: string, value: Optional): Tree.Parameter => ({
    kind: "parameter",
    name: name.toUpperCase(),
    value,
    column: column - 1,
  }),
  lock: (sign: "+" | "-" | "", names: Tree.Variable[], timeout: Optional): Arguments["Lock"] => ({
    sign,
    names,
    timeout,
  }),
  job: (
    entry: Entry,
    actuals: Actual[] | undefined,
    parameters: Tree.Parameter[],
    timeout: Optional,
  ): Arguments["Job"] => ({ entry, actuals: checkedActuals(actuals, entry), parameters, timeout }),
  transaction: (
    restored: Tree.Name[] | "*" | undefined,
    parameters: Tree.Parameter[],
  ): Arguments["Transaction"] => ({ restored, parameters }),
  showing: (codes: Expression, destination: Tree.Variable | undefined): Arguments["Showing"] => ({
    codes,
    destination,
  }),
  listing: (from: Entry, to: Entry | undefined): Arguments["Listing"] => ({ from, to }),
  breakpoint: (
    sign: string,
    entry: Entry | "*",
    action: Optional,
    count: Optional,
  ): Arguments["Breakpoint"] => ({ removes: sign === "-", entry, action, count }),
  stepping: (how: string | undefined, action: Optional): Arguments["Stepping"] => ({ how, action }),
  selection: (variable: Tree.Variable, filters: Tree.Filter[] | undefined): Arguments["Selection"] => ({
    kind: "selection",
    variable,
    filters,
  }),
  namePattern: (pattern: Tree.PatternOperand): Arguments["Selection"] => ({ kind: "namePattern", pattern }),
  patternFilter: (pattern: Tree.PatternOperand): Tree.Filter => ({ kind: "patternFilter", pattern }),
  rangeFilter: (from: Optional, colon: string, to: Optional): Tree.Filter => ({
    kind: "rangeFilter",
    from,
    isRange: colon !== "",
    to,
  }),
};

export function createBuilders(vocabulary: Vocabulary, hear?: (mention: Mention) => void) {
  function mention<T extends Mention>(node: T): T {
    hear?.(node);
    return node;
  }

  const later = (mnemonic: Mnemonic, column: number, detail: string): Tree.Fault =>
    mention({ kind: "fault", mnemonic, detail, column: column - 1 });

  return {
    ...argumentBuilders,
    patternAtom,
    list: (...items: unknown[]) => items,
    absent: () => undefined,
    fault: (column: number, mnemonic: Mnemonic) => refuse(mnemonic, column),
    command: (word: string, condition: Optional): Captures["Command"] => ({ word, condition }),

    head: (label: string | undefined, formals: string[] | undefined, end: number): Captures["Head"] => ({
      label: label && significant(label),
      formals: formals?.map(significant),
      end: end - 1,
    }),

    string: (text: string): Expression => ({ kind: "string", text: text.slice(1, -1).replaceAll('""', '"') }),
    group: (inner: Expression): Expression => ({ kind: "group", inner }),
    unary: (operator: string, operand: Expression): Expression => ({ kind: "unary", operator, operand }),
    binary: (left: Expression, operator: string, right: Expression): Expression => ({
      kind: "binary",
      operator,
      left,
      right,
    }),
    match: (left: Expression, operator: string, pattern: Tree.PatternOperand): Expression => ({
      kind: "match",
      negated: operator !== "?",
      left,
      pattern,
    }),
    choice: (condition: Expression, value: Expression) => [condition, value],
    select: (choices: [Expression, Expression][]): Expression => ({ kind: "select", choices }),
    text: (entry: Entry): Expression => ({ kind: "text", entry }),
    byReference: (name: Tree.Name): Actual => ({ kind: "byReference", name }),
    extrinsic: (entry: Entry, actuals: Actual[] | undefined): Expression => ({
      kind: "extrinsic",
      entry,
      actuals: checkedActuals(actuals, entry),
    }),
    external: (column: number, name: string, actuals: Actual[] = []): Tree.External => ({
      kind: "external",
      name,
      actuals,
      column: column - 1,
    }),
    indirectName: (text: Expression, subscripts: Expression[] = []): Tree.IndirectName => ({
      kind: "indirectName",
      text,
      subscripts,
    }),

    number(column: number, text: string): Expression {
      if (text.includes("e")) refuse("SPOREOL", column + text.indexOf("e"));
      try {
        return { kind: "number", value: toNumber(text) };
      } catch (error) {
        if (error instanceof MError) return later("NUMOFLOW", column, text);
        throw error;
      }
    },

    local: (column: number, name: string, subscripts?: Expression[]): Tree.Local =>
      mention({
        kind: "local",
        name: significant(name),
        subscripts: subscriptsAt(column, subscripts),
        column: column - 1,
      }),

    global(
      column: number,
      environment: Expression[] | undefined,
      name: string,
      subscripts?: Expression[],
    ): Tree.Global {
      if (environment && name === "") refuse("GBLNAME", column);
      return mention({
        kind: "global",
        name: `^${significant(name)}`,
        subscripts: subscriptsAt(column, subscripts),
        environment,
        column: column - 1,
      });
    },

    entry: (column: number, label: string | Optional, offset: Optional, routine: string | Optional): Entry =>
      mention({
        kind: "entry",
        entry: { label: nameOrIndirect(label), offset, routine: nameOrIndirect(routine), column: column - 1 },
      }).entry,

    intrinsic(column: number, word: string, args: Optional[] | undefined): Expression {
      if (!args) {
        const declaration = vocabulary.specialVariables.find(word);
        return declaration ? { kind: "special", declaration } : later("INVSVN", column, `$${word}`);
      }
      const declaration = vocabulary.functions.find(word);
      if (!declaration) return later("INVFCN", column, `$${word}`);
      checkArguments(declaration, args, column);
      return { kind: "function", declaration, args };
    },

    target(column: number, target: Tree.FunctionCall | Tree.Special | Tree.Fault): Tree.Target {
      if (target.kind === "special" && !target.declaration.set)
        return later("SVNOSET", column, `$${target.declaration.name}`);
      if (target.kind === "function" && !(target.declaration.assign && isVariable(target.args[0]!)))
        refuse("VAREXPECTED", column);
      return target;
    },

    hidden(column: number, hidden: Tree.FunctionCall | Tree.Special | Tree.Fault): Arguments["Hiding"] {
      if (hidden.kind === "function") refuse("VAREXPECTED", column);
      return hidden.kind === "fault" || hidden.declaration.hide
        ? hidden
        : later("SVNONEW", column, `$${hidden.declaration.name}`);
    },
  };
}
