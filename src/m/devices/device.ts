// What every device does: keeps $X and $Y, wraps long lines, and has the state that USE and READ leave.
import { fail } from "../errors/m-error";
import { widthOf } from "../functions/formatting";
import type { MProcess } from "../runtime/process";
import { splitCharacters } from "../values/utf8";
import { MAX_STRING, toInteger, toText, type Value } from "../values/value";
import type { Parameters } from "./parameters";

export interface Reading {
  text: string;
  timedOut: boolean;
}

/** The parts of a text that a FILTER looks for: escape sequences and control characters. */
const CONTROLS = /(\x1b(?:\[[0-?]*[ -/]*[@-~]|O.|[ -/]*[0-~])?|[\x00-\x1f\x7f])/;

export abstract class Device {
  x = 0;
  y = 0;
  width = 32_767;
  /** $Y goes back to 0 at this many lines. */
  length = 66;
  wraps = true;
  /** $ZEOF, $KEY, $DEVICE, $ZA and $ZB */
  ended = false;
  key = "";
  status = "";
  za = 0;
  zb = "";
  /** Runs in place of the trap, for the device's own errors. */
  exception = "";
  /** Whether its characters are UTF-8, and not bytes. */
  utf8: boolean;
  /** As $VIEW("DEVICE") names it. */
  abstract readonly type: string;
  private readonly filters = new Set<string>();

  constructor(
    protected readonly m: MProcess,
    readonly name: string,
  ) {
    this.utf8 = m.utf8;
  }

  /** $ZKEY */
  get zkey(): string {
    return "";
  }

  /** @param length The most characters to take. */
  abstract read(length: number | undefined, timeoutMs: number): Reading;

  /** READ *. Gives undefined if the time runs out, and -1 at the end. */
  abstract readCode(timeoutMs: number): number | undefined;

  /** What ZSHOW "D" has after the name and OPEN, and then any further lines. */
  abstract describe(): string[];

  /** Sends bytes, and leaves $X alone. */
  abstract send(bytes: string): void;

  write(text: string): void {
    if (this.filters.size === 0) return this.writePlain(text);
    text
      .split(CONTROLS)
      .forEach((part, at) => (at % 2 === 1 ? this.writeControl(part) : this.writePlain(part)));
  }

  /** WRITE * */
  writeCharacter(character: string): void {
    this.write(character);
  }

  newLine(): void {
    this.send("\n");
    this.noteNewLine();
  }

  newPage(): void {
    this.send("\f");
    this.x = this.y = 0;
  }

  tab(column: number): void {
    for (let left = Math.min(column, 2 ** 31) - this.x; left > 0; left -= MAX_STRING) {
      this.write(" ".repeat(Math.min(left, MAX_STRING)));
      this.m.poll();
    }
  }

  /** WRITE /name(args) */
  control(_name: string, _args: (Value | undefined)[]): void {}

  /** Takes the parameters of USE, or of an OPEN. */
  use(parameters: Parameters, _timeoutMs?: number): void {
    for (const [name, value] of parameters) {
      if (name === "EXCEPTION") this.exception = toText(value);
      else if (name === "LENGTH") this.length = toInteger(value);
      else if (name === "WRAP" || name === "NOWRAP") this.wraps = name === "WRAP";
      else if (name === "WIDTH") this.setWidth(toInteger(value));
      else if (name === "FILTER" || name === "NOFILTER") this.setFilters(toText(value).toUpperCase());
      else if (name.endsWith("CHSET") && this.m.utf8) this.setCharacterSet(toText(value).toUpperCase());
    }
  }

  /** Sends what has been held back. */
  flush(): void {}

  /** Lets the session read what M has taken from it and not used. */
  giveBackInput(): void {}

  /** Gives false if only a part of it was closed. */
  close(_parameters: Parameters): boolean {
    return true;
  }

  protected setCharacterSet(name: string): void {
    if (!/^(M|UTF-8|UTF-16(LE|BE)?)$/.test(name)) fail("BADCHSET", name);
    this.utf8 = name !== "M";
  }

  protected setWidth(width: number): void {
    if (width < 0) fail("RMWIDTHPOS");
    if (width > 0) this.width = width;
    this.wraps = width > 0;
  }

  protected noteNewLine(): void {
    this.x = 0;
    this.y = this.length > 0 ? (this.y + 1) % this.length : this.y + 1;
  }

  protected columnsOf(text: string): number {
    return this.utf8 && this.m.isWide(text) ? widthOf(this.m, text) : text.length;
  }

  protected writePlain(text: string): void {
    const columns = this.columnsOf(text);
    if (this.wraps && this.x + columns > this.width) return this.writeWrapped(text);
    this.send(text);
    this.x += columns;
  }

  private setFilters(list: string): void {
    if (list === "") this.filters.clear();
    for (const word of list.split(",").filter(Boolean)) {
      if (word.startsWith("NO")) this.filters.delete(word[2]!);
      else this.filters.add(word[0]!);
    }
  }

  private writeControl(control: string): void {
    if (!this.filters.has(control[0] === "\x1b" ? "E" : "C")) return this.writePlain(control);
    this.send(control);
    if (control === "\b") this.x = Math.max(this.x - 1, 0);
    else if (control === "\n") this.y = this.length > 0 ? (this.y + 1) % this.length : this.y + 1;
    else if (control === "\r") this.x = 0;
    else if (control === "\f") this.x = this.y = 0;
  }

  private writeWrapped(text: string): void {
    const characters = this.utf8 && this.m.isWide(text) ? splitCharacters(text) : undefined;
    for (let at = 0; at < (characters ?? text).length;) {
      const part = characters
        ? characters[at]!
        : text.slice(at, at + (this.x < this.width ? this.width - this.x : this.width));
      const columns = this.columnsOf(part);
      if (this.x > 0 && this.x + columns > this.width) this.newLine();
      this.send(part);
      this.x += columns;
      at += characters ? 1 : part.length;
    }
  }
}
