// Edits the reply to an INPUT statement on a terminal.
import type { Key } from "../../host/terminal/keys";
import { upcase } from "../../values/characters/letter-case";
import { BELL } from "./codes";
import { EDITING_KEYS, insert, type Line, lineOf, overtype } from "./line-state";
import { LineView } from "./line-view";
import type { Terminal } from "./terminal";

export interface Field {
  /** The most characters that the reply may have. Reaching it ends the reply, unless told to wait. */
  limit?: number;
  waitForReturn?: boolean;
  hidden?: boolean;
  upperCase?: boolean;
  timeoutMs?: number;
  /** The old value. Typing replaces it, unless it is kept or an editing key comes first. */
  initial?: Line;
  keepInitial?: boolean;
  overlay?: boolean;
  /** The width of a window through which a longer reply is seen. */
  panWidth?: number;
  /** The column in which the field starts, if it is not where output left the cursor. */
  column?: number;
  /** Lets a key end the reply, with this result, or stand for the editing key of this name. */
  interpret?(key: Key, edits: boolean): { exit: number; discard?: boolean } | string | undefined;
}

export interface FieldResult {
  text: string;
  /** What `interpret` made of the key that ended the reply, or 0. */
  exit: number;
}

class FieldEditor {
  private line: Line;
  private untouched: boolean;
  private overlay: boolean;
  private readonly view: LineView;

  constructor(
    private readonly terminal: Terminal,
    private readonly field: Field,
  ) {
    this.line = field.initial ?? lineOf("");
    this.untouched = !field.keepInitial;
    this.overlay = field.overlay ?? false;
    this.view = new LineView(terminal, field.column ?? terminal.display.column);
  }

  run(): FieldResult | undefined {
    const { keyboard } = this.terminal;
    for (;;) {
      if (!keyboard.hasTypeAhead) this.draw(this.line);
      const key = keyboard.readKey(this.field.timeoutMs);
      if (key === "end") this.terminal.abortAtEnd();
      if (key === "resize") continue;
      const result = typeof key === "string" ? undefined : this.press(key);
      if (key !== "timeout" && !result) continue;
      this.draw(lineOf(""));
      return result;
    }
  }

  private press(key: Key): FieldResult | undefined {
    const edits = ["text", "enter", "insert"].includes(key.name) || key.name in EDITING_KEYS;
    const meaning = this.field.interpret?.(key, edits) ?? key.name;
    if (typeof meaning === "object") {
      return {
        text: meaning.discard ? (this.field.initial?.text ?? "") : this.line.text,
        exit: meaning.exit,
      };
    }
    if (meaning === "enter") return { text: this.line.text, exit: 0 };
    if (meaning === "text" || meaning === "tab") return this.type(key.text);
    if (meaning === "insert") this.overlay = !this.overlay;
    this.line = EDITING_KEYS[meaning]?.(this.line) ?? this.line;
    this.untouched = false;
    return undefined;
  }

  private type(character: string): FieldResult | undefined {
    const { limit, upperCase, waitForReturn } = this.field;
    const before = this.untouched ? lineOf("") : this.line;
    const line = (this.overlay ? overtype : insert)(before, upperCase ? upcase(character) : character);
    this.untouched = false;
    if (!limit || line.text.length <= limit) this.line = line;
    else if (this.terminal.bell) this.terminal.output.draw(BELL);
    const full = line.text.length === limit && line.cursor === limit;
    return full && !waitForReturn ? { text: line.text, exit: 0 } : undefined;
  }

  private draw({ text, cursor }: Line): void {
    if (!this.terminal.echo || this.terminal.output.hushed) return;
    const { hidden, panWidth = Infinity } = this.field;
    const start = Math.max(cursor - panWidth + 1, 0);
    this.view.show((hidden ? "*".repeat(text.length) : text).slice(start, start + panWidth), cursor - start);
  }
}

/** Leaves the field blank, with the cursor at its start. Gives undefined if the time ran out. */
export const editField = (terminal: Terminal, field: Field): FieldResult | undefined =>
  new FieldEditor(terminal, field).run();
