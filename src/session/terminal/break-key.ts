import { Abort } from "../../errors/errors";
import type { Session } from "../session";

/** What Ctrl-C and SIGINT do. */
export class BreakKey {
  /** False after PTERM BREAK OFF, which makes Ctrl-C an ordinary character. */
  trapped = true;
  /** The BREAK OFFs still to be undone: those of programs, and those of the BREAK command, which last. */
  inhibits = 0;
  commandInhibits = 0;
  /** A break that came while inhibited takes effect once it no longer is. */
  pending = false;
  /** SET.BREAK.HANDLER: runs in place of the abort. */
  handler: (() => void) | undefined;

  constructor(private readonly session: Session) {}

  get enabled(): boolean {
    return this.inhibits + this.commandInhibits === 0;
  }

  press(): void {
    this.pending = true;
    this.act();
  }

  act(): void {
    if (!this.pending || !this.enabled) return;
    this.pending = false;
    const { handler } = this;
    if (!handler) return this.abort();
    // While it runs the break key aborts, so that a handler that hangs can be stopped.
    this.handler = undefined;
    handler();
    this.handler ??= handler;
  }

  endCommand(): void {
    this.inhibits = 0;
    this.pending = false;
    this.handler = undefined;
  }

  private abort(): never {
    const { terminal } = this.session;
    terminal.output.hushed = false;
    terminal.display.abandonPage();
    // A terminal that is not in raw mode has echoed ^C itself, which this writes over.
    if (terminal.interactive) terminal.output.draw(terminal.display.column === 0 ? "\r^C\n" : "^C\n");
    terminal.display.noteReply(true);
    throw new Abort(2);
  }
}
