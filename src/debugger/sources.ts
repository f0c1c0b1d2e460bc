// The source text behind object code, and the lines at which it can stop.
import type { ObjectCode, Routine, SourcePlace } from "../bytecode/object-code";
import { checksum } from "../bytecode/object-format";
import type { IncludedRecord } from "../compiler/syntax-tree";
import { FileError } from "../errors/errors";
import { installPath } from "../host/install-path";
import type { Session } from "../session/session";
import { FM } from "../values/marks";

export interface SourceText {
  lines: string[];
  /** Whether it has been changed since it was compiled. */
  changed: boolean;
  /** The path of its file, if that is a directory file. */
  directory?: string;
}

export interface WrittenStatement {
  offset: number;
  line: number;
  included?: IncludedRecord;
}

interface Candidate {
  text: string;
  directory?: string;
}

/** The file's name comes first, so that a copy of an account shows its own source. */
function candidates({ files, store }: Session, { file, path, record }: SourcePlace): Candidate[] {
  const openers = [() => files.open(file), () => (path ? store.open(path, { readOnly: true }) : undefined)];
  return openers.flatMap((open) => {
    let opened;
    try {
      const text = (opened = open())?.read(record);
      return text === undefined
        ? []
        : { text, directory: opened?.kind === "directory" ? opened.path : undefined };
    } catch (error) {
      if (error instanceof FileError) return [];
      throw error;
    } finally {
      opened?.close();
    }
  });
}

export function findSource(session: Session, { source }: ObjectCode): SourceText | undefined {
  const texts = source ? candidates(session, source) : [];
  const compiled = texts.find(({ text }) => checksum(Buffer.from(text)) === source?.checksum);
  const found = compiled ?? texts[0];
  return (
    found && { lines: found.text.split(FM), changed: compiled === undefined, directory: found.directory }
  );
}

/** A record that the program includes. With no file, it is in the program's own. */
export function findIncluded(
  session: Session,
  object: ObjectCode,
  { file, record }: IncludedRecord,
): SourceText | undefined {
  const directory = file === undefined ? findSource(session, object)?.directory : undefined;
  const own = directory === undefined ? object.source : { file: directory, path: directory };
  const place =
    file === undefined ? own : { file, path: file === "SYSCOM" ? installPath("accounts", file) : undefined };
  const [found] = place ? candidates(session, { ...place, record }) : [];
  return found && { lines: found.text.split(FM), changed: false, directory: found.directory };
}

/** The statements of a routine, each at the line where it was written. The last only closes the routine. */
export function writtenStatements(
  { includes }: ObjectCode,
  { lines, included = [] }: Routine,
): WrittenStatement[] {
  const statements = new Map<number, WrittenStatement>(
    statementsOf(lines).map((each) => [each.offset, each]),
  );
  for (let at = 0; at < included.length; at += 3)
    Object.assign(statements.get(included[at]!) ?? {}, {
      included: includes?.[included[at + 1]!],
      line: included[at + 2],
    });
  return [...statements.values()];
}

/** Stepping passes over the rest: dictionary expressions and the system catalogue. */
export const isUsersOwn = ({ source }: ObjectCode): boolean =>
  source !== undefined && (!source.file.endsWith("catalog") || source.path !== installPath("catalog"));

export const statementsOf = (lines: Routine["lines"]): { offset: number; line: number }[] =>
  lines.flatMap((offset, at) => (at % 2 === 0 ? { offset, line: lines[at + 1]! } : []));

/** The first line, from this one on, that has a statement. */
export function lineWithCode({ routines }: ObjectCode, wanted: number): number | undefined {
  const lines = routines.flatMap((routine) => statementsOf(routine.lines)).map(({ line }) => line);
  return lines.filter((line) => line >= wanted).sort((a, b) => a - b)[0];
}
