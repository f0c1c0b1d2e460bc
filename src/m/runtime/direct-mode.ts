// Direct mode. A typed line runs in the frame that is current, so after a BREAK it sees that routine's locals.
import { Abort } from "../../errors/errors";
import { decodeText, encodeText } from "../../values/characters/encodings";
import { describeError } from "../errors/describe";
import type { MError } from "../errors/m-error";
import { Line } from "../routines/routine";
import { enter, Kind, leave, runFrame, runLine } from "./calls";
import { type Flow, Halt, QUIT, SKIP } from "./flow";
import type { MProcess } from "./process";

const MAX_HISTORY = 99;

/** Shows bytes on standard error, in order with the output. */
export function report({ session }: MProcess, message: string): void {
  session.terminal.error(decodeText(Buffer.from(message, "latin1")));
}

export class DirectMode {
  /** $ZPROMPT */
  prompt = "M>";
  /** Set by ZCONTINUE and ZSTEP. */
  continuing = false;
  /** Newest first. */
  private readonly history: string[] = [];

  constructor(private readonly m: MProcess) {}

  /** Reads and runs lines until HALT or the end of input, for which it throws Halt. */
  run(): never {
    const { m } = this;
    m.traps.breakAt = (error) => this.breakAt(error);
    for (;;) {
      try {
        runFrame(m, enter(m, Kind.DO, Line.ofText("")), () => this.converse() ?? QUIT);
      } catch (thrown) {
        this.survive(thrown);
      }
    }
  }

  breakAt(error: MError): Flow {
    this.show(error);
    return this.converse();
  }

  /** Goes on until ZCONTINUE, or a GOTO or QUIT, which it leaves to the frame. */
  converse(): Flow {
    const { m } = this;
    const { frame } = m;
    for (;;) {
      try {
        const flow = runLine(m, m.texts.lines.get(this.read()));
        if (this.continuing) return void (this.continuing = false);
        if (flow !== undefined && flow !== SKIP) return flow;
      } catch (thrown) {
        if (thrown instanceof Halt) throw thrown;
        while (m.frame.level > frame.level) leave(m, m.frame);
        this.survive(thrown);
      }
    }
  }

  private survive(thrown: unknown): void {
    if (thrown instanceof Abort) return;
    const error = this.m.traps.errorOf(thrown);
    if (!error) throw thrown;
    this.m.traps.record(error);
    this.show(error);
  }

  private show(error: MError): void {
    const { principal } = this.m.devices;
    if (principal.x > 0) principal.newLine();
    report(this.m, describeError(error));
  }

  private read(): string {
    const { m, history } = this;
    const { principal } = m.devices;
    const { terminal } = m.session;
    m.devices.flush();
    if (principal.x > 0) principal.newLine();
    principal.giveBackInput();
    const complete = (before: string) => ({ start: before.length, choices: [] });
    const line = terminal.readCommand(this.prompt, { history, complete });
    if (line === undefined) throw new Halt();
    if (line.trim() !== "" && line !== history[0]) history.unshift(line);
    history.length = Math.min(history.length, MAX_HISTORY);
    return encodeText(line).toString("latin1");
  }
}
