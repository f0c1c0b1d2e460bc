// The texts that a workbook's cells refer to by number.
import { damaged, unescapeText, type XmlHandler } from "./xml";

const BLOCK_SIZE = 2 ** 20;

/** It is a copy, since a part of a string keeps all of a piece of XML alive, and takes two bytes a character if any of that does. */
export const cellText = (xml: string): string => unescapeText(Buffer.from(xml).toString());

/** Gathers the runs of a text, without the readings that Japanese Excel adds. */
export class RichText implements XmlHandler {
  private gathered = "";
  private isInText = false;
  private isInReading = false;

  open(name: string): void {
    if (name === "rPh") this.isInReading = true;
    else if (name === "t") this.isInText = !this.isInReading;
  }

  close(name: string): void {
    if (name === "rPh") this.isInReading = false;
    else if (name === "t") this.isInText = false;
  }

  text(text: string): void {
    if (this.isInText) this.gathered += text;
  }

  take(): string {
    const text = cellText(this.gathered);
    this.gathered = "";
    return text;
  }
}

/** They are kept as bytes, in a fraction of the memory that strings would take. */
export class SharedStrings extends RichText {
  private readonly blocks: Buffer[] = [];
  /** Where each text ends, as its block's number times 2 ** 32, plus its offset. */
  private ends = new Float64Array(1024);
  private count = 0;
  private used = 0;

  override close(name: string): void {
    super.close(name);
    if (name === "si") this.add(this.take());
  }

  get(index: number): string {
    if (!(Number.isInteger(index) && index >= 0 && index < this.count))
      throw damaged("a cell refers to a text that is not there");
    const block = Math.floor(this.ends[index]! / 2 ** 32);
    const offsetOf = (end = 0) => Math.max(0, end - block * 2 ** 32);
    return this.blocks[block]!.toString("utf8", offsetOf(this.ends[index - 1]), offsetOf(this.ends[index]));
  }

  private add(text: string): void {
    const { blocks } = this;
    const room = text.length * 3;
    if (this.used + room >= (blocks.at(-1)?.length ?? 0)) {
      blocks.push(Buffer.allocUnsafe(Math.max(BLOCK_SIZE, room)));
      this.used = 0;
    }
    if (this.count === this.ends.length) {
      const longer = new Float64Array(this.count * 2);
      longer.set(this.ends);
      this.ends = longer;
    }
    this.used += blocks.at(-1)!.write(text, this.used);
    this.ends[this.count++] = (blocks.length - 1) * 2 ** 32 + this.used;
  }
}
