// What an M routine gets: errors, an outline, folds and definitions.
import path from "node:path";
import {
  type Diagnostic,
  DiagnosticSeverity,
  type DocumentSymbol,
  type FoldingRange,
  type Location,
  type Position,
  type Range,
  SymbolKind,
} from "vscode-languageserver";
import { installPath } from "../../host/install-path";
import { fileNameOf, ROUTINES_FOLDER } from "../../m/routines/library";
import { type MRoutine, type MSpan, readRoutine } from "../analysis/m-routine";
import type { Workspace } from "../analysis/workspace";
import { rangeIn, uriOf } from "./document";

const rangeOf = ({ line, start, end }: MSpan): Range => rangeIn(line, start, end - start);

export class MDocument {
  private readonly routine: MRoutine;

  constructor(
    private readonly workspace: Workspace,
    private readonly file: string,
  ) {
    this.routine = readRoutine(workspace.texts.read(file) ?? "");
  }

  diagnostics(): Diagnostic[] {
    return this.routine.problems.map(({ code, message, ...span }) => ({
      source: "fieldmark",
      severity: DiagnosticSeverity.Error,
      code,
      message,
      range: rangeOf(span),
    }));
  }

  outline(): DocumentSymbol[] {
    const { labels, lines } = this.routine;
    return labels.map((label, index) => {
      const last = (labels[index + 1]?.line ?? lines.length) - 1;
      return {
        name: label.name,
        detail: label.formals && `(${label.formals.join(",")})`,
        kind: SymbolKind.Function,
        range: {
          start: { line: label.line, character: 0 },
          end: { line: last, character: lines[last]!.length },
        },
        selectionRange: rangeOf(label),
      };
    });
  }

  folds(): FoldingRange[] {
    return this.outline().flatMap(({ range: { start, end } }) =>
      end.line > start.line ? { startLine: start.line, endLine: end.line } : [],
    );
  }

  definitionAt({ line, character }: Position): Location | undefined {
    const { workspace } = this;
    const reference = this.routine.references.find(
      (each) => each.line === line && each.start <= character && character <= each.end,
    );
    const file = reference?.routine === undefined ? this.file : this.locate(reference.routine);
    if (!reference || !file) return undefined;
    const { labels } = file === this.file ? this.routine : readRoutine(workspace.texts.read(file)!);
    const label = labels.find(({ name }) => name === reference.label);
    if (!label && reference.label !== undefined) return undefined;
    return { uri: uriOf(file), range: label ? rangeOf(label) : rangeIn(0, 0, 0) };
  }

  private locate(routine: string): string | undefined {
    const { workspace, file } = this;
    const folders = [
      path.dirname(file),
      path.join(workspace.accountOf(file).directory, ROUTINES_FOLDER),
      installPath("src/m/utilities"),
    ];
    return folders
      .map((folder) => path.join(folder, `${fileNameOf(routine)}.m`))
      .find((each) => workspace.texts.read(each) !== undefined);
  }
}
