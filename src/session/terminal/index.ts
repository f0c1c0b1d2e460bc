import { Abort, Logout } from "../../errors/errors";
import { HostBridge } from "../../host/bridge";
import type { TerminalDevice } from "../../host/terminal/terminal-device";
import { cutToWidth } from "../../values/characters/display-width";
import type { Session } from "../session";
import { BreakKey } from "./break-key";
import { CommandEditor } from "./command-editor";
import { Display } from "./display";
import { Keyboard } from "./keyboard";
import { lentDevice } from "./lent-device";
import { Output } from "./output";
import { readReply } from "./reply";
import { ScreenSize } from "./screen-size";
import type { LineEditing, Terminal } from "./terminal";

const DEFAULT_PROMPT = "?";

class SessionTerminal implements Terminal {
  readonly interactive: boolean;
  type: string;
  readonly data: string[] = [];
  prompt = DEFAULT_PROMPT;
  echo = true;
  bell = true;
  readonly display: Display;
  readonly output: Output;
  readonly keyboard: Keyboard;
  readonly breakKey: BreakKey;
  readonly host: HostBridge;
  private readonly size: ScreenSize;
  private readonly paste = { active: false };
  private lent = false;
  /** A hang-up is acted on only once, so that what runs at logout can finish. */
  private loggingOut = false;

  constructor(
    private readonly session: Session,
    readonly device: TerminalDevice,
  ) {
    this.interactive = device.interactive;
    this.type = (device.interactive && process.env.TERM) || "vt100";
    this.size = new ScreenSize(device);
    this.output = new Output(session, device);
    this.display = new Display(session, this, this.size);
    this.keyboard = new Keyboard(session, device);
    this.breakKey = new BreakKey(session);
    this.host = device.bridge ?? new HostBridge();
  }

  get width(): number {
    return this.size.width;
  }

  set width(width: number) {
    this.size.width = width;
  }

  get depth(): number {
    return this.size.depth;
  }

  set depth(depth: number) {
    this.size.depth = depth;
  }

  write(text: string): void {
    this.display.write(text);
  }

  writeLine(text = ""): void {
    this.display.writeLine(text);
  }

  error(message: string): void {
    this.endOpenLine();
    this.output.error(`${message}\n`);
  }

  flush(): void {
    this.output.flush();
  }

  discard(): void {
    this.output.discard();
  }

  capture(): () => string {
    const restorePage = this.display.setAside();
    const endCapture = this.output.capture();
    return () => {
      restorePage();
      return endCapture();
    };
  }

  stopPaging(): void {
    this.display.paging = false;
  }

  progress(text: string): void {
    if (text !== "" && (!this.output.onScreen || this.lent || this.display.column > 0)) return;
    this.output.progress(cutToWidth(text, this.size.windowWidth - 1));
  }

  ask(prompt: string, { hidden = false } = {}): string {
    if (this.device.answersByLine && this.data.length === 0) this.write(prompt);
    return readReply(this, { prompt, hidden }) ?? "";
  }

  readCommand(prompt: string, editing: LineEditing): string | undefined {
    this.flush();
    const command = this.device.hungUp ? undefined : this.nextCommand(prompt, editing);
    if (this.device.hungUp && command === undefined) this.loggingOut = true;
    return command;
  }

  fullScreen<T>(program: (device: TerminalDevice) => T): T {
    const wasLent = this.lent;
    this.output.progress("");
    this.lent = true;
    try {
      return this.session.outside(() => program(lentDevice(this.session)));
    } finally {
      this.lent = wasLent;
      this.display.noteReply(true);
    }
  }

  tick(): void {
    this.output.flushIfDue();
    if (this.lent) return;
    if (this.keyboard.takeBreak()) this.breakKey.pending = true;
    if (this.device.hungUp && !this.loggingOut) this.logOut();
    this.breakKey.act();
  }

  suspendIfTold(): void {
    if (!this.device.toldToStop) return;
    this.session.outside(() => this.device.suspend?.());
    // The shell has written since. A full-screen program is told to draw itself again, as for a change of size.
    if (this.interactive && !this.lent) this.output.repeatLine();
  }

  abortAtEnd(): never {
    if (this.interactive) this.logOut();
    const message = "End of input while waiting for a reply";
    const place = this.session.vm.stack()[0];
    this.error(place ? `${message} at line ${place.line} of ${place.program}` : message);
    throw new Abort(1, message);
  }

  enterCommand(): () => void {
    const { prompt } = this;
    const restorePage = this.display.setAside();
    this.prompt = DEFAULT_PROMPT;
    return () => {
      this.prompt = prompt;
      restorePage();
    };
  }

  endCommand(): void {
    this.breakKey.endCommand();
    this.prompt = DEFAULT_PROMPT;
    this.output.progress("");
    this.display.close();
    this.display.paging = true;
  }

  close(): void {
    try {
      this.endOpenLine();
      this.flush();
    } finally {
      this.device.close();
      this.host.close();
    }
  }

  private logOut(): never {
    this.loggingOut = true;
    throw new Logout();
  }

  /** On a terminal, a prompt or message does not share a line with what a program left there. */
  private endOpenLine(): void {
    if (!this.output.onScreen || this.display.column === 0) return;
    this.output.write("\n");
    this.display.noteReply(true);
  }

  private nextCommand(prompt: string, editing: LineEditing): string | undefined {
    if (!this.interactive) return this.readPipedCommand();
    this.endOpenLine();
    this.display.noteReply(true);
    return new CommandEditor(this, prompt, editing, this.paste).read();
  }

  private readPipedCommand(): string | undefined {
    try {
      const read = this.keyboard.readLine();
      return typeof read === "string" ? undefined : read.line;
    } catch (error) {
      // With no command to stop, SIGINT ends the session.
      if (error instanceof Abort) return undefined;
      throw error;
    }
  }
}

export const createTerminal = (session: Session, device: TerminalDevice): Terminal =>
  new SessionTerminal(session, device);
