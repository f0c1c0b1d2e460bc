// The session's terminal, as the editor uses it. Nothing else in SED knows that there is one.
import { Logout } from "../../src/errors/errors";
import type { Key } from "../../src/host/terminal/keys";
import type { Session } from "../../src/session/session";
import { BELL } from "../../src/session/terminal/codes";
import { encodeText } from "../../src/values/characters/encodings";
import type { Size } from "../state/editor";
import type { Terminal } from "../workbench";
import type { Frame } from "./frame";
import { Renderer } from "./renderer";

export class Console implements Terminal {
  private renderer: Renderer | undefined;
  private drawnSize: Size | undefined;
  /** Keys that have been taken from the keyboard ahead of time, last first. */
  private ahead: Key[] = [];
  private readonly wasTrapped: boolean;

  constructor(private readonly session: Session) {
    const { breakKey } = session.terminal;
    this.wasTrapped = breakKey.trapped;
    breakKey.trapped = false;
  }

  size(): Size {
    const { device, width, depth } = this.session.terminal;
    return device.size() ?? { columns: width, rows: depth };
  }

  show(frame: Frame, size: Size): void {
    const { drawnSize } = this;
    if (!this.renderer) this.renderer = new Renderer(this.session.terminal.type, size);
    else if (size.columns !== drawnSize?.columns || size.rows !== drawnSize.rows) this.renderer.reset(size);
    this.drawnSize = size;
    this.send(this.renderer.draw(frame));
  }

  forgetScreen(): void {
    this.drawnSize = undefined;
  }

  beep(): void {
    if (this.session.terminal.bell) this.send(BELL);
  }

  keyReady(): boolean {
    return this.ahead.length > 0 || this.session.terminal.keyboard.ready();
  }

  waitForKey(): boolean {
    if (this.ahead.length > 0) return true;
    const key = this.nextKey();
    if (key) this.ahead.push(key);
    if (this.session.terminal.breakKey.trapped) this.readAhead();
    return key !== undefined;
  }

  takeKey(): Key {
    return this.ahead.pop()!;
  }

  interruptible<T>(action: () => T): T {
    this.readAhead();
    return this.withBreakKey(action);
  }

  suspend<T>(action: () => T): T {
    this.leaveScreen();
    return this.withBreakKey(action);
  }

  close(): void {
    this.session.terminal.breakKey.trapped = this.wasTrapped;
    this.leaveScreen();
  }

  private withBreakKey<T>(action: () => T): T {
    const { breakKey } = this.session.terminal;
    const { trapped } = breakKey;
    breakKey.trapped = this.wasTrapped;
    try {
      return action();
    } finally {
      breakKey.trapped = trapped;
    }
  }

  private leaveScreen(): void {
    const { renderer } = this;
    this.renderer = undefined;
    if (renderer) this.send(renderer.close());
  }

  private nextKey(): Key | undefined {
    const { terminal } = this.session;
    const read = () => terminal.keyboard.readKey(Infinity, true);
    // A key that has come already needs no wait, and so no sync: a paste brings thousands.
    const key = terminal.keyboard.hasTypeAhead ? read() : terminal.fullScreen(read);
    if (key === "end") throw new Logout();
    return typeof key === "string" ? undefined : key;
  }

  private readAhead(): void {
    const keys: Key[] = [];
    while (this.session.terminal.keyboard.ready()) keys.push(this.nextKey()!);
    if (keys.length > 0) this.ahead = keys.reverse().concat(this.ahead);
  }

  private send(text: string): void {
    this.session.terminal.fullScreen((device) => device.write(encodeText(text), "output"));
  }
}
