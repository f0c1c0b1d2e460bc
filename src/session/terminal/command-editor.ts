// Edits a command at the TCL prompt, with history, search and completion.
import { Abort } from "../../errors/errors";
import type { Key } from "../../host/terminal/keys";
import { displayWidth, padToWidth } from "../../values/characters/display-width";
import { upcase } from "../../values/characters/letter-case";
import { BRACKETED_PASTE_OFF, BRACKETED_PASTE_ON, CLEAR_SCREEN } from "./codes";
import { EDITING_KEYS, insert, type Line, lineOf, replaceTo } from "./line-state";
import { LineView } from "./line-view";
import type { LineEditing, Terminal } from "./terminal";

const MAX_CHOICES_LISTED = 100;

/** Ctrl-R: what is looked for, and which entry of the history has it. */
interface Search {
  wanted: string;
  found: number;
  failed: boolean;
}

function commonStart(choices: readonly string[]): string {
  return choices.reduce((common, choice) => {
    let length = 0;
    while (length < common.length && common[length] === choice[length]) length++;
    return common.slice(0, length);
  });
}

/** The choices in columns, to be read downward. */
function listChoices(choices: readonly string[], width: number): string {
  const listed = choices.slice(0, MAX_CHOICES_LISTED);
  const columnWidth = Math.max(...listed.map(displayWidth)) + 2;
  const rowCount = Math.ceil(listed.length / Math.max(Math.floor(width / columnWidth), 1));
  const rows = Array<string>(rowCount).fill("");
  listed.forEach((choice, index) => (rows[index % rowCount] += padToWidth(choice, columnWidth)));
  if (listed.length < choices.length) rows.push(`... and ${choices.length - listed.length} more`);
  return rows.map((row) => `${row.trimEnd()}\n`).join("");
}

export class CommandEditor {
  private line = lineOf("");
  /** Which entry of the history is shown, or -1 for the line that was being typed. */
  private entry = -1;
  private draft = this.line;
  private search: Search | undefined;
  private readonly view: LineView;

  /** @param paste Whether a paste is under way, which outlasts this editor if the paste has several lines. */
  constructor(
    private readonly terminal: Terminal,
    private readonly prompt: string,
    private readonly editing: LineEditing,
    private readonly paste: { active: boolean },
  ) {
    this.view = new LineView(terminal);
  }

  /** Gives undefined at the end of input. */
  read(): string | undefined {
    const { output, keyboard } = this.terminal;
    // Asking takes the terminal out of its line mode, which would echo keys typed as the prompt appears.
    keyboard.ready();
    output.draw(BRACKETED_PASTE_ON);
    try {
      const command = this.edit();
      this.view.show("");
      output.write(`${this.prompt}${this.editing.shown?.(command ?? "") ?? command ?? ""}\n`);
      return command;
    } finally {
      output.draw(BRACKETED_PASTE_OFF);
    }
  }

  private edit(): string | undefined {
    for (;;) {
      if (!this.terminal.keyboard.hasTypeAhead) this.draw();
      const key = this.nextKey();
      if (key === "end") return undefined;
      if (typeof key === "string" || (this.search && this.pressInSearch(this.search, key))) continue;
      if (key.name === "enter") return this.line.text;
      if (key.name === "C-d" && this.line.text === "") return undefined;
      this.press(key);
    }
  }

  private nextKey(): Key | "end" | "resize" | "timeout" {
    try {
      return this.terminal.keyboard.readKey(Infinity, true);
    } catch (error) {
      if (!(error instanceof Abort)) throw error;
      // SIGINT has been answered with ^C and a new line.
      this.startAgain();
      return "timeout";
    }
  }

  private press({ name, text }: Key): void {
    if (name.startsWith("paste.")) this.paste.active = name === "paste.start";
    else if (name === "text") this.line = insert(this.line, text);
    else if (name === "C-c") this.cancel();
    else if (this.paste.active) this.line = insert(this.line, name === "tab" ? " " : "");
    else if (name === "tab") this.complete();
    else if (name === "up" || name === "C-p") this.recall(this.entry + 1);
    else if (name === "down" || name === "C-n") this.recall(this.entry - 1);
    else if (name === "C-r") this.search = { wanted: "", found: -1, failed: false };
    else if (name === "C-l") this.leaveLine(CLEAR_SCREEN);
    else this.line = EDITING_KEYS[name]?.(this.line) ?? this.line;
  }

  private draw({ text, cursor }: Line = this.line): void {
    const { search } = this;
    const prompt = search ? `(${search.failed ? "failed " : ""}search '${search.wanted}') ` : this.prompt;
    this.view.show(prompt + text, prompt.length + cursor);
  }

  /** Writes after the end of the line, which is then drawn again below. */
  private leaveLine(text: string): void {
    this.draw(lineOf(this.line.text));
    this.terminal.output.draw(text);
    this.view.forget();
  }

  private cancel(): void {
    this.leaveLine("^C\n");
    this.startAgain();
  }

  private startAgain(): void {
    this.view.forget();
    this.line = lineOf("");
    this.entry = -1;
    this.search = undefined;
    this.paste.active = false;
  }

  private recall(entry: number): void {
    const { history } = this.editing;
    if (entry < -1 || entry >= history.length) return;
    if (this.entry === -1) this.draft = this.line;
    this.entry = entry;
    this.line = entry === -1 ? this.draft : lineOf(history[entry]!);
  }

  /** Returns false for a key that ends the search and then has its usual meaning. */
  private pressInSearch(search: Search, { name, text }: Key): boolean {
    if (name === "text") this.find(search.wanted + text, Math.max(search.found, 0));
    else if (name === "backspace") this.find(search.wanted.slice(0, -1), 0);
    else if (name === "C-r") this.find(search.wanted, search.found + 1);
    else {
      this.search = undefined;
      if (name === "C-g") this.recall(-1);
      return false;
    }
    return true;
  }

  private find(wanted: string, from: number): void {
    const placeIn = (command: string) => upcase(command).indexOf(upcase(wanted));
    const found = this.editing.history.findIndex((command, entry) => entry >= from && placeIn(command) >= 0);
    this.search = { wanted, found: found < 0 ? this.entry : found, failed: found < 0 };
    if (found < 0) return;
    this.recall(found);
    this.line = { ...this.line, cursor: placeIn(this.line.text) };
  }

  /** Completes as far as the choices agree, and lists them if that is no further. */
  private complete(): void {
    const { text, cursor } = this.line;
    const { start, choices } = this.editing.complete(text.slice(0, cursor));
    if (choices.length === 0) return;
    const completed = choices.length === 1 && text[cursor] !== " " ? `${choices[0]} ` : commonStart(choices);
    if (choices.length === 1 || completed.length > cursor - start) {
      this.line = replaceTo(this.line, start, completed);
    } else this.leaveLine(`\n${listChoices(choices, this.terminal.width)}`);
  }
}
