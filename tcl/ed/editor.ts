// The state of one ED command, which may edit several records, and how it shows lines and asks questions.
import type { Session } from "../../src/session/session";
import { upcase } from "../../src/values/characters/letter-case";
import { FM } from "../../src/values/marks";
import { fileTitle } from "../verbs/editors/records";
import type { NamedFile } from "../verbs/files/copy";
import { LineBuffer } from "./buffer";
import { EditError } from "./command";
import { expand } from "./notation";

/** A prestored sequence that is being run. */
export interface Sequence {
  /** The fields of its record. The first is a description. */
  lines: string[];
  /** The number of the line last taken. */
  line: number;
  paused: boolean;
  /** How often the LOOP on each line has gone back. */
  loops: Map<number, number>;
}

export class Editor {
  id = "";
  /** Whether the records come from a select list. */
  listed = false;
  /** The record's fields, or the values or subvalues that EV has opened. */
  buffer = new LineBuffer("", FM);
  /** The buffers that EV has set aside, outermost first. */
  outer: LineBuffer[] = [];
  /** The command being run. */
  command = "";
  /** A command that .X has chosen to be run next. */
  repeated: string | undefined;
  /** Earlier commands, newest first. */
  readonly stack: string[] = [];
  sequence: Sequence | undefined;

  readonly modes = {
    caseSensitive: true,
    expanding: false,
    nonPrinting: false,
    verifying: true,
    wildcard: "",
  };
  /** What each command uses when it is given no operand. */
  readonly last = {
    append: "",
    replace: "",
    change: "",
    locate: "",
    find: "",
    findColumn: 1,
    match: "",
    print: 23,
    page: 21,
    look: 21,
  };

  constructor(
    readonly session: Session,
    readonly source: NamedFile,
  ) {}

  get fileName(): string {
    return fileTitle(this.source);
  }

  /** The prestored sequence, if commands are now coming from it. */
  get running(): Sequence | undefined {
    return this.sequence?.paused ? undefined : this.sequence;
  }

  get changed(): boolean {
    return [...this.outer, this.buffer].some((buffer) => buffer.changed);
  }

  open(id: string, record: string): void {
    this.id = id;
    this.buffer = new LineBuffer(record, FM);
    this.outer = [];
    this.last.change = "";
  }

  /** Ends the innermost EV. */
  leaveValues(save: boolean): void {
    const values = this.buffer;
    this.buffer = this.outer.pop()!;
    this.buffer.forgetUndo();
    if (save && values.changed) this.buffer.set(this.buffer.line, values.text);
  }

  /** Makes what the command is about to change undoable. */
  checkpoint(command = this.command): LineBuffer {
    this.buffer.checkpoint(command);
    return this.buffer;
  }

  currentLine(): number {
    if (this.buffer.line === 0) throw new EditError("No current line");
    return this.buffer.line;
  }

  block(): [start: number, end: number] {
    const { start, end } = this.buffer;
    if (start === 0 || end === 0) throw new EditError("No block defined");
    if (start > end) throw new EditError("Block incorrectly defined");
    return [start, end];
  }

  /** Moves to a line, or to the last if there are fewer, and shows it. */
  goTo(line: number): void {
    this.buffer.line = Math.min(line, this.buffer.size);
    this.show();
  }

  say(text = ""): void {
    this.session.terminal.writeLine(text);
  }

  /** Shows nothing for the top. */
  show(line = this.buffer.line): void {
    if (line === 0) return;
    const { start, end } = this.buffer;
    const marker = `${line === start ? "<" : ""}${line === end ? ">" : ""}` || ":";
    const text = this.buffer.at(line);
    this.say(`${lineNumber(line)}${marker.padEnd(2)}${this.modes.expanding ? expand(text) : text}`);
  }

  showRange(first: number, last: number): void {
    for (let line = first; line <= Math.min(last, this.buffer.size); line++) {
      this.session.vm.poll();
      this.show(line);
    }
  }

  ask(prompt: string): string {
    return this.session.terminal.ask(prompt);
  }

  /** Asks once. Anything but yes is no. */
  agrees(prompt: string): boolean {
    return upcase(this.ask(prompt)).startsWith("Y");
  }

  /** Asks until the reply is yes or no. */
  decides(prompt: string, again = "Please answer Y or N"): boolean {
    let reply = this.ask(prompt);
    while (!/^[YN]/i.test(reply)) reply = this.ask(again);
    return /^Y/i.test(reply);
  }

  mayOverwrite(): boolean {
    const prompt = "Record already exists. Overwrite (y/n)? ";
    return this.decides(prompt, prompt);
  }
}

export const lineNumber = (line: number): string => `${line}`.padStart(4, "0");
