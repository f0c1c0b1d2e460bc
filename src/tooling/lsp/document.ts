// One file that the editor asks about, and the protocol's way of saying where things are in it.
import { pathToFileURL } from "node:url";
import type { Location, Position, Range } from "vscode-languageserver";
import { type Token, tokenize } from "../../compiler/highlight";
import { routineAt } from "../../compiler/names/completion";
import type { Mention, RoutinePhrase, Span } from "../../compiler/names/table";
import type { Place } from "../../compiler/phrases";
import { sourceLines, withoutComment } from "../../compiler/source-text";
import type { SourceLine } from "../../compiler/syntax-tree";
import type { Program } from "../analysis/program";
import type { Workspace } from "../analysis/workspace";

/** The compiler's columns count UTF-16 units, as the protocol's do. */
export const positionOf = ({ line, column }: Place): Position => ({
  line: line.number - 1,
  character: column - 1,
});

export const rangeOf = (span: Span): Range => rangeIn(span.line.number - 1, span.column - 1, span.length);

export const rangeIn = (line: number, character: number, length: number): Range => ({
  start: { line, character },
  end: { line, character: character + length },
});

export const uriOf = (file: string): string => pathToFileURL(file).href;

export function locationOf(program: Program, span: Span): Location | undefined {
  const file = program.pathOf(span.line);
  return file === undefined ? undefined : { uri: uriOf(file), range: rangeOf(span) };
}

export type PlacedToken = Token & { start: number };

export class Document {
  /** For an include record, this is a program that includes it. */
  readonly program: Program;
  readonly lines: string[];
  /** The same, without any comments that only a dialect has. */
  readonly code: string[];

  constructor(
    readonly workspace: Workspace,
    readonly file: string,
  ) {
    this.program = workspace.programFor(file);
    this.lines = sourceLines(workspace.texts.read(file) ?? "");
    this.code = this.program.dialect?.prepare(this.lines) ?? this.lines;
  }

  has(line: SourceLine): boolean {
    return this.program.pathOf(line) === this.file;
  }

  get mentions(): Mention[] {
    return this.program.table.mentions.filter(({ line }) => this.has(line));
  }

  /** A cursor just after a name is on it. */
  mentionAt({ line, character }: Position): Mention | undefined {
    return this.program.table.mentions.findLast(
      (mention) =>
        mention.line.number === line + 1 &&
        mention.column <= character + 1 &&
        character < mention.column + mention.length &&
        this.has(mention.line),
    );
  }

  includeAt({ line }: Position): { path: string; range: Range } | undefined {
    const { program } = this;
    const found = program.table.includes.find(({ at }) => at.line.number === line + 1 && this.has(at.line));
    const path = found && program.pathOfInclude(found.included);
    return path === undefined ? undefined : { path, range: includeRange(found!.at) };
  }

  /** The LOCAL or public routine that a line is in. */
  routineAt(line: number): RoutinePhrase | undefined {
    return routineAt(this.program.table, line + 1, (source) => this.has(source));
  }

  tokensOf(line: number): PlacedToken[] {
    const continued = /[,~]$/.test(
      withoutComment(this.code[line - 1] ?? "").replace(/^\s*([*!]|REM\b).*/i, ""),
    );
    const text = this.code[line] ?? "";
    let start = 0;
    return tokenize(text, continued && !/^\s*[*!]/.test(text)).map((token) => ({
      ...token,
      start: (start += token.text.length) - token.text.length,
    }));
  }

  tokenAt({ line, character }: Position): PlacedToken | undefined {
    return this.tokensOf(line).find(
      ({ start, text }) => start <= character && character < start + text.length,
    );
  }
}

/** The name of the record, which ends the directive. */
export function includeRange({ line }: Place): Range {
  const name = /\S+$/.exec(withoutComment(line.text));
  return rangeIn(line.number - 1, name?.index ?? 0, name?.[0].length ?? 0);
}
