// The input, output and file buffers of a PROC.
import type { DataFile } from "../../src/store/store";

/** A line that cannot be carried out. The message, if there is one, says why. */
export class BadLine extends Error {}

/** A PROC that loops while adding to a buffer meets this long before memory runs out. */
const MAX_BUFFER_POSITION = 1_000_000;

export function checkPosition(position: number): number {
  if (Number.isInteger(position) && position >= 0 && position <= MAX_BUFFER_POSITION) return position;
  throw new BadLine(`A position must be a whole number from 0 to ${MAX_BUFFER_POSITION}`);
}

/** Sets an element counted from 1, with null ones to fill any gap before it. */
export function setElement(elements: string[], position: number, value: string): void {
  if (checkPosition(position) === 0) throw new BadLine("Parameters are numbered from 1");
  while (elements.length < position) elements.push("");
  elements[position - 1] = value;
}

/** Parameters, with a pointer to a character of one of them. */
export class InputBuffer {
  parameters: string[] = [];
  /** Counted from 1. */
  position = 1;
  /** Characters of that parameter that are before the pointer. */
  offset = 0;

  constructor(readonly delimiter: string) {}

  get text(): string {
    return this.parameters.join(this.delimiter);
  }

  set text(text: string) {
    this.parameters = text === "" ? [] : text.split(this.delimiter);
    this.moveTo(1);
  }

  /** From the pointer to the end of its parameter. */
  get current(): string {
    return this.parameter(this.position).slice(this.offset);
  }

  /** Of the pointer in the text, counted from 1. */
  get column(): number {
    const before = this.parameters.slice(0, this.position - 1);
    return before.reduce((sum, parameter) => sum + parameter.length + 1, this.offset + 1);
  }

  parameter(position: number): string {
    return this.parameters[position - 1] ?? "";
  }

  moveTo(position: number): void {
    this.position = Math.max(checkPosition(position), 1);
    this.offset = 0;
  }

  moveToColumn(column: number): void {
    const before = this.text.slice(0, Math.max(column - 1, 0)).split(this.delimiter);
    this.position = before.length;
    this.offset = before.at(-1)!.length;
  }

  /** As moveToColumn, except that a delimiter, or anywhere past the end, means the next parameter. */
  moveToTextAt(column: number): void {
    this.moveToColumn(column);
    if (this.current === "" && this.text !== "") this.moveTo(this.position + 1);
  }

  /** Replaces what is at the pointer, and as many parameters after it as there are further values. */
  replace([first = "", ...rest]: string[]): void {
    const kept = this.parameter(this.position).slice(0, this.offset);
    [kept + first, ...rest].forEach((value, at) => setElement(this.parameters, this.position + at, value));
  }

  insertNull(): void {
    this.parameters.splice(this.position - 1, 0, "");
  }
}

export class FileBuffer {
  file: DataFile | undefined;
  id = "";
  fields: string[] = [];

  clear(): void {
    this.id = "";
    this.fields = [];
  }
}
