// Writes a tape image by blocks. Text here has a character for each byte.
import fs from "node:fs";
import path from "node:path";
import { draftBeside } from "../../host/drafts";
import { statOf, withOsFaults } from "../../host/files";
import { FileMaker } from "../../host/ownership";
import { fileMarkBlock, labelText, PADDING, USUAL_BLOCK_SIZE } from "./blocks";
import type { TapePosition } from "./reader";

const BLOCKS_PER_WRITE = 512;

export class TapeWriter {
  private readonly descriptor: number;
  /** A tape that is written from its start replaces the old one only when it is complete. */
  private readonly draft: string | undefined;
  private offset: number;
  private blocks: string[] = [];
  private pending = "";

  /** @param moment For labels. */
  constructor(
    private readonly start: TapePosition,
    private readonly moment: string,
  ) {
    const { reel, offset } = start;
    this.offset = offset;
    this.draft = offset === 0 ? draftBeside(reel) : undefined;
    this.descriptor = this.guarded(() => {
      const old = statOf(reel);
      if (old) fs.accessSync(reel, fs.constants.W_OK);
      return this.draft === undefined
        ? fs.openSync(reel, "r+")
        : new FileMaker(path.dirname(reel)).create(this.draft, "wx", old);
    });
  }

  label(text: string, utf8: boolean): void {
    this.write(labelText(this.moment, text, utf8));
    this.endStream("\0");
  }

  fileMark(): void {
    this.add(fileMarkBlock());
  }

  write(text: string): void {
    const stream = this.pending + text;
    let at = 0;
    for (; at + USUAL_BLOCK_SIZE <= stream.length; at += USUAL_BLOCK_SIZE)
      this.add("\0".repeat(PADDING) + stream.slice(at, at + USUAL_BLOCK_SIZE));
    this.pending = stream.slice(at);
  }

  endStream(fill: string): void {
    if (this.pending !== "") this.write(fill.repeat(USUAL_BLOCK_SIZE - this.pending.length));
  }

  /** As on a real tape, whatever lay beyond is gone. */
  finish(): TapePosition {
    const { reel } = this.start;
    this.flush();
    this.guarded(() => {
      fs.ftruncateSync(this.descriptor, this.offset);
      fs.fsyncSync(this.descriptor);
      if (this.draft !== undefined) fs.renameSync(this.draft, reel);
    });
    return { reel, offset: this.offset };
  }

  /** Leaves no part of a save to be taken for the whole. */
  abandon(): void {
    this.guarded(() => {
      if (this.draft !== undefined) fs.rmSync(this.draft, { force: true });
      else if (this.offset > this.start.offset) fs.ftruncateSync(this.descriptor, this.start.offset);
    });
  }

  close(): void {
    fs.closeSync(this.descriptor);
  }

  private add(block: string): void {
    if (this.blocks.push(block) === BLOCKS_PER_WRITE) this.flush();
  }

  private flush(): void {
    const bytes = Buffer.from(this.blocks.join(""), "latin1");
    const at = this.offset;
    this.blocks = [];
    this.offset += bytes.length;
    for (let done = 0; done < bytes.length;)
      done += this.guarded(() => fs.writeSync(this.descriptor, bytes, done, bytes.length - done, at + done));
  }

  private guarded<T>(action: () => T): T {
    return withOsFaults(`write ${this.start.reel}`, action);
  }
}
