// What happens after an error: $ECODE, $ZSTATUS, $ETRAP and $ZTRAP. A trap runs in the frame that failed.
import { QmError } from "../../errors/errors";
import { foreignError } from "../multivalue/errors";
import { MError, mError } from "../errors/m-error";
import type { Line } from "../routines/routine";
import { toBytes } from "../values/utf8";
import { callRoutine, type Frame, jump, type Kind, leave, runLine } from "./calls";
import { findLine } from "../routines/entry-names";
import { type Flow, Resume, RETURN, SKIP } from "./flow";
import type { MProcess } from "./process";

/** A level as it was when an error happened, which $STACK() shows until $ECODE is cleared. */
export interface FailedLevel {
  kind: Kind;
  line: Line;
  ecode: string;
}

const MAX_ECODE = 32_767;
const BREAKS = /^\s*B(REAK)?\s*$/i;

function descend(calls: number): number {
  return calls === 0 ? 0 : descend(calls - 1) + 1;
}

/** Whether enough of Node's stack is left to compile and run a trap. */
function hasRoom(): boolean {
  try {
    return descend(1500) > 0;
  } catch {
    return false;
  }
}

const isStackOverflow = (thrown: unknown): boolean =>
  (thrown as Error | undefined)?.message === "Maximum call stack size exceeded";

const appended = (list: string, codes: string): string => {
  const longer = `${list || ","}${codes},`;
  return longer.length > MAX_ECODE ? longer.slice(longer.indexOf(",", longer.length - MAX_ECODE)) : longer;
};

export class Traps {
  ecode = "";
  etrap = "";
  ztrap = "B";
  zstatus = "";
  zerror = "Unprocessed $ZERROR, see $ZSTATUS";
  zyerror = "";
  /** The level at which $ESTACK is 0. */
  estackLevel = 0;
  /** The level at which $ZTRAP was set. */
  ztrapLevel = 0;
  /** What $ZTRAP and EXCEPTION hold, as gtm_ztrap_form says: code, entryref or adaptive, perhaps after pop. */
  form = "code";
  failedLevels: FailedLevel[] = [];
  /** What $ZTRAP="B" does: direct mode. Without it, the error goes to whatever called M. */
  breakAt: ((error: MError) => Flow) | undefined = undefined;
  /** The errors that no frame from a level up may trap. */
  private readonly barred = new WeakMap<MError, number>();
  private reporting = false;

  constructor(private readonly m: MProcess) {}

  clear(): void {
    this.ecode = "";
    this.failedLevels = [];
    for (const frame of this.m.frames()) frame.failure = undefined;
  }

  /** Gives what the frame is to do about what was thrown. If it can do nothing, it is left, and that is thrown on. */
  receive(frame: Frame, thrown: unknown): () => Flow {
    const { m } = this;
    while (m.frame.level > frame.level) leave(m, m.frame);
    if (m.transaction) thrown = m.transaction.beforeTrap(frame, thrown);
    if (thrown instanceof Resume && thrown.level === frame.level) return thrown.action;
    const error = this.errorOf(thrown);
    const action = error && this.actionFor(frame, error);
    if (action) return action;
    leave(m, frame);
    throw error ?? thrown;
  }

  /** The line of M for a $ZTRAP or an EXCEPTION. */
  codeOf(text: string): string {
    const isEntryref =
      this.form.endsWith("entryref") ||
      (this.form.endsWith("adaptive") && this.m.parser.commands(text, 0).fault);
    return isEntryref && text !== "" ? `GOTO ${text}` : text;
  }

  /** Gives undefined for what is no error, such as HALT. */
  errorOf(thrown: unknown): MError | undefined {
    if (thrown instanceof MError) return thrown;
    if (isStackOverflow(thrown)) return hasRoom() ? mError("STACKCRIT") : undefined;
    if (thrown instanceof QmError) return foreignError(thrown);
    return thrown instanceof Error ? mError("GTMASSERT2", toBytes(thrown.message)) : undefined;
  }

  /** Puts a new error in $ECODE, $ZSTATUS and $STACK(). */
  record(error: MError): void {
    if (error.place !== undefined) return;
    const { m } = this;
    const frames = m.frames();
    error.line = m.routineLine;
    error.place = error.line?.place ?? "";
    // An error in the handling of another ends that handling, and every frame that it had begun.
    const handling = frames.find((frame) => frame.failure !== undefined);
    if (handling) this.barred.set(error, handling.level);
    this.zstatus = [error.number, error.place, error.summary].filter((part) => part !== "").join();
    this.ecode = appended(this.ecode, error.codes);
    for (const { kind, line } of frames.slice(this.failedLevels.length))
      this.failedLevels.push({ kind, line, ecode: "" });
    const level = this.failedLevels[m.frame.level];
    if (level) level.ecode = appended(level.ecode, error.codes);
    this.runZyerror();
  }

  private actionFor(frame: Frame, error: MError): (() => Flow) | undefined {
    this.record(error);
    const { handler } = error;
    error.handler = undefined;
    if (handler) return () => this.runAndRetry(frame, this.codeOf(handler));
    if (frame.level >= (this.barred.get(error) ?? Infinity)) return undefined;
    if (this.etrap !== "") return () => this.runEtrap(frame, error);
    if (this.ztrap === "" || this.ztrap === error.failedZtrap) return undefined;
    if (this.form.startsWith("pop") && frame.level > this.ztrapLevel) return undefined;
    if (!BREAKS.test(this.ztrap)) return () => this.runZtrap(frame);
    const { breakAt } = this;
    return breakAt && (() => breakAt(error) ?? jump(this.m, frame.line));
  }

  private run(text: string): Flow {
    // A trap that fails again and again can still be stopped with the break key.
    this.m.poll();
    const flow = runLine(this.m, this.m.texts.lines.get(text));
    return flow === SKIP ? undefined : flow;
  }

  private runEtrap(frame: Frame, error: MError): Flow {
    frame.failure = error;
    try {
      const flow = this.run(this.etrap);
      if (flow !== undefined) return flow;
    } catch (thrown) {
      if (!(thrown instanceof MError) || thrown.place !== undefined || frame.failure === undefined)
        throw thrown;
      this.record(thrown);
      throw mError("ERRWETRAP", thrown.summary);
    }
    this.m.result = "";
    return RETURN;
  }

  private runAndRetry(frame: Frame, text: string): Flow {
    return this.run(text) ?? jump(this.m, frame.line);
  }

  private runZtrap(frame: Frame): Flow {
    const { ztrap } = this;
    try {
      return this.runAndRetry(frame, this.codeOf(ztrap));
    } catch (thrown) {
      const error = this.errorOf(thrown);
      if (!error) throw thrown;
      this.record(error);
      throw Object.assign(mError("ERRWZTRAP", error.summary), { failedZtrap: ztrap });
    }
  }

  /** $ZYERROR names a routine that sets $ZERROR. If it fails, $ZERROR has that error. */
  private runZyerror(): void {
    const { m, zyerror, etrap, ztrap, ecode, zstatus } = this;
    if (zyerror === "" || this.reporting) return;
    this.reporting = true;
    this.etrap = this.ztrap = "";
    try {
      callRoutine(m, findLine(m, m.texts.entries.get(zyerror).run()), undefined);
    } catch (thrown) {
      if (!(thrown instanceof MError)) throw thrown;
      Object.assign(this, { zerror: `${thrown.number},${thrown.summary}`, ecode, zstatus });
    } finally {
      Object.assign(this, { reporting: false, etrap, ztrap });
    }
  }
}
