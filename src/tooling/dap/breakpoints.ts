// The adapter's list of breakpoints. It compiles each file itself, to say at once where they will stop.
import type { DebugProtocol } from "@vscode/debugprotocol";
import { writtenStatements } from "../../debugger/sources";
import type { Workspace } from "../analysis/workspace";
import { hitTest, type SourceBreakpoint, sourceKey } from "./messages";

/** In order. Undefined if the file does not compile. */
function linesWithCode(workspace: Workspace, file: string): number[] | undefined {
  const program = workspace.programFor(file);
  const { object } = program.compiled;
  const statements = object?.routines.flatMap((routine) => writtenStatements(object, routine).slice(0, -1));
  return statements
    ?.filter(({ included }) => (included ? program.pathOfInclude(included) : program.path) === file)
    .map(({ line }) => line)
    .sort((a, b) => a - b);
}

export class Breakpoints {
  private readonly byFile = new Map<string, SourceBreakpoint[]>();
  private lastId = 0;

  get all(): SourceBreakpoint[] {
    return [...this.byFile.values()].flat();
  }

  /** One on a line with no statement moves to the next that has one. */
  set(
    workspace: Workspace,
    file: string,
    wanted: DebugProtocol.SourceBreakpoint[],
  ): DebugProtocol.Breakpoint[] {
    const path = sourceKey(file);
    const exists = workspace.texts.read(file) !== undefined;
    const lines = exists ? linesWithCode(workspace, file) : undefined;
    const before = this.byFile.get(path) ?? [];
    const kept: SourceBreakpoint[] = [];
    this.byFile.set(path, kept);
    return wanted.map(({ line: asked, condition, hitCondition, logMessage }) => {
      // The source may have errors now, or lack what its includer declares, while its object code still runs.
      const line = lines ? lines.find((each) => each >= asked) : asked;
      const same = before.find((each) => each.line === line && each.hitCondition === hitCondition);
      const id = same && !kept.some((each) => each.id === same.id) ? same.id : ++this.lastId;
      const refused = (message: string) => ({ id, verified: false, line: asked, message });
      if (!exists) return refused("This is not a source file");
      if (line === undefined) return refused("There is no statement at or after this line");
      if (hitCondition && !hitTest(hitCondition))
        return refused("A hit count is a number, perhaps after >, >=, <, <=, = or %");
      kept.push({ id, path, line, condition, hitCondition, logMessage });
      return lines ? { id, verified: true, line } : refused("This file does not compile");
    });
  }
}
