// Finds the line that an entryref names.
import { fail } from "../errors/m-error";
import type { MProcess } from "../runtime/process";
import type { Line, Routine } from "./routine";

/** An entryref that has been evaluated. Without a routine, it is in the one that is running. */
export interface EntryName {
  label: string | undefined;
  offset: number | undefined;
  routine: string | undefined;
}

export const formatEntry = ({ label = "", offset, routine }: EntryName): string =>
  `${label}${offset === undefined ? "" : `+${offset}`}${routine === undefined ? "" : `^${routine}`}`;

/** From 1. Gives undefined if there is no such label. */
export function lineNumber({ labels }: Routine, { label, offset }: EntryName): number | undefined {
  if (label === undefined) return offset ?? 1;
  const line = labels.get(label);
  return line && line.number + (offset ?? 0);
}

export function findLine(m: MProcess, name: EntryName): Line {
  const routine = name.routine === undefined ? m.routine : m.routines.require(name.routine);
  if (routine?.source.localLabels?.has(name.label ?? "") && routine.name !== m.routine?.name)
    fail("PSLLOCAL", formatEntry(name));
  const number = routine && lineNumber(routine, name);
  const line = number === undefined ? undefined : routine!.lines[number - 1];
  return (
    line ??
    fail(
      number === undefined ? "LABELMISSING" : "OFFSETINV",
      formatEntry({ ...name, routine: routine?.name }),
    )
  );
}

/** $TEXT */
export function textAt(m: MProcess, name: EntryName): string {
  const routine = name.routine === undefined ? m.routine : m.routines.find(name.routine);
  const number = routine && lineNumber(routine, name);
  if (number === undefined) return "";
  return number === 0 && name.label === undefined ? routine!.name : (routine!.lines[number - 1]?.shown ?? "");
}
