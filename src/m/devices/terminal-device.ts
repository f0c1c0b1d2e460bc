// $PRINCIPAL at a terminal.
import { displayWidth } from "../../values/characters/display-width";
import { encodeText } from "../../values/characters/encodings";
import { fail, mError } from "../errors/m-error";
import type { MProcess } from "../runtime/process";
import { codePointOf, fromBytes, splitCharacters } from "../values/utf8";
import { MAX_STRING, toInteger, toText } from "../values/value";
import { Device, type Reading } from "./device";
import { type Parameters, switchOf, textOf } from "./parameters";
import { PRINCIPAL } from "./principal";

const ESCAPE = "\x1b";
const USUAL_TERMINATORS = `\r\n${ESCAPE}`;
const [CTRL_C, CTRL_D, CTRL_U] = ["\x03", "\x04", "\x15"];

export class TerminalDevice extends Device {
  readonly type = "TERMINAL";
  override status = "0";
  /** Until a program sets a width, the terminal wraps its own lines, whatever size its window becomes. */
  override wraps = false;
  private terminators = USUAL_TERMINATORS;
  private trapped = "";
  private readonly modes = {
    ECHO: true,
    ESCAPE: false,
    CONVERT: false,
    PASTHRU: false,
    CENABLE: true,
    TYPEAHEAD: true,
  };
  /** The rest of a character that has several bytes, when characters are bytes. */
  private pending: string[] = [];

  constructor(m: MProcess) {
    super(m, PRINCIPAL);
    this.width = m.session.terminal.width;
    this.length = m.session.terminal.depth;
  }

  send(bytes: string): void {
    this.m.session.terminal.output.writeBytes(bytes);
  }

  /** Programs send control codes this way, and those do not move the cursor on. */
  override writeCharacter(character: string): void {
    this.send(character);
  }

  override newPage(): void {
    this.send(`${ESCAPE}[H${ESCAPE}[J`);
    this.x = this.y = 0;
  }

  describe(): string[] {
    const { ECHO, PASTHRU, ESCAPE: escapes, TYPEAHEAD } = this.modes;
    const word = (on: boolean, name: string) => (on ? name : `NO${name}`);
    return [
      `TERMINAL ${ECHO ? "" : "NOECHO "}${word(PASTHRU, "PAST")} ${word(escapes, "ESCA")} NOREADS ${word(TYPEAHEAD, "TYPE")} WIDTH=${this.width} LENG=${this.length} `,
    ];
  }

  override use(parameters: Parameters): void {
    super.use(parameters);
    const { modes } = this;
    for (const mode of Object.keys(modes) as (keyof typeof modes)[])
      modes[mode] = switchOf(parameters, mode) ?? modes[mode];
    const terminates = switchOf(parameters, "TERMINATOR");
    if (terminates !== undefined)
      this.terminators = terminates ? textOf(parameters, "TERMINATOR") || USUAL_TERMINATORS : "";
    this.trapped = textOf(parameters, "CTRAP") ?? this.trapped;
    this.m.session.terminal.breakKey.trapped = modes.CENABLE || this.trapped.includes(CTRL_C);
    for (const [name, value] of parameters) this.act(name, toInteger(toText(value)));
  }

  /** Raises the error if CTRAP has the character. */
  trap(character: string): void {
    if (this.trapped.includes(character))
      throw this.m.devices.blame(this, mError("CTRAP", `$CHAR(${character.charCodeAt(0)})`));
  }

  read(length = MAX_STRING, timeoutMs: number): Reading {
    const deadline = performance.now() + timeoutMs;
    const typed: string[] = [];
    this.beforeRead();
    while (typed.length < length) {
      const key = this.nextKey(deadline - performance.now());
      if (key === undefined) return { text: typed.join(""), timedOut: true };
      if (
        key.startsWith(ESCAPE)
          ? this.modes.ESCAPE || this.terminators.includes(key)
          : this.terminators.includes(key)
      ) {
        this.key = this.zb = key;
        break;
      }
      if (key === CTRL_D && typed.length === 0 && !this.modes.PASTHRU) return this.reachEnd();
      if (!this.modes.PASTHRU && ["\x7f", "\b", CTRL_U].includes(key)) this.erase(typed, key === CTRL_U);
      else typed.push(this.echoed(key));
    }
    return { text: typed.join(""), timedOut: false };
  }

  readCode(timeoutMs: number): number | undefined {
    this.beforeRead();
    const key = this.nextKey(timeoutMs);
    if (key === undefined) return undefined;
    if (key.startsWith(ESCAPE) && this.modes.ESCAPE) {
      this.key = this.zb = key;
      return key.charCodeAt(0);
    }
    if (this.terminators.includes(key)) this.key = this.zb = key;
    const character = key < " " ? key : this.echoed(key);
    return this.utf8 ? codePointOf(character) : character.charCodeAt(0);
  }

  private act(name: string, number: number): void {
    if (name === "X") this.x = Math.max(number, 0);
    else if (name === "Y") this.y = Math.max(number, 0);
    if (name === "X" || name === "Y") this.send(`${ESCAPE}[${this.y + 1};${this.x + 1}H`);
    else if (name === "CLEARSCREEN" || name === "ERASELINE")
      this.send(`${ESCAPE}[${name === "ERASELINE" ? "K" : "J"}`);
    else if (name === "FLUSH") this.m.session.terminal.keyboard.clear();
    else if (name === "UPSCROLL" || (name === "DOWNSCROLL" && this.y > 0)) {
      this.send(name === "UPSCROLL" ? `${ESCAPE}D` : `${ESCAPE}M`);
      this.y = name === "UPSCROLL" ? (this.y + 1) % (this.length || Infinity) : this.y - 1;
    }
  }

  private beforeRead(): void {
    this.m.devices.flush();
    if (!this.modes.TYPEAHEAD) this.m.session.terminal.keyboard.clear();
    Object.assign(this, { key: "", zb: "", ended: false, za: 0 });
  }

  private reachEnd(): Reading {
    Object.assign(this, { ended: true, za: 9 });
    return this.exception === "" ? { text: "", timedOut: false } : fail("IOEOF", this.name);
  }

  private echoed(key: string): string {
    const character = this.modes.CONVERT && key < "\x80" ? key.toUpperCase() : key;
    if (this.modes.ECHO) this.write(character);
    return character;
  }

  private erase(typed: string[], all: boolean): void {
    const text = typed.join("");
    const kept = all ? "" : splitCharacters(text).slice(0, -1).join("");
    const erased = text.slice(kept.length);
    while (typed.join("").length > kept.length) typed.pop();
    if (!this.modes.ECHO) return;
    this.send("\b \b".repeat(displayWidth(fromBytes(erased))));
    this.x = Math.max(this.x - this.columnsOf(erased), 0);
  }

  /** A character as bytes, or with ESCAPE a whole sequence. Gives undefined if the time runs out. */
  private nextKey(timeoutMs: number): string | undefined {
    const { terminal } = this.m.session;
    if (this.pending.length === 0 && terminal.data.length > 0) this.hold(`${terminal.data.shift()}\r`);
    if (this.pending.length > 0) return this.pending.shift();
    const found = terminal.keyboard.waitForInput(timeoutMs);
    if (found === "end") terminal.abortAtEnd();
    if (found === "timeout") return undefined;
    const key = this.modes.ESCAPE ? terminal.keyboard.readKey() : { text: terminal.keyboard.takeCharacter() };
    if (typeof key === "string") return this.nextKey(timeoutMs);
    if (key.text.startsWith(ESCAPE) && key.text.length > 1) return encodeText(key.text).toString("latin1");
    this.trap(key.text);
    this.hold(key.text);
    return this.pending.shift();
  }

  private hold(text: string): void {
    const bytes = encodeText(text).toString("latin1");
    this.pending = this.utf8 ? splitCharacters(bytes) : [...bytes];
  }
}
