// Reads a tape image by blocks, and the stream of text that its data blocks carry.
import { CommandError } from "../../errors/command-error";
import { Status } from "../../errors/status";
import { statOf } from "../../host/files";
import { swapMarks } from "../../values/marks";
import { InputFile } from "../input-file";
import { blockSizeOf, isFileMark, type Label, LABEL_LENGTH, paddingFor, parseLabel } from "./blocks";

/** Twice what a record can be in practice. Past this, the mark that should have ended it is missing. */
const MAX_ENTRY_LENGTH = 256 * 2 ** 20;

export interface TapePosition {
  /** The path of the image. */
  reel: string;
  offset: number;
}

export type Block = { kind: "data"; data: string } | { kind: "mark" | "end" };

/** The next reel has the same name, with the number at its end raised by one. */
function nextReel(reel: string): string | undefined {
  const next = reel.replace(/\d{1,9}$/, (digits) => `${Number(digits) + 1}`.padStart(digits.length, "0"));
  return next !== reel && statOf(next)?.isFile() ? next : undefined;
}

export class TapeReader {
  readonly blockSize: number;
  /** The latest that was passed. */
  label: Label | undefined;
  private input: InputFile;
  private offset: number;
  /** What is left of the block that the stream has reached. */
  private pending = "";

  constructor(
    { reel, offset }: TapePosition,
    private readonly tick: () => void,
  ) {
    this.input = new InputFile(reel, true);
    this.offset = offset;
    const blockSize = blockSizeOf(this.input.read(0, LABEL_LENGTH).toString("latin1"));
    this.blockSize = blockSize ?? 0;
    if (blockSize !== undefined) return;
    this.close();
    throw new CommandError(`${swapMarks(reel)} is not a tape: it does not start with a label`, Status.IOE);
  }

  get position(): TapePosition {
    return { reel: this.input.path, offset: this.offset };
  }

  block(): Block {
    const padding = paddingFor(this.blockSize);
    const length = padding + this.blockSize;
    const block = this.input.read(this.offset, length).toString("latin1");
    if (block === "") return { kind: "end" };
    if (block.length < length) throw this.fault("is cut short", "in the middle of a block");
    this.offset += length;
    this.tick();
    return isFileMark(block) ? { kind: "mark" } : { kind: "data", data: block.slice(padding) };
  }

  /** Goes past the next file mark. Gives false if the tape ends first. */
  skipFile(): boolean {
    this.pending = "";
    let block = this.block();
    while (block.kind === "data") block = this.block();
    return block.kind === "mark";
  }

  /** Passes labels and file marks, and starts the stream at the next data. Gives false if there is no more. */
  startStream(): boolean {
    let labelled = false;
    for (;;) {
      const block = this.block();
      if (block.kind === "end" && labelled && !this.changeReel())
        throw this.fault("is cut short", "after a label");
      if (block.kind === "end" && !labelled) return false;
      if (block.kind !== "data") continue;
      const label = parseLabel(block.data);
      if (!label) {
        this.pending = block.data;
        return true;
      }
      this.label = label;
      labelled = true;
    }
  }

  /** Takes this text if it is what comes next in the stream. */
  skip(text: string): boolean {
    // No more is read than is needed to tell, since the stream may end with this block.
    while (this.pending.length < text.length && text.startsWith(this.pending))
      this.pending += this.nextData();
    if (!this.pending.startsWith(text)) return false;
    this.pending = this.pending.slice(text.length);
    return true;
  }

  take(length: number): string {
    if (length > MAX_ENTRY_LENGTH) throw this.fault("is damaged", "where a record has an impossible length");
    const pieces = [this.pending];
    for (let held = this.pending.length; held < length; held += this.blockSize) pieces.push(this.nextData());
    const text = pieces.join("");
    this.pending = text.slice(length);
    return text.slice(0, length);
  }

  /** Takes the stream up to a delimiter, and passes that. */
  takeUntil(delimiter: string): string {
    let text = "";
    for (;;) {
      const at = this.pending.indexOf(delimiter);
      if (at >= 0) {
        text += this.pending.slice(0, at);
        this.pending = this.pending.slice(at + delimiter.length);
        return text;
      }
      const searched = Math.max(0, this.pending.length - delimiter.length + 1);
      text += this.pending.slice(0, searched);
      if (text.length > MAX_ENTRY_LENGTH) throw this.fault("is damaged", "where a record has no end");
      this.pending = this.pending.slice(searched) + this.nextData();
    }
  }

  fault(state: string, where: string): CommandError {
    return new CommandError(
      `The tape ${swapMarks(this.input.path)} ${state} near byte ${this.offset}, ${where}`,
      Status.IOE,
    );
  }

  close(): void {
    this.input.close();
  }

  private nextData(): string {
    let block = this.block();
    while (block.kind === "end" && this.changeReel()) block = this.block();
    if (block.kind === "data") return block.data;
    throw this.fault(
      block.kind === "end" ? "is cut short" : "has a file mark",
      "before the end of the data that it holds",
    );
  }

  /** Moves to the data of the next reel, if there is one. */
  private changeReel(): boolean {
    const reel = nextReel(this.input.path);
    if (reel === undefined) return false;
    const next = new InputFile(reel, true);
    this.input.close();
    this.input = next;
    this.offset = 0;
    const first = this.block();
    const label = first.kind === "data" ? parseLabel(first.data) : undefined;
    if (!label) this.offset = 0;
    else if (label.line.endsWith("01"))
      throw this.fault("starts another save", "but the reel before it is cut short");
    return true;
  }
}
