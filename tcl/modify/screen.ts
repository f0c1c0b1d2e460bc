// MODIFY's display. On a terminal it fills the screen; with a pipe or DATA the same dialogue goes line by line.
import { editField } from "../../src/session/terminal/field-editor";
import { lineOf } from "../../src/session/terminal/line-state";
import type { Terminal } from "../../src/session/terminal/terminal";
import { cutToWidth } from "../../src/values/characters/display-width";

/** The title, a gap, the id and a table's heading above the rows; a gap, the prompt and a message below. */
const FRAME_ROWS = 7;
const CLEAR = "\x1b[H\x1b[J";

const rowStart = (row: number): string => `\x1b[${row};1H`;

export class Screen {
  private lines: string[] = [];
  private message = "";

  constructor(
    private readonly terminal: Terminal,
    private readonly title: string,
  ) {}

  private get full(): boolean {
    return this.terminal.output.onScreen && this.terminal.data.length === 0;
  }

  /** How many items or values a page holds. */
  get pageRows(): number {
    return Math.max(this.terminal.depth - FRAME_ROWS, 1);
  }

  get width(): number {
    return this.terminal.width - 1;
  }

  /** Sets what is shown above the following questions. */
  show(lines: string[]): void {
    this.lines = lines;
  }

  /** Shown with the next question. */
  tell(message: string): void {
    if (this.full) this.message = message;
    else this.terminal.writeLine(message);
  }

  /** Asks what to do with what is shown. */
  choose(prompt: string): string {
    if (!this.full) this.lines.forEach((line) => this.terminal.writeLine(line));
    return this.ask(prompt).trim();
  }

  /** A null reply keeps the old text. Where there are no editing keys, a lone space clears it. */
  ask(prompt: string, old = ""): string {
    if (this.full) {
      this.paint(prompt);
      return editField(this.terminal, { initial: lineOf(old), column: prompt.length })?.text ?? old;
    }
    const reply = this.terminal.ask(prompt);
    return reply === " " ? "" : reply || old;
  }

  close(): void {
    if (!this.full) return;
    this.terminal.output.write(CLEAR);
    if (this.message) this.terminal.writeLine(this.message);
  }

  private paint(prompt: string): void {
    const { output, depth } = this.terminal;
    const body = [this.title, "", ...this.lines].map(
      (line, at) => rowStart(at + 1) + cutToWidth(line, this.width),
    );
    output.write(
      CLEAR +
        body.join("") +
        rowStart(depth) +
        cutToWidth(this.message, this.width) +
        rowStart(depth - 1) +
        prompt,
    );
    this.message = "";
  }
}

/** The part of a list that is on the screen. */
export class Pager {
  private first = 0;

  constructor(private readonly screen: Screen) {}

  /** The rows of this page, each with its number. */
  page<T>(rows: T[], describe: (row: T) => string): string[] {
    if (this.first >= rows.length) this.reveal(Math.max(rows.length - 1, 0));
    return rows
      .slice(this.first, this.first + this.screen.pageRows)
      .map((row, at) => `${this.first + at + 1}`.padStart(3) + describe(row));
  }

  reveal(index: number): void {
    this.first = index - (index % this.screen.pageRows);
  }

  /** The paging actions that apply, for a prompt. */
  actions(count: number): string {
    return (this.first + this.screen.pageRows < count ? "/N" : "") + (this.first > 0 ? "/P" : "");
  }

  /** Gives false unless the action is N or P. */
  turn(action: string): boolean {
    if (action === "N") this.first += this.screen.pageRows;
    if (action === "P") this.first = Math.max(this.first - this.screen.pageRows, 0);
    return action === "N" || action === "P";
  }
}
