import type { ProcView } from "../../src/session/commands/command-state";
import type { Session } from "../../src/session/session";
import { FM } from "../../src/values/marks";
import { BadLine, FileBuffer, InputBuffer } from "./buffers";

export interface ProcLine {
  /** As it was written, for messages. */
  source: string;
  label: string | undefined;
  command: string;
}

/** One PROC of those that have called each other. */
export class Frame {
  readonly lines: ProcLine[];
  /** Of the line to run next. Line 0 is the type. */
  next = 1;
  /** Where each GOSUB returns to. */
  readonly returns: number[] = [];
  /** The line after the last M that was passed. */
  mark: number | undefined;

  constructor(
    readonly name: string,
    fields: readonly string[],
  ) {
    this.lines = fields.map((source) => {
      const [, label, command = ""] = /^\s*(?:(\d+)(?:\s+|$))?(.*)/s.exec(source)!;
      return { source, label, command };
    });
  }

  goTo(label: string): void {
    const at = this.lines.findIndex(
      (line) => line.label !== undefined && Number(line.label) === Number(label),
    );
    if (at < 0 || !/^\d+$/.test(label)) throw new BadLine(`${label} is not in PROC ${this.name}`);
    this.next = at;
  }
}

const FILE_BUFFERS = 10;

/** All that the PROCs of one command share. */
export class Proc implements ProcView {
  readonly frames: Frame[] = [];
  /** Between parameters: a space in PQ, a field mark in PQN. */
  readonly delimiter: string;
  readonly primary: InputBuffer;
  readonly secondary: InputBuffer;
  input: InputBuffer;
  primaryOutput = "";
  /** The stack: replies for the command, each ended by "<". */
  secondaryOutput = "";
  stackOn = false;
  /** Number 0 is the fast buffer. */
  readonly fileBuffers = Array.from({ length: FILE_BUFFERS }, () => new FileBuffer());
  prompt = "?";
  tracing = false;
  /** Whether L prints on the terminal. */
  listingToTerminal = false;

  constructor(
    readonly session: Session,
    readonly type: string,
  ) {
    this.delimiter = type === "PQN" ? FM : " ";
    this.input = this.primary = new InputBuffer(this.delimiter);
    this.secondary = new InputBuffer(this.delimiter);
  }

  get frame(): Frame {
    return this.frames.at(-1)!;
  }

  get primaryInput(): string {
    return this.primary.text;
  }

  set primaryInput(text: string) {
    this.primary.text = text;
  }

  get secondaryInput(): string {
    return this.secondary.text;
  }

  /** The active output buffer. */
  get output(): string {
    return this.stackOn ? this.secondaryOutput : this.primaryOutput;
  }

  set output(text: string) {
    if (this.stackOn) this.secondaryOutput = text;
    else this.primaryOutput = text;
  }

  resetOutput(): void {
    this.primaryOutput = this.secondaryOutput = "";
    this.stackOn = false;
  }

  fileBuffer(number: number): FileBuffer {
    const buffer = this.fileBuffers[number];
    if (!buffer) throw new BadLine("Bad file buffer number");
    return buffer;
  }
}

/** A pattern for a whole command, and what to do with its groups. It may give a command to run next. */
export type ProcCommand = readonly [RegExp, (proc: Proc, ...groups: string[]) => string | void];
