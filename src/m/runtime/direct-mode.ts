// Direct mode. A typed line runs in the frame that is current, so after a BREAK it sees that routine's locals.
import { Abort } from "../../errors/errors";
import { decodeText, encodeText } from "../../values/characters/encodings";
import { TerminalDevice } from "../devices/terminal-device";
import { describeError } from "../errors/describe";
import { type MError, mError } from "../errors/m-error";
import { Line } from "../routines/routine";
import { fromBytes } from "../values/utf8";
import { enter, Kind, leave, runFrame, runLine } from "./calls";
import { type Flow, Halt, QUIT, Resume, SKIP } from "./flow";
import type { MProcess } from "./process";

const MAX_HISTORY = 99;
/** The bit of VIEW "BREAKMSG" for each cause of a break. */
const BREAK_BITS = { BREAK: 1, BREAKZBA: 2, BREAKZST: 8, CTRLC: 16 };

/** Shows bytes on standard error, in order with the output and on a line of their own. */
export function report(m: MProcess, message: string): void {
  endLine(m);
  m.session.terminal.error(decodeText(Buffer.from(message, "latin1")));
}

export function endLine({ devices: { principal } }: MProcess): void {
  if (principal.x > 0 && principal.type !== "SOCKET") principal.newLine();
}

export class DirectMode {
  /** $ZPROMPT */
  prompt = "M>";
  breakMessages = 31;
  /** Whether there is somebody to type lines: M was not called by another program. */
  attended = false;
  /** How many breaks are waiting for ZCONTINUE. */
  private breaks = 0;
  private resuming = false;
  /** Newest first. */
  private readonly history: string[] = [];

  constructor(private readonly m: MProcess) {}

  /** From now on an error that nothing traps, and the break key, lead to direct mode. */
  attend(): void {
    this.attended = true;
    this.m.traps.breakAt = (error) => this.stopAt(error);
    this.armBreakKey();
  }

  /** Reads and runs lines until HALT or the end of input, for which it throws Halt. */
  run(): never {
    const { m } = this;
    this.attend();
    for (;;) {
      try {
        runFrame(m, enter(m, Kind.DO, Line.ofText("")), () => this.converse() ?? QUIT);
      } catch (thrown) {
        this.survive(thrown);
      }
    }
  }

  /** BREAK */
  breakHere(cause: keyof typeof BREAK_BITS): Flow {
    const line = this.m.routineLine;
    if (!this.attended) return undefined;
    if (this.breakMessages & BREAK_BITS[cause])
      report(this.m, mError(cause).message + (line ? ` at ${line.place}\n  ${line.text}` : ""));
    return this.waitForResume();
  }

  /** ZCONTINUE and ZSTEP */
  resume(): void {
    this.resuming = this.breaks > 0;
  }

  private stopAt(error: MError): Flow {
    report(this.m, describeError(error));
    return this.waitForResume();
  }

  private waitForResume(): Flow {
    const { devices } = this.m;
    const { current } = devices;
    this.breaks++;
    try {
      devices.current = devices.principal;
      return this.converse();
    } finally {
      this.breaks--;
      if (devices.find(current.name) === current) devices.current = current;
    }
  }

  private armBreakKey(): void {
    const { m } = this;
    if (!m.session.terminal.interactive) return;
    m.session.terminal.breakKey.handler = () => {
      const { principal } = m.devices;
      this.armBreakKey();
      if (principal instanceof TerminalDevice) principal.trap("\x03");
      if (!m.routine) throw new Abort(2);
      const flow = this.breakHere("CTRLC");
      if (flow) throw new Resume(m.frame.level, () => flow);
    };
  }

  /** Goes on until ZCONTINUE, or a GOTO or QUIT, which it leaves to the frame. */
  private converse(): Flow {
    const { m } = this;
    const { frame } = m;
    for (;;) {
      try {
        const line = m.texts.lines.get(this.read());
        this.resuming = false;
        const flow = runLine(m, line);
        if (this.resuming) return void (this.resuming = false);
        if (flow !== undefined && flow !== SKIP) return flow;
      } catch (thrown) {
        while (m.frame.level > frame.level) leave(m, m.frame);
        this.survive(thrown);
      }
    }
  }

  private survive(thrown: unknown): void {
    if (thrown instanceof Abort) return;
    const error = this.m.traps.errorOf(thrown);
    if (!error) throw thrown;
    // A mistake in a typed line is in $ZSTATUS, but leaves no error to be dealt with.
    const isTyped = error.place === undefined && this.m.traps.ecode === "";
    this.m.traps.record(error);
    if (isTyped) this.m.traps.clear();
    report(this.m, describeError(error));
  }

  private read(): string {
    const { m, history } = this;
    const { terminal } = m.session;
    m.devices.flush();
    if (terminal.interactive) endLine(m);
    m.devices.principal.giveBackInput();
    terminal.breakKey.handler = undefined;
    const line = terminal.readCommand(fromBytes(this.prompt), {
      history,
      complete: (before) => this.complete(before),
    });
    if (line === undefined) throw new Halt();
    m.devices.principal.x = 0;
    this.armBreakKey();
    if (line.trim() !== "" && line !== history[0]) history.unshift(line);
    history.length = Math.min(history.length, MAX_HISTORY);
    return encodeText(line).toString("latin1");
  }

  /** Completes a function or special variable after $, and otherwise a command or a local. */
  private complete(before: string): { start: number; choices: string[] } {
    const { vocabulary, locals } = this.m;
    const [word] = /\$?[%\w]*$/.exec(before)!;
    const names = word.startsWith("$")
      ? [
          ...vocabulary.functions.all.map(({ name }) => `$${name}(`),
          ...vocabulary.specialVariables.all.map(({ name }) => `$${name}`),
        ]
      : word === before.trimStart()
        ? vocabulary.commands.all.map(({ name }) => name)
        : locals.all().flatMap(({ name, node }) => (node.data === 0 ? [] : name));
    const choices = names.filter((name) => name.toUpperCase().startsWith(word.toUpperCase())).sort();
    return { start: before.length - word.length, choices };
  }
}
