// From a place in object code to the file and line where it was written.
import type { DebugProtocol } from "@vscode/debugprotocol";
import type { ObjectCode } from "../../bytecode/object-code";
import { tokenize } from "../../compiler/highlight";
import type { IncludedRecord } from "../../compiler/syntax-tree";
import type { Line } from "../../debugger/goals";
import { findIncluded, findSource, writtenStatements } from "../../debugger/sources";
import type { Session } from "../../session/session";
import { recordPath } from "../../store/directory-driver";
import { swapMarks } from "../../values/marks";
import type { FrameView } from "../../vm/machine";
import { sourceKey } from "./messages";

interface Written {
  /** A record of a hashed file has no path, and the editor asks for its text. */
  source?: DebugProtocol.Source;
  lines: string[];
}

export type WrittenLine = Line & Written;

export class SourceMap {
  /** By their source references, from 1. */
  readonly texts: string[] = [];
  private readonly routines = new WeakMap<number[], Map<number, WrittenLine>>();
  private readonly records = new WeakMap<ObjectCode, Map<IncludedRecord | undefined, Written>>();

  constructor(
    private readonly session: Session,
    private readonly warn: (message: string) => void,
  ) {}

  /** @param offset Anywhere in a statement. */
  lineAt(frame: FrameView, offset = frame.offset): WrittenLine {
    const statements = this.routines.get(frame.statements) ?? this.mapRoutine(frame);
    const start = statements.has(offset) ? offset : [...statements.keys()].findLast((each) => each <= offset);
    return statements.get(start ?? 0) ?? { program: "", line: 0, lines: [] };
  }

  private mapRoutine({ object, statements }: FrameView): Map<number, WrittenLine> {
    const routine = object.routines.find(({ lines }) => lines === statements)!;
    const mapped = new Map<number, WrittenLine>();
    for (const { offset, line, included } of writtenStatements(object, routine)) {
      const written = this.written(object, included);
      mapped.set(offset, { ...written, program: written.source?.path ?? written.source?.name ?? "", line });
    }
    this.routines.set(statements, mapped);
    return mapped;
  }

  private written(object: ObjectCode, included: IncludedRecord | undefined): Written {
    if (!this.records.has(object)) this.records.set(object, new Map());
    const records = this.records.get(object)!;
    if (!records.has(included)) records.set(included, this.find(object, included));
    return records.get(included)!;
  }

  private find(object: ObjectCode, included: IncludedRecord | undefined): Written {
    const { session } = this;
    const { status, osError } = session;
    const found = included ? findIncluded(session, object, included) : findSource(session, object);
    Object.assign(session, { status, osError });
    const record = included?.record ?? object.source?.record;
    if (!found || record === undefined) return { lines: [] };
    const { lines, directory, changed } = found;
    const name = swapMarks(record);
    if (changed)
      this.warn(`The source of ${name} has changed since it was compiled, so its lines may be wrong.`);
    const file = directory && recordPath(directory, record);
    const source = file
      ? { name, path: sourceKey(file) }
      : { name, sourceReference: this.texts.push(swapMarks(lines.join("\n"))) };
    return { source, lines };
  }
}

/** The label that a line is under, which is the nearest thing to a name that a GOSUB has. */
export function labelAbove({ lines, line }: WrittenLine): string | undefined {
  for (let at = line - 1; at >= 0; at--) {
    const first = tokenize(lines[at] ?? "").find(({ kind }) => kind !== "space");
    if (first?.kind === "label") return first.text.replace(/:$/, "");
  }
  return undefined;
}
