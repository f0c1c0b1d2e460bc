// Entryrefs, and the arguments of calls.
import { call, list, NOTHING, type Operation } from "../engine/operation";
import { fail } from "../errors/m-error";
import { type EntryName, findLine, textAt } from "../routines/entry-names";
import type { Slot } from "../routines/library";
import type { Line, Routine } from "../routines/routine";
import type { Passed } from "../runtime/calls";
import type { MProcess } from "../runtime/process";
import { significant } from "../syntax/builders";
import type { Actual, Entry, Expression } from "../syntax/tree";
import type { Compiler } from "./compiler";
import { compileRoot } from "./variables";

const ROUTINE_NAME = /^[%A-Za-z][A-Za-z0-9]*$/;

/** A call whose label and routine are written out. It remembers its line until the routine is linked again. */
class CallSite {
  routine: Routine | null = null;
  line: Line | undefined = undefined;

  constructor(
    readonly name: EntryName,
    readonly slot: Slot | undefined,
  ) {}
}

function lineAt(m: MProcess, site: CallSite): Line {
  const routine = site.slot === undefined ? m.routine : site.slot.routine;
  if (routine === site.routine) return site.line!;
  site.line = findLine(m, site.name);
  site.routine = site.line.routine!;
  return site.line;
}

function indirectRoutine(m: MProcess, text: string): string {
  if (ROUTINE_NAME.test(text)) return significant(text);
  return text.startsWith("@") ? m.texts.entries.get(`^${text}`).run().routine! : fail("RTNNAME", text);
}

const entryName = (
  label: string | undefined,
  offset: number | undefined,
  routine: string | undefined,
): EntryName => ({ label, offset, routine });

/** The text may itself be indirect, or be a whole entryref. */
const indirectLabel = (m: MProcess, text: string): EntryName => m.texts.entries.get(text).run();

function completed(start: EntryName, offset: number | undefined, routine: string | undefined): EntryName {
  return entryName(start.label, offset ?? start.offset, routine ?? start.routine);
}

export function compileEntryName(c: Compiler, { label, offset, routine }: Entry): Operation<EntryName> {
  const { m } = c;
  const count = offset ? c.integer(offset) : NOTHING;
  const name = typeof routine === "object" ? call(indirectRoutine, m, c.text(routine)) : routine;
  if (typeof label !== "object") return call(entryName, label, count, name);
  return call(completed, call(indirectLabel, m, c.text(label)), count, name);
}

export function compileLine(c: Compiler, entry: Entry): Operation<Line> {
  const { label, offset, routine } = entry;
  if (typeof label === "object" || offset || typeof routine === "object")
    return call(findLine, c.m, compileEntryName(c, entry));
  const slot = routine === undefined ? undefined : c.m.routines.slot(routine);
  return call(lineAt, c.m, new CallSite(entryName(label, undefined, routine), slot));
}

export const compileText = (c: Compiler, entry: Entry): Operation<string> =>
  call(textAt, c.m, compileEntryName(c, entry));

/** The text of an entryref that is no more than `@text`, and so stands for whole arguments. */
export const wholeIndirection = ({ label, offset, routine }: Entry): Expression | undefined =>
  typeof label === "object" && !offset && !routine ? label : undefined;

export function compileActuals(c: Compiler, actuals: Actual[]): Operation<Passed[]>;
export function compileActuals(c: Compiler, actuals: Actual[] | undefined): Operation<Passed[] | undefined>;
export function compileActuals(c: Compiler, actuals: Actual[] | undefined): Operation<Passed[] | undefined> {
  const compileActual = (actual: Actual): Operation<Passed> =>
    actual?.kind === "byReference" ? compileRoot(c, actual.name) : c.optional(actual);
  return actuals ? list(actuals.map(compileActual)) : NOTHING;
}
