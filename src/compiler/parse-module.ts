import type { DialectName } from "../bytecode/dialects";
import { applyBasicOptions, dialectInOptions } from "./basic-options";
import { BlockAssembler, BlocksTooDeep } from "./blocks";
import { Reporter } from "./diagnostics";
import { type CompilerLibrary, DialectChoice } from "./dialect";
import type { CatalogueRequest } from "./directives";
import { LineSource } from "./logical-line";
import type { Mode } from "./modes";
import { PhraseReader, type Surroundings } from "./phrase-reader";
import type { Place } from "./phrases";
import { sourceLines } from "./source-text";
import type { Symbols } from "./symbols";
import type { Diagnostic, Module, Statement } from "./syntax-tree";

export interface Source extends Surroundings {
  /** The program's record id. */
  record: string;
  /** Its text, with field marks or newlines between the lines. */
  source: string;
  /** Its dialect, unless it or its $BASIC.OPTIONS names one. */
  dialect?: DialectName;
  /** Where a dialect other than QM's comes from. */
  library?: CompilerLibrary;
  /** The modes that it starts in. */
  defaultModes?: Iterable<Mode>;
  /** The $BASIC.OPTIONS record that applies to it. */
  basicOptions?: string;
}

export interface Parsed {
  /** If there are errors, this holds whatever could be understood. */
  module: Module;
  diagnostics: Diagnostic[];
  catalogue?: CatalogueRequest;
  qmcall: boolean;
  warningsAreErrors: boolean;
  symbols: Symbols;
}

const MAY_PRECEDE_HEADER = new Set<Statement["kind"]>(["modes", "common", "deffun", "dim"]);

export function parseModule(source: Source): Parsed {
  const choice = new DialectChoice(dialectInOptions(source.basicOptions ?? "") ?? source.dialect ?? "QM");
  return parseIn(choice, source);
}

/** @param ownNames The keywords that a first reading has shown to be names of the program's own. */
function parseIn(choice: DialectChoice, source: Source, ownNames?: Iterable<string>): Parsed {
  const { record } = source;
  const dialect = choice.name === "QM" ? undefined : source.library?.dialect?.(choice.name);
  const lines = sourceLines(source.source);
  const placeOf = (number: number): Place => ({
    line: { record, number, text: lines[number - 1] ?? "", programLine: number },
    column: 1,
  });
  const reporter = new Reporter();
  const reader = new PhraseReader(reporter, source, choice, dialect, ownNames);
  const start = placeOf(1);
  const modes = [...(dialect?.modes ?? []), ...(source.defaultModes ?? [])];
  if (modes.length > 0) reader.setModes(start, new Set(modes));
  const { warningsAreErrors } = applyBasicOptions(reader, source.basicOptions ?? "");
  reader.read(new LineSource(record, dialect?.prepare(lines) ?? lines));
  if (reader.isInOtherDialect) {
    source.listener?.restart?.();
    if (source.library?.dialect) return parseIn(choice, source);
    reporter.error(start, `The ${choice.name} dialect cannot be used here`);
  } else if (reader.names.learntTooLate && !ownNames) {
    source.listener?.restart?.();
    // The commands of $EXECUTE have been run already.
    return parseIn(choice, { ...source, execute: source.execute && (() => {}) }, reader.names.own);
  }

  const module: Module = {
    dialect: dialect?.name,
    type: "program",
    name: record,
    line: start.line,
    params: [],
    varArgs: false,
    inherits: [],
    body: [],
    macros: reader.symbols.macros,
    matrices: reader.symbols.matrices,
  };
  if (!reader.abandoned) {
    reader.directives.finish();
    const last = placeOf(Math.max(1, lines.findLastIndex((text) => text.trim() !== "") + 1));
    try {
      const phrases = dialect?.arrange(reader.phrases, reporter) ?? reader.phrases;
      assemble(module, new BlockAssembler(phrases, reporter, source.listener), reporter, last);
      dialect?.lower(module, reporter);
    } catch (error) {
      if (!(error instanceof BlocksTooDeep)) throw error;
    }
  }
  const { catalogue, qmcall } = reader.directives;
  return {
    module,
    diagnostics: reporter.diagnostics,
    catalogue,
    qmcall,
    warningsAreErrors,
    symbols: reader.symbols,
  };
}

function assemble(module: Module, assembler: BlockAssembler, reporter: Reporter, lastLine: Place): void {
  let mayHaveHeader = true;
  let finalEnd: Place | undefined;
  /** In the vendors' dialects a later header starts a routine, which lasts until an END or the next header. */
  let routine: Statement[] | undefined;
  for (;;) {
    const { body, ending } = assembler.topLevel();
    for (const statement of body) (routine ?? module.body).push(statement);
    mayHaveHeader &&= body.every(({ kind }) => MAY_PRECEDE_HEADER.has(kind));
    const header = ending?.kind === "header" && module.dialect && !mayHaveHeader ? ending.header : undefined;
    if (ending && header?.name && (header.type === "subroutine" || header.type === "function")) {
      const { type, name, params = [], varArgs = false } = header;
      routine = [];
      module.body.push({
        kind: "routine",
        scope: "local",
        isolated: true,
        type,
        name,
        params,
        varArgs,
        body: routine,
        line: ending.line,
      });
      finalEnd = undefined;
      continue;
    }
    if (routine && ending?.kind === "end") {
      routine = undefined;
      continue;
    }
    // A vendor's compiler does not mind an END too many.
    if (finalEnd && ((ending && !module.dialect) || body.some(({ kind }) => kind !== "modes"))) {
      reporter.error(finalEnd, "This END ends the program, but more statements follow it");
    }
    if (!ending) break;
    if (ending.kind === "end") finalEnd = ending;
    else if (mayHaveHeader) Object.assign(module, ending.header, { line: ending.line });
    else reporter.error(ending, "This must be the first statement of the program");
    mayHaveHeader = false;
  }
  if (!finalEnd && !assembler.modes.has("OPTIONAL.FINAL.END")) {
    reporter.warning(lastLine, "The final END is missing");
  }
}
