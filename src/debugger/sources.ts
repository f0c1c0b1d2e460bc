// The source text behind object code, and the lines at which it can stop.
import type { ObjectCode, Routine, SourcePlace } from "../bytecode/object-code";
import { checksum } from "../bytecode/object-format";
import { FileError } from "../errors/errors";
import { installPath } from "../host/install-path";
import type { Session } from "../session/session";
import { FM } from "../values/marks";

export interface SourceText {
  lines: string[];
  /** Whether it has been changed since it was compiled. */
  changed: boolean;
}

/** The file's name comes first, so that a copy of an account shows its own source. */
function candidates({ files, store }: Session, { file, path, record }: SourcePlace): string[] {
  const openers = [() => files.open(file), () => (path ? store.open(path, { readOnly: true }) : undefined)];
  return openers.flatMap((open) => {
    let opened;
    try {
      return (opened = open())?.read(record) ?? [];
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
  const compiled = texts.find((text) => checksum(Buffer.from(text)) === source?.checksum);
  const text = compiled ?? texts[0];
  return text === undefined ? undefined : { lines: text.split(FM), changed: compiled === undefined };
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
