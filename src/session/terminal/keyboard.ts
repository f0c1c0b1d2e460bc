import { Logout, programError } from "../../errors/errors";
import { decodeKey, isUnfinishedKey, type Key } from "../../host/terminal/keys";
import type { TerminalDevice } from "../../host/terminal/terminal-device";
import { type Codec, encodeText, formOf } from "../../values/characters/encodings";
import type { Session } from "../session";
import { waitFor } from "./waiting";

const LINE_END = /[\r\n]/;
const CTRL_C = "\x03";
/** How long the rest of an escape sequence may take to come, before Escape counts as a key by itself. */
const SEQUENCE_MS = 100;

/** Why a read gave nothing. */
export type NoInput = "timeout" | "end";

/** How many bytes at the end are only the start of a character. */
function unfinishedBytes(bytes: Buffer, codec: Codec): number {
  if (codec.width === 2) return bytes.length % 2;
  for (let back = 1; back <= Math.min(3, bytes.length); back++) {
    const byte = bytes[bytes.length - back]!;
    if (byte < 0x80 || byte > 0xf4) return 0;
    if (byte >= 0xc0) return back < (byte >= 0xf0 ? 4 : byte >= 0xe0 ? 3 : 2) ? back : 0;
  }
  return 0;
}

/** The session's input as characters, keys and lines, with whatever has been typed ahead. */
export class Keyboard {
  /** AUTOLOGOUT: how long a wait for input may last before the session ends, or 0. */
  idleMinutes = 0;
  private typed = "";
  private unfinished: Buffer = Buffer.alloc(0);
  /** The last line ended with CR, and the LF that may belong to it had not yet come. */
  private afterReturn = false;
  private codec: Codec | undefined;

  constructor(
    private readonly session: Session,
    private readonly device: TerminalDevice,
  ) {}

  /** Whether there is input to be had without waiting. */
  ready(): boolean {
    if (this.typed === "") this.accept(this.device.read(0));
    return this.typed !== "";
  }

  /** Whether more of what has already come is still to be read. */
  get hasTypeAhead(): boolean {
    return this.typed !== "";
  }

  /** Discards type-ahead. Piped input is a script, not type-ahead, and is kept. */
  clear(): void {
    while (this.device.interactive && this.ready()) {
      if (this.takeTypedBreak()) this.session.terminal.breakKey.press();
      this.typed = "";
    }
  }

  /** Whether the break key has been pressed since this was last asked. */
  takeBreak(): boolean {
    if (this.device.interactive && !this.session.terminal.breakKey.trapped) return false;
    if (!this.device.takeBreak()) return this.takeTypedBreak();
    if (this.device.interactive) this.typed = "";
    return true;
  }

  /** Hands over what has been typed ahead, as the device gave it. */
  takeBytes(): Uint8Array {
    const bytes = Buffer.concat([encodeText(this.typed), this.unfinished]);
    this.typed = "";
    this.unfinished = Buffer.alloc(0);
    return bytes;
  }

  /** Takes back bytes that were handed over and not used. */
  putBack(bytes: Uint8Array): void {
    if (bytes.length > 0) this.accept(Buffer.concat([bytes, this.takeBytes()]));
  }

  /** Takes the characters if they come next, waiting briefly for the rest once their start has come. */
  takeSequence(sequence: string): boolean {
    while (this.typed !== "" && this.typed.length < sequence.length && sequence.startsWith(this.typed)) {
      if (this.fill(SEQUENCE_MS) !== "input") break;
    }
    return this.typed.startsWith(sequence) && this.take(sequence.length) !== "";
  }

  /** Waits until there is a character to read. */
  waitForInput(timeoutMs = Infinity): "input" | NoInput {
    const deadline = Date.now() + timeoutMs;
    for (;;) {
      const found = this.waitForKey(deadline - Date.now());
      if (found !== "resize") return found;
    }
  }

  /** The next character, which waitForInput has found. */
  takeCharacter(): string {
    return this.take(this.typed.codePointAt(0)! > 0xffff ? 2 : 1);
  }

  /** @param breakIsKey Gives Ctrl-C as a key, not as a break. */
  readKey(timeoutMs = Infinity, breakIsKey = false): Key | NoInput | "resize" {
    const found = this.waitForKey(timeoutMs, breakIsKey);
    if (found !== "input") return found;
    while (isUnfinishedKey(this.typed) && this.fill(SEQUENCE_MS) === "input");
    if (this.typed === "") return this.readKey(timeoutMs, breakIsKey);
    const key = decodeKey(this.typed);
    this.take(this.typed.startsWith("\r\n") ? 2 : key.text.length);
    return key;
  }

  /** A line of piped input. The last one need not have a line end. */
  readLine(timeoutMs = Infinity): { line: string } | NoInput {
    const deadline = Date.now() + timeoutMs;
    let line = "";
    for (;;) {
      if (this.afterReturn && this.typed !== "") {
        this.afterReturn = false;
        if (this.typed[0] === "\n") this.take(1);
      }
      const end = this.typed.search(LINE_END);
      // Setting aside what has been searched keeps the reading of a long line linear.
      line += this.take(end < 0 ? this.typed.length : end);
      if (end >= 0) return this.endLine(line);
      const found = this.fill(deadline - Date.now());
      if (found === "end") return line === "" ? found : { line };
      if (found === "timeout") {
        this.typed = line;
        return found;
      }
    }
  }

  private endLine(line: string): { line: string } {
    this.afterReturn = this.typed === "\r";
    this.take(this.typed.startsWith("\r\n") ? 2 : 1);
    return { line };
  }

  private waitForKey(timeoutMs: number, breakIsKey = false): "input" | NoInput | "resize" {
    if (this.device.answersByLine && timeoutMs > 0)
      throw programError("NO_KEYBOARD", "A QMClient session has no keyboard to read keys from");
    const { breakKey } = this.session.terminal;
    const deadline = Date.now() + timeoutMs;
    for (;;) {
      const found = this.typed === "" ? this.fill(deadline - Date.now()) : "input";
      if (found !== "input") return found;
      if (this.typed === "") continue;
      if (this.typed[0] !== CTRL_C || breakIsKey || !breakKey.trapped || !this.device.interactive)
        return found;
      this.take(1);
      breakKey.press();
    }
  }

  private take(length: number): string {
    const text = this.typed.slice(0, length);
    this.typed = this.typed.slice(length);
    return text;
  }

  private takeTypedBreak(): boolean {
    const at = this.device.interactive ? this.typed.lastIndexOf(CTRL_C) : -1;
    return this.take(at + 1) !== "";
  }

  private fill(timeoutMs: number): "input" | NoInput | "resize" {
    const idleMs = this.idleMinutes > 0 ? this.idleMinutes * 60_000 : Infinity;
    const attempt = (sliceMs: number) => {
      const found = this.accept(this.device.read(sliceMs));
      return found === "timeout" ? undefined : found;
    };
    const found = waitFor(this.session, attempt, Math.min(timeoutMs, idleMs));
    if (found || timeoutMs <= idleMs) return found ?? "timeout";
    this.session.terminal.error("Inactivity timer expired - Process logged out");
    throw new Logout();
  }

  private accept(read: ReturnType<TerminalDevice["read"]>): "input" | NoInput | "resize" {
    if (read === "end" && this.unfinished.length > 0) {
      this.typed += this.unfinished.toString("latin1");
      this.unfinished = Buffer.alloc(0);
      return "input";
    }
    if (typeof read === "string") return read;
    let bytes = Buffer.concat([this.unfinished, read]);
    if (!this.codec) {
      const { codec, marked } = formOf(bytes);
      this.codec = codec;
      if (marked) bytes = bytes.subarray(codec.byteOrderMark.length);
    }
    const end = bytes.length - unfinishedBytes(bytes, this.codec);
    this.typed += this.codec.decode(bytes.subarray(0, end));
    this.unfinished = bytes.subarray(end);
    return "input";
  }
}
