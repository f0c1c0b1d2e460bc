// M, for the rest of Fieldmark. Load it with `require`, so that a login that does not use it pays nothing.
// Strings in M are bytes: see values/utf8.ts. An error that no trap takes is thrown as an MError, and HALT as a Halt.
import type { Session } from "../session/session";
import { Startup } from "./commands/process";
import { describeError } from "./errors/describe";
import { findLine } from "./routines/entry-names";
import type { Line } from "./routines/routine";
import { callFunction, callRoutine, execute, type Passed } from "./runtime/calls";
import { DirectMode, endLine, report } from "./runtime/direct-mode";
import { Halt } from "./runtime/flow";
import { MProcess } from "./runtime/process";
import { toBytes } from "./values/utf8";
import type { Value } from "./values/value";

export { describeError, Halt, MProcess };
export { MError } from "./errors/m-error";
export { takeOverProcess } from "./runtime/environment";
export { outline } from "./routines/outline";

/** Runs M for a caller outside it, which may itself have been called from M. */
export function within<T>(session: Session, action: (m: MProcess) => T): T {
  const m = session.state(MProcess);
  const directMode = m.state(DirectMode);
  const { breakKey } = session.terminal;
  const [{ breakAt }, { attended }, { handler, trapped }] = [m.traps, directMode, breakKey];
  if (m.frame.level < 0) m.traps.clear();
  m.traps.breakAt = undefined;
  directMode.attended = false;
  try {
    return action(m);
  } catch (thrown) {
    throw m.traps.errorOf(thrown) ?? thrown;
  } finally {
    m.traps.breakAt = breakAt;
    directMode.attended = attended;
    Object.assign(breakKey, { handler, trapped });
    m.devices.flush();
    m.devices.principal.giveBackInput();
  }
}

/** A name alone is a routine's. */
const lineNamed = (m: MProcess, entryref: string): Line =>
  findLine(m, m.texts.entries.get(entryref.includes("^") ? entryref : `^${entryref}`).run());

/** `$$entryref(args)`. A Node among the arguments is passed by reference. */
export const extrinsic = (session: Session, entryref: string, args: readonly Passed[] = []): Value =>
  within(session, (m) => callFunction(m, lineNamed(m, entryref), args));

/** `DO entryref(args)` */
export const run = (session: Session, entryref: string, args?: readonly Passed[]): void =>
  within(session, (m) => callRoutine(m, lineNamed(m, entryref), args));

/** Runs a line, as XECUTE does. */
export const runLine = (session: Session, line: string): void => within(session, (m) => execute(m, line));

export const evaluate = (session: Session, expression: string): Value =>
  within(session, (m) => m.texts.expressions.get(expression).run());

/** Runs M as a program of its own: shows an error that nothing traps, and gives the exit status. */
export function asProgram(session: Session, action: (m: MProcess) => void): number {
  return within(session, (m) => {
    try {
      action(m);
      return 0;
    } catch (thrown) {
      if (thrown instanceof Halt) return thrown.status;
      const error = m.traps.errorOf(thrown);
      if (!error) throw thrown;
      report(m, describeError(error));
      return 1;
    } finally {
      endLine(m);
    }
  });
}

/** Direct mode, until HALT or the end of input. Gives the exit status. */
export const directMode = (session: Session): number => asProgram(session, (m) => m.state(DirectMode).run());

/** `fieldmark m -run`. At a terminal, an error that nothing traps leads to direct mode, as in GT.M. */
export function runProgram(session: Session, entryref: string, words: readonly string[]): number {
  return asProgram(session, (m) => {
    Object.assign(m.state(Startup), {
      how: `-run ${[entryref, ...words].join(" ")}`,
      words: toBytes(words.join(" ")),
    });
    m.state(DirectMode).attended = true;
    if (session.terminal.interactive) m.state(DirectMode).attend();
    callRoutine(m, lineNamed(m, toBytes(entryref)), undefined);
  });
}
