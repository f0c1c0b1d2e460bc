// Turns keys into strokes, and records and plays the macro.
import type { Key } from "../src/host/terminal/keys";
import { linesToRecord } from "../src/values/characters/text-lines";
import { refuse } from "./refusal";
import { type Action, INSERT, type Stroke } from "./strokes";

const MAX_COUNT = 99_999;
const ESCAPE = "\x1b";

export interface KeySource {
  readonly keymap: { lookUp(typed: string): Action | undefined };
  readKey(): Key;
}

const isData = ({ name, text }: Key): boolean => name === "text" && !/[\x80-\x9f]/.test(text);

export class Input {
  /** The repeat count, while it is being typed. */
  count: number | undefined;
  private macro: (Stroke | string)[] = [];
  private recording: typeof this.macro | undefined;
  private playing: typeof this.macro | undefined;
  private isInsideStep = false;

  constructor(private readonly source: KeySource) {}

  /** %macro.state */
  get macroState(): "none" | "collecting" | "executing" {
    return this.playing ? "executing" : this.recording ? "collecting" : "none";
  }

  readStroke(): Stroke {
    const stroke = this.step(() => this.decodeStroke());
    return typeof stroke === "string" ? this.mismatch() : stroke;
  }

  /** Reads something that a macro keeps as its result, and not as the keys that led to it. */
  readText(read: () => string): string {
    const text = this.step(read);
    return typeof text === "string" ? text : this.mismatch();
  }

  readCharacter(): string {
    return this.readText(() => this.source.readKey().text);
  }

  startMacro(): void {
    this.recording = [];
  }

  endMacro(): void {
    if (!this.recording) refuse("No macro is being collected");
    this.macro = this.recording.slice(0, -1);
    this.recording = undefined;
  }

  /** Takes the last stroke, and whatever it read, out of the macro being collected. */
  unrecord(stroke: Stroke): void {
    const at = this.recording?.lastIndexOf(stroke) ?? -1;
    if (at >= 0) this.recording!.length = at;
  }

  playMacro(obey: (stroke: Stroke) => void): void {
    if (this.macro.length === 0) refuse("No macro has been collected");
    const steps = (this.playing = this.macro.toReversed());
    try {
      while (steps.length > 0) obey(this.readStroke());
    } finally {
      this.playing = undefined;
    }
  }

  private step(read: () => Stroke | string): Stroke | string {
    if (this.isInsideStep) return read();
    const played = this.playing?.pop();
    if (played !== undefined) return played;
    this.isInsideStep = true;
    try {
      const step = read();
      this.recording?.push(step);
      return step;
    } finally {
      this.isInsideStep = false;
    }
  }

  private mismatch(): never {
    return refuse("The macro stopped, because SED asked for something that it had not asked before");
  }

  private decodeStroke(): Stroke {
    const { source } = this;
    try {
      let sequence = "";
      for (;;) {
        const key = source.readKey();
        const { count } = this;
        if (key.name === "paste.start") return { action: INSERT, text: this.readPaste(), pasted: true };
        sequence += key.text;
        const digit = (count === undefined ? /^\x1b(\d)$/ : /^\x1b?(\d)$/).exec(sequence)?.[1];
        if (digit !== undefined) {
          this.count = Math.min((count ?? 0) * 10 + Number(digit), MAX_COUNT);
          sequence = "";
        } else if (sequence !== ESCAPE) {
          const action = sequence === key.text && isData(key) ? INSERT : source.keymap.lookUp(sequence);
          if (action !== undefined) return { action, count, text: sequence };
        }
      }
    } finally {
      this.count = undefined;
    }
  }

  private readPaste(): string {
    let text = "";
    for (let key = this.source.readKey(); key.name !== "paste.end"; key = this.source.readKey())
      text += key.name === "enter" ? "\n" : key.text;
    // The last line end is part of what was pasted.
    return linesToRecord(`${text}\n`);
  }
}
