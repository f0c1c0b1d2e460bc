import type { TerminalDevice } from "../../host/terminal/terminal-device";
import { TextBuffer } from "../../values/arrays/text-buffer";
import { decodeText, encodeText } from "../../values/characters/encodings";
import { replaceCharacter } from "../../values/characters/translate";
import { FM, swapMarks } from "../../values/marks";
import type { Session } from "../session";
import { CLEAR_LINE, CLEAR_SCREEN } from "./codes";

/** Sending output costs a sync of the store, so it is gathered until there is this much or it is this old. */
const BUFFER_CHARACTERS = 262_144;
const BUFFER_MS = 40;
/** Enough to draw the largest screen several times over. */
const REMEMBERED_CHARACTERS = 200_000;

const NOT_ASCII = /[^\x00-\x7f]/;

/** Lines of text as the fields of a dynamic array. */
export const linesToFields = (text: string): string =>
  replaceCharacter(text.endsWith("\n") ? text.slice(0, -1) : text, "\n", FM);

/** A terminal would garble a mark sent as a raw byte, so it is shown the Latin-1 letter with the same code. */
const encodeForScreen = (text: string): Buffer => Buffer.from(text.replace(/[\uf8fb-\uf8ff]+/g, swapMarks));

/** Carries text to the device, never ahead of the writes that it may tell of. */
export class Output {
  /** HUSH */
  hushed = false;
  /** COMO: is given all that is shown. */
  copy: ((text: string) => void) | undefined;
  /** What a terminal has been sent since it was last cleared, from which SAVE.SCREEN learns what it shows. */
  recent = "";
  private captured: TextBuffer | undefined;
  private buffer = new TextBuffer("");
  /** Whether what the buffer has beyond ASCII is bytes, and not characters. */
  private holdsBytes = false;
  private bufferedSince = 0;
  /** How much of the buffer was written while all that the session knew of was on disk. */
  private safeLength = 0;
  private showingProgress = false;

  constructor(
    private readonly session: Session,
    private readonly device: TerminalDevice,
  ) {}

  get capturing(): boolean {
    return this.captured !== undefined;
  }

  /** Whether what is written now will be seen on a terminal. */
  get onScreen(): boolean {
    return this.device.interactive && !this.hushed && !this.capturing;
  }

  write(text: string): void {
    if (this.hushed) return;
    if (this.captured !== undefined) {
      this.captured.append(text);
      return;
    }
    if (this.holdsBytes && NOT_ASCII.test(text)) this.flush();
    this.gather(text);
  }

  /** For M, whose strings have a byte to a character, and go out exactly as they are. */
  writeBytes(bytes: string): void {
    if (!NOT_ASCII.test(bytes)) return this.write(bytes);
    if (this.hushed || this.capturing) return this.write(decodeText(Buffer.from(bytes, "latin1")));
    if (!this.holdsBytes && NOT_ASCII.test(this.buffer.text())) this.flush();
    this.holdsBytes = true;
    this.gather(bytes);
  }

  error(text: string): void {
    if (this.hushed || this.capturing) return this.write(text);
    this.session.store.sync();
    this.flush();
    this.send(text, "error");
    this.copy?.(text);
  }

  /** For what is only of the moment, such as a line being edited: it is not hushed, captured or copied. */
  draw(text: string): void {
    this.session.store.sync();
    this.flush();
    this.send(text, "output");
  }

  /** Shows a line that the next output replaces. */
  progress(text: string): void {
    if (text === "" && !this.showingProgress) return;
    this.draw(text);
    this.showingProgress = text !== "";
  }

  capture(): () => string {
    const outer = this.captured;
    this.captured = new TextBuffer("");
    return () => {
      const text = this.captured?.text() ?? "";
      this.captured = outer;
      return linesToFields(text);
    };
  }

  /** For the debugger: what the action writes is neither hushed nor captured. */
  directly<T>(action: () => T): T {
    const { hushed, captured } = this;
    this.hushed = false;
    this.captured = undefined;
    try {
      return action();
    } finally {
      this.hushed = hushed;
      this.captured = captured;
    }
  }

  flush(): void {
    if (this.buffer.length === 0) return;
    this.session.store.sync();
    this.sendBuffer(this.buffer.text());
  }

  /** Follows a sync that has failed. Drops the text that may tell of its writes. */
  discard(): void {
    this.sendBuffer(this.buffer.text().slice(0, this.safeLength));
  }

  /** Shows the last line again, such as a prompt and what has been typed. */
  repeatLine(): void {
    this.device.write(encodeForScreen(`\r${this.recent.slice(this.recent.lastIndexOf("\n") + 1)}`), "output");
  }

  flushIfDue(): void {
    if (this.buffer.length > 0 && Date.now() - this.bufferedSince >= BUFFER_MS) this.flush();
  }

  private gather(text: string): void {
    if (this.buffer.length === 0) this.bufferedSince = Date.now();
    const isSafe = this.safeLength === this.buffer.length && !this.session.store.unsynced;
    this.buffer.append(text);
    if (isSafe) this.safeLength = this.buffer.length;
    if (this.buffer.length >= BUFFER_CHARACTERS) this.flush();
  }

  private sendBuffer(text: string): void {
    const bytes = this.holdsBytes ? Buffer.from(text, "latin1") : undefined;
    this.buffer = new TextBuffer("");
    this.safeLength = 0;
    this.holdsBytes = false;
    if (text === "") return;
    this.send(text, "output", bytes);
    this.copy?.(bytes ? decodeText(bytes) : text);
  }

  private remember(text: string): void {
    const cleared = text.lastIndexOf(CLEAR_SCREEN);
    this.recent = cleared < 0 ? this.recent + text : text.slice(cleared);
    if (this.recent.length > 2 * REMEMBERED_CHARACTERS)
      this.recent = this.recent.slice(-REMEMBERED_CHARACTERS);
  }

  private send(text: string, stream: "output" | "error", bytes?: Buffer): void {
    if (this.showingProgress) this.device.write(Buffer.from(CLEAR_LINE), "output");
    this.showingProgress = false;
    if (this.device.interactive) this.remember(text);
    this.device.write(bytes ?? (this.device.interactive ? encodeForScreen(text) : encodeText(text)), stream);
  }
}
