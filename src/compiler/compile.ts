import type { ObjectCode } from "../bytecode/object-code";
import { checksum } from "../bytecode/object-format";
import type { Library } from "../bytecode/signature";
import { isError } from "./diagnostics";
import type { CompilerLibrary } from "./dialect";
import type { CatalogueRequest } from "./directives";
import { generate } from "./generate";
import { type Parsed, parseModule, type Source } from "./parse-module";
import type { Diagnostic, Module } from "./syntax-tree";

export { formatDiagnostic } from "./diagnostics";

export interface CompileOptions extends Source {
  library: CompilerLibrary;
  /** The VOC name or path of the program's file, for the debugger. */
  file?: string;
  path?: string;
}

export interface Compiled {
  /** There is none if there were errors. */
  object?: ObjectCode;
  /** Errors and warnings, in the order of the program. */
  diagnostics: Diagnostic[];
  /** What $CATALOGUE asked for. */
  catalogue?: CatalogueRequest;
}

/** Long rows of operators, each nested in the next, can be within both limits and still too much for the stack. */
function generateWithinStack(module: Module, library: Library): Pick<Compiled, "object" | "diagnostics"> {
  try {
    return generate(module, library);
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    const message = "This program has an expression that is too large to compile";
    return { diagnostics: [{ severity: "error", message, line: module.line, column: 1 }] };
  }
}

/** @param parsed For a caller that wants the syntax tree too. */
export function compile(options: CompileOptions, parsed: Parsed = parseModule(options)): Compiled {
  const { module, diagnostics: syntax, catalogue, qmcall, warningsAreErrors } = parsed;
  const { object, diagnostics: semantic } = generateWithinStack(module, options.library);
  // A statement that could not be read leaves a stand-in, about which there is nothing more to say.
  const faulty = new Set(syntax.filter(isError).map(({ line }) => line));
  const diagnostics = [...syntax, ...semantic.filter(({ line }) => !faulty.has(line))]
    .map((found): Diagnostic => (warningsAreErrors ? { ...found, severity: "error" } : found))
    .sort((a, b) => a.line.programLine - b.line.programLine);
  if (!object || diagnostics.some(isError)) return { diagnostics };
  if (qmcall) object.qmcall = true;
  const { file, record, path, source } = options;
  if (file !== undefined) object.source = { file, record, path, checksum: checksum(Buffer.from(source)) };
  return { object, diagnostics, catalogue };
}
