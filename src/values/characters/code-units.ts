/** Buffer's own conversions, without the cost of working out the encoding on every call. */
export interface FastBuffer extends Buffer {
  latin1Slice(start: number, end: number): string;
  ucs2Slice(start: number, end: number): string;
  latin1Write(text: string, start: number, length: number): number;
  ucs2Write(text: string, start: number, length: number): number;
}

/** Room for text as UTF-16 code units, in which it can be built or searched without making strings. */
export class CodeUnits {
  readonly units: Uint16Array;
  private readonly bytes: FastBuffer;

  constructor(size: number) {
    this.bytes = Buffer.allocUnsafe(size * 2) as FastBuffer;
    this.units = new Uint16Array(this.bytes.buffer, this.bytes.byteOffset, size);
  }

  /** The text must fit. */
  load(text: string): void {
    this.bytes.ucs2Write(text, 0, text.length * 2);
  }

  text(length: number): string {
    return this.bytes.ucs2Slice(0, length * 2);
  }
}

export const SCRATCH_SIZE = 1024;

/** For a function that calls nothing while it uses this, and leaves nothing in it that matters. */
export const SCRATCH = new CodeUnits(SCRATCH_SIZE);
